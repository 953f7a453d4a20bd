//! The solver with its input and its proof, kept in step.
//!
//! Invariant: before a check the proof carries the input up to the end of that command, and no
//! further, so its bytes do not depend on how a pipe cuts the text. Only a proof that nobody keeps may
//! run ahead. An answer leaves here only once its part of the proof is written and, if that was asked
//! for, accepted.

mod certify;
mod error;
mod interpolants;
mod options;
mod parameters;
mod provisional_end;
mod watched_sink;

pub use error::Error;
pub(crate) use interpolants::Interpolation;
pub use options::{Manners, Options};
pub(crate) use parameters::{is_same_name, objection};

use crate::base::limit::{Limit, Reason};
use crate::base::procedure::{Calculus, Procedure};
use crate::front::input::Input;
use crate::front::solver::{Answer, Solver};
use crate::proof::{Proof, Sink, Trace};
use crate::quantifier::Elimination;
use crate::term::Term;
use beleg_checker::Answer as Claim;
use certify::Certifier;
use provisional_end::ProvisionalEnd;
use std::fs::File;
use watched_sink::WatchedSink;

pub(crate) struct Session {
    pub(crate) input: Input,
    pub(crate) solver: Solver,
    pub(crate) limit: Limit,
    pub(crate) seed: u64,
    pub(crate) procedure: Procedure,
    pub(crate) trace: Trace,
    /// Whether every answer is `unknown`, since a part of the problem is missing.
    pub(crate) declines_checks: bool,
    /// How much of the input the proof carries, if there is a proof.
    carried: Option<usize>,
    /// Until the first check of a file: the proof's file, if it can be cut back.
    rewindable: Option<File>,
    provisional_end: Option<ProvisionalEnd>,
    certifier: Option<Certifier>,
    /// Whether the proof goes anywhere but to the certifier.
    is_kept: bool,
    rejection: Option<String>,
}

impl Session {
    pub(crate) fn new(input: Input, options: Options) -> Result<Self, Error> {
        let Options {
            proof,
            proof_file,
            certify,
            timeout,
            effort,
            memory,
            interrupt,
            seed,
            progress,
            procedure,
            trace,
            conflict_graph,
            ..
        } = options;
        let is_regular = |file: &&File| file.metadata().is_ok_and(|metadata| metadata.is_file());
        let handle = proof_file.as_ref().filter(is_regular).and_then(|file| file.try_clone().ok());
        let (provisional_end, rewindable) = match input.is_session() {
            true => (handle.map(ProvisionalEnd), None),
            false => (None, handle.filter(|_| !certify)),
        };
        let mut limit = Limit::default();
        let sink = proof_file.map(|file| Box::new(file) as Sink).or(proof);
        let mut sink =
            sink.map(|sink| Box::new(WatchedSink { sink, fault: limit.fault.clone() }) as Sink);
        let (mut certifier, is_kept) = (None, sink.is_some());
        if certify {
            let (started, feed) = Certifier::start(sink).map_err(Error::Proof)?;
            (certifier, sink) = (Some(started), Some(Box::new(feed) as Sink));
        }
        let carried = sink.is_some().then_some(0);
        let proof = sink.map(Proof::new).transpose().map_err(Error::Proof)?.unwrap_or_default();
        (limit.timeout, limit.memory, limit.interrupt) = (timeout, memory, interrupt);
        limit.effort = effort;
        limit.terminal = progress.map(Into::into);
        let trace = Trace::new(trace, conflict_graph);
        let (solver, rejection) = (Solver::new(proof, procedure, trace.clone()), None);
        let mut session = Session {
            input,
            solver,
            limit,
            seed,
            procedure,
            trace,
            declines_checks: false,
            carried,
            rewindable,
            provisional_end,
            certifier,
            is_kept,
            rejection,
        };
        session.flush().map(|()| session)
    }

    /// To be called before a problem that is not DIMACS.
    pub(crate) fn ensure_cdcl(&self) -> Result<(), Error> {
        let is_cdcl = self.procedure.calculus == Calculus::Cdcl;
        is_cdcl.then_some(()).ok_or_else(|| {
            Error::Usage("DPLL and the kinds of resolution take only DIMACS".to_owned())
        })
    }

    /// Lets the certifier read the problem while the solver does, rather than after it.
    pub(crate) fn give_head_start(&mut self) -> Result<(), Error> {
        if self.certifier.is_none() || self.is_kept || !self.input.is_whole() {
            return Ok(());
        }
        self.carry_input(self.input.text().len());
        self.solver.proof.start_reader();
        self.flush()
    }

    /// Readies the proof and the limit for the check whose command ends at the offset `end`.
    pub(crate) fn begin_check(&mut self, end: usize) -> Result<(), Error> {
        const COMMANDS: [&[u8]; 3] = [b"check-sat", b"get-qe", b"get-interpolant"];
        self.limit.start();
        self.provisional_end
            .as_mut()
            .map_or(Ok(()), ProvisionalEnd::remove)
            .map_err(Error::Proof)?;
        self.carry_input(end);
        let (done, rest) = self.input.text().split_at(end);
        if let Some(file) = self.rewindable.take()
            && self.input.is_whole()
            && !COMMANDS
                .iter()
                .any(|&command| rest.windows(command.len()).any(|word| word == command))
        {
            self.solver.proof.expect_sole_answer(file, done);
        }
        Ok(())
    }

    fn carry_input(&mut self, end: usize) {
        if let Some(carried) = self.carried.as_mut().filter(|carried| **carried < end) {
            self.solver.proof.input(&self.input.text()[*carried..end]);
            *carried = end;
        }
    }

    /// Answers the check whose command ends at the offset `end`.
    pub(crate) fn check(&mut self, assumptions: &[Term], end: usize) -> Result<Answer, Error> {
        self.begin_check(end)?;
        self.solver.proof.hold_back();
        self.solver.set_seed(self.seed);
        let answer = if self.limit.interrupt.is_raised() {
            self.solver.proof.answer_unknown();
            Answer::Unknown(Reason::Interrupted)
        } else if self.declines_checks {
            self.solver.proof.answer_unknown();
            Answer::Unknown(Reason::Incomplete)
        } else {
            self.solver.check(assumptions, &self.limit)
        };
        let answer = match (answer, self.limit.stop()) {
            (Answer::Unknown(_), Some(reason)) => Answer::Unknown(reason),
            _ => answer,
        };
        if let Some(complaint) = self.solver.terms.overflow() {
            return Err(Error::Limit(complaint));
        }
        let stands = match answer {
            Answer::Sat => self.confirm(Claim::Sat)?,
            Answer::Unsat => self.confirm(Claim::Unsat)?,
            Answer::Unknown(_) => self.confirm(Claim::Unknown)?,
        };
        Ok(if stands { answer } else { Answer::Unknown(Reason::Incomplete) })
    }

    /// Answers the `get-qe` whose command ends at the offset `end`.
    pub(crate) fn eliminate(
        &mut self,
        formula: Term,
        method: Elimination,
        end: usize,
    ) -> Result<Result<Term, Reason>, Error> {
        self.begin_check(end)?;
        let result = if self.declines_checks {
            self.solver.proof.answer_unknown();
            None
        } else {
            self.solver.eliminate(formula, method, &self.limit)
        };
        let reason = self.limit.stop().unwrap_or(Reason::Incomplete);
        if let Some(complaint) = self.solver.terms.overflow() {
            return Err(Error::Limit(complaint));
        }
        let stands = self.confirm(if result.is_some() { Claim::Qe } else { Claim::Unknown })?;
        Ok(result.filter(|_| stands).ok_or(reason))
    }

    /// Writes out the proof of the last answer, and tells whether that answer may be shown.
    pub(crate) fn confirm(&mut self, claim: Claim) -> Result<bool, Error> {
        self.flush()?;
        let Some(certifier) = &self.certifier else { return Ok(true) };
        let is_abandoned = !self.solver.proof.is_enabled();
        self.rejection = match certifier.next_answer() {
            Ok((answer, _)) if answer == claim => return Ok(true),
            Ok(_) if is_abandoned => None,
            Ok((_, Some(failure))) => Some(format!("it cannot read the problem: {failure}")),
            Ok((answer, None)) => Some(format!("it shows `{answer}`, not `{claim}`")),
            Err(reason) => Some(reason),
        };
        Ok(false)
    }

    fn flush(&mut self) -> Result<(), Error> {
        let proof = &mut self.solver.proof;
        proof.flush().map_err(Error::Proof)?;
        self.provisional_end.as_mut().map_or(Ok(()), |end| end.write(proof)).map_err(Error::Proof)
    }

    /// To be called after the `unknown` that stands in for a rejected answer has been shown.
    pub(crate) fn ensure_not_rejected(&mut self) -> Result<(), Error> {
        self.rejection.take().map_or(Ok(()), |reason| Err(Error::Rejected(reason)))
    }

    /// Carries the rest of the input and ends the proof.
    pub(crate) fn finish(&mut self) -> Result<(), Error> {
        if self.carried.is_some() {
            self.input.read_remainder();
            self.provisional_end
                .as_mut()
                .map_or(Ok(()), ProvisionalEnd::remove)
                .map_err(Error::Proof)?;
            self.carry_input(self.input.text().len());
            self.carried = None;
        }
        self.solver.proof.finish().map_err(Error::Proof)?;
        self.trace.finish().map_err(Error::Output)
    }
}
