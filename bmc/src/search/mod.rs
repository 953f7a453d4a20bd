//! The questions to the solver, bound after bound.
//!
//! At each bound there are two: can a violation happen, and can a path exceed the bound? The program is
//! safe if both answers are no. One solver takes all questions as assumptions, and gives an answer only
//! once the checker has accepted its proof.

use crate::execute::{
    Cut, Fault, Recorder, Stop, Task, Trace, Unknowns, Unrolling, Violation, execute,
};
use crate::formula::{Encoder, Formula, Term};
use crate::source::{Error, Result, Source};
use beleg_solver::{Answer, Options, Reason, Solver};
use rustc_hash::FxHashSet;
use std::fs::File;
use std::io::Write;
use std::time::Instant;

pub(crate) enum Verdict<'a> {
    Safe,
    Violated(Violation<'a>, Trace<'a>),
    Undecided(Obstacle),
}

#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    /// Some path exceeds the bound here.
    Bound(Cut),
    Timeout,
    Size,
    /// The solver gave up for another reason.
    Unknown,
}

impl From<Reason> for Obstacle {
    fn from(reason: Reason) -> Obstacle {
        if reason == Reason::Timeout { Obstacle::Timeout } else { Obstacle::Unknown }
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
}

pub(crate) struct Search<'a> {
    source: &'a Source,
    task: Task<'a>,
    formula: Formula,
    unknowns: Unknowns,
    encoder: Encoder,
    /// The conditions of violations that an earlier answer has ruled out.
    refuted: FxHashSet<Term>,
    /// The file for the script, and how much of the script it has.
    script: Option<(File, usize)>,
    pub(crate) progress: Progress,
}

impl From<beleg_solver::Error> for Error {
    fn from(error: beleg_solver::Error) -> Error {
        Error::general(error)
    }
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        source: &'a Source,
        task: Task<'a>,
        proof: Option<File>,
        script: Option<File>,
    ) -> Result<Self> {
        let mut options = Options::default();
        (options.certify, options.proof_file) = (true, proof);
        let (encoder, script) = (Encoder::new(Solver::new(options)?), script.map(|it| (it, 0)));
        let (formula, unknowns, refuted, progress) = Default::default();
        Ok(Search { source, task, formula, unknowns, encoder, refuted, script, progress })
    }

    /// Raises the bound until it no longer stands in the way. Each walk starts afresh, so beyond the first few
    /// the bound grows by a quarter, which keeps the work of all walks within a multiple of the last.
    pub(crate) fn deepen(&mut self, mut show: impl FnMut(Progress)) -> Result<Verdict<'a>> {
        loop {
            if let Some(verdict) = self.try_bound()? {
                return Ok(verdict);
            }
            show(self.progress);
            self.task.bound += (self.task.bound / 4).max(1);
        }
    }

    pub(crate) fn keep_bound(&mut self) -> Result<Verdict<'a>> {
        if let Some(verdict) = self.try_bound()? {
            return Ok(verdict);
        }
        let cut = *self.replay()?.0.cuts.first().ok_or_else(inconsistent)?;
        Ok(Verdict::Undecided(Obstacle::Bound(cut)))
    }

    /// None if there is no violation, and the model shows a path that exceeds the bound.
    fn try_bound(&mut self) -> Result<Option<Verdict<'a>>> {
        let undecided = |obstacle| Ok(Some(Verdict::Undecided(obstacle)));
        self.progress.bound = self.task.bound;
        let unrolling = execute(self.task, &mut self.formula, &mut self.unknowns, None);
        if let Some(Stop::Timeout) = unrolling.stop {
            return undecided(Obstacle::Timeout);
        }
        let conditions = unrolling.violations.iter().map(|violation| violation.when);
        let open: Vec<_> = conditions.filter(|&when| self.refuted.insert(when)).collect();
        match self.ask(open)? {
            Answer::Sat => return self.counterexample().map(Some),
            Answer::Unknown(reason) => return undecided(reason.into()),
            Answer::Unsat if unrolling.stop.is_some() => return undecided(Obstacle::Size),
            Answer::Unsat => self.progress.cleared = self.task.bound,
        }
        match self.ask(unrolling.cuts.iter().map(|cut| cut.when).collect())? {
            Answer::Sat => Ok(None),
            Answer::Unsat => Ok(Some(Verdict::Safe)),
            Answer::Unknown(reason) => undecided(reason.into()),
        }
    }

    /// Whether one of the conditions can hold.
    fn ask(&mut self, conditions: Vec<Term>) -> Result<Answer> {
        let question = self.formula.any(conditions);
        let left = self.task.deadline.map(|it| it.saturating_duration_since(Instant::now()));
        self.encoder.solver.set_timeout(left);
        let answer = self.encoder.check(&self.formula, question);
        if let Some((file, written)) = &mut self.script {
            let script = self.encoder.solver.script();
            file.write_all(&script[std::mem::replace(written, script.len())..])
                .map_err(|error| Error::general(format!("cannot write the script: {error}")))?;
        }
        self.progress.answers += usize::from(matches!(answer, Ok(Answer::Sat | Answer::Unsat)));
        Ok(answer?)
    }

    /// Runs the program on the values of the model.
    fn replay(&mut self) -> Result<(Unrolling<'a>, Trace<'a>)> {
        let mut recorder = Recorder::new(self.source, self.encoder.model()?);
        let run = execute(self.task, &mut self.formula, &mut self.unknowns, Some(&mut recorder));
        Ok((run, recorder.trace))
    }

    fn counterexample(&mut self) -> Result<Verdict<'a>> {
        let (run, trace) = self.replay()?;
        match *run.violations.first().ok_or_else(inconsistent)? {
            Violation { fault: fault @ Fault::Retyping, span, .. } => {
                Err(Error::unsupported(span, fault.describe(&self.source.quote(span))))
            }
            violation => Ok(Verdict::Violated(violation, trace)),
        }
    }

    /// Ends the proof.
    pub(crate) fn finish(self) -> Result<()> {
        Ok(self.encoder.solver.finish()?)
    }
}

fn inconsistent() -> Error {
    Error::general("the model does not fit the program; this is a fault in bmc")
}
