//! When a search must give up.

use std::time::{Duration, Instant};

/// The resources of one check. Long loops poll it; nothing else may look at the clock.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limit {
    deadline: Option<Instant>,
}

impl Limit {
    /// A limit that starts now.
    pub(crate) fn new(timeout: Option<Duration>) -> Self {
        Limit { deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)) }
    }

    pub(crate) fn is_reached(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
