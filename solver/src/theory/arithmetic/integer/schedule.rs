//! When a costly technique gets its turn.

/// A technique that fails waits twice as long the next time, and one that succeeds half as long.
pub(super) struct Backoff {
    shortest: u64,
    interval: u64,
    waited: u64,
}

impl Backoff {
    pub(super) const fn new(first_wait: u64, shortest: u64) -> Self {
        Backoff { shortest, interval: first_wait, waited: 0 }
    }

    /// Counts one round.
    pub(super) fn is_due(&mut self) -> bool {
        self.waited += 1;
        self.waited >= self.interval
    }

    /// How many rounds passed since the last turn. Budgets grow with it.
    pub(super) fn waited(&self) -> u64 {
        self.waited
    }

    pub(super) fn report(&mut self, has_succeeded: bool) {
        let interval =
            if has_succeeded { self.interval / 2 } else { self.interval.saturating_mul(2) };
        (self.interval, self.waited) = (interval.max(self.shortest), 0);
    }
}
