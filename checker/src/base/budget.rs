//! The bound on work that a proof causes but does not spell out.
//!
//! Definitions, wide words and long numbers let a few bytes stand for any amount of work. All such work
//! is paid for from a budget that grows with the proof, so a small proof is checked or refused quickly.
//! A unit is about a byte of memory, or ten nanoseconds.

use crate::base::{Number, Result, ensure};
use std::cell::Cell;

/// Every proof gets as much as if it were this many bytes longer.
const HEAD_START: u64 = 1 << 18;
const UNITS_PER_BYTE: u64 = 1 << 10;

#[derive(Default)]
pub(crate) struct Budget {
    /// The bytes of the proof so far.
    pub earned: u64,
    spent: Cell<u64>,
}

impl Budget {
    #[inline]
    pub fn spend(&self, units: usize) -> Result {
        self.spent.set(self.spent.get() + units as u64);
        let is_covered = self.spent.get() / UNITS_PER_BYTE <= self.earned + HEAD_START;
        ensure!(is_covered, "too much work for a proof of this size; `--unbounded` allows it");
        Ok(())
    }

    /// Pays for a number, and for an operation on it.
    #[inline]
    pub fn afford(&self, number: Number) -> Result<Number> {
        if let Number::Big(_) = number {
            self.spend(number.cost()?)?;
        }
        Ok(number)
    }
}
