//! A solver that gives an answer only once the checker has accepted its proof, and the files that record that.

use super::Search;
use crate::source::{Error, Result};
use beleg_solver::{self as smt, Answer, Options, Solver};
use std::fs::File;
use std::io::Write;
use std::time::Instant;

#[derive(Default)]
pub(crate) struct Files {
    pub(crate) proof: Option<File>,
    pub(crate) script: Option<File>,
}

impl Files {
    pub(super) fn are_wanted(&self) -> bool {
        self.proof.is_some() || self.script.is_some()
    }
}

pub(super) struct Session {
    pub(super) solver: Solver,
    deadline: Option<Instant>,
    /// The file for the script, and how much of the script it has.
    script: Option<(File, usize)>,
}

impl From<smt::Error> for Error {
    fn from(error: smt::Error) -> Error {
        Error::general(error)
    }
}

impl Session {
    pub(super) fn new(search: Search, Files { proof, script }: Files) -> Result<Session> {
        let mut options = Options::default();
        (options.certify, options.proof_file, options.interrupt) =
            (true, proof, search.interrupt.clone());
        let script = script.map(|file| (file, 0));
        Ok(Session { solver: Solver::new(options)?, deadline: search.task.deadline, script })
    }

    pub(super) fn check(
        &mut self,
        assumptions: &[smt::Term],
        effort: Option<u64>,
    ) -> Result<Answer> {
        let left = self.deadline.map(|it| it.saturating_duration_since(Instant::now()));
        self.solver.set_timeout(left);
        self.solver.set_effort(effort);
        let answer = self.solver.check_assuming(assumptions);
        self.write_script()?;
        Ok(answer?)
    }

    /// Ends the proof.
    pub(super) fn finish(mut self) -> Result<()> {
        self.write_script()?;
        Ok(self.solver.finish()?)
    }

    fn write_script(&mut self) -> Result<()> {
        let Some((file, written)) = &mut self.script else { return Ok(()) };
        let script = self.solver.script();
        file.write_all(&script[std::mem::replace(written, script.len())..])
            .map_err(|error| Error::general(format!("cannot write the script: {error}")))
    }
}
