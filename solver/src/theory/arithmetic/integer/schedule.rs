//! When a costly technique gets its turn, and how long that may take. Time is counted in rounds.

#[derive(Clone, Copy, Debug)]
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
        match self {
            Self::Divisibility => Backoff::new(1, 1),
            Self::Omega => {
                Backoff::new(crate::tune!("OMEGA", 32) as u64, crate::tune!("OMEGA2", 4) as u64)
            }
            Self::Tightening => Backoff::new(2, crate::tune!("TIGHT", 2) as u64),
            Self::Cube => Backoff::new(crate::tune!("CUBE", 2) as u64, 2),
            Self::Reduction => Backoff::new(crate::tune!("LLL", 8) as u64, 8),
            Self::Vertex => {
                Backoff::new(crate::tune!("HNF", 16) as u64, crate::tune!("HNF", 16) as u64)
            }
            Self::Gomory => {
                Backoff::new(crate::tune!("CUT", 4) as u64, crate::tune!("CUT", 4) as u64)
            }
        }
    }

    /// The work that a turn may do after this many rounds without one, roughly in words touched.
    pub(super) fn budget(self, waited: u64) -> u64 {
        match self {
            Self::Omega => crate::tune!("OBUDGET", 1000) as u64 * waited,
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
