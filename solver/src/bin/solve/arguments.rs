//! The command line of `solve`, once other solvers' flags are translated.

use clap::{Parser, ValueHint};
use std::path::PathBuf;
use std::time::Duration;

const EPILOGUE: &str = "\
Examples:
  solve --proof out.prf problem.smt2 && check out.prf
  solve --certify --timeout 60 problem.cnf.xz
  solve problem.cnf out.lrat --lrat
  ln -s \"$(command -v solve)\" ~/bin/z3      also cvc5 or yices-smt2; their usual flags are taken

Environment:
  BELEG_CERTIFY=1      as --certify
  BELEG_PROOF_DIR=DIR  without --proof, keeps the proof of each run in DIR under a new name

Exit status:
  SMT-LIB  0, or 1 if a command failed
  DIMACS   10 if satisfiable, 20 if unsatisfiable, 0 if unknown, 1 on bad input";

/// Decides SMT-LIB 2.6 scripts and DIMACS problems, with a certificate for every answer.
#[derive(Parser)]
#[command(name = "solve", version, after_help = EPILOGUE, args_override_self = true)]
pub(crate) struct Arguments {
    /// The problem, plain or packed with gzip or xz; standard input if absent or `-`
    pub(crate) file: Option<PathBuf>,
    /// With --lrat: where the refutation goes
    #[arg(requires = "lrat")]
    pub(crate) lrat_file: Option<PathBuf>,
    /// Write a proof of every answer, for `check`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) proof: Option<PathBuf>,
    /// Print an answer only once the checker has accepted it
    #[arg(long)]
    pub(crate) certify: bool,
    /// Answer `unknown` to a check that takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Answer `unknown` to all checks once the run has taken this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) total_timeout: Option<Duration>,
    /// Answer `unknown` once a search finds the process larger than this
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) memory: Option<u32>,
    /// Shuffle the order of decisions; one seed always gives the same run
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Print counts of the search to standard error
    #[arg(long)]
    pub(crate) stats: bool,
    /// Write the refutation of a DIMACS problem in LRAT
    #[arg(long, requires = "lrat_file")]
    pub(crate) lrat: bool,
    /// With --lrat: write the binary form
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(crate) binary: Option<bool>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 10 or 0.5")
}
