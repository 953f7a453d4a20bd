//! Undoing decisions: phases are saved, variables become candidates again, and the theory's
//! explanations go with the literals they explain.

use crate::sat::{Propagator, Sat};

impl Sat {
    /// Must precede a search under other assumptions.
    pub(crate) fn backtrack_to_root<T: Propagator>(&mut self, theory: &mut T) {
        self.backtrack(0, theory);
    }

    pub(in crate::sat) fn backtrack<T: Propagator>(&mut self, level: u32, theory: &mut T) {
        if level >= self.assignment.decision_level() {
            return;
        }
        self.guidance.note_backtrack(level);
        if self.analysis.explanations > 0 {
            self.release_explanations(level);
        }
        let Sat { assignment, order, phases, .. } = self;
        let saved = phases.saved.as_mut_slice();
        if order.is_stable {
            assignment.cut(level, |lit| {
                saved[lit.var().index()] = !lit.is_negated();
                order.heap.insert(lit.var());
            });
        } else {
            assignment.cut(level, |lit| {
                saved[lit.var().index()] = !lit.is_negated();
                order.queue.on_unassign(lit.var());
            });
        }
        theory.backtrack(level, assignment.trail.len());
    }

    /// Analysis explains from the end of the trail down, so this order mostly pops the arena.
    fn release_explanations(&mut self, level: u32) {
        for lit in &self.assignment.trail[self.assignment.level_end(level)..] {
            if let Some(clause) = self.assignment.reason(lit.var()).as_explanation() {
                self.arena.release(clause);
                self.analysis.explanations -= 1;
            }
        }
    }
}
