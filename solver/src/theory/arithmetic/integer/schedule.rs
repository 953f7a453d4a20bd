//! When a costly technique gets its turn, and how long that may take. Time is counted in rounds.

use crate::theory::arithmetic::tuning::{self, Turns};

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
        Backoff::new(match self {
            Self::Divisibility => tuning::DIVISIBILITY_TURNS,
            Self::Omega => tuning::OMEGA_TURNS,
            Self::Tightening => tuning::TIGHTENING_TURNS,
            Self::Cube => tuning::CUBE_TURNS,
            Self::Reduction => tuning::REDUCTION_TURNS,
            Self::Vertex => tuning::VERTEX_TURNS,
            Self::Gomory => tuning::GOMORY_TURNS,
        })
    }

    /// The work that a turn may do after this many rounds without one, roughly in words touched.
    pub(super) fn budget(self, waited: u64) -> u64 {
        let allowance = match self {
            Self::Omega => tuning::OMEGA_ALLOWANCE,
            Self::Reduction => tuning::REDUCTION_ALLOWANCE,
            _ => tuning::LATTICE_ALLOWANCE,
        };
        allowance.base + allowance.per_round_waited * waited
    }
}

/// A technique that fails waits twice as long the next time, and one that succeeds half as long.
pub(super) struct Backoff {
    shortest: u64,
    interval: u64,
    waited: u64,
}

impl Backoff {
    pub(super) const fn new(turns: Turns) -> Self {
        Backoff { shortest: turns.shortest_wait, interval: turns.first_wait, waited: 0 }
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
        self.interval = interval.max(self.shortest);
        self.waited = 0;
    }
}
