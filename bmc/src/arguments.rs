//! The command line.

use crate::execute::Check;
use crate::lower::Platform;
use crate::program::DataModel;
use clap::Parser;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  bmc sort.c                        deepen until the program is found safe or violated
  bmc sort.c --unwind 6             let each loop run at most 6 rounds
  bmc sort.c --prove                also look for an invariant of each loop
  bmc sort.c --harness replay.c     write the inputs of a violation as C, for `cc sort.c replay.c`
  bmc sort.c -I include -D SIZE=5   pass options to the preprocessor
  bmc sort.c --proof out.prf        keep the proof, for `check out.prf`
  bmc sort.c --timeout 60 --json    give up after a minute, and report in JSON

A program states its inputs and claims like this:
  int n = __VERIFIER_nondet_int();  // or leave `n` uninitialised
  assume(n > 0);
  assert(n / 2 < n);

Exit status:
  0   safe: no violation, for any number of rounds
  10  violated: the inputs and the path are printed
  3   undecided: no violation was found, which is not a proof of safety
  1   bad or unsupported input
  2   bad usage";

/// A model checker for C. Every answer of its solver is certified.
#[derive(Parser)]
#[command(name = "bmc", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The C file that defines `main`
    pub(crate) program: PathBuf,

    /// Run the body of a loop at most N times, and let a function call itself N deep [default: deepen]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) unwind: Option<u32>,

    /// Also look for invariants, which prove loops safe that have no bound
    #[arg(long)]
    pub(crate) prove: bool,

    /// Give up after this time, for the whole run
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,

    /// Write the proof of every answer, for `check`
    #[arg(long, value_name = "FILE")]
    pub(crate) proof: Option<PathBuf>,

    /// Write the equations and the questions as an SMT-LIB script
    #[arg(long, value_name = "FILE")]
    pub(crate) emit_smt2: Option<PathBuf>,

    /// Write a C file that gives the compiled program the inputs of the violation
    #[arg(long, value_name = "FILE")]
    pub(crate) harness: Option<PathBuf>,

    /// Report in one JSON object
    #[arg(long)]
    pub(crate) json: bool,

    /// The widths of `long` and of pointers
    #[arg(
        long,
        value_name = "MODEL",
        default_value = "LP64",
        ignore_case = true,
        help_heading = "Platform"
    )]
    pub(crate) data_model: DataModel,

    /// `malloc`, `calloc`, `realloc` and `strdup` never return null
    #[arg(long, help_heading = "Platform")]
    no_allocation_failure: bool,

    /// Look for headers in this folder too
    #[arg(short = 'I', value_name = "FOLDER", help_heading = "Preprocessor")]
    pub(crate) folders: Vec<PathBuf>,

    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]", value_parser = definition, help_heading = "Preprocessor")]
    pub(crate) macros: Vec<String>,

    /// Out of bounds, a read gives any value and a write is lost
    #[arg(long, help_heading = "Checks")]
    no_bounds_check: bool,

    /// Through a null, invalid or dangling pointer, a read gives any value and a write is lost
    #[arg(long, help_heading = "Checks")]
    no_pointer_check: bool,

    /// Division by zero gives any value
    #[arg(long, help_heading = "Checks")]
    no_division_check: bool,

    /// A count out of range gives any value, and a left shift drops high bits
    #[arg(long, help_heading = "Checks")]
    no_shift_check: bool,

    /// Signed arithmetic wraps around
    #[arg(long, help_heading = "Checks")]
    no_overflow_check: bool,

    /// A floating value that does not fit an integer type is converted to any value
    #[arg(long, help_heading = "Checks")]
    no_conversion_check: bool,

    /// A block that is not freed when `main` returns is a violation
    #[arg(long, help_heading = "Checks")]
    leak_check: bool,
}

impl Arguments {
    pub(crate) fn platform(&self) -> Platform {
        Platform { model: self.data_model, can_allocation_fail: !self.no_allocation_failure }
    }

    pub(crate) fn waived(&self) -> Vec<Check> {
        let flags = [
            (self.no_bounds_check, Check::Bounds),
            (self.no_pointer_check, Check::Pointer),
            (self.no_division_check, Check::Division),
            (self.no_shift_check, Check::Shift),
            (self.no_overflow_check, Check::Overflow),
            (self.no_conversion_check, Check::Conversion),
            (!self.leak_check, Check::Leak),
        ];
        flags.into_iter().filter_map(|(is_off, check)| is_off.then_some(check)).collect()
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("a positive number of seconds is expected")
}

fn definition(text: &str) -> Result<String, &'static str> {
    let is_name = text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    is_name.then(|| text.to_owned()).ok_or("the name of a macro is expected")
}
