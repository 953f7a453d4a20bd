//! `check`: verifies proof files, and says by its exit status how that went.
#![forbid(unsafe_code)]

mod files;
mod json;

use beleg_checker::{Answer, Checker, Error, Verdict};
use beleg_proof_format::ReadError;
use clap::Parser;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

const EPILOGUE: &str = "Example: check --expect unsat proofs/*.prf\n
Exit status; of several files, the first among 1, 2, 3 and 0 that any has:
  0  the file is whole, it has an answer, and every answer is verified
  1  the proof is rejected
  2  bad usage, or a file cannot be read
  3  nothing is wrong, but an answer is unknown or there is none";

/// Verifies proofs written by `solve --proof`, and prints a line for each answer.
#[derive(Parser)]
#[command(name = "check", version, after_help = EPILOGUE)]
struct Options {
    /// The proofs, or - for standard input
    #[arg(required = true)]
    proofs: Vec<PathBuf>,
    /// Demand that the proof is about this file (plain, gzip or xz)
    #[arg(long, value_name = "FILE")]
    problem: Option<PathBuf>,
    /// Demand that every answer is this one
    #[arg(long, value_name = "ANSWER", value_parser = ["sat", "unsat"])]
    expect: Option<String>,
    /// Print the count of steps for each rule, and the time, on standard error
    #[arg(long)]
    stats: bool,
    /// Print one JSON object for each proof in place of the lines
    #[arg(long)]
    json: bool,
    /// Let a small proof take any time and memory
    #[arg(long)]
    unbounded: bool,
}

enum Failure {
    Rejected(String),
    Unusable(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Read(ReadError::Io(_)) => {
                Self::Unusable(format!("cannot read the proof: {error}"))
            }
            _ => Self::Rejected(error.to_string()),
        }
    }
}

/// What is known about a whole proof that met all demands.
#[derive(Default)]
struct Report {
    verdicts: Vec<Verdict>,
    steps: Vec<(&'static str, u64)>,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let statuses: Vec<u8> = options.proofs.iter().map(|path| judge(&options, path)).collect();
    ExitCode::from([1, 2, 3].into_iter().find(|status| statuses.contains(status)).unwrap_or(0))
}

/// Returns the exit status for one file.
fn judge(options: &Options, path: &Path) -> u8 {
    let name = path.display().to_string().replace(char::is_control, "?");
    let label = if options.proofs.len() > 1 { format!("{name}: ") } else { String::new() };
    let outcome = check(options, path, &label).and_then(|it| print(options, &it, &label));
    let (status, complaint) = match outcome {
        Ok(status) => return status,
        Err(Failure::Rejected(reason)) => (1, format!("rejected: {reason}")),
        Err(Failure::Unusable(reason)) => (2, reason),
    };
    if options.json {
        let _ = writeln!(io::stdout(), "{}", json::report(&Report::default(), &label, &complaint));
    }
    remark(&format!("check: {label}{complaint}"));
    status
}

/// Nothing is printed as verified until the whole file has passed.
fn check(options: &Options, path: &Path, label: &str) -> Result<Report, Failure> {
    let start = Instant::now();
    if options.problem.as_deref() == Some(path) {
        return Err(Failure::Unusable("the proof and the problem are the same file".into()));
    }
    let proof = files::Progress(files::open(path)?, 0, start);
    let problem = options.problem.as_deref().map(files::open).transpose()?;
    let mut checker = Checker::new(proof)?;
    if options.unbounded {
        checker.allow_unbounded_work();
    }
    let mut verdicts = Vec::new();
    while let Some(verdict) = checker.next_answer()? {
        // Only JSON shows the names, of which each answer has its own copy.
        verdicts.push(if options.json { verdict } else { verdict.answer.into() });
    }
    if let Some(problem) = problem {
        files::compare(problem, checker.input())?;
    }
    if let Some(failure) = checker.failure() {
        remark(&format!("check: {label}nothing is verified past this point: {failure}"));
    } else if verdicts.is_empty() {
        remark(&format!("check: {label}the proof has no answer"));
    }
    if let Some(expected) = &options.expect {
        expect(expected, &verdicts)?;
    }
    let steps: Vec<_> = checker.steps().collect();
    if options.stats {
        steps.iter().for_each(|(rule, count)| remark(&format!("{rule:<15} {count:>12}")));
        remark(&format!("{:<15} {:>12.3}", "seconds", start.elapsed().as_secs_f64()));
    }
    // After a lone proof the process ends, and freeing the tables one by one takes time.
    std::mem::forget((options.proofs.len() == 1).then_some(checker));
    Ok(Report { verdicts, steps })
}

fn expect(expected: &str, verdicts: &[Verdict]) -> Result<(), Failure> {
    let mut answers = (1..).zip(verdicts.iter().map(|verdict| verdict.answer));
    let found = match answers.find(|(_, answer)| answer.to_string() != expected) {
        Some((number, answer)) => format!("answer {number} is {answer}"),
        None if verdicts.is_empty() => "there is no answer".to_owned(),
        None => return Ok(()),
    };
    Err(Failure::Rejected(format!("expected {expected}, but {found}")))
}

/// Returns the exit status.
fn print(options: &Options, report: &Report, label: &str) -> Result<u8, Failure> {
    let mut answers = report.verdicts.iter().map(|verdict| verdict.answer);
    let line = |answer| match answer {
        Answer::Unknown => format!("{label}unknown\n"),
        _ => format!("{label}verified {answer}\n"),
    };
    let text = match options.json {
        true => json::report(report, label, "") + "\n",
        false => answers.clone().map(line).collect(),
    };
    let written = io::stdout().write_all(text.as_bytes());
    written.map_err(|error| Failure::Unusable(format!("cannot write the answers: {error}")))?;
    Ok(if answers.len() == 0 || answers.any(|answer| answer == Answer::Unknown) { 3 } else { 0 })
}

/// Unlike `eprintln`, this does not panic when standard error is closed.
fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}
