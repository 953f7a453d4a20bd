//! Vivification: deny a clause's literals one by one, and keep only those that a conflict needs.
//!
//! Literals are tried by falling frequency, and clauses in the lexicographic order of those
//! sequences, so that neighbours share their first decisions.

use super::{Budget, Earned};
use crate::proof::Proof;
use crate::sat::store::arena::{ClauseRef, Flag};
use crate::sat::store::assignment::Reason;
use crate::sat::{Lit, NoTheory, Sat, options};
use std::cmp::Reverse;
use std::ops::Range;

impl Sat {
    pub(in crate::sat) fn vivify(&mut self, earned: Earned, proof: &mut Proof) {
        let [first, second] = self.reduction.tiers(false);
        let mut groups: [Vec<ClauseRef>; 4] = Default::default();
        for &clause in self.clauses.iter().filter(|&&clause| self.arena.len(clause) > 2) {
            let glue = self.arena.glue(clause);
            let tier = usize::from(glue > first) + usize::from(glue > second);
            groups[if self.arena.is_learned(clause) { tier } else { 3 }].push(clause);
        }
        // What a group leaves of its share passes to the next.
        let mut budget = self.budget(earned, 0);
        for (group, share) in groups.into_iter().zip(options::VIVIFY_SHARES) {
            budget.last_tick += earned.ticks * self.options.vivify_effort / 1000 * share / 10;
            self.vivify_group(group, budget, proof);
        }
        self.clean_to_fixpoint(true, proof);
    }

    fn vivify_group(&mut self, mut group: Vec<ClauseRef>, budget: Budget, proof: &mut Proof) {
        let mut counts = vec![0u32; 2 * self.var_count()];
        group
            .iter()
            .flat_map(|&clause| self.arena.lits(clause))
            .for_each(|lit| counts[lit.index()] += 1);
        if group.iter().all(|&clause| self.arena.has(clause, Flag::Vivified)) {
            group.iter().for_each(|&clause| self.arena.set(clause, Flag::Vivified, false));
        }
        group.retain(|&clause| !self.arena.has(clause, Flag::Vivified));
        let affordable = budget.last_tick.saturating_sub(self.stats.ticks)
            / options::LEAST_TICKS_PER_VIVIFICATION;

        let mut sequences: Vec<(Reverse<u32>, Lit)> = Vec::new();
        let mut candidates: Vec<(Range<usize>, ClauseRef)> = Vec::new();
        for &clause in group.iter().rev().take(affordable as usize + 1) {
            let start = sequences.len();
            sequences.extend(
                self.arena.lits(clause).iter().map(|&lit| (Reverse(counts[lit.index()]), lit)),
            );
            sequences[start..].sort_unstable();
            candidates.push((start..sequences.len(), clause));
        }
        candidates.sort_unstable_by_key(|(range, clause)| (&sequences[range.clone()], *clause));

        let (mut lits, mut shorter) = (Vec::new(), Vec::new());
        for (range, clause) in candidates {
            if !self.is_within(budget) {
                break;
            }
            lits.clear();
            lits.extend(sequences[range].iter().map(|&(_, lit)| lit));
            self.arena.set(clause, Flag::Vivified, true);
            self.vivify_clause(clause, &lits, &mut shorter, proof);
        }
        self.undo_probes(0);
    }

    fn vivify_clause(
        &mut self,
        clause: ClauseRef,
        lits: &[Lit],
        shorter: &mut Vec<Lit>,
        proof: &mut Proof,
    ) {
        if lits.iter().any(|&lit| self.assignment.root_value(lit) == Some(true)) {
            return self.arena.discard(clause);
        }
        if let Some(lit) = self.implied_by(clause) {
            self.undo_probes(self.assignment.level(lit.var()) - 1);
        }
        shorter.clear();
        let last = match self.deny(clause, lits) {
            Denial::Conflict(conflict) => Some(conflict),
            Denial::Implied(lit) => {
                shorter.push(lit);
                self.assignment.reason(lit.var()).clause()
            }
            Denial::Complete => self.instantiate(clause, lits),
        };
        let Some(last) = last else { return };
        let has_conflict = shorter.is_empty() && last != clause;
        let level = self.assignment.decision_level();
        if last != clause && self.subsumes(last, lits) {
            self.discard_subsumed(clause, last);
        } else {
            self.collect_decisions(last, shorter, &mut NoTheory, proof);
            if shorter.len() < lits.len() {
                return self.shorten(clause, shorter, last, proof);
            }
            if !has_conflict && self.arena.is_learned(clause) {
                self.arena.discard(clause);
            }
        }
        if has_conflict {
            self.undo_probes(level - 1);
        }
    }

    /// Makes `lits` false in turn, without the help of their clause. Reuses the decisions that fit.
    fn deny(&mut self, clause: ClauseRef, lits: &[Lit]) -> Denial {
        let mut level = 0;
        for &lit in lits {
            let is_assigned = self.assignment.is_assigned(lit.var());
            if is_assigned && self.assignment.level(lit.var()) <= level {
                if self.assignment.is_true(lit) {
                    self.undo_probes(level);
                    return Denial::Implied(lit);
                }
                continue;
            }
            if self.assignment.trail.get(self.assignment.level_end(level)) != Some(&!lit) {
                self.undo_probes(level);
                self.assignment.decide(!lit);
                if let Some(conflict) = self.propagate_without(Some(clause)) {
                    return Denial::Conflict(conflict);
                }
            }
            level += 1;
        }
        self.undo_probes(level);
        Denial::Complete
    }

    /// With all of `lits` false: a falsified clause from which a shorter one follows. That is `clause`
    /// if one of them was implied. Else the last is made true, as the clause would have it.
    fn instantiate(&mut self, clause: ClauseRef, lits: &[Lit]) -> Option<ClauseRef> {
        let level = self.assignment.decision_level();
        if (level as usize) < lits.len() {
            return Some(clause);
        }
        self.undo_probes(level - 1);
        self.assignment.open_level();
        self.assignment.assign(lits[lits.len() - 1], Reason::watched(clause));
        let conflict = self.propagate();
        if conflict.is_none() {
            self.undo_probes(level - 1);
        }
        conflict
    }

    fn subsumes(&self, clause: ClauseRef, lits: &[Lit]) -> bool {
        !self.arena.is_garbage(clause)
            && self.arena.lits(clause).iter().all(|lit| lits.contains(lit))
    }

    fn shorten(&mut self, clause: ClauseRef, lits: &mut [Lit], last: ClauseRef, proof: &mut Proof) {
        self.stats.vivified += 1;
        let derived = self.derive(lits, last, proof);
        lits.sort_unstable_by_key(|lit| Reverse(self.assignment.position(lit.var())));
        if lits.len() < 2 {
            self.undo_probes(0);
            self.replace(clause, lits, derived, proof);
            return self.propagate_root(proof);
        }
        self.undo_probes(self.assignment.level(lits[1].var()) - 1);
        self.watches.detach(&self.arena, clause);
        self.replace(clause, lits, derived, proof);
        self.watches.attach(&self.arena, clause);
    }
}

enum Denial {
    Conflict(ClauseRef),
    /// The denial of the earlier literals makes this one true.
    Implied(Lit),
    /// All literals are false.
    Complete,
}
