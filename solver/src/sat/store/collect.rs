//! Garbage collection: live clauses close up, and their watches are renewed.
//!
//! Clauses before the first change stay where they are, so a reduction does not touch the permanent
//! ones. This is where the numbers of discarded clauses are freed. No reason may be garbage.

use super::arena::ClauseRef;
use super::assignment::Reason;
use crate::sat::Sat;

impl Sat {
    pub(in crate::sat) fn collect(&mut self) {
        debug_assert!(self.pending.is_empty());
        let Some((boundary, mut old)) = self.arena.split_off_stale() else { return };
        debug_assert!(self.clauses.is_sorted());
        let in_old = |clause: ClauseRef| clause.0.checked_sub(boundary.0).map(ClauseRef);
        let unmoved = self.clauses.partition_point(|&clause| clause < boundary);
        self.stats.ticks += (self.clauses.len() - unmoved + self.var_count()) as u64;
        let mut kept = unmoved;
        for at in unmoved..self.clauses.len() {
            let clause = ClauseRef(self.clauses[at].0 - boundary.0);
            if old.is_garbage(clause) {
                drop(old.disown(clause));
            } else {
                self.clauses[kept] = old.move_to(clause, &mut self.arena);
                kept += 1;
            }
        }
        self.clauses.truncate(kept);

        for lit in &self.assignment.trail[self.assignment.level_end(0)..] {
            let reason = &mut self.assignment.origins[lit.var().index()].reason;
            if let Some(clause) = reason.as_explanation().and_then(in_old) {
                *reason = Reason::explanation(old.move_to(clause, &mut self.arena));
            } else if let Some(clause) = reason.clause().and_then(in_old) {
                debug_assert!(!old.is_garbage(clause));
                *reason = Reason::watched(old.forwarded(clause));
            }
        }
        for clause in self.guidance.clauses() {
            *clause = in_old(*clause).map_or(*clause, |moved| old.forwarded(moved));
        }
        drop(old);

        if 2 * unmoved < kept {
            self.watches.rebuild(&self.arena, &self.clauses);
        } else {
            self.watches.renew_from(boundary, &self.arena, &self.clauses[unmoved..]);
        }
        debug_assert!(self.watches.are_valid(&self.arena, &self.clauses));
    }
}
