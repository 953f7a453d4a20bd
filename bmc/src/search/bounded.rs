//! The bounded search.
//!
//! At each bound there are two questions: can a violation happen, and can a path exceed the bound? The program is
//! safe if both answers are no. One solver takes all questions as assumptions.

use super::session::Session;
use super::{Files, Obstacle, Progress, Search, Verdict};
use crate::execute::{Cut, Recorder, Stop, Task, Unknowns, Violation, execute};
use crate::formula::{Encoder, Formula, Term};
use crate::source::{Error, Result};
use beleg_solver::{Answer, Reason, Value};
use rustc_hash::FxHashSet;

/// About as much of the solver's effort as the walk over one instruction takes.
const EFFORT_OF_A_STEP: u64 = 2;

pub(super) struct Bounded<'a> {
    search: Search<'a>,
    /// With the present bound.
    task: Task<'a>,
    formula: Formula,
    unknowns: Unknowns,
    session: Session,
    encoder: Encoder,
    /// The conditions of violations that an earlier answer has ruled out.
    refuted: FxHashSet<Term>,
    /// The effort that is left of the present turn, if there are turns.
    allowance: Option<u64>,
    pub(super) progress: Progress,
}

/// How a bound has ended.
enum Outcome<'a> {
    Verdict(Verdict<'a>),
    /// There is no violation, and the model shows a path that one of these cuts.
    Cleared(Vec<Cut>),
    /// The turn is over.
    Open,
}

impl<'a> Bounded<'a> {
    pub(super) fn new(search: Search<'a>, files: Files) -> Result<Self> {
        let (task, session) = (search.task, Session::new(search, files)?);
        let (formula, unknowns, encoder, refuted, allowance, progress) = Default::default();
        Ok(Bounded {
            search,
            task,
            formula,
            unknowns,
            session,
            encoder,
            refuted,
            allowance,
            progress,
        })
    }

    pub(super) fn conclude(&mut self) -> Result<Verdict<'a>> {
        self.take_turn(None)?.ok_or_else(inconsistent)
    }

    /// Raises the bound until it no longer stands in the way, or the effort is spent. Each walk starts afresh, so
    /// beyond the first few the bound grows by a quarter, which keeps the work of all walks within a multiple of the last.
    pub(super) fn take_turn(&mut self, effort: Option<u64>) -> Result<Option<Verdict<'a>>> {
        self.allowance = effort;
        while self.allowance != Some(0) {
            match self.try_bound()? {
                Outcome::Verdict(verdict) => return Ok(Some(verdict)),
                Outcome::Cleared(cuts) if self.search.is_bound_fixed => {
                    return self.excess(cuts).map(Some);
                }
                Outcome::Cleared(_) => self.task.bound += (self.task.bound / 4).max(1),
                Outcome::Open => break,
            }
        }
        Ok(None)
    }

    /// Names the cut that the model's path comes to.
    fn excess(&mut self, cuts: Vec<Cut>) -> Result<Verdict<'a>> {
        let solver = &mut self.session.solver;
        for cut in cuts {
            let when = self.encoder.encode(solver, &self.formula, cut.when)?;
            if solver.value(when)? == Value::Bool(true) {
                return Ok(Verdict::Undecided(Obstacle::Bound(cut)));
            }
        }
        Err(inconsistent())
    }

    fn try_bound(&mut self) -> Result<Outcome<'a>> {
        let undecided = |obstacle| Ok(Outcome::Verdict(Verdict::Undecided(obstacle)));
        self.progress.bound = self.task.bound;
        (self.search.show)(self.progress);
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
        (self.search.show)(self.progress);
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
        let question = self.encoder.encode(&mut self.session.solver, &self.formula, question)?;
        let answer = self.session.check(&[question], self.allowance)?;
        self.spend(self.session.solver.effort_spent());
        self.progress.answers += usize::from(matches!(answer, Answer::Sat | Answer::Unsat));
        Ok(answer)
    }

    fn spend(&mut self, effort: u64) {
        self.allowance = self.allowance.map(|left| left.saturating_sub(effort));
    }

    /// Runs the program on the values of the model.
    fn counterexample(&mut self) -> Result<Verdict<'a>> {
        let mut recorder =
            Recorder::new(self.search.source, self.encoder.model(&mut self.session.solver)?);
        let run = execute(self.task, &mut self.formula, &mut self.unknowns, Some(&mut recorder));
        match *run.violations.first().ok_or_else(inconsistent)? {
            Violation { fault, span, .. } if fault.is_beyond_the_model() => {
                Err(Error::unsupported(span, fault.describe(&self.search.source.quote(span))))
            }
            violation => Ok(Verdict::Violated(violation, recorder.trace)),
        }
    }

    /// Ends the proof.
    pub(super) fn finish(self) -> Result<Progress> {
        self.session.finish().map(|()| self.progress)
    }
}

fn inconsistent() -> Error {
    Error::general("the model does not fit the program; this is a fault in bmc")
}
