//! Full occurrence lists of the permanent clauses, for subsumption and elimination.
//!
//! While they exist the watches are stale, and root units are propagated through these lists.
//! Invariant: `counts` is exact; a list may still name clauses that were discarded.

use crate::proof::{ClauseId, Derived, Proof};
use crate::sat::store::arena::{ClauseRef, Flag};
use crate::sat::store::lists::Lists;
use crate::sat::{Lit, Sat, Var};

#[derive(Clone, Copy, Default)]
pub(in crate::sat) struct Occurrence {
    pub(in crate::sat) clause: ClauseRef,
    /// Has at least the bits of [`signature`].
    pub(in crate::sat) signature: u32,
}

/// A bit for each variable. A clause can subsume or strengthen only one that has all its bits.
pub(in crate::sat) fn signature(lits: &[Lit]) -> u32 {
    lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var().0.wrapping_mul(0x9E37_79B1) >> 27))
}

pub(in crate::sat) struct Occurrences {
    pub(in crate::sat) lists: Lists<Occurrence>,
    /// By literal.
    pub(in crate::sat) counts: Vec<u32>,
    /// Clauses that have yet to be tried as subsuming ones.
    pub(in crate::sat) fresh: Vec<ClauseRef>,
    /// Variables that lost an occurrence, without repeats.
    pub(in crate::sat) touched: Vec<Var>,
    pub(in crate::sat) is_touched: Vec<bool>,
    /// The lists reflect `trail[..propagated]`.
    propagated: usize,
}

impl Occurrences {
    fn add(&mut self, clause: ClauseRef, lits: &[Lit]) {
        let occurrence = Occurrence { clause, signature: signature(lits) };
        for &lit in lits {
            self.lists.push(lit, occurrence);
            self.counts[lit.index()] += 1;
        }
    }

    fn uncount(&mut self, lit: Lit) {
        self.counts[lit.index()] -= 1;
        if !std::mem::replace(&mut self.is_touched[lit.var().index()], true) {
            self.touched.push(lit.var());
        }
    }

    pub(in crate::sat) fn count(&self, var: Var) -> [u32; 2] {
        [var.positive(), !var.positive()].map(|lit| self.counts[lit.index()])
    }
}

impl Sat {
    pub(in crate::sat) fn gather_occurrences(&mut self) -> Occurrences {
        self.stats.ticks += 2 * self.size();
        let permanent =
            || self.clauses.iter().copied().filter(|&clause| !self.arena.is_learned(clause));
        let lits = permanent().flat_map(|clause| self.arena.lits(clause)).copied();
        let is_fresh = |&clause: &ClauseRef| {
            !self.arena.has(clause, Flag::Subsuming)
                && (!self.arena.is_learned(clause) || self.arena.len(clause) <= 3)
        };
        let mut occurrences = Occurrences {
            lists: Lists::with_room(self.var_count(), lits),
            counts: vec![0; 2 * self.var_count()],
            fresh: self.clauses.iter().copied().filter(is_fresh).collect(),
            touched: self.vars().collect(),
            is_touched: vec![true; self.var_count()],
            propagated: self.assignment.trail.len(),
        };
        permanent().for_each(|clause| occurrences.add(clause, self.arena.lits(clause)));
        occurrences
    }

    /// Adds a derived permanent clause, which is not empty.
    pub(in crate::sat) fn add_occurring(
        &mut self,
        lits: &[Lit],
        derived: Derived,
        occurrences: &mut Occurrences,
        proof: &mut Proof,
    ) {
        if let [unit] = *lits {
            return self.add_unit(unit, derived, proof);
        }
        let clause = self.add_unwatched(lits, derived);
        occurrences.add(clause, lits);
        occurrences.fresh.push(clause);
    }

    pub(in crate::sat) fn promote_occurring(
        &mut self,
        clause: ClauseRef,
        occurrences: &mut Occurrences,
    ) {
        self.arena.set(clause, Flag::Learned, false);
        occurrences.add(clause, self.arena.lits(clause));
    }

    pub(in crate::sat) fn discard_occurring(
        &mut self,
        clause: ClauseRef,
        occurrences: &mut Occurrences,
    ) {
        debug_assert!(!self.arena.is_garbage(clause) && !self.arena.is_learned(clause));
        self.arena.discard(clause);
        self.arena.lits(clause).iter().for_each(|&lit| occurrences.uncount(lit));
    }

    /// Resolves `lit` out of `clause` with `reason`, whose other literals `clause` has too.
    /// The caller takes the clause off the list of `lit`.
    pub(in crate::sat) fn strengthen(
        &mut self,
        clause: ClauseRef,
        lit: Lit,
        reason: ClauseId,
        occurrences: &mut Occurrences,
        proof: &mut Proof,
    ) {
        let mut rest = std::mem::take(&mut self.scratch);
        rest.clear();
        rest.extend(self.arena.lits(clause).iter().filter(|&&other| other != lit));
        let derived = proof.resolve(&rest, &[reason, self.arena.id(clause)]);
        if let [unit] = rest[..] {
            self.discard_occurring(clause, occurrences);
            self.add_unit(unit, derived, proof);
        } else {
            occurrences.uncount(lit);
            occurrences.fresh.push(clause);
            self.replace(clause, &rest, derived, proof);
        }
        self.scratch = rest;
    }

    /// Afterwards no permanent clause has an assigned literal.
    pub(in crate::sat) fn propagate_occurring(
        &mut self,
        occurrences: &mut Occurrences,
        proof: &mut Proof,
    ) {
        while let Some(&unit) = self.assignment.trail.get(occurrences.propagated) {
            occurrences.propagated += 1;
            for lit in [unit, !unit] {
                for at in 0..occurrences.lists.of(lit).len() {
                    let clause = occurrences.lists.of(lit)[at].clause;
                    if self.arena.is_garbage(clause) {
                        continue;
                    }
                    if lit == unit {
                        self.discard_occurring(clause, occurrences);
                    } else {
                        self.strengthen(
                            clause,
                            lit,
                            self.units[unit.var().index()].id(),
                            occurrences,
                            proof,
                        );
                    }
                }
                occurrences.lists.retain(lit, |_| false);
                debug_assert_eq!(occurrences.counts[lit.index()], 0);
            }
        }
    }
}
