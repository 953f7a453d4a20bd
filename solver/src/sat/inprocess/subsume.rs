//! Backward subsumption and strengthening: each new or changed clause looks for the permanent
//! clauses that it makes redundant or shorter, among those of its rarest variable.

use super::Budget;
use super::occur::{Occurrences, signature};
use crate::proof::Proof;
use crate::sat::store::arena::{ClauseRef, Flag};
use crate::sat::{Lit, Sat, options};

const OCCURRENCES_PER_TICK: u64 = 8;

impl Sat {
    /// Tries the fresh clauses, newest first, until only `keep` of them are left.
    pub(in crate::sat) fn subsume(
        &mut self,
        keep: usize,
        budget: Budget,
        occurrences: &mut Occurrences,
        proof: &mut Proof,
    ) {
        let mut hits = Vec::new();
        self.propagate_occurring(occurrences, proof);
        while occurrences.fresh.len() > keep && self.is_within(budget) {
            let clause = occurrences.fresh.pop().expect("a fresh clause");
            if self.arena.is_garbage(clause) || self.arena.has(clause, Flag::Subsuming) {
                continue;
            }
            self.arena.set(clause, Flag::Subsuming, true);
            self.find_subsumed(clause, occurrences, &mut hits);
            for (other, opposed) in hits.drain(..) {
                if let Some(lit) = opposed {
                    self.stats.strengthened += 1;
                    occurrences.lists.retain(lit, |occurrence| occurrence.clause != other);
                    self.strengthen(other, lit, self.arena.id(clause), occurrences, proof);
                } else {
                    self.stats.subsumed += 1;
                    self.discard_occurring(other, occurrences);
                    if self.arena.is_learned(clause) {
                        self.promote_occurring(clause, occurrences);
                    }
                }
            }
            self.propagate_occurring(occurrences, proof);
        }
    }

    /// Lists the clauses that have all literals of `clause`, or all but one and its negation.
    fn find_subsumed(
        &mut self,
        clause: ClauseRef,
        occurrences: &Occurrences,
        hits: &mut Vec<(ClauseRef, Option<Lit>)>,
    ) {
        let lits = self.arena.lits(clause);
        let frequency = |lit: &Lit| occurrences.count(lit.var()).iter().sum::<u32>();
        let rarest = lits.iter().copied().min_by_key(frequency).expect("two literals");
        self.stats.ticks += 1;
        if frequency(&rarest) > options::MOST_OCCURRENCES {
            return;
        }
        let bits = signature(lits);
        lits.iter().for_each(|lit| self.marked[lit.index()] = true);
        for list in [rarest, !rarest].map(|lit| occurrences.lists.of(lit)) {
            self.stats.ticks += 1 + list.len() as u64 / OCCURRENCES_PER_TICK;
            for other in
                list.iter().filter(|other| bits & !other.signature == 0).map(|other| other.clause)
            {
                self.stats.ticks += 1;
                if other == clause || self.arena.is_garbage(other) {
                    continue;
                }
                let (mut shared, mut opposed) = (0, None);
                for &lit in self.arena.lits(other) {
                    shared += usize::from(self.marked[lit.index()]);
                    opposed = if self.marked[(!lit).index()] { Some(lit) } else { opposed };
                }
                if shared + usize::from(opposed.is_some()) == lits.len() {
                    hits.push((other, opposed));
                }
            }
        }
        lits.iter().for_each(|lit| self.marked[lit.index()] = false);
    }

    /// Drops `clause` in favour of `subset`, which takes over its standing.
    pub(in crate::sat) fn discard_subsumed(&mut self, clause: ClauseRef, subset: ClauseRef) {
        self.stats.subsumed += 1;
        self.arena.discard(clause);
        if !self.arena.is_learned(clause) {
            self.arena.set(subset, Flag::Learned, false);
        }
        self.arena.set_glue(subset, self.arena.glue(subset).min(self.arena.glue(clause)));
    }
}
