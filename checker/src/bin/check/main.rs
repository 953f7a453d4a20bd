//! `check`: verifies proof files, and says by its exit status how that went.
#![forbid(unsafe_code)]
#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]

mod progress;
mod report;
mod unpack;

use beleg_checker::{Answer, Checker, Error};
use beleg_proof_format::ReadError;
use clap::Parser;
use progress::Progress;
use report::Report;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

const EPILOGUE: &str = "Example: check --expect unsat proofs/*.prf\n
Exit status; of several files, the first among 1, 2, 3 and 0 that any has:
  0  the file is whole, every command is read, there is an answer, and every answer is verified
  1  the proof is rejected
  2  bad usage, or a file cannot be read
  3  the proof is not at fault, but a command fails, an answer is unknown, or there is none";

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
    /// Print the count of steps for each rule, the theories used and the time, on standard error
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
            Error::Read(ReadError::Io(why)) => {
                Self::Unusable(format!("cannot read the proof: {why}"))
            }
            _ => Self::Rejected(error.to_string()),
        }
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    let statuses: Vec<u8> = options.proofs.iter().map(|path| judge(&options, path)).collect();
    ExitCode::from([1, 2, 3].into_iter().find(|status| statuses.contains(status)).unwrap_or(0))
}

/// Returns the exit status for one file.
fn judge(options: &Options, path: &Path) -> u8 {
    let name = path.display().to_string().replace(char::is_control, "?");
    let file = (options.proofs.len() > 1).then_some(name.as_str());
    let label = file.map(|name| format!("{name}: ")).unwrap_or_default();
    let outcome = check(options, path, &label).and_then(|report| {
        print(&if options.json { report.json(file, None) } else { report.lines(&label) })?;
        Ok(report.is_complete())
    });
    let (status, complaint) = match outcome {
        Ok(true) => return 0,
        Ok(false) => return 3,
        Err(Failure::Rejected(reason)) => (1, format!("rejected: {reason}")),
        Err(Failure::Unusable(reason)) => (2, reason),
    };
    if options.json {
        let _ = print(&Report::default().json(file, Some(&complaint)));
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
    let proof = Progress { source: open(path)?, total: 0, last_shown: start };
    let problem = options.problem.as_deref().map(open).transpose()?;
    let mut checker = Checker::new(proof)?;
    if options.unbounded {
        checker.allow_unbounded_work();
    }
    let mut report = Report::default();
    while let Some(verdict) = checker.next_answer()? {
        report.answers.push(verdict.answer);
        report.verdicts.extend(options.json.then_some(verdict));
    }
    problem.map_or(Ok(()), |problem| compare(problem, &checker))?;
    report.steps = checker.steps().collect();
    if options.stats || options.json {
        report.theories = checker.theories();
    }
    report.hidden_builtins = checker.hidden_builtins().map(str::to_owned).collect();
    report.failure = checker.failure().map(str::to_owned);
    warn(&report, label);
    options.expect.iter().try_for_each(|expected| expect(expected, &report.answers))?;
    if options.stats {
        print_statistics(&report, start);
    }
    if options.proofs.len() == 1 {
        // The process is about to end, and freeing the tables one by one takes time.
        std::mem::forget(checker);
    }
    Ok(report)
}

fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    let unreadable = |error| Failure::Unusable(format!("cannot read {}: {error}", path.display()));
    Ok(Box::new(File::open(path).map_err(unreadable)?))
}

/// Reads no more of `problem` than could match, so it cannot fill the memory.
fn compare(problem: impl Read, checker: &Checker<impl Read>) -> Result<(), Failure> {
    // UTF-16 takes at most two bytes for one, and two for its mark.
    let longest = 2 * checker.input().len() as u64 + 2;
    let file = unpack::unpack(problem, longest + 1)
        .map_err(|error| Failure::Unusable(format!("cannot read the problem: {error}")))?;
    let mismatch = || Failure::Rejected("the proof is about another problem".into());
    checker.is_about(&file).then_some(()).ok_or_else(mismatch)
}

fn expect(expected: &str, answers: &[Answer]) -> Result<(), Failure> {
    let found = match answers.iter().position(|answer| answer.to_string() != expected) {
        Some(place) => format!("answer {} is {}", place + 1, answers[place]),
        None if answers.is_empty() => "there is no answer".to_owned(),
        None => return Ok(()),
    };
    Err(Failure::Rejected(format!("expected {expected}, but {found}")))
}

/// Says what the lines of the answers do not show.
fn warn(report: &Report, label: &str) {
    for name in &report.hidden_builtins {
        remark(&format!("check: {label}the script declares `{name}`, which hides the builtin"));
    }
    if let Some(failure) = &report.failure {
        remark(&format!("check: {label}nothing is verified past this point: {failure}"));
    } else if report.answers.is_empty() {
        remark(&format!("check: {label}the proof has no answer"));
    }
}

fn print_statistics(report: &Report, start: Instant) {
    for (rule, count) in &report.steps {
        remark(&format!("{rule:<15} {count:>12}"));
    }
    let theories =
        if report.theories.is_empty() { "none".into() } else { report.theories.join(" ") };
    remark(&format!("{:<15} {theories:>12}", "theories"));
    remark(&format!("{:<15} {:>12.3}", "seconds", start.elapsed().as_secs_f64()));
}

fn print(text: &str) -> Result<(), Failure> {
    let written = io::stdout().write_all(text.as_bytes());
    written.map_err(|error| Failure::Unusable(format!("cannot write the answers: {error}")))
}

/// Unlike `eprintln`, this does not panic when standard error is closed.
fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}
