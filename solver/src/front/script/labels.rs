//! The `labels` command, by which Boogie learns the path to the assertion that fails.
//!
//! A *justification* of the assertions is a set of literals that are true in the model and make them true: all
//! conjuncts of a true `and`, one of a false one, and the condition and chosen branch of an `ite`. A name of
//! `:lblpos` is reported if its formula is in it, and one of `:lblneg` if the negation is.
//!
//! A guess is to be believed only where the search relied on it. Elsewhere no quantifier was instantiated, so an
//! assertion that holds may look false. Of several justifications, the one with the least doubt is therefore taken.

use super::{Outcome, Response, Script};
use crate::front::input::smtlib::write_symbol;
use crate::front::solver::Solver;
use crate::model::{Evaluator, Model};
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

// The doubts of a literal. Each outweighs any likely count of the one before it.
/// It holds a quantifier that the model has no truth for.
const UNDECIDED: u64 = 1;
/// It is a constant that the search did not rely on.
const IDLE: u64 = 1 << 20;
const FALSE: u64 = 1 << 40;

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
    let mut judge =
        Judge { terms, model, evaluator: Evaluator::new(), doubts: FxHashMap::default() };
    let mut relevant = FxHashSet::default();
    while let Some(term) = pending.pop() {
        if !relevant.insert(term) || judge.terms.is_forall(term) {
            continue;
        }
        match (judge.terms.op(term), &judge.terms.args(term).to_vec()[..]) {
            (Op::And, args) if !term.is_negated() => pending.extend(args),
            (Op::And, args) => {
                pending.extend(args.iter().map(|&arg| !arg).min_by_key(|&it| judge.doubt(it)));
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let reason = judge.signed(condition);
                let branch = if reason == condition { then } else { otherwise };
                pending.extend([reason, branch.negate_if(term.is_negated())]);
            }
            (_, args) => pending.extend(args.iter().map(|&arg| judge.signed(arg))),
        }
    }
    relevant
}

struct Judge<'a> {
    terms: &'a mut Terms,
    model: &'a Model,
    evaluator: Evaluator,
    doubts: FxHashMap<Term, u64>,
}

impl Judge<'_> {
    /// A formula with the sign that makes it true, and any other term as it is.
    fn signed(&mut self, term: Term) -> Term {
        term.negate_if(self.terms.sort(term) == Sort::BOOL && self.doubt(!term) < self.doubt(term))
    }

    /// The least sum of doubts over the literals of a justification of `formula`.
    fn doubt(&mut self, formula: Term) -> u64 {
        let mut stack = vec![formula];
        while let Some(&term) = stack.last() {
            if self.doubts.contains_key(&term) {
                stack.pop();
            } else if self.terms.op(term) == Op::And {
                let parts = self.terms.args(term).iter().map(|it| it.negate_if(term.is_negated()));
                let height = stack.len();
                stack.extend(parts.clone().filter(|part| !self.doubts.contains_key(part)));
                if stack.len() == height {
                    let doubts = parts.map(|part| self.doubts[&part]);
                    let doubt = match term.is_negated() {
                        true => doubts.min().unwrap_or(FALSE),
                        false => doubts.fold(0, u64::saturating_add),
                    };
                    self.doubts.insert(term, doubt);
                }
            } else {
                let doubt = self.doubt_of_literal(term);
                self.doubts.insert(term, doubt);
            }
        }
        self.doubts[&formula]
    }

    fn doubt_of_literal(&mut self, literal: Term) -> u64 {
        let is_true = self.evaluator.value(self.terms, self.model, literal) == Term::TRUE;
        if !self.model.determines(self.terms, literal) {
            UNDECIDED + u64::from(!is_true)
        } else if !is_true {
            FALSE
        } else if self.model.idle.contains(&literal.positive()) {
            IDLE
        } else {
            0
        }
    }
}
