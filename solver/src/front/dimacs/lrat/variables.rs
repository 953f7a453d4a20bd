//! The numbers of variables in LRAT.
//!
//! Those of the problem stay. Any other takes the least number that is free, since Lean's checker has
//! room for none above the problem's greatest.

use rustc_hash::FxHashMap;

pub(super) struct Variables {
    /// By the variable's number in the proof.
    numbers: FxHashMap<u32, u32>,
    /// Those of the problem from `least_free` on, in falling order.
    taken: Vec<u32>,
    least_free: u32,
}

impl Variables {
    /// `occurring` is in rising order.
    pub(super) fn new(mut occurring: Vec<u32>) -> Variables {
        let numbers = occurring.iter().chain(&[0]).map(|&number| (number, number)).collect();
        occurring.reverse();
        Variables { numbers, taken: occurring, least_free: 1 }
    }

    pub(super) fn has_seen(&self, variable: u32) -> bool {
        self.numbers.contains_key(&variable)
    }

    /// The literal for one of the proof. Both are twice a variable, plus one for its negation.
    pub(super) fn literal(&mut self, reference: u32) -> u32 {
        let number = self.numbers.entry(reference / 2).or_insert_with(|| {
            while self.taken.pop_if(|taken| *taken == self.least_free).is_some() {
                self.least_free += 1;
            }
            self.least_free += 1;
            self.least_free - 1
        });
        2 * *number + reference % 2
    }
}
