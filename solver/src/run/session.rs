//! The solver with its input and its proof, kept in step.
//!
//! Invariant: before a check the proof carries the input up to the end of that command, and no
//! further, so its bytes do not depend on how a pipe cuts the text. An answer leaves here only once
//! its part of the proof is written and, if that was asked for, accepted.

use super::certify::Certifier;
use super::{Error, Options};
use crate::input::Input;
use crate::limit::Limit;
use crate::proof::{Proof, Sink};
use crate::solver::{Answer, Reason, Solver};
use crate::term::Term;
use beleg_checker::Answer as Claim;
use std::fs::File;
use std::time::Duration;

pub(crate) struct Session {
    pub(crate) input: Input,
    pub(crate) solver: Solver,
    timeout: Option<Duration>,
    /// How much of the input the proof carries, if there is a proof.
    carried: Option<usize>,
    /// Until the first check: the proof's file, if it can be cut back.
    rewindable: Option<File>,
    certifier: Option<Certifier>,
    rejection: Option<String>,
}

impl Session {
    pub(super) fn new(input: Input, options: Options) -> Result<Self, Error> {
        let Options { proof, proof_file, certify, timeout } = options;
        let is_regular =
            |file: &&File| !certify && file.metadata().is_ok_and(|metadata| metadata.is_file());
        let rewindable =
            proof_file.as_ref().filter(is_regular).and_then(|file| file.try_clone().ok());
        let mut sink = proof_file.map(|file| Box::new(file) as Sink).or(proof);
        let mut certifier = None;
        if certify {
            let (started, feed) = Certifier::start(sink).map_err(Error::Proof)?;
            (certifier, sink) = (Some(started), Some(Box::new(feed) as Sink));
        }
        let carried = sink.is_some().then_some(0);
        let proof = sink.map(Proof::new).transpose().map_err(Error::Proof)?.unwrap_or_default();
        Ok(Session {
            input,
            solver: Solver::new(proof),
            timeout,
            carried,
            rewindable,
            certifier,
            rejection: None,
        })
    }

    /// A limit for a check that starts now.
    pub(super) fn limit(&self) -> Limit {
        Limit::new(self.timeout)
    }

    /// Readies the proof for the check whose command ends at the offset `end`.
    pub(super) fn begin_check(&mut self, end: usize) {
        const COMMAND: &[u8] = b"check-sat";
        self.carry_input(end);
        let (done, rest) = self.input.text().split_at(end);
        if let Some(file) = self.rewindable.take()
            && !self.input.is_session()
            && self.input.is_whole()
            && !rest.windows(COMMAND.len()).any(|word| word == COMMAND)
        {
            self.solver.proof.expect_sole_answer(file, done);
        }
    }

    fn carry_input(&mut self, end: usize) {
        if let Some(carried) = &mut self.carried {
            self.solver.proof.input(&self.input.text()[*carried..end]);
            *carried = end;
        }
    }

    /// Answers the check whose command ends at the offset `end`.
    pub(crate) fn check(&mut self, assumptions: &[Term], end: usize) -> Result<Answer, Error> {
        self.begin_check(end);
        let answer = self.solver.check(assumptions, &self.limit());
        let stands = match answer {
            Answer::Sat => self.confirm(Claim::Sat)?,
            Answer::Unsat => self.confirm(Claim::Unsat)?,
            Answer::Unknown(_) => self.confirm(Claim::Unknown)?,
        };
        Ok(if stands { answer } else { Answer::Unknown(Reason::Incomplete) })
    }

    /// Writes out the proof of the last answer, and tells whether that answer may be shown.
    pub(super) fn confirm(&mut self, claim: Claim) -> Result<bool, Error> {
        self.solver.proof.flush().map_err(Error::Proof)?;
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

    /// To be called after the `unknown` that stands in for a rejected answer has been shown.
    pub(crate) fn ensure_not_rejected(&mut self) -> Result<(), Error> {
        self.rejection.take().map_or(Ok(()), |reason| Err(Error::Rejected(reason)))
    }

    /// Carries the rest of the input and ends the proof.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        if self.carried.is_some() {
            self.input.read_remainder();
            self.carry_input(self.input.text().len());
        }
        self.solver.proof.finish().map_err(Error::Proof)
    }
}
