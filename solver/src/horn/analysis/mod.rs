//! Invariants of simple forms, found with no regard to the query, as hints for the other methods.
//!
//! Each predicate starts as `false`. A model of a clause that leads out of what is claimed of its head weakens that claim
//! just enough, until no clause has one. A claim is the [`hull`] of those models, and the [`guesses`] that they satisfy.

mod guesses;
mod hull;

use super::inequality::implies;
use super::method::{Method, Problem, Step};
use super::search::{Point, Reply, Transition};
use super::system::{Predicate, QUERY};
use super::tuning::LONGEST_ANALYSIS;
use crate::base::limit::Stopped;
use crate::proof::Context;
use crate::term::{Term, Terms};
use hull::Hull;
use std::collections::BTreeSet;

struct Claim {
    hull: Hull,
    guesses: Vec<Term>,
}

pub(super) struct Analysis<'a> {
    problem: Problem<'a>,
    transitions: Vec<Transition<'a>>,
    /// By predicate.
    claims: Vec<Option<Claim>>,
    /// The transitions that may lead out of a claim.
    pending: BTreeSet<usize>,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(problem: Problem<'a>) -> Self {
        let clauses = problem
            .clauses
            .iter()
            .filter(|&&id| problem.system.clauses[id].head.predicate != QUERY);
        let transitions = Vec::from_iter(clauses.map(|&id| Transition::new(problem.system, id)));
        Analysis {
            problem,
            pending: (0..transitions.len()).collect(),
            transitions,
            claims: problem.system.table(),
        }
    }

    /// No conjunct plainly implies another.
    fn conjuncts(&self, terms: &mut Terms, predicate: Predicate) -> Vec<Term> {
        let Some(Claim { hull, guesses }) = &self.claims[predicate] else {
            return vec![Term::FALSE];
        };
        let is_tightest =
            |&guess: &Term| !guesses.iter().any(|&it| it != guess && implies(terms, it, guess));
        let guesses = Vec::from_iter(guesses.iter().copied().filter(is_tightest));
        [hull.conjuncts(terms), guesses].concat()
    }

    fn weaken(&mut self, cx: &mut Context, predicate: Predicate, values: &[Term]) {
        let parameters = self.problem.system.parameters(predicate);
        let mut point = Point::at(cx.terms, parameters, values);
        let claim = self.claims[predicate].get_or_insert_with(|| Claim {
            hull: Hull::new(cx.terms, parameters, values),
            guesses: guesses::guess(cx, self.problem, predicate, values),
        });
        claim.hull.include(cx.terms, &mut point);
        claim.guesses.retain(|&guess| point.satisfies(cx.terms, guess));
        let uses = |&it: &usize| {
            self.transitions[it].clause.body.iter().any(|atom| atom.predicate == predicate)
        };
        self.pending.extend((0..self.transitions.len()).filter(uses));
    }

    fn hints(&self, cx: &mut Context) -> Vec<(Predicate, Term)> {
        let mut hints = Vec::new();
        for predicate in self.problem.system.predicates().filter(|&it| it != QUERY) {
            for conjunct in self.conjuncts(cx.terms, predicate) {
                if self.claims[predicate].is_some() {
                    self.problem.tell(cx.terms, "hint", predicate, |_| conjunct, String::new);
                }
                hints.push((predicate, conjunct));
            }
        }
        hints
    }
}

impl Method for Analysis<'_> {
    fn advance(&mut self, cx: &mut Context) -> Result<Step, Stopped> {
        let Some(&next) = self.pending.first() else { return Ok(Step::Hints(self.hints(cx))) };
        let clause = self.transitions[next].clause;
        let claimed = self.conjuncts(cx.terms, clause.head.predicate);
        let images = self.transitions[next].head.apply_all(cx.terms, &claimed);
        let mut assumptions = vec![!cx.terms.and(&images)];
        for (position, atom) in clause.body.iter().enumerate() {
            let given = self.conjuncts(cx.terms, atom.predicate);
            assumptions.extend(self.transitions[next].body[position].apply_all(cx.terms, &given));
        }
        let search = &mut self.transitions[next].search;
        match search.attempt(cx, &assumptions, LONGEST_ANALYSIS)?.ok_or(Stopped)? {
            Reply::Unsat(_) => _ = self.pending.pop_first(),
            Reply::Sat => {
                let mut point = search.point(cx);
                point.satisfies(cx.terms, assumptions[0]).then_some(()).ok_or(Stopped)?;
                let values = point.values(cx.terms, &clause.head.args);
                self.weaken(cx, clause.head.predicate, &values);
            }
        }
        Ok(Step::Taken)
    }
}
