//! Restarts, and the switch between focused and stable mode.
//!
//! A focused phase lasts a number of conflicts that grows; the stable phase after it gets the same
//! number of ticks. A restart keeps the assumptions.

use super::growth;
use crate::sat::{Propagator, Restarts, Sat, options};

/// An exponential moving average, corrected for its start at zero.
#[derive(Clone, Copy, Default)]
struct Average {
    biased: f64,
    weight: f64,
}

impl Average {
    #[inline]
    fn update(&mut self, sample: f64, window: f64) {
        self.biased += (sample - self.biased) * (1.0 / window);
        self.weight += (1.0 - self.weight) * (1.0 / window);
    }

    #[inline]
    fn value(self) -> f64 {
        if self.weight > 0.0 { self.biased / self.weight } else { 0.0 }
    }
}

#[derive(Clone, Copy, Default)]
struct Averages {
    fast_glue: Average,
    slow_glue: Average,
    decision_rate: Average,
}

#[derive(Default)]
pub(in crate::sat) struct Schedule {
    current: Averages,
    other_mode: Averages,
    decisions_at_conflict: u64,
    conflicts_since: u64,
    /// Restarts in this phase: the place in the Luby sequence.
    count: u64,
    is_due: bool,
    /// The conflicts and ticks when this phase began.
    phase_start: (u64, u64),
    /// In conflicts for a focused phase, in ticks for a stable one. Zero for the first.
    phase_length: u64,
}

impl Schedule {
    pub(in crate::sat) fn decision_rate(&self) -> f64 {
        self.current.decision_rate.value()
    }

    pub(in crate::sat) fn is_due(&self) -> bool {
        self.is_due
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ... from `index` 1.
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

impl Sat {
    pub(in crate::sat) fn note_conflict(&mut self, glue: u32) {
        let schedule = &mut self.restarts;
        let decisions = self.stats.decisions - schedule.decisions_at_conflict;
        schedule.decisions_at_conflict = self.stats.decisions;
        schedule.conflicts_since += 1;
        let Averages { fast_glue, slow_glue, decision_rate } = &mut schedule.current;
        fast_glue.update(f64::from(glue), options::FAST_WINDOW);
        slow_glue.update(f64::from(glue), options::SLOW_WINDOW);
        decision_rate.update(decisions as f64, options::SLOW_WINDOW);
        let policy = match self.order.is_stable {
            true => self.options.stable_restarts,
            false => self.options.focused_restarts,
        };
        schedule.is_due = match policy {
            Restarts::Glue(interval) => {
                schedule.conflicts_since >= interval + u64::from((self.stats.restarts + 1).ilog10())
                    && fast_glue.value() > options::GLUE_MARGIN * slow_glue.value()
            }
            Restarts::Reluctant(unit) => {
                schedule.conflicts_since >= unit * luby(schedule.count + 1)
            }
        };
    }

    pub(in crate::sat) fn restart<T: Propagator>(&mut self, theory: &mut T) {
        self.stats.restarts += 1;
        self.restarts.count += 1;
        self.restarts.conflicts_since = 0;
        self.restarts.is_due = false;
        let mut level = self.analysis.assumption_levels;
        if self.options.reuse_trail
            && let Some(next) = self.next_var()
        {
            let Sat { assignment, order, .. } = &self;
            let decisions = assignment.level_starts.iter().skip(level as usize);
            let stays =
                |start: &&u32| order.prefers(assignment.trail[**start as usize].var(), next);
            level += decisions.take_while(stays).count() as u32;
        }
        self.backtrack(level, theory);
    }

    pub(in crate::sat) fn should_switch_mode(&self) -> bool {
        let Schedule { phase_start: (conflicts, ticks), phase_length, .. } = self.restarts;
        match (self.wants_stable_mode(), self.order.is_stable) {
            (Some(wanted), is_stable) => wanted != is_stable,
            (None, true) => self.stats.ticks - ticks >= phase_length,
            (None, false) => {
                self.stats.conflicts - conflicts >= phase_length.max(self.options.mode_interval)
            }
        }
    }

    pub(in crate::sat) fn switch_mode<T: Propagator>(&mut self, theory: &mut T) {
        self.backtrack(self.analysis.assumption_levels, theory);
        self.stats.switches += 1;
        self.set_mode(!self.order.is_stable);
        let schedule = &mut self.restarts;
        schedule.phase_length = match self.order.is_stable {
            true => self.stats.ticks - schedule.phase_start.1,
            false => growth(self.options.mode_interval, self.stats.switches / 2 + 1, 4),
        };
        schedule.phase_start = (self.stats.conflicts, self.stats.ticks);
        schedule.count = 0;
        schedule.conflicts_since = 0;
        schedule.is_due = false;
        std::mem::swap(&mut schedule.current, &mut schedule.other_mode);
    }
}
