//! What the methods for Horn clauses have in common.

use super::system::{ClauseId, Instance, Interpretation, Predicate, QUERY, System};
use crate::base::limit::Stopped;
use crate::proof::{Context, Trace};
use crate::term::{Term, Terms};

#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) system: &'a System,
    /// All are derived, so their bodies have rows of variables.
    pub(super) clauses: &'a [ClauseId],
    pub(super) trace: &'a Trace,
}

pub(super) enum Solution {
    /// They satisfy the clauses of the problem.
    Invariants(Interpretation),
    /// Instances with values, in any order, that derive the query.
    Derivation(Vec<Instance>),
}

pub(super) enum Step {
    Taken,
    Solved(Solution),
    /// Formulas that hold of all that can be derived. The method has no more to say.
    Hints(Vec<(Predicate, Term)>),
}

/// A method works in short steps, so that several can take turns.
pub(super) trait Method {
    /// If this stops and no limit is reached, the method has given up.
    fn advance(&mut self, cx: &mut Context) -> Result<Step, Stopped>;

    /// Hears one of a set of hints, which is inductive as a whole.
    fn hear(&mut self, _: &mut Context, _: Predicate, _invariant: Term) {}
}

impl Problem<'_> {
    pub(super) fn name(&self, terms: &mut Terms, predicate: Predicate) -> String {
        if predicate == QUERY {
            return "false".to_owned();
        }
        let atom = terms.app(self.system.symbol(predicate), self.system.parameters(predicate));
        self.show(terms, predicate, atom)
    }

    /// The parameters are `x0`, `x1` and so on.
    pub(super) fn show(&self, terms: &Terms, predicate: Predicate, formula: Term) -> String {
        let parameters = self.system.parameters(predicate);
        let mut alias =
            |term: Term| parameters.iter().position(|&it| it == term).map(|it| format!("x{it}"));
        alias(formula).unwrap_or_else(|| self.trace.show_with(terms, formula, &mut alias))
    }

    /// Traces a step that says something of a predicate.
    pub(super) fn tell(
        &self,
        terms: &mut Terms,
        rule: &str,
        predicate: Predicate,
        formula: impl FnOnce(&mut Terms) -> Term,
        remark: impl FnOnce() -> String,
    ) {
        if self.trace.is_on() {
            let (name, formula) = (self.name(terms, predicate), formula(terms));
            let text = format!("{name}: {} {}", self.show(terms, predicate, formula), remark());
            self.trace.step(rule, || text);
        }
    }
}
