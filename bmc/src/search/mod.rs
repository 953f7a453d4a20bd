//! The questions to the solver, and the verdict that their answers give.

mod bounded;
mod prove;
mod session;

pub(crate) use prove::prove;
pub(crate) use session::Files;

use crate::execute::{Cut, Task, Trace, Violation};
use crate::horn::Invariant;
use crate::source::{Result, Source};
use beleg_solver::{Interrupt, Reason};
use bounded::Bounded;

pub(crate) enum Verdict<'a> {
    /// No path exceeds the bound.
    Safe,
    Proved(Vec<Invariant>),
    Violated(Violation<'a>, Trace<'a>),
    Undecided(Obstacle),
}

#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    /// Some path exceeds the bound here.
    Bound(Cut),
    Timeout,
    Interrupted,
    Size,
    /// The solver gave up for another reason.
    Unknown,
}

impl From<Reason> for Obstacle {
    fn from(reason: Reason) -> Obstacle {
        match reason {
            Reason::Timeout => Obstacle::Timeout,
            Reason::Interrupted => Obstacle::Interrupted,
            _ => Obstacle::Unknown,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    /// The bound that was tried last.
    pub(crate) bound: u32,
    /// The greatest bound that is known to have no violation, or 0.
    pub(crate) cleared: u32,
    /// How many answers have been certified.
    pub(crate) answers: usize,
    /// Whether the Horn clauses are known to have no solution.
    pub(crate) lacks_invariants: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub(crate) source: &'a Source,
    pub(crate) task: Task<'a>,
    /// Whether the bound of the task is the only one to try, or the first.
    pub(crate) is_bound_fixed: bool,
    pub(crate) interrupt: &'a Interrupt,
    pub(crate) show: &'a dyn Fn(Progress),
}

pub(crate) fn check_bounded(search: Search, files: Files) -> Result<(Verdict, Progress)> {
    let mut bounded = Bounded::new(search, files)?;
    let verdict = bounded.conclude()?;
    Ok((verdict, bounded.finish()?))
}
