//! Lucky phases: before the first search, try deciding all variables in order, or in reverse, to
//! one value. Many encodings are satisfied that way. A success is left in the saved phases.

use crate::sat::{Lit, Sat};

impl Sat {
    pub(in crate::sat) fn try_lucky_phases(&mut self) {
        for negate in [false, true] {
            let decisions = self.vars().map(|var| var.positive().negate_if(negate));
            if self.is_lucky(decisions.clone()) || self.is_lucky(decisions.rev()) {
                return;
            }
        }
    }

    fn is_lucky(&mut self, mut decisions: impl Iterator<Item = Lit>) -> bool {
        let is_lucky = decisions.all(|lit| {
            if self.assignment.is_assigned(lit.var()) || !self.is_active(lit.var()) {
                return true;
            }
            self.assignment.decide(lit);
            self.propagate().is_none()
        });
        if is_lucky {
            self.assignment.trail.iter().for_each(|&lit| self.phases.set(lit));
        }
        self.undo_probes(0);
        is_lucky
    }
}
