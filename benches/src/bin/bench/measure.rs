//! All the runs on one problem.
//!
//! A problem is certified if `check` verifies every answer of `solve --proof`. Those answers are then
//! the truth, against which every other run is held.

use crate::peers::Peer;
use crate::problems::Problem;
use crate::process::Run;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A measurement that can be left out.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Extra {
    /// The run without a proof, to which the overheads refer
    Plain,
    /// The run with `--certify`
    Certify,
    /// The other solvers
    Peers,
}

pub(crate) struct Programs {
    pub(crate) folder: PathBuf,
    pub(crate) scratch: PathBuf,
    pub(crate) limit: f64,
}

pub(crate) struct Certified {
    pub(crate) solve: Run,
    pub(crate) check: Run,
    pub(crate) proof_bytes: u64,
}

pub(crate) enum Outcome {
    Certified(Box<Certified>),
    Unsolved,
    Fault(String),
}

impl Certified {
    pub(crate) fn seconds(&self) -> f64 {
        self.solve.seconds + self.check.seconds
    }

    pub(crate) fn megabytes(&self) -> f64 {
        self.solve.megabytes.max(self.check.megabytes)
    }
}

impl Programs {
    pub(crate) fn solve_and_check(&self, problem: &Path) -> io::Result<Outcome> {
        let fault = |program, run: Run| {
            let otherwise = if run.is_late { "out of time" } else { "it ended badly" };
            let complaint = run.complaint.as_deref().unwrap_or(otherwise);
            Ok(Outcome::Fault(format!("{program}: {complaint}")))
        };
        let proof = self.scratch.join("out.prf");
        // Emptying the last proof would count toward this run.
        std::fs::remove_file(&proof).ok();
        let solve = self.run(self.solve(problem).arg("--proof").arg(&proof), 1.0)?;
        if !solve.is_late && !matches!(solve.status, Some(0 | 10 | 20)) {
            return fault("solve", solve);
        } else if !solve.is_solved() {
            return Ok(Outcome::Unsolved);
        }
        let mut command = Command::new(self.folder.join("check"));
        let check = self.run(command.arg(&proof).arg("--problem").arg(problem), 3.0)?;
        if check.status != Some(0) || check.answers != solve.answers {
            return fault("check", check);
        }
        let proof_bytes = proof.metadata()?.len();
        Ok(Outcome::Certified(Box::new(Certified { solve, check, proof_bytes })))
    }

    fn solve(&self, problem: &Path) -> Command {
        let mut command = Command::new(self.folder.join("solve"));
        command.arg("--stats").arg(problem);
        command
    }

    fn run(&self, command: &mut Command, limits: f64) -> io::Result<Run> {
        Run::of(command, limits * self.limit, &self.scratch.join("log"))
    }
}

pub(crate) struct Row {
    pub(crate) problem: Problem,
    pub(crate) ours: Option<Box<Certified>>,
    pub(crate) fault: Option<String>,
    /// The runs without a proof, with one, and with `--certify`, on a problem that is certified. The first run of all is
    /// not among them: it alone waits for the file, and in a virtual machine for memory that the host had taken back.
    pub(crate) plain: Option<Run>,
    pub(crate) proving: Option<Run>,
    pub(crate) certify: Option<Run>,
    /// For each peer, its run if it solved the problem.
    pub(crate) peers: Vec<Option<Run>>,
}

impl Row {
    pub(crate) fn measure(
        problem: Problem,
        programs: &Programs,
        peers: &[Peer],
        skip: &[Extra],
    ) -> io::Result<Row> {
        let (ours, mut fault) = match programs.solve_and_check(&problem.path)? {
            Outcome::Certified(certified) => (Some(certified), None),
            Outcome::Unsolved => (None, None),
            Outcome::Fault(reason) => (None, Some(reason)),
        };
        let agrees = |run: &Run| {
            run.is_solved() && ours.as_ref().is_none_or(|ours| ours.solve.answers == run.answers)
        };
        let mut again = |extra, flags: &[&str]| -> io::Result<Option<Run>> {
            if ours.is_none() || skip.contains(&extra) {
                return Ok(None);
            }
            let run = programs.run(programs.solve(&problem.path).args(flags), 3.0)?;
            if !agrees(&run) {
                fault = Some(format!("solve {flags:?} does not give the certified answers"));
            }
            Ok(Some(run))
        };
        let proof = programs.scratch.join("out.prf");
        std::fs::remove_file(&proof).ok();
        let plain = again(Extra::Plain, &[])?;
        let proving = again(Extra::Plain, &["--proof", &proof.to_string_lossy()])?;
        let certify = again(Extra::Certify, &["--certify"])?;
        let theirs = |peer: &Peer| {
            let run = peer.command(&problem).map(|mut command| programs.run(&mut command, 1.0));
            Ok(run.transpose()?.filter(agrees))
        };
        let peers = peers.iter().map(theirs).collect::<io::Result<_>>()?;
        Ok(Row { problem, ours, fault, plain, proving, certify, peers })
    }

    /// The time of `solve` and `check` together.
    pub(crate) fn seconds(&self) -> Option<f64> {
        self.ours.as_deref().map(Certified::seconds)
    }

    pub(crate) fn peer_seconds(&self, peer: usize) -> Option<f64> {
        self.peers[peer].as_ref().map(|run| run.seconds)
    }
}

/// The rows of each set.
pub(crate) fn sets(rows: &[Row]) -> impl Iterator<Item = &[Row]> {
    rows.chunk_by(|a, b| a.problem.set == b.problem.set)
}
