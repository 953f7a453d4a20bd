//! When a costly technique gets its turn, and how long that may take. Time is counted in rounds.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Technique {
    Divisibility,
    Omega,
    Tightening,
    Cube,
    Reduction,
    Vertex,
    Gomory,
}

impl Technique {
    /// In the order of their turns. Those before the Omega test make no atoms, so they cannot starve it.
    pub(super) const ALL: [Technique; 7] = [
        Self::Divisibility,
        Self::Omega,
        Self::Tightening,
        Self::Cube,
        Self::Reduction,
        Self::Vertex,
        Self::Gomory,
    ];

    pub(super) fn backoff(self) -> Backoff {
        #[cfg(test)]
        if let Some(sole) = super::tests::SOLE.get() {
            return Backoff::new(if self == sole { 1 } else { super::tests::LONG_WAIT }, 1);
        }
        match self {
            Self::Divisibility => Backoff::new(1, 1),
            Self::Omega => Backoff::new(32, 4),
            Self::Tightening | Self::Cube => Backoff::new(2, 2),
            Self::Reduction => Backoff::new(8, 8),
            Self::Vertex => Backoff::new(16, 16),
            Self::Gomory => Backoff::new(4, 4),
        }
    }

    /// The work that a turn may do after this many rounds without one, roughly in words touched.
    pub(super) fn budget(self, waited: u64) -> u64 {
        match self {
            Self::Omega => 10_000 + 1000 * waited,
            Self::Reduction => 200_000 + 20_000 * waited,
            _ => 200_000 + 2000 * waited,
        }
    }
}

/// A technique that fails waits twice as long the next time, and one that succeeds half as long.
pub(super) struct Backoff {
    shortest: u64,
    interval: u64,
    waited: u64,
}

impl Backoff {
    /// No interval is less than `shortest`, but for the first.
    pub(super) const fn new(first_wait: u64, shortest: u64) -> Self {
        Backoff { shortest, interval: first_wait, waited: 0 }
    }

    /// Counts one round.
    pub(super) fn is_due(&mut self) -> bool {
        self.waited += 1;
        self.waited >= self.interval
    }

    /// How many rounds passed since the last turn.
    pub(super) fn waited(&self) -> u64 {
        self.waited
    }

    pub(super) fn report(&mut self, has_succeeded: bool) {
        let interval =
            if has_succeeded { self.interval / 2 } else { self.interval.saturating_mul(2) };
        (self.interval, self.waited) = (interval.max(self.shortest), 0);
    }
}
