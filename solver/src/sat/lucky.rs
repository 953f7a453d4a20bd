//! Lucky phases: before the first search, try deciding all variables in order, or in reverse, to
//! one value. Many encodings are satisfied that way. A success is left in the saved phases.

use super::{Lit, Sat, Var};

impl Sat {
    pub(super) fn try_lucky_phases(&mut self) {
        let _ = [false, true].into_iter().any(|negate| {
            let lits = |sat: &Sat| sat.vars().map(move |var: Var| var.positive().negate_if(negate));
            self.is_lucky(lits(self)) || self.is_lucky(lits(self).rev())
        });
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
