//! Dropping learned clauses, in three tiers by glue.
//!
//! The bounds of the tiers follow the search: the first holds half of all uses in conflicts, the
//! first two hold nine tenths. A clause of the first tier survives several reductions unused, one of
//! the second a single one, and the rest compete by glue and length.

use super::log10;
use crate::sat::store::arena::{ClauseRef, MAX_USE};
use crate::sat::{Lit, Sat, options};
use std::cmp::Reverse;

const COUNTED_GLUES: usize = 64;

pub(in crate::sat) struct Schedule {
    /// The conflicts at the last reduction.
    last: u64,
    /// By mode and glue.
    uses: [[u64; COUNTED_GLUES]; 2],
}

impl Default for Schedule {
    fn default() -> Self {
        Schedule { last: 0, uses: [[0; COUNTED_GLUES]; 2] }
    }
}

impl Schedule {
    #[inline]
    pub(in crate::sat) fn count_use(&mut self, glue: u32, is_stable: bool) {
        self.uses[usize::from(is_stable)][(glue as usize).min(COUNTED_GLUES - 1)] += 1;
    }

    /// The greatest glue of the first tier and of the second.
    pub(in crate::sat) fn tiers(&self, is_stable: bool) -> [u32; 2] {
        let uses = &self.uses[usize::from(is_stable)];
        let total: u64 = uses.iter().sum();
        if total == 0 {
            return options::INITIAL_TIER_GLUES;
        }
        options::TIER_USE_PERCENTAGES.map(|percent| {
            let mut sum = 0;
            let within = uses.iter().take_while(|&count| {
                sum += count;
                100 * sum < percent * total
            });
            within.count() as u32
        })
    }
}

impl Sat {
    pub(in crate::sat) fn should_reduce(&self) -> bool {
        let waited = self.stats.conflicts - self.reduction.last;
        waited * waited >= self.options.reduce_interval.pow(2) * (self.stats.reductions + 1)
    }

    pub(in crate::sat) fn reduce(&mut self) {
        self.stats.reductions += 1;
        self.reduction.last = self.stats.conflicts;
        let [first_tier, second_tier] = self.reduction.tiers(self.order.is_stable);
        let mut candidates = Vec::new();
        for &clause in &self.clauses {
            if !self.arena.is_learned(clause) || self.arena.len(clause) == 2 {
                continue;
            }
            let (glue, recent_use) = (self.arena.glue(clause), self.arena.recent_use(clause));
            self.arena.set_recent_use(clause, recent_use.saturating_sub(1));
            let is_protected = (glue <= first_tier && recent_use > 0)
                || (glue <= second_tier && recent_use >= MAX_USE - 1);
            if !is_protected && self.implied_by(clause).is_none() {
                candidates.push((Reverse((glue, self.arena.len(clause) as u32)), clause));
            }
        }
        let share = options::FINAL_REDUCED_SHARE
            - options::REDUCED_SHARE_RISE / log10(self.stats.reductions + 9);
        let count = (candidates.len() as f64 * share) as usize;
        if count > 0 {
            let (worst, ..) = candidates.select_nth_unstable(count);
            worst.iter().for_each(|&(_, clause)| self.arena.discard(clause));
        }
        self.collect();
    }

    /// The literal whose reason `clause` is.
    pub(in crate::sat) fn implied_by(&self, clause: ClauseRef) -> Option<Lit> {
        self.arena.lits(clause)[..2].iter().copied().find(|&lit| {
            self.assignment.is_true(lit)
                && self.assignment.reason(lit.var()).clause() == Some(clause)
        })
    }

    /// Whether a new core should start with this clause.
    pub(in crate::sat) fn is_worth_keeping(&self, clause: ClauseRef) -> bool {
        self.arena.is_learned(clause)
            && !self.arena.is_garbage(clause)
            && (self.arena.glue(clause) <= options::INHERITED_GLUE
                || self.arena.recent_use(clause) >= MAX_USE - 1)
    }
}
