//! Garbage collection: live clauses move to a fresh arena, and the watches are rebuilt.
//!
//! This is where the numbers of discarded clauses are freed. No reason may be garbage.

use super::Sat;
use super::arena::Arena;
use super::assignment::Reason;
use crate::proof::Proof;

impl Sat {
    pub(super) fn collect(&mut self, proof: &mut Proof) {
        debug_assert!(self.pending.is_empty());
        let fresh = Arena { words: Vec::with_capacity(self.arena.words.len()) };
        let mut old = std::mem::replace(&mut self.arena, fresh);
        self.clauses.retain_mut(|clause| {
            if old.is_garbage(*clause) {
                old.owned_id(*clause).into_iter().for_each(|id| proof.free(id));
                return false;
            }
            *clause = old.move_to(*clause, &mut self.arena);
            true
        });
        for lit in &self.assignment.trail[self.assignment.level_end(0)..] {
            let reason = &mut self.assignment.origins[lit.var().index()].reason;
            if let Some(clause) = reason.as_explanation() {
                *reason = Reason::explanation(old.move_to(clause, &mut self.arena));
            } else if let Some(clause) = reason.clause() {
                debug_assert!(!old.is_garbage(clause));
                *reason = Reason::watched(old.forwarded(clause));
            }
        }
        drop(old);
        self.watches.rebuild(&self.arena, &self.clauses);
    }
}
