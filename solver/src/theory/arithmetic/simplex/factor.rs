//! Coefficients of the tableau: plain words, of which the largest are handles to big numbers.
//!
//! A handle carries its number's sign, so signs are tested and flipped without a look at the pool.

use crate::base::number::Int;
use std::ops::Neg;

/// Magnitudes from here on are handles.
pub(super) const FIRST_HANDLE: u64 = 1 << 62;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Factor(pub(super) i64);

impl Factor {
    #[inline]
    pub(super) fn is_negative(self) -> bool {
        self.0 < 0
    }

    #[inline]
    fn handle(self) -> Option<usize> {
        self.0.unsigned_abs().checked_sub(FIRST_HANDLE).map(|handle| handle as usize)
    }
}

impl Neg for Factor {
    type Output = Factor;

    #[inline]
    fn neg(self) -> Factor {
        Factor(-self.0)
    }
}

/// The magnitudes that handles stand for. Each handle has one owner, who gives it back.
#[derive(Default)]
pub(super) struct Pool {
    magnitudes: Vec<Int>,
    vacant: Vec<usize>,
}

impl Pool {
    #[inline]
    pub(super) fn get(&self, factor: Factor) -> Int {
        match factor.handle() {
            None => Int::Small(factor.0),
            Some(handle) if factor.is_negative() => -&self.magnitudes[handle],
            Some(handle) => self.magnitudes[handle].clone(),
        }
    }

    /// As [`Self::get`], and gives the handle back.
    #[inline]
    pub(super) fn take(&mut self, factor: Factor) -> Int {
        let Some(handle) = factor.handle() else { return Int::Small(factor.0) };
        self.vacant.push(handle);
        std::mem::replace(&mut self.magnitudes[handle], Int::ZERO).negated_if(factor.is_negative())
    }

    #[inline]
    pub(super) fn put(&mut self, value: Int) -> Factor {
        if let Some(word) = value.to_i64().filter(|word| word.unsigned_abs() < FIRST_HANDLE) {
            return Factor(word);
        }
        let (is_negative, handle) =
            (value.is_negative(), self.vacant.pop().unwrap_or(self.magnitudes.len()));
        self.magnitudes.resize(self.magnitudes.len().max(handle + 1), Int::ZERO);
        self.magnitudes[handle] = value.negated_if(is_negative);
        let factor = Factor((FIRST_HANDLE + handle as u64) as i64);
        if is_negative { -factor } else { factor }
    }
}
