//! The questions to the solver, bound after bound.
//!
//! At each bound there are two: can a violation happen, and can a path exceed the bound? The program is
//! safe if both answers are no. One solver takes all questions as assumptions, and gives an answer only
//! once the checker has accepted its proof.

mod prove;

use crate::execute::{Cut, Recorder, Stop, Task, Trace, Unknowns, Violation, execute};
use crate::formula::{Encoder, Formula, Term};
use crate::horn::Invariant;
use crate::source::{Error, Result, Source};
use beleg_solver::{self as smt, Answer, Options, Reason, Solver, Value};
use rustc_hash::FxHashSet;
use std::fs::File;
use std::io::Write;
use std::time::Instant;

/// About as much of the solver's effort as the walk over one instruction takes.
const EFFORT_OF_A_STEP: u64 = 8;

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

pub(crate) struct Search<'a> {
    source: &'a Source,
    task: Task<'a>,
    formula: Formula,
    unknowns: Unknowns,
    solver: Solver,
    encoder: Encoder,
    /// The conditions of violations that an earlier answer has ruled out.
    refuted: FxHashSet<Term>,
    /// The effort that is left of the present turn, if there are turns.
    allowance: Option<u64>,
    /// The file for the script, and how much of the script it has.
    script: Option<(File, usize)>,
    show: &'a dyn Fn(Progress),
    pub(crate) progress: Progress,
}

/// How a bound has ended.
enum Outcome<'a> {
    Verdict(Verdict<'a>),
    /// There is no violation, and the model shows a path that one of these cuts.
    Cleared(Vec<Cut>),
    /// The turn is over.
    Open,
}

impl From<smt::Error> for Error {
    fn from(error: smt::Error) -> Error {
        Error::general(error)
    }
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        source: &'a Source,
        task: Task<'a>,
        mut options: Options,
        script: Option<File>,
        show: &'a dyn Fn(Progress),
    ) -> Result<Self> {
        options.certify = true;
        let (solver, script) = (Solver::new(options)?, script.map(|it| (it, 0)));
        let (formula, unknowns, encoder, refuted, allowance, progress) = Default::default();
        Ok(Search {
            source,
            task,
            formula,
            unknowns,
            solver,
            encoder,
            refuted,
            allowance,
            script,
            show,
            progress,
        })
    }

    /// Raises the bound until it no longer stands in the way.
    pub(crate) fn deepen(&mut self) -> Result<Verdict<'a>> {
        self.allowance = None;
        self.take_turn()?.ok_or_else(inconsistent)
    }

    /// Deepens until the allowance is spent. Each walk starts afresh, so beyond the first few the bound grows by
    /// a quarter, which keeps the work of all walks within a multiple of the last.
    fn take_turn(&mut self) -> Result<Option<Verdict<'a>>> {
        while self.allowance != Some(0) {
            match self.try_bound()? {
                Outcome::Verdict(verdict) => return Ok(Some(verdict)),
                Outcome::Cleared(_) => self.task.bound += (self.task.bound / 4).max(1),
                Outcome::Open => break,
            }
        }
        Ok(None)
    }

    pub(crate) fn keep_bound(&mut self) -> Result<Verdict<'a>> {
        self.allowance = None;
        match self.try_bound()? {
            Outcome::Verdict(verdict) => return Ok(verdict),
            Outcome::Open => {}
            Outcome::Cleared(cuts) => {
                for cut in cuts {
                    let when = self.encoder.encode(&mut self.solver, &self.formula, cut.when)?;
                    if self.solver.value(when)? == Value::Bool(true) {
                        return Ok(Verdict::Undecided(Obstacle::Bound(cut)));
                    }
                }
            }
        }
        Err(inconsistent())
    }

    fn try_bound(&mut self) -> Result<Outcome<'a>> {
        let undecided = |obstacle| Ok(Outcome::Verdict(Verdict::Undecided(obstacle)));
        self.progress.bound = self.task.bound;
        (self.show)(self.progress);
        let unrolling = execute(self.task, &mut self.formula, &mut self.unknowns, None);
        match unrolling.stop {
            Some(Stop::Timeout) => return undecided(Obstacle::Timeout),
            Some(Stop::Interrupted) => return undecided(Obstacle::Interrupted),
            _ => {}
        }
        let conditions = unrolling.violations.iter().map(|violation| violation.when);
        let open: Vec<_> = conditions.filter(|when| !self.refuted.contains(when)).collect();
        match self.ask(&open)? {
            Answer::Sat => return self.counterexample().map(Outcome::Verdict),
            Answer::Unknown(Reason::Effort) => return Ok(Outcome::Open),
            Answer::Unknown(reason) => return undecided(reason.into()),
            Answer::Unsat if unrolling.stop.is_some() => return undecided(Obstacle::Size),
            Answer::Unsat => self.progress.cleared = self.task.bound,
        }
        self.refuted.extend(open);
        (self.show)(self.progress);
        let answer = self.ask(&Vec::from_iter(unrolling.cuts.iter().map(|cut| cut.when)))?;
        self.spend(unrolling.steps * EFFORT_OF_A_STEP);
        match answer {
            Answer::Sat => Ok(Outcome::Cleared(unrolling.cuts)),
            Answer::Unsat => Ok(Outcome::Verdict(Verdict::Safe)),
            Answer::Unknown(Reason::Effort) => Ok(Outcome::Open),
            Answer::Unknown(reason) => undecided(reason.into()),
        }
    }

    /// Whether one of the conditions can hold.
    fn ask(&mut self, conditions: &[Term]) -> Result<Answer> {
        let question = self.formula.any(conditions.iter().copied());
        let question = self.encoder.encode(&mut self.solver, &self.formula, question)?;
        self.check(&[question])
    }

    fn check(&mut self, assumptions: &[smt::Term]) -> Result<Answer> {
        let left = self.task.deadline.map(|it| it.saturating_duration_since(Instant::now()));
        self.solver.set_timeout(left);
        self.solver.set_effort(self.allowance);
        let answer = self.solver.check_assuming(assumptions);
        self.spend(self.solver.effort_spent());
        self.write_script()?;
        self.progress.answers += usize::from(matches!(answer, Ok(Answer::Sat | Answer::Unsat)));
        Ok(answer?)
    }

    fn spend(&mut self, effort: u64) {
        self.allowance = self.allowance.map(|left| left.saturating_sub(effort));
    }

    fn write_script(&mut self) -> Result<()> {
        let Some((file, written)) = &mut self.script else { return Ok(()) };
        let script = self.solver.script();
        file.write_all(&script[std::mem::replace(written, script.len())..])
            .map_err(|error| Error::general(format!("cannot write the script: {error}")))
    }

    /// Runs the program on the values of the model.
    fn counterexample(&mut self) -> Result<Verdict<'a>> {
        let mut recorder = Recorder::new(self.source, self.encoder.model(&mut self.solver)?);
        let run = execute(self.task, &mut self.formula, &mut self.unknowns, Some(&mut recorder));
        match *run.violations.first().ok_or_else(inconsistent)? {
            Violation { fault, span, .. } if fault.is_beyond_the_model() => {
                Err(Error::unsupported(span, fault.describe(&self.source.quote(span))))
            }
            violation => Ok(Verdict::Violated(violation, recorder.trace)),
        }
    }

    /// Ends the proof.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.write_script()?;
        Ok(self.solver.finish()?)
    }
}

fn inconsistent() -> Error {
    Error::general("the model does not fit the program; this is a fault in bmc")
}
