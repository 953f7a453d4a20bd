//! Assumptions. Assumption `i` owns level `i + 1`, which is empty if it already held.

use super::analyze::SEEN;
use super::{Lit, Sat, Theory};
use crate::proof::Proof;

impl Sat {
    /// Opens the level of `assumption`. Returns false, with a refutation, if it is false.
    pub(super) fn assume<T: Theory>(
        &mut self,
        assumption: Lit,
        theory: &mut T,
        proof: &mut Proof,
    ) -> bool {
        if self.assignment.is_false(assumption) {
            self.refute_assumption(assumption, theory, proof);
            return false;
        }
        theory.push_level();
        match self.assignment.is_true(assumption) {
            true => self.assignment.open_level(),
            false => self.assignment.decide(assumption),
        }
        true
    }

    /// Derives the clause that negates `failed` and the assumptions that made it false.
    fn refute_assumption<T: Theory>(&mut self, failed: Lit, theory: &mut T, proof: &mut Proof) {
        let mut clause = vec![!failed];
        let id = if self.assignment.level(failed.var()) == 0 {
            proof.resolve(&clause, &[self.unit_ids[failed.var().index()]])
        } else if let Some(reason) = self.reason_clause(!failed, theory, proof) {
            self.collect_decisions(failed, &mut clause, theory, proof);
            self.derive(&clause, reason, proof)
        } else {
            clause.push(failed);
            proof.resolve(&clause, &[])
        };
        self.failure = Some((clause, id));
    }

    /// Adds the negation of each decision on which the falsity of `start` rests.
    fn collect_decisions<T: Theory>(
        &mut self,
        start: Lit,
        clause: &mut Vec<Lit>,
        theory: &mut T,
        proof: &mut Proof,
    ) {
        self.analysis.marks[start.var().index()] = SEEN;
        self.analysis.seen.push(start.var());
        let mut next = 0;
        while let Some(&var) = self.analysis.seen.get(next) {
            next += 1;
            let lit = self.assignment.trail[self.assignment.position(var) as usize];
            let Some(reason) = self.reason_clause(lit, theory, proof) else {
                clause.push(!lit);
                continue;
            };
            for var in self.arena.lits(reason).iter().map(|lit| lit.var()) {
                if self.analysis.marks[var.index()] == 0 && self.assignment.level(var) > 0 {
                    self.analysis.marks[var.index()] = SEEN;
                    self.analysis.seen.push(var);
                }
            }
        }
        self.clear_analysis();
    }
}
