//! Failed literals: a literal that propagates to a conflict is false, and so is the implication
//! point nearest to that conflict.
//!
//! Only roots of the binary implication graph are tried, since a root fails if anything below it does.

use super::Budget;
use crate::proof::Proof;
use crate::sat::{Lit, NoTheory, Sat};

impl Sat {
    pub(in crate::sat) fn probe(&mut self, budget: Budget, proof: &mut Proof) {
        let literals = 2 * self.var_count() as u32;
        // By literal: the length of the root trail, plus one, when a probe last implied it.
        let mut implied_at = vec![0; literals as usize];
        for _ in 0..literals {
            if !self.is_within(budget) {
                break;
            }
            let lit = Lit(self.inprocessing.next_probe);
            self.inprocessing.next_probe = (lit.0 + 1) % literals;
            let root = self.assignment.trail.len();
            if !self.is_active(lit.var()) || implied_at[lit.index()] > root || !self.is_root(lit) {
                continue;
            }
            self.assignment.decide(lit);
            if let Some(conflict) = self.propagate() {
                self.find_implication_point(conflict, 1, &mut NoTheory, proof);
                let (unit, derived) = (self.analysis.clause[0], self.log_learned(proof));
                self.clear_analysis();
                self.undo_probes(0);
                self.stats.failed_literals += 1;
                self.assign_unit(unit, derived);
                self.propagate_root(proof);
            } else {
                self.assignment.cut(0, |implied| implied_at[implied.index()] = root + 1);
            }
        }
    }

    fn is_root(&self, lit: Lit) -> bool {
        self.watches.implications(!lit).next().is_none()
            && self.watches.implications(lit).next().is_some()
    }
}
