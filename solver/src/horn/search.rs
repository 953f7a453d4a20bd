//! The many small questions that the methods put to the solver.

use super::system::{Clause, ClauseId, Renaming, System};
use super::tuning::{LONGEST_QUESTION, QUESTION_WORK};
use crate::base::limit::Stopped;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::search::{Engine, Verdict};
use crate::term::{Term, Terms};
use crate::theory::Valuation;

/// A model, and what has been evaluated under it.
pub(super) struct Point {
    pub(super) model: Model,
    pub(super) evaluator: Evaluator,
}

impl Point {
    pub(super) fn at(terms: &Terms, variables: &[Term], values: &[Term]) -> Point {
        let pairs = Vec::from_iter(variables.iter().copied().zip(values.iter().copied()));
        Point { model: Model::of_constants(terms, &pairs), evaluator: Evaluator::new() }
    }

    pub(super) fn value(&mut self, terms: &mut Terms, term: Term) -> Term {
        self.evaluator.value(terms, &self.model, term)
    }

    pub(super) fn values(&mut self, terms: &mut Terms, list: &[Term]) -> Vec<Term> {
        list.iter().map(|&term| self.value(terms, term)).collect()
    }

    pub(super) fn satisfies(&mut self, terms: &mut Terms, formula: Term) -> bool {
        self.value(terms, formula) == Term::TRUE
    }
}

pub(super) enum Reply {
    Sat,
    /// The assumptions that are refuted.
    Unsat(Vec<Term>),
}

/// Formulas that only grow, checked under assumptions.
pub(super) struct Search {
    engine: Engine,
    /// What the engine does not have yet.
    pending: Vec<Term>,
    valuation: Option<Box<Valuation>>,
}

impl Search {
    pub(super) fn new(formulas: Vec<Term>) -> Search {
        Search { engine: Engine::new(), pending: formulas, valuation: None }
    }

    pub(super) fn assert(&mut self, formula: Term) {
        self.pending.push(formula);
    }

    pub(super) fn normalize(&mut self, cx: &mut Context, term: Term) -> Term {
        self.engine.normalize(cx, term)
    }

    /// A question that is too hard stops the method that has asked it.
    pub(super) fn check(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
    ) -> Result<Reply, Stopped> {
        self.attempt(cx, assumptions, LONGEST_QUESTION)?.ok_or(Stopped)
    }

    /// Nothing, if the question takes more than `work`. What was learned stays.
    pub(super) fn attempt(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
        work: u64,
    ) -> Result<Option<Reply>, Stopped> {
        cx.limit.spend(QUESTION_WORK + assumptions.len())?;
        self.engine.backtrack(cx, 0);
        if !self.pending.is_empty() {
            self.engine.assert(cx, &std::mem::take(&mut self.pending), 0);
        }
        let goal = self.engine.pose(cx, assumptions)?;
        Ok(match self.engine.solve_until(cx, &goal, cx.limit.work() + work) {
            Some(Verdict::Sat(valuation)) => {
                self.valuation = Some(valuation);
                Some(Reply::Sat)
            }
            Some(Verdict::Unsat(core, _)) => Some(Reply::Unsat(core)),
            Some(Verdict::Unknown) => return Err(Stopped),
            None => None,
        })
    }

    /// Once after [`Reply::Sat`].
    pub(super) fn point(&mut self, cx: &mut Context) -> Point {
        let mut valuation = self.valuation.take().expect("the last reply was `sat`");
        let (model, evaluator) = self.engine.model(cx, &mut valuation);
        _ = cx.limit.spend(self.engine.encoder.var_terms().len());
        Point { model, evaluator }
    }

    /// A model of the assumptions, if they have one.
    pub(super) fn find(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
    ) -> Result<Option<Point>, Stopped> {
        Ok(matches!(self.check(cx, assumptions)?, Reply::Sat).then(|| self.point(cx)))
    }
}

/// A clause, with a search that has its constraint.
pub(super) struct Transition<'a> {
    pub(super) id: ClauseId,
    pub(super) clause: &'a Clause,
    pub(super) search: Search,
    /// From the parameters of each predicate to its arguments here.
    pub(super) head: Renaming,
    pub(super) body: Vec<Renaming>,
}

impl<'a> Transition<'a> {
    pub(super) fn new(system: &'a System, id: ClauseId) -> Self {
        let clause = &system.clauses[id];
        let body = clause.body.iter().map(|atom| system.renaming(atom)).collect();
        let search = Search::new(vec![clause.constraint]);
        Transition { id, clause, search, head: system.renaming(&clause.head), body }
    }
}
