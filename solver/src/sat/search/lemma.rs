//! Keeping short theory lemmas as learned clauses.
//!
//! The theory could find each again, but only in the direction it propagates, and only after the
//! clauses have come to rest. A watched clause is cheaper and works both ways.

use crate::proof::ClauseId;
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
        let id = self.arena.release(conflict);
        match self.scratch.get(1) {
            Some(&second) if !self.assignment.is_false(second) => _ = self.learn_scratch(id),
            _ => self.dead_ids.push(id),
        }
    }

    /// Keeps the explanation in `scratch`, if a second literal becomes open together with the first.
    pub(in crate::sat) fn keep_explanation(&mut self, id: ClauseId) -> Option<ClauseRef> {
        let level = |lit: &Lit| self.assignment.level(lit.var());
        let (implied, reasons) = self.scratch.split_first()?;
        if self.scratch.len() > self.options.kept_explanation_length || level(implied) == 0 {
            return None;
        }
        let second = reasons.iter().position(|reason| level(reason) == level(implied))?;
        self.scratch.swap(1, second + 1);
        Some(self.learn_scratch(id))
    }

    fn learn_scratch(&mut self, id: ClauseId) -> ClauseRef {
        let clause = self.arena.allocate(&self.scratch, id, Retention::Learned);
        self.arena.set_glue(clause, self.scratch.len() as u32 - 1);
        self.arena.set_recent_use(clause, MAX_USE);
        self.clauses.push(clause);
        self.watches.attach(&self.arena, clause);
        clause
    }
}
