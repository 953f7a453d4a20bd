//! `solve`: the command line around [`beleg_solver::Run`].

mod files;

use beleg_solver::{Options, Run};
use clap::Parser;
use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

const EPILOGUE: &str = "\
Examples:
  solve --proof out.prf problem.smt2 && check out.prf
  solve --certify problem.cnf.xz

Exit status:
  SMT-LIB  0, or 1 if a command failed
  DIMACS   10 if satisfiable, 20 if unsatisfiable, 0 if unknown, 1 on bad input";

/// Decides SMT-LIB 2.6 scripts and DIMACS problems, with a certificate for every answer.
#[derive(Parser)]
#[command(name = "solve", version, after_help = EPILOGUE)]
struct Arguments {
    /// The problem, plain or packed with gzip or xz; standard input if absent or `-`
    file: Option<PathBuf>,
    /// Write a proof of every answer, for `check`
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Print an answer only once the checker has accepted it
    #[arg(long)]
    certify: bool,
    /// Answer `unknown` to a check that takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Print counts of the search to standard error
    #[arg(long)]
    stats: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 10 or 0.5")
}

fn main() -> ExitCode {
    solve(Arguments::parse()).unwrap_or_else(|error| {
        writeln!(io::stderr(), "error: {error}").ok();
        ExitCode::FAILURE
    })
}

fn solve(arguments: Arguments) -> Result<ExitCode, Box<dyn Error>> {
    let start = Instant::now();
    let path = arguments.file.as_deref().filter(|path| path.as_os_str() != "-");
    let (input, proof) = files::open(path, arguments.proof.as_deref())?;
    let mut options = Options::default();
    options.proof_file = proof;
    options.certify = arguments.certify;
    options.timeout = arguments.timeout;

    let (mut out, mut err) = (BufWriter::new(io::stdout().lock()), io::stderr());
    let run = Run::execute(input, options, &mut out, &mut err)?;
    if arguments.stats {
        for (name, count) in run.statistics() {
            writeln!(err, "{name:<24} {count:>12}")?;
        }
        writeln!(err, "{:<24} {:>12.3}", "seconds", start.elapsed().as_secs_f64())?;
    }
    let exit_code = run.exit_code();
    // The system takes the memory back at once; freeing it piece by piece can outlast the search.
    std::mem::forget(run);
    Ok(exit_code.into())
}
