//! Bounded unrolling, for clauses with at most one premise: is there a derivation of exactly this length?
//!
//! Each layer has a state for each predicate that so many steps may lead to. A state with one way into it has the
//! arguments of that clause's head, so a program with no choice is simply run.

use super::derive::equate;
use super::method::{Method, Problem, Solution, Step};
use super::search::{Point, Reply, Search};
use super::system::{ClauseId, Instance, Predicate, QUERY, Renaming};
use super::tuning::UNROLLING_TURN;
use crate::base::limit::Stopped;
use crate::proof::Context;
use crate::term::{Sort, Term, Terms};
use std::collections::BTreeMap;

struct State {
    is_reached: Term,
    args: Vec<Term>,
    /// The ways into it, each with the formula that it is taken.
    edges: Vec<(Term, Instance)>,
}

pub(super) struct Unrolling<'a> {
    problem: Problem<'a>,
    search: Search,
    layers: Vec<BTreeMap<Predicate, State>>,
    /// While the last layer has a query that is not refuted: the work of the next attempt at it.
    turn: Option<u64>,
}

impl<'a> Unrolling<'a> {
    pub(super) fn new(problem: Problem<'a>) -> Option<Self> {
        let is_linear =
            problem.clauses.iter().all(|&id| problem.system.clauses[id].body.len() <= 1);
        is_linear.then(|| Unrolling {
            problem,
            search: Search::new(Vec::new()),
            layers: Vec::new(),
            turn: None,
        })
    }

    /// The instance of a clause that follows the last layer: its condition, the arguments of its head, and itself.
    fn edge(&mut self, cx: &mut Context, id: ClauseId) -> Option<(Term, Vec<Term>, Instance)> {
        let (system, clause) = (self.problem.system, &self.problem.system.clauses[id]);
        let (is_reached, row, args) = match (clause.body.first(), self.layers.last()) {
            (None, None) => (Term::TRUE, &[][..], &[][..]),
            (Some(atom), Some(layer)) => layer
                .get(&atom.predicate)
                .map(|it| (it.is_reached, &atom.args[..], &it.args[..]))?,
            _ => return None,
        };
        let mut renaming = Renaming::new(row, args);
        let values = Vec::from_iter(clause.variables.iter().map(|&variable| {
            match renaming.apply(cx.terms, variable) {
                local if local == variable => system.fresh(cx.terms, cx.terms.sort(local)),
                arg => arg,
            }
        }));
        let mut renaming = Renaming::new(&clause.variables, &values);
        _ = cx.limit.spend(clause.size);
        let constraint = renaming.apply(cx.terms, clause.constraint);
        let condition = cx.terms.and(&[is_reached, constraint]);
        let condition =
            Some(self.search.normalize(cx, condition)).filter(|&it| it != Term::FALSE)?;
        let args = renaming.apply_all(cx.terms, &clause.head.args);
        let args = args.into_iter().map(|arg| self.search.normalize(cx, arg)).collect();
        Some((condition, args, Instance { clause: id, values }))
    }

    fn extend(&mut self, cx: &mut Context) {
        let (system, mut ways) = (self.problem.system, BTreeMap::<Predicate, Vec<_>>::new());
        for &id in self.problem.clauses {
            if let Some(edge) = self.edge(cx, id) {
                ways.entry(system.clauses[id].head.predicate).or_default().push(edge);
            }
        }
        let layer = ways
            .into_iter()
            .map(|(predicate, ways)| (predicate, self.join(cx.terms, ways)))
            .collect();
        self.layers.push(layer);
    }

    fn join(&mut self, terms: &mut Terms, ways: Vec<(Term, Vec<Term>, Instance)>) -> State {
        let system = self.problem.system;
        let args = Vec::from_iter(ways[0].1.iter().enumerate().map(|(position, &arg)| {
            let is_common = ways.iter().all(|way| way.1[position] == arg);
            if is_common { arg } else { system.fresh(terms, terms.sort(arg)) }
        }));
        let edges = Vec::from_iter(ways.into_iter().map(|(condition, own, instance)| {
            let (left, right): (Vec<Term>, Vec<Term>) =
                args.iter().copied().zip(own).filter(|it| it.0 != it.1).unzip();
            let equations = equate(terms, &left, &right);
            (terms.and(&[&[condition], &equations[..]].concat()), instance)
        }));
        let mut is_reached = terms.or(&Vec::from_iter(edges.iter().map(|edge| edge.0)));
        if is_reached != Term::TRUE {
            let flag = system.fresh(terms, Sort::BOOL);
            self.search.assert(terms.or(&[!flag, std::mem::replace(&mut is_reached, flag)]));
        }
        State { is_reached, args, edges }
    }

    fn derivation(&self, terms: &mut Terms, point: &mut Point) -> Result<Vec<Instance>, Stopped> {
        let (mut steps, mut predicate) = (Vec::new(), QUERY);
        for layer in self.layers.iter().rev() {
            let mut edges = layer[&predicate].edges.iter();
            let (_, taken) = edges.find(|edge| point.satisfies(terms, edge.0)).ok_or(Stopped)?;
            steps.push(Instance {
                clause: taken.clause,
                values: point.values(terms, &taken.values),
            });
            predicate = self.problem.system.clauses[taken.clause]
                .body
                .first()
                .map_or(QUERY, |it| it.predicate);
        }
        Ok(steps)
    }
}

impl Method for Unrolling<'_> {
    fn advance(&mut self, cx: &mut Context) -> Result<Step, Stopped> {
        if self.turn.is_none() {
            self.extend(cx);
            self.problem.trace.step("unroll", || self.layers.len());
            cx.limit.spend(1)?;
        }
        let layer = self.layers.last().filter(|layer| !layer.is_empty()).ok_or(Stopped)?;
        let Some(query) = layer.get(&QUERY) else { return Ok(Step::Taken) };
        let work = self.turn.take().unwrap_or(UNROLLING_TURN);
        match self.search.attempt(cx, &[query.is_reached], work)? {
            Some(Reply::Sat) => {
                let mut point = self.search.point(cx);
                return Ok(Step::Solved(Solution::Derivation(
                    self.derivation(cx.terms, &mut point)?,
                )));
            }
            Some(Reply::Unsat(_)) => self.search.assert(!query.is_reached),
            None => self.turn = Some(work + work / 2),
        }
        Ok(Step::Taken)
    }
}
