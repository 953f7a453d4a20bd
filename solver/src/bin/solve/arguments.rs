//! The command line of `solve`, once other solvers' flags are translated.

use beleg_solver::{Branching, Calculus, Combination, Horn, Learning};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueHint};
use std::path::PathBuf;
use std::time::Duration;

const EPILOGUE: &str = "\
Examples:
  solve --proof out.prf problem.smt2 && check out.prf
  solve --certify --timeout 60 problem.cnf.xz
  solve problem.cnf out.lrat --lrat
  solve --engine dpll --trace problem.cnf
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
    /// Answer `unknown` to a check that takes more work than about this many propagations; 0 is no limit
    #[arg(long, value_name = "N")]
    pub(crate) rlimit: Option<u64>,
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

    /// The propositional procedure; all but cdcl take only DIMACS
    #[arg(long, help_heading = CLASSICAL, default_value = "cdcl", value_parser = choice(&[
        ("cdcl", Calculus::Cdcl), ("dpll", Calculus::Dpll), ("linear", Calculus::Linear),
        ("ordered", Calculus::Ordered), ("bucket", Calculus::Bucket), ("hyper", Calculus::Hyper),
    ]))]
    pub(crate) engine: Calculus,
    /// Run plain CDCL, and cut each conflict there
    #[arg(long, help_heading = CLASSICAL, value_name = "SCHEME", value_parser = choice(&[
        ("first-uip", Learning::FirstUip), ("decision", Learning::Decision), ("first-cut", Learning::FirstCut),
    ]))]
    pub(crate) learn: Option<Learning>,
    /// Run plain CDCL, and choose decisions so
    #[arg(long, help_heading = CLASSICAL, value_name = "RULE", value_parser = choice(&[
        ("vsids", Branching::Vsids), ("vmtf", Branching::Vmtf), ("berkmin", Branching::Berkmin),
    ]))]
    pub(crate) branch: Option<Branching>,
    /// How the theories agree on shared terms
    #[arg(long, help_heading = CLASSICAL, value_name = "MODE", default_value = "model", value_parser = choice(&[
        ("model", Combination::Model), ("guess", Combination::Guess), ("propagate", Combination::Propagate),
    ]))]
    pub(crate) combination: Combination,
    /// How Horn clauses are solved
    #[arg(long, help_heading = CLASSICAL, value_name = "METHOD", default_value = "all", value_parser = choice(&[
        ("all", Horn::All), ("pdr", Horn::Pdr), ("cegar", Horn::Cegar), ("unroll", Horn::Unroll),
    ]))]
    pub(crate) horn: Horn,
    /// Print each step of the search to standard error
    #[arg(long, help_heading = CLASSICAL)]
    pub(crate) trace: bool,
    /// Draw the first conflict of CDCL and its cut, in DOT
    #[arg(long, help_heading = CLASSICAL, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) conflict_graph: Option<PathBuf>,
}

const CLASSICAL: &str = "Classical procedures";

fn choice<T: Copy + Send + Sync>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let value = |name: String| {
        table.iter().find(|entry| entry.0 == name).expect("it is a possible value").1
    };
    PossibleValuesParser::new(table.iter().map(|entry| entry.0)).map(value)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 10 or 0.5")
}
