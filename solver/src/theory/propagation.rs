//! The equality graph and the theories as one propagator under the SAT core.
//!
//! They take turns in the order of their cost, and a turn that implies anything hands back to the clauses.
//! Whoever implied a literal is noted, and is asked for the explanation.

use super::list::{Owner, each};
use super::{Theories, Theory};
use crate::base::limit::Limit;
use crate::egraph::Egraph;
use crate::encode::Encoder;
use crate::proof::{Context, Derived, Proof};
use crate::sat::{Assignment, Lit, Outcome, Propagator, Var};
use crate::term::Terms;

struct Combined<'a> {
    theories: &'a mut Theories,
    graph: &'a mut Egraph,
    terms: &'a mut Terms,
    limit: &'a Limit,
}

impl Theories {
    /// Lets the SAT core search on.
    pub(crate) fn search(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        assumptions: &[Lit],
    ) -> Outcome {
        let combined = &mut Combined {
            theories: self,
            graph: &mut encoder.graph,
            terms: cx.terms,
            limit: cx.limit,
        };
        encoder.sat.solve(assumptions, combined, cx.proof, cx.limit)
    }

    pub(crate) fn is_pause_due(&self, limit: &Limit) -> bool {
        self.pause_at.is_some_and(|work| limit.work() >= work)
    }

    pub(crate) fn decide(&mut self, cx: &mut Context, encoder: &mut Encoder, lit: Lit) {
        let combined = &mut Combined {
            theories: self,
            graph: &mut encoder.graph,
            terms: cx.terms,
            limit: cx.limit,
        };
        encoder.sat.decide_literal(lit, combined);
    }

    pub(crate) fn backtrack_to_root(&mut self, cx: &mut Context, encoder: &mut Encoder) {
        let combined = &mut Combined {
            theories: self,
            graph: &mut encoder.graph,
            terms: cx.terms,
            limit: cx.limit,
        };
        encoder.sat.backtrack_to_root(combined);
    }
}

impl Combined<'_> {
    /// Closes the graph under congruence, and under what its watchers infer.
    #[inline]
    fn close_graph(&mut self, assignment: &mut Assignment) -> bool {
        while self.graph.propagate(assignment) {
            let Some(event) = self.graph.next_event() else { return true };
            each!(&mut self.theories, |theory| theory.hear(self.terms, self.graph, event));
        }
        false
    }

    /// Notes who has made the trail longer than `start`, or found a conflict. Returns whether either happened.
    #[inline]
    fn ends_turn(
        &mut self,
        owner: Owner,
        is_consistent: bool,
        assignment: &Assignment,
        start: usize,
    ) -> bool {
        let implied = &assignment.trail()[start..];
        implied.iter().for_each(|lit| self.theories.owners[lit.var().index()] = owner);
        self.theories.conflict_owner = owner;
        !is_consistent || !implied.is_empty()
    }
}

impl Propagator for Combined<'_> {
    #[inline]
    fn push_level(&mut self) {
        self.graph.push_level();
        each!(&mut self.theories, |theory| theory.push_level());
    }

    fn backtrack(&mut self, level: u32, trail_len: usize) {
        self.graph.backtrack(level, trail_len);
        each!(&mut self.theories, |theory| theory.backtrack(level, trail_len));
    }

    fn propagate(&mut self, assignment: &mut Assignment) -> bool {
        let start = assignment.trail().len();
        if !self.graph.is_empty() {
            let is_consistent = self.close_graph(assignment);
            if self.ends_turn(Owner::Graph, is_consistent, assignment, start) {
                return is_consistent;
            }
        }
        each!(&mut self.theories, |theory, owner| if theory.has_atoms() {
            let is_consistent = theory.propagate(assignment, self.limit);
            if self.ends_turn(owner, is_consistent, assignment, start) {
                return is_consistent;
            }
        });
        true
    }

    fn explain_conflict(&mut self, clause: &mut Vec<Lit>, proof: &mut Proof) -> Derived {
        let (cx, finder) = (
            &mut Context { terms: self.terms, proof, limit: self.limit },
            self.theories.conflict_owner,
        );
        each!(&mut self.theories, |theory, owner| if owner == finder {
            return theory.explain_conflict(cx, clause);
        });
        self.graph.explain_conflict(cx, clause)
    }

    fn explain(
        &mut self,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived {
        let (cx, implier) = (
            &mut Context { terms: self.terms, proof, limit: self.limit },
            self.theories.owners[lit.var().index()],
        );
        each!(&mut self.theories, |theory, owner| if owner == implier {
            return theory.explain(cx, lit, token, clause);
        });
        self.graph.explain(cx, lit, token, clause)
    }

    #[inline]
    fn phase(&self, var: Var) -> Option<bool> {
        let mut phase = None;
        each!(&self.theories, |theory| phase = phase.or_else(|| theory.phase(var)));
        phase
    }

    fn wants_pause(&self) -> bool {
        let mut is_wanted = self.graph.has_lemmas() || self.theories.is_pause_due(self.limit);
        each!(&self.theories, |theory| is_wanted |= theory.wants_pause(self.limit));
        is_wanted
    }

    fn is_empty(&self) -> bool {
        let mut has_atoms = !self.graph.is_empty();
        each!(&self.theories, |theory| has_atoms |= theory.has_atoms());
        !has_atoms
    }
}
