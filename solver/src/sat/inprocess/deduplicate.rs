//! Pairs of binary clauses over the same variables, as substitution leaves them: a copy is dropped,
//! and a literal that implies both signs of a variable is false.

use crate::proof::Proof;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Sat};

impl Sat {
    pub(in crate::sat) fn deduplicate(&mut self, proof: &mut Proof) {
        if self.contradiction.is_some() {
            return;
        }
        self.stats.ticks += self.size();
        let literals = 2 * self.var_count();
        // By literal: the last literal that implied it, and the clause by which it did.
        let mut implied = vec![(Lit(u32::MAX), ClauseRef(0)); literals];
        let (mut copies, mut units) = (Vec::new(), Vec::new());
        for lit in (0..literals as u32).map(Lit) {
            for watch in self.watches.implications(lit) {
                let clause = watch.clause();
                match [watch.blocker, !watch.blocker].map(|other| implied[other.index()]) {
                    [_, (source, opposite)] if source == lit => {
                        units.push((!lit, [opposite, clause]));
                        break;
                    }
                    [(source, twin), _] if source == lit => {
                        copies.push((clause.max(twin), clause.min(twin)))
                    }
                    _ => implied[watch.blocker.index()] = (lit, clause),
                }
            }
        }
        // Each copy gives way to an older one, so the oldest stays and takes over from them all.
        copies.sort_unstable();
        copies.dedup();
        copies.iter().rev().for_each(|&(copy, older)| self.discard_subsumed(copy, older));
        for (unit, pair) in units {
            let derived = proof.resolve(&[unit], &pair.map(|clause| self.arena.id(clause)));
            self.add_unit(unit, derived, proof);
        }
        self.clean_to_fixpoint(!copies.is_empty(), proof);
    }
}
