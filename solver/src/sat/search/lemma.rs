//! Keeping short theory lemmas as learned clauses.
//!
//! The theory could find each again, but only in the direction it propagates, and only after the
//! clauses have come to rest. A watched clause is cheaper and works both ways.

use crate::proof::Derived;
use crate::sat::store::arena::{ClauseRef, MAX_USE};
use crate::sat::{Lit, Retention, Sat};

impl Sat {
    /// Call it after the backjump. With fewer than two open literals, the learned clause says as much.
    pub(in crate::sat) fn keep_or_drop_conflict(&mut self, conflict: ClauseRef) {
        self.scratch.clear();
        if self.arena.len(conflict) <= self.options.kept_conflict_length {
            self.scratch.extend(self.arena.lits(conflict));
            self.scratch.sort_unstable_by_key(|&lit| self.assignment.is_false(lit));
        }
        let derived = self.arena.release(conflict);
        if self.scratch.get(1).is_some_and(|&second| !self.assignment.is_false(second)) {
            self.learn_scratch(derived);
        }
    }

    /// Whether the explanation in `scratch` is to be kept: a second literal must become open together with
    /// the first, and is then put behind it.
    pub(in crate::sat) fn keeps_explanation(&mut self) -> bool {
        let level = |lit: &Lit| self.assignment.level(lit.var());
        let (implied, reasons) = (level(&self.scratch[0]), &self.scratch[1..]);
        if self.scratch.len() > self.options.kept_explanation_length || implied == 0 {
            return false;
        }
        let second = reasons.iter().position(|reason| level(reason) == implied);
        second.inspect(|second| self.scratch.swap(1, second + 1)).is_some()
    }

    pub(super) fn learn_scratch(&mut self, derived: Derived) -> ClauseRef {
        let clause = self.arena.allocate(&self.scratch, derived, Retention::Learned);
        self.arena.set_glue(clause, self.scratch.len() as u32 - 1);
        self.arena.set_recent_use(clause, MAX_USE);
        self.clauses.push(clause);
        self.watches.attach(&self.arena, clause);
        clause
    }
}
