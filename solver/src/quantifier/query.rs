//! The values that a user asks of a model.

use super::certify::{Prover, certify};
use super::finder::Finder;
use super::tuning::QUERY_WORK;
use crate::base::limit::Limit;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Proof};
use crate::term::{Term, Terms};

/// The value of `term`, or else why there is none. Arrays that `lambda`s define are compared by a short search.
pub(crate) fn value(
    terms: &mut Terms,
    model: &mut Model,
    evaluator: &mut Evaluator,
    term: Term,
) -> Result<Term, &'static str> {
    if let Some(value) = evaluator.sure_value(terms, model, term) {
        return Ok(value);
    }
    if !model.is_complete || !terms.outermost_quantifiers(&[term]).is_empty() {
        return Err("a quantified formula has a value only if the check needed it");
    }
    let limit = &Limit::default();
    let cx = &mut Context { terms, proof: &mut Proof::default(), limit };
    let prover = Prover::Finder(&mut Finder::default());
    limit.within(QUERY_WORK, || certify(cx, prover, model, &[], &[term]));
    model.lemmas.clear();
    *evaluator = Evaluator::new();
    evaluator.sure_value(terms, model, term).ok_or("the arrays are too hard to compare")
}
