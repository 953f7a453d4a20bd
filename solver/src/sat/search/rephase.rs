//! Phases: which value a decision gives.
//!
//! The saved phase is a variable's last value. In stable mode the target overrides it: the longest
//! trail without a conflict since the last rephasing. Rephasing resets both, in a fixed cycle.

use super::growth;
use crate::sat::{Lit, Propagator, Sat, Var};

#[derive(Default)]
pub(in crate::sat) struct Phases {
    pub(in crate::sat) saved: Vec<bool>,
    target: Record,
    /// As `target`, but it lasts until it is used.
    best: Record,
    /// The conflicts at which to rephase next.
    next: u64,
    ticks_at_walk: u64,
}

#[derive(Default)]
struct Record {
    values: Vec<Option<bool>>,
    length: usize,
}

impl Record {
    fn update(&mut self, trail: &[Lit]) {
        if trail.len() > self.length {
            self.length = trail.len();
            trail.iter().for_each(|lit| self.values[lit.var().index()] = Some(!lit.is_negated()));
        }
    }
}

impl Phases {
    pub(in crate::sat) fn add_var(&mut self, phase: bool) {
        self.saved.push(phase);
        self.target.values.push(None);
        self.best.values.push(None);
    }

    pub(in crate::sat) fn set(&mut self, lit: Lit) {
        self.saved[lit.var().index()] = !lit.is_negated();
        self.target.values[lit.var().index()] = None;
    }

    #[inline]
    pub(in crate::sat) fn choose(&self, var: Var, follows_target: bool) -> bool {
        let target = if follows_target { self.target.values[var.index()] } else { None };
        target.unwrap_or(self.saved[var.index()])
    }

    fn adopt_best(&mut self) {
        for (saved, best) in self.saved.iter_mut().zip(&self.best.values) {
            *saved = best.unwrap_or(*saved);
        }
        self.best.length = 0;
    }
}

impl Sat {
    #[inline]
    pub(in crate::sat) fn follows_target(&self) -> bool {
        self.order.is_stable && self.options.target_phases
    }

    /// `trail[..length]` was propagated without a conflict.
    pub(in crate::sat) fn update_target(&mut self, length: usize) {
        if self.follows_target() {
            self.phases.target.update(&self.assignment.trail[..length]);
            self.phases.best.update(&self.assignment.trail[..length]);
        }
    }

    pub(in crate::sat) fn should_rephase(&self) -> bool {
        self.options.rephase
            && self.order.is_stable
            && self.stats.conflicts > self.phases.next.max(self.options.rephase_interval)
    }

    pub(in crate::sat) fn rephase<T: Propagator>(&mut self, theory: &mut T) {
        self.backtrack(self.analysis.assumption_levels, theory);
        match self.stats.rephases % 6 {
            2 => self.phases.saved.fill(!self.options.initial_phase),
            5 => self.phases.saved.fill(self.options.initial_phase),
            1 | 4 if theory.is_empty() => {
                let earned = self.stats.ticks
                    - std::mem::replace(&mut self.phases.ticks_at_walk, self.stats.ticks);
                self.walk(earned * self.options.walk_effort / 1000);
            }
            _ => self.phases.adopt_best(),
        }
        self.stats.rephases += 1;
        let Phases { saved, target, next, .. } = &mut self.phases;
        target.values.iter_mut().zip(saved).for_each(|(target, saved)| *target = Some(*saved));
        target.length = 0;
        *next =
            self.stats.conflicts + growth(self.options.rephase_interval, self.stats.rephases, 3);
    }
}
