//! The `labels` command, by which Boogie learns the path to the assertion that fails.
//!
//! A *justification* of the assertions is a set of literals that are true in the model and make them true: all
//! conjuncts of a true `and`, one of a false one, and the condition and chosen branch of an `ite`. A name of
//! `:lblpos` is reported if its formula is in it, and one of `:lblneg` if the negation is.

use super::{Outcome, Response, Script};
use crate::front::input::smtlib::write_symbol;
use crate::front::solver::Solver;
use crate::model::{Evaluator, Model};
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;

impl Script {
    pub(super) fn labels(&self, solver: &mut Solver) -> Response {
        let assumptions = match &self.outcome {
            Outcome::Sat { assumptions, .. } => assumptions,
            // A limit has left no model.
            Outcome::Unknown(_) => return Response::Text(b"(labels)".into()),
            _ => {
                let message =
                    "there are labels only after `sat` or `unknown`, until the assertions change";
                return Response::Refusal(message.to_owned());
            }
        };
        let assertions = self.scopes.assertions.iter().map(|assertion| assertion.formula.term);
        let roots = assertions.chain(assumptions.iter().copied()).collect();
        let relevant = justify(&mut solver.terms, &solver.model, roots);
        let (mut out, mut reported) = (b"(labels".to_vec(), FxHashSet::default());
        for (name, literal) in self.context.tags() {
            if relevant.contains(&literal) && reported.insert(name) {
                out.push(b' ');
                write_symbol(&mut out, self.context.spelling(name));
            }
        }
        out.push(b')');
        Response::Text(out)
    }
}

/// The justification of the formulas, with the terms of other sorts that it passes through.
fn justify(terms: &mut Terms, model: &Model, mut pending: Vec<Term>) -> FxHashSet<Term> {
    let (mut evaluator, mut relevant) = (Evaluator::new(), FxHashSet::default());
    // A formula with the sign that makes it true, and any other term as it is.
    let mut signed = |terms: &mut Terms, term: Term| {
        let is_false =
            terms.sort(term) == Sort::BOOL && evaluator.value(terms, model, term) == Term::FALSE;
        term.negate_if(is_false)
    };
    while let Some(term) = pending.pop() {
        if !relevant.insert(term) || terms.is_forall(term) {
            continue;
        }
        match (terms.op(term), &terms.args(term).to_vec()[..]) {
            (Op::And, args) if !term.is_negated() => pending.extend(args),
            (Op::And, args) => {
                pending.extend(args.iter().map(|&arg| !arg).find(|&it| signed(terms, it) == it));
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let reason = signed(terms, condition);
                let branch = if reason == condition { then } else { otherwise };
                pending.extend([reason, branch.negate_if(term.is_negated())]);
            }
            (_, args) => pending.extend(args.iter().map(|&arg| signed(terms, arg))),
        }
    }
    relevant
}
