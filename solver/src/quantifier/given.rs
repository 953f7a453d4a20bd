//! The certificates of answers that were found by other means, with no proof.

use super::certify::{Prover, certify};
use super::finder::Finder;
use super::lemmas::Lemmas;
use crate::model::{Evaluator, Model};
use crate::proof::{Bindings, Context};
use crate::search::{Engine, Finding, Verdict};
use crate::term::Term;

/// Shows that `formulas` hold in a model that defines each function by a term.
pub(crate) fn certify_definitions(
    cx: &mut Context,
    mut model: Model,
    formulas: &[Term],
) -> Option<Finding> {
    certify(cx, Prover::Finder(&mut Finder::default()), &mut model, &[], formulas)
        .then(|| Finding::Model(Box::new((model, Evaluator::new()))))
}

/// Refutes `formulas` with no instances but these. Each is a `forall`, then a term for each of its variables.
pub(crate) fn refute_by_instances(
    cx: &mut Context,
    formulas: &[Term],
    instances: &[Vec<Term>],
) -> Option<Finding> {
    let (mut engine, mut lemmas, mut bindings) =
        (Engine::new(), Lemmas::default(), Bindings::new());
    cx.proof.swap_bindings(&mut bindings);
    let verdict = engine.pose(cx, formulas).map(|goal| {
        for instance in instances.iter().take_while(|_| cx.limit.reason().is_none()) {
            lemmas.instantiate(&mut engine, cx, instance);
        }
        engine.solve(cx, &goal)
    });
    cx.proof.swap_bindings(&mut bindings);
    let Ok(Verdict::Unsat(core, refutation)) = verdict else { return None };
    Some(Finding::Refutation(core, refutation))
}
