//! Invariants of simple forms, found by weakening a claim until it is inductive.
//!
//! Each predicate starts as `false`. A model of a clause that leads out of what is claimed of its head weakens that claim
//! just enough, until no clause has one. A claim is the [`hull`] of those models, and the [`guesses`] that they satisfy.
//!
//! A loop that has phases needs a claim for each. So the models can be sorted into *cells*, by the truth of the
//! conditions that the loop tests.

mod guesses;
mod hull;

use super::inequality::implies;
use super::method::{Method, Problem, Solution, Step};
use super::search::{Point, Reply, Transition};
use super::system::{Predicate, QUERY};
use super::tuning::{LONGEST_ANALYSIS, MOST_CELLS};
use crate::base::limit::Stopped;
use crate::proof::Context;
use crate::simplify::conjuncts_of;
use crate::term::{Term, Terms};
use hull::Hull;
use std::collections::BTreeSet;

struct Cell {
    /// Each condition, with the sign that holds here.
    literals: Vec<Term>,
    hull: Hull,
    guesses: Vec<Term>,
    /// All three. No bound in it plainly implies another.
    formula: Term,
}

pub(super) struct Analysis<'a> {
    problem: Problem<'a>,
    /// Without them its result is hints, whatever the query. With them that is too large to be of use to others,
    /// so it must exclude the query by itself.
    has_phases: bool,
    transitions: Vec<Transition<'a>>,
    /// By predicate.
    cells: Vec<Vec<Cell>>,
    claims: Vec<Term>,
    /// The transitions that may lead out of a claim.
    pending: BTreeSet<usize>,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(problem: Problem<'a>, has_phases: bool) -> Self {
        let system = problem.system;
        let clauses = problem
            .clauses
            .iter()
            .filter(|&&id| has_phases || system.clauses[id].head.predicate != QUERY);
        let transitions = Vec::from_iter(clauses.map(|&id| Transition::new(system, id)));
        let (pending, claims) =
            ((0..transitions.len()).collect(), vec![Term::FALSE; system.predicates().len()]);
        Analysis { problem, has_phases, transitions, cells: system.table(), claims, pending }
    }

    fn weaken(
        &mut self,
        cx: &mut Context,
        predicate: Predicate,
        values: &[Term],
    ) -> Result<(), Stopped> {
        let (parameters, cells) =
            (self.problem.system.parameters(predicate), &mut self.cells[predicate]);
        let mut point = Point::at(cx.terms, parameters, values);
        let known = cells
            .iter()
            .position(|cell| cell.literals.iter().all(|&it| point.satisfies(cx.terms, it)));
        if known.is_none() {
            if predicate == QUERY || cells.len() == MOST_CELLS {
                return Err(Stopped);
            }
            let mut literals = if self.has_phases {
                guesses::conditions(cx, self.problem, predicate)
            } else {
                Vec::new()
            };
            literals.iter_mut().for_each(|it| *it = it.negate_if(!point.satisfies(cx.terms, *it)));
            let guesses = guesses::guess(cx, self.problem, predicate, values);
            cells.push(Cell::new(literals, Hull::new(cx.terms, parameters, values), guesses));
        }
        let position = known.unwrap_or(cells.len() - 1);
        cx.limit.spend(cells[position].guesses.len())?;
        cells[position].include(cx.terms, &mut point);
        let formulas = Vec::from_iter(cells.iter().map(|cell| cell.formula));
        self.claims[predicate] = cx.terms.or(&formulas);
        let uses = |&it: &usize| {
            self.transitions[it].clause.body.iter().any(|atom| atom.predicate == predicate)
        };
        self.pending.extend((0..self.transitions.len()).filter(uses));
        Ok(())
    }

    fn result(&self, terms: &mut Terms) -> Step {
        if self.has_phases {
            return Step::Solved(Solution::Invariants(self.claims.clone()));
        }
        let mut hints = Vec::new();
        for predicate in self.problem.system.predicates().filter(|&it| it != QUERY) {
            hints.extend(
                conjuncts_of(terms, &[self.claims[predicate]])
                    .into_iter()
                    .map(|it| (predicate, it)),
            );
        }
        for &(predicate, hint) in hints.iter().filter(|hint| hint.1 != Term::FALSE) {
            self.problem.tell(terms, "hint", predicate, |_| hint, String::new);
        }
        Step::Hints(hints)
    }
}

impl Cell {
    fn new(literals: Vec<Term>, hull: Hull, guesses: Vec<Term>) -> Cell {
        Cell { literals, hull, guesses, formula: Term::FALSE }
    }

    fn include(&mut self, terms: &mut Terms, point: &mut Point) {
        self.hull.include(terms, point);
        self.guesses.retain(|&guess| point.satisfies(terms, guess));
        let mut conjuncts = self.hull.conjuncts(terms);
        for &new in self.literals.iter().chain(&self.guesses) {
            if !conjuncts.iter().any(|&old| implies(terms, old, new)) {
                conjuncts.retain(|&old| !implies(terms, new, old));
                conjuncts.push(new);
            }
        }
        self.formula = terms.and(&conjuncts);
    }
}

impl Method for Analysis<'_> {
    fn advance(&mut self, cx: &mut Context) -> Result<Step, Stopped> {
        let Some(&next) = self.pending.first() else { return Ok(self.result(cx.terms)) };
        let Transition { clause, search, head, body, .. } = &mut self.transitions[next];
        let mut assumptions = vec![!head.apply(cx.terms, self.claims[clause.head.predicate])];
        for (atom, renaming) in clause.body.iter().zip(body) {
            assumptions.push(renaming.apply(cx.terms, self.claims[atom.predicate]));
        }
        match search.attempt(cx, &assumptions, LONGEST_ANALYSIS)?.ok_or(Stopped)? {
            Reply::Unsat(_) => _ = self.pending.pop_first(),
            Reply::Sat => {
                let (mut point, head) = (search.point(cx), &clause.head);
                point.satisfies(cx.terms, assumptions[0]).then_some(()).ok_or(Stopped)?;
                let values = point.values(cx.terms, &head.args);
                self.weaken(cx, head.predicate, &values)?;
            }
        }
        Ok(Step::Taken)
    }
}
