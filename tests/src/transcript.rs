//! Runs the solver and the checker as libraries, in memory.

use beleg_checker::{Answer, Checker};
use beleg_solver::{Error, Input, Options, Run};
use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Far more than any check of a test needs. A search that would never end fails instead of hanging.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// All that one run gave out.
#[derive(Debug, PartialEq, Eq)]
pub struct Transcript {
    pub out: String,
    pub err: String,
    pub exit_code: u8,
    pub statistics: Vec<(&'static str, u64)>,
    pub proof: Vec<u8>,
}

impl Transcript {
    /// Runs a file named `test` with a proof.
    pub fn of(problem: impl AsRef<[u8]>) -> Transcript {
        let mut options = Options::default();
        options.timeout = Some(PATIENCE);
        Self::with_proof(Input::bytes("test", problem.as_ref()), options).unwrap()
    }

    pub fn with_proof(input: Input, mut options: Options) -> Result<Transcript, Error> {
        let proof = SharedBytes::default();
        options.proof = Some(Box::new(proof.clone()));
        let transcript = Self::with_options(input, options)?;
        Ok(Transcript { proof: proof.take(), ..transcript })
    }

    pub fn with_options(input: Input, options: Options) -> Result<Transcript, Error> {
        let (mut out, mut err) = (Vec::new(), Vec::new());
        let run = Run::execute(input, options, &mut out, &mut err)?;
        let [out, err] = [out, err].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let (exit_code, statistics) = (run.exit_code(), run.statistics());
        Ok(Transcript { out, err, exit_code, statistics, proof: Vec::new() })
    }

    pub fn answers(&self) -> Vec<Answer> {
        answers_in(&self.out)
    }

    /// The answers, after asserting that the proof is about `problem` and verifies each.
    #[track_caller]
    pub fn certified(&self, problem: impl AsRef<[u8]>) -> Vec<Answer> {
        let (verdicts, carried) = verify(&self.proof).unwrap();
        assert!(carried == problem.as_ref(), "the proof carries another problem");
        assert_eq!(verdicts, self.answers());
        assert!(!verdicts.contains(&Answer::Unknown), "an answer is unknown");
        verdicts
    }
}

pub(crate) fn answers_in(output: &str) -> Vec<Answer> {
    let answer = |line| match line {
        "sat" | "s SATISFIABLE" => Some(Answer::Sat),
        "unsat" | "s UNSATISFIABLE" => Some(Answer::Unsat),
        "unknown" | "s UNKNOWN" => Some(Answer::Unknown),
        _ => None,
    };
    output.lines().filter_map(answer).collect()
}

/// The checker's verdicts on a whole proof, and the problem that the proof carries.
pub fn verify(proof: &[u8]) -> Result<(Vec<Answer>, Vec<u8>), beleg_checker::Error> {
    let (mut checker, mut verdicts) = (Checker::new(proof)?, Vec::new());
    while let Some(verdict) = checker.next_answer()? {
        verdicts.push(verdict.answer);
    }
    Ok((verdicts, checker.input().to_vec()))
}

/// A stream whose clones can read what it was given.
#[derive(Clone, Default)]
pub struct SharedBytes(Arc<Mutex<Vec<u8>>>);

impl SharedBytes {
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

impl Write for SharedBytes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
