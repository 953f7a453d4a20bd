//! When a search must give up, and the line that shows how far it has come.

use super::memory::resident_bytes;
use std::cell::{Cell, RefCell};
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Asking the system for the size of the process costs far more than asking for the time.
const MEMORY_INTERVAL: Duration = Duration::from_millis(5);
const PROGRESS_DELAY: Duration = Duration::from_secs(1);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// The clock is read once in this much work, which is at most some tens of milliseconds.
const POLL_WORK: u64 = 1 << 11;
const ERASE_LINE: &str = "\r\x1b[K";

/// Why a check was not decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    Timeout,
    Memory,
    /// A script's `:reproducible-resource-limit` was reached.
    Conflicts,
    Interrupted,
    /// No answer could be certified, as for much nonlinear arithmetic, and many models of quantified functions.
    Incomplete,
    /// [`Options::effort`](crate::Options::effort) or a script's `:rlimit` was reached.
    Effort,
    /// Products of reals have no model but near a point that seems to be irrational. A certificate holds only rationals.
    Irrational,
}

/// The check has reached a limit. Whatever was under way may be left half done.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopped;

/// A switch that stops checks from another thread. Its clones are the same switch.
///
/// While it is raised, the running check and every later one are answered `unknown`.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Stops checks. This may be called from a signal handler.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets checks run again.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The resources of a check. Long loops report their work to it; nothing else may look at the clock.
///
/// Once a limit is reached it stays so until the check ends, so a caller may leave it to the next loop to notice.
#[derive(Default)]
pub(crate) struct Limit {
    pub(crate) timeout: Option<Duration>,
    /// This bound and the next give the same result on every run.
    pub(crate) conflicts: Option<u64>,
    /// In the units of [`Self::spend`].
    pub(crate) effort: Option<u64>,
    /// In resident bytes of the process.
    pub(crate) memory: Option<u64>,
    pub(crate) interrupt: Interrupt,
    /// Raised once the proof cannot be written.
    pub(crate) fault: Interrupt,
    pub(crate) terminal: Option<RefCell<Box<dyn Write + Send>>>,
    spent: Spent,
}

/// What the present check has used.
#[derive(Default)]
struct Spent {
    start: Option<Instant>,
    /// The search's count of conflicts when it first reported, and how many it has had since.
    conflicts: Cell<Option<(u64, u64)>>,
    /// Since the start: when memory was last measured, and when progress was last shown.
    measured: Cell<Duration>,
    shown: Cell<Option<Duration>>,
    reason: Cell<Option<Reason>>,
    work: Cell<u64>,
    /// The work at which the present attempt ends.
    fence: Cell<Option<u64>>,
    /// The work at which to poll next. Zero once a limit is reached.
    next_poll: Cell<u64>,
}

impl Limit {
    pub(crate) fn start(&mut self) {
        let is_watched = self.timeout.is_some() || self.memory.is_some() || self.terminal.is_some();
        self.spent = Spent { start: is_watched.then(Instant::now), ..Spent::default() };
    }

    /// Ends a check, and tells which bound it has met, if any.
    pub(crate) fn stop(&mut self) -> Option<Reason> {
        if self.spent.shown.take().is_some() {
            self.show("");
        }
        self.spent.reason.take()
    }

    /// As [`Self::is_reached`], for a search that has had this many conflicts in its life.
    pub(crate) fn is_reached_at(&self, conflicts: u64) -> bool {
        self.note_conflicts(conflicts);
        self.is_reached()
    }

    /// The same, but looks only at the bound on conflicts.
    #[inline]
    pub(crate) fn counts_out(&self, conflicts: u64) -> bool {
        let since = self.note_conflicts(conflicts);
        self.conflicts.is_some_and(|bound| since >= bound) && self.is_reached()
    }

    #[inline]
    fn note_conflicts(&self, conflicts: u64) -> u64 {
        let first = self.spent.conflicts.get().map_or(conflicts, |(first, _)| first);
        self.spent.conflicts.set(Some((first, conflicts.saturating_sub(first))));
        conflicts.saturating_sub(first)
    }

    /// Counts `work` steps, each about as dear as a propagation, and now and then looks at the limits.
    #[inline]
    pub(crate) fn spend(&self, work: usize) -> Result<(), Stopped> {
        let total = self.spent.work.get() + work as u64;
        self.spent.work.set(total);
        if total >= self.spent.next_poll.get() && self.is_reached() { Err(Stopped) } else { Ok(()) }
    }

    /// All that the present check has spent.
    pub(crate) fn work(&self) -> u64 {
        self.spent.work.get()
    }

    /// Runs an attempt that is stopped, as by a limit, after so much work. The check goes on after that, so it must
    /// not use again what the attempt may leave half done. Attempts do not nest.
    pub(crate) fn within<T>(&self, work: u64, attempt: impl FnOnce() -> T) -> T {
        self.spent.fence.set(Some(self.work() + work));
        // Another search has another count of conflicts.
        let conflicts = self.spent.conflicts.take();
        let outcome = attempt();
        self.spent.conflicts.set(conflicts);
        self.spent.fence.set(None);
        self.spent.reason.set(self.reason().filter(|&reason| reason != Reason::Incomplete));
        outcome
    }

    /// Looks at the limits now.
    pub(crate) fn is_reached(&self) -> bool {
        let reason = self.reason().or_else(|| self.poll());
        self.spent.reason.set(reason);
        let next = self.effort.unwrap_or(u64::MAX).min(self.spent.work.get() + POLL_WORK);
        self.spent.next_poll.set(if reason.is_some() { 0 } else { next });
        reason.is_some()
    }

    /// The limit that the present check is known to have reached.
    #[inline]
    pub(crate) fn reason(&self) -> Option<Reason> {
        self.spent.reason.get()
    }

    fn poll(&self) -> Option<Reason> {
        let conflicts = self.spent.conflicts.get().map_or(0, |(_, since)| since);
        if self.interrupt.is_raised() || self.fault.is_raised() {
            return Some(Reason::Interrupted);
        } else if self.conflicts.is_some_and(|bound| conflicts >= bound) {
            return Some(Reason::Conflicts);
        } else if self.effort.is_some_and(|bound| self.spent.work.get() >= bound) {
            return Some(Reason::Effort);
        } else if self.spent.fence.get().is_some_and(|fence| self.work() >= fence) {
            return Some(Reason::Incomplete);
        }
        let now = self.spent.start?.elapsed();
        if self.timeout.is_some_and(|timeout| now >= timeout) {
            return Some(Reason::Timeout);
        }
        let due = self.spent.shown.get().map_or(PROGRESS_DELAY, |shown| shown + PROGRESS_INTERVAL);
        if self.terminal.is_some() && now >= due {
            self.spent.shown.set(Some(now));
            let size =
                resident_bytes().map_or(String::new(), |bytes| format!(", {} MiB", bytes >> 20));
            self.show(&format!("solving: {} s, {conflicts} conflicts{size}", now.as_secs()));
        }
        let bound = self.memory.filter(|_| now >= self.spent.measured.get() + MEMORY_INTERVAL)?;
        self.spent.measured.set(now);
        (resident_bytes()? > bound).then_some(Reason::Memory)
    }

    fn show(&self, line: &str) {
        if let Some(terminal) = &self.terminal {
            terminal.borrow_mut().write_all(format!("{ERASE_LINE}{line}").as_bytes()).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Limit;

    #[test]
    fn an_attempt_leaves_no_count_of_conflicts_behind() {
        let limit = Limit { conflicts: Some(10), ..Limit::default() };
        assert!(!limit.within(1000, || limit.is_reached_at(0)));
        // The main search has had 500 conflicts in earlier checks.
        assert!(!limit.is_reached_at(500) && !limit.is_reached_at(509));
        assert!(limit.is_reached_at(510));
    }
}
