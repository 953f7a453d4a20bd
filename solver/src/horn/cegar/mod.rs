//! Predicate abstraction with counterexample-guided refinement.
//!
//! Each predicate has a list of formulas, its *precision*. An abstract state is those of them that hold after some
//! derivation. The states are searched breadth first, and one that implies another is covered. If no state is one of the
//! query, they are the invariants. Else that derivation is [tested](refine), and if it is spurious its interpolants join
//! the precisions.
//!
//! The next round searches anew, but asks only about the formulas that are new.

mod refine;

use super::method::{Method, Problem, Solution, Step};
use super::search::{Reply, Transition};
use super::system::{ClauseId, Predicate, QUERY};
use super::tuning::FIRST_REFINEMENT;
use crate::base::limit::Stopped;
use crate::proof::Context;
use crate::simplify::conjuncts_of;
use crate::term::{Term, Terms};
use refine::{Test, Tree};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A clause, by its position, and a state for each premise.
#[derive(Clone)]
struct Inference {
    transition: usize,
    premises: Vec<usize>,
}

struct State {
    inference: Inference,
    /// In the order of the precision.
    holds: Vec<Term>,
}

/// What a clause is known to lead to from some formulas.
#[derive(Default)]
struct Successor {
    holds: Vec<Term>,
    /// How much of the precision was asked about.
    examined: usize,
}

pub(super) struct Cegar<'a> {
    problem: Problem<'a>,
    transitions: Vec<Transition<'a>>,
    /// These three are by predicate.
    precisions: Vec<Vec<Term>>,
    hints: Vec<Vec<Term>>,
    uncovered: Vec<Vec<usize>>,
    states: Vec<State>,
    inferences: VecDeque<Inference>,
    /// By a transition and the formulas of its premises. Nothing, if it cannot be taken.
    successors: FxHashMap<(usize, Vec<Term>), Option<Successor>>,
    /// A state of the query that is yet to be tested.
    counterexample: Option<usize>,
    /// The work that a test may take.
    allowance: u64,
    rounds: u64,
}

impl<'a> Cegar<'a> {
    pub(super) fn new(problem: Problem<'a>) -> Self {
        let system = problem.system;
        let mut cegar = Cegar {
            problem,
            transitions: problem.clauses.iter().map(|&id| Transition::new(system, id)).collect(),
            precisions: system.table(),
            hints: system.table(),
            uncovered: system.table(),
            states: Vec::new(),
            inferences: VecDeque::new(),
            successors: FxHashMap::default(),
            counterexample: None,
            allowance: FIRST_REFINEMENT,
            rounds: 0,
        };
        cegar.start_round();
        cegar
    }

    fn start_round(&mut self) {
        self.states.clear();
        self.uncovered.iter_mut().for_each(Vec::clear);
        let facts =
            (0..self.transitions.len()).filter(|&it| self.transitions[it].clause.body.is_empty());
        self.inferences =
            facts.map(|transition| Inference { transition, premises: Vec::new() }).collect();
    }

    /// The formulas of the precision that hold after an inference. Nothing, if it cannot be taken.
    fn successor(
        &mut self,
        cx: &mut Context,
        inference: &Inference,
    ) -> Result<Option<Vec<Term>>, Stopped> {
        let Transition { clause, search, head, body, .. } =
            &mut self.transitions[inference.transition];
        let mut given = Vec::new();
        for (&premise, renaming) in inference.premises.iter().zip(body) {
            given.extend(renaming.apply_all(cx.terms, &self.states[premise].holds));
        }
        let key = (inference.transition, given.clone());
        let successor = match self.successors.remove(&key) {
            Some(known) => known,
            None => matches!(search.check(cx, &given)?, Reply::Sat).then(Successor::default),
        };
        let Some(successor) = self.successors.entry(key).or_insert(successor) else {
            return Ok(None);
        };
        let precision = &self.precisions[clause.head.predicate];
        let mut open = precision[successor.examined..].to_vec();
        while !open.is_empty() {
            let images = head.apply_all(cx.terms, &open);
            let assumptions = [&given[..], &[!cx.terms.and(&images)]].concat();
            let Some(mut point) = search.find(cx, &assumptions)? else { break };
            let (count, mut images) = (open.len(), images.into_iter());
            open.retain(|_| images.next().is_some_and(|it| point.satisfies(cx.terms, it)));
            if open.len() == count {
                return Err(Stopped);
            }
        }
        successor.holds.extend(open);
        successor.examined = precision.len();
        Ok(Some(successor.holds.clone()))
    }

    fn add_state(
        &mut self,
        cx: &mut Context,
        inference: Inference,
        holds: Vec<Term>,
    ) -> Result<(), Stopped> {
        let predicate = self.transitions[inference.transition].clause.head.predicate;
        let covers =
            |wider: &[Term], narrower: &[Term]| wider.iter().all(|it| narrower.contains(it));
        cx.limit.spend(self.uncovered[predicate].len() * holds.len())?;
        if self.uncovered[predicate].iter().any(|&old| covers(&self.states[old].holds, &holds)) {
            return Ok(());
        }
        self.problem.tell(cx.terms, "abstract", predicate, |terms| terms.and(&holds), String::new);
        let new = self.states.len();
        self.uncovered[predicate].retain(|&old| !covers(&holds, &self.states[old].holds));
        self.uncovered[predicate].push(new);
        self.states.push(State { inference, holds });
        self.counterexample = (predicate == QUERY).then_some(new);
        (0..self.transitions.len())
            .try_for_each(|transition| self.add_inferences(cx, transition, predicate, new))
    }

    /// Lists the inferences of a transition that have the `new` state of `predicate` as a premise.
    fn add_inferences(
        &mut self,
        cx: &mut Context,
        transition: usize,
        predicate: Predicate,
        new: usize,
    ) -> Result<(), Stopped> {
        let body = &self.transitions[transition].clause.body;
        for first in (0..body.len()).filter(|&it| body[it].predicate == predicate) {
            let mut choices = vec![Vec::new()];
            for (position, atom) in body.iter().enumerate() {
                let states = self.uncovered[atom.predicate].iter();
                let states = Vec::from_iter(
                    states.filter(|&&it| position > first || (it == new) == (position == first)),
                );
                cx.limit.spend(choices.len() * states.len())?;
                choices = choices
                    .iter()
                    .flat_map(|chosen| states.iter().map(|&&it| [&chosen[..], &[it]].concat()))
                    .collect();
            }
            self.inferences
                .extend(choices.into_iter().map(|premises| Inference { transition, premises }));
        }
        Ok(())
    }

    fn test(&mut self, cx: &mut Context, counterexample: usize) -> Result<Step, Stopped> {
        let (limit, start) = (cx.limit, cx.limit.work());
        let unfold = |state: usize| -> (ClauseId, &[usize]) {
            let inference = &self.states[state].inference;
            (self.transitions[inference.transition].id, &inference.premises)
        };
        let test = limit.within(self.allowance, || {
            Tree::new(cx, self.problem.system, &self.hints, counterexample, unfold)?.test(cx)
        });
        match test {
            Err(Stopped) if limit.work() - start >= self.allowance => self.allowance *= 2,
            Err(Stopped) => return Err(Stopped),
            Ok(Test::Real(steps)) => {
                self.problem
                    .trace
                    .step("counterexample", || format!("of {} steps is real", steps.len()));
                return Ok(Step::Solved(Solution::Derivation(steps)));
            }
            Ok(Test::Spurious(interpolants)) => {
                self.problem.trace.step("counterexample", || {
                    format!("of {} steps is spurious", interpolants.len())
                });
                self.refine(cx.terms, interpolants)?;
            }
        }
        Ok(Step::Taken)
    }

    fn refine(
        &mut self,
        terms: &mut Terms,
        interpolants: Vec<(Predicate, Term)>,
    ) -> Result<(), Stopped> {
        let mut has_news = false;
        for (predicate, interpolant) in interpolants.into_iter().rev() {
            for formula in conjuncts_of(terms, &[interpolant]) {
                if formula.positive() != Term::TRUE
                    && !self.precisions[predicate].contains(&formula)
                {
                    self.problem.tell(terms, "refine", predicate, |_| formula, String::new);
                    self.precisions[predicate].push(formula);
                    has_news = true;
                }
            }
        }
        self.counterexample = None;
        self.start_round();
        has_news.then_some(()).ok_or(Stopped)
    }

    fn invariant(&self, terms: &mut Terms, predicate: Predicate) -> Term {
        let states = Vec::from_iter(
            self.uncovered[predicate].iter().map(|&it| terms.and(&self.states[it].holds)),
        );
        let states = terms.or(&states);
        terms.and(&[&self.hints[predicate][..], &[states]].concat())
    }
}

impl Method for Cegar<'_> {
    fn advance(&mut self, cx: &mut Context) -> Result<Step, Stopped> {
        if let Some(counterexample) = self.counterexample {
            return self.test(cx, counterexample);
        }
        let Some(inference) = self.inferences.pop_front() else {
            let invariants =
                self.problem.system.predicates().map(|it| self.invariant(cx.terms, it));
            return Ok(Step::Solved(Solution::Invariants(invariants.collect())));
        };
        let mut premises =
            self.transitions[inference.transition].clause.body.iter().zip(&inference.premises);
        if premises.all(|(atom, state)| self.uncovered[atom.predicate].contains(state))
            && let Some(holds) = self.successor(cx, &inference)?
        {
            if self.states.is_empty() {
                self.rounds += 1;
                self.problem.trace.step("round", || self.rounds);
            }
            self.add_state(cx, inference, holds)?;
        }
        Ok(Step::Taken)
    }

    fn hear(&mut self, cx: &mut Context, predicate: Predicate, invariant: Term) {
        for Transition { clause, search, body, .. } in &mut self.transitions {
            let premises = clause.body.iter().zip(body).filter(|it| it.0.predicate == predicate);
            premises.for_each(|(_, renaming)| search.assert(renaming.apply(cx.terms, invariant)));
        }
        self.hints[predicate].push(invariant);
        self.successors.clear();
        self.counterexample = None;
        self.start_round();
    }
}
