//! Assumptions. Assumption `i` owns level `i + 1`, which is empty if it already held.

use super::analyze::SEEN;
use crate::proof::Proof;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Propagator, Sat};

impl Sat {
    /// Opens the level of `assumption`. Returns false, with a refutation, if it is false.
    pub(in crate::sat) fn assume<T: Propagator>(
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
    fn refute_assumption<T: Propagator>(&mut self, failed: Lit, theory: &mut T, proof: &mut Proof) {
        let mut clause = vec![!failed];
        let derived = if self.assignment.level(failed.var()) == 0 {
            proof.resolve(&clause, &[self.units[failed.var().index()].id()])
        } else if let Some(reason) = self.reason_clause(!failed, theory, proof) {
            self.collect_decisions(reason, &mut clause, theory, proof);
            self.derive(&clause, reason, proof)
        } else {
            clause.push(failed);
            proof.resolve(&clause, &[])
        };
        self.failure = Some((clause, derived));
    }

    /// Adds to `clause` the negation of each decision on which the false literals of `last` rest.
    pub(in crate::sat) fn collect_decisions<T: Propagator>(
        &mut self,
        last: ClauseRef,
        clause: &mut Vec<Lit>,
        theory: &mut T,
        proof: &mut Proof,
    ) {
        self.see_false_literals(last);
        let mut next = 0;
        while let Some(&var) = self.analysis.seen.get(next) {
            next += 1;
            let lit = var.positive().negate_if(self.assignment.is_false(var.positive()));
            match self.reason_clause(lit, theory, proof) {
                Some(reason) => self.see_false_literals(reason),
                None => clause.push(!lit),
            }
        }
        self.clear_analysis();
    }

    fn see_false_literals(&mut self, clause: ClauseRef) {
        for &lit in self.arena.lits(clause) {
            let var = lit.var();
            if self.analysis.marks[var.index()] == 0
                && self.assignment.is_false(lit)
                && self.assignment.level(var) > 0
            {
                self.analysis.marks[var.index()] = SEEN;
                self.analysis.seen.push(var);
            }
        }
    }
}
