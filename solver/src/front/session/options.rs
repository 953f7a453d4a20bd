//! What can be chosen from outside the problem.

use crate::base::limit::Interrupt;
use crate::base::procedure::Procedure;
use std::fs::File;
use std::io::Write;
use std::time::Duration;

/// How to solve. The default has no proof and no limit.
#[derive(Default)]
#[non_exhaustive]
pub struct Options {
    /// Where the proof goes. It is written in large blocks, and flushed before each answer.
    pub proof: Option<Box<dyn Write + Send>>,
    /// An empty file for the proof, in place of `proof`. A file can be rewritten: it is whole between
    /// the checks of a session, and if the only answer to a script is `sat` it keeps just the model.
    pub proof_file: Option<File>,
    /// Whether an answer waits until the checker, on a second thread, has accepted it.
    pub certify: bool,
    /// The time for each check, after which its answer is `unknown`.
    pub timeout: Option<Duration>,
    /// The work for each check, after which its answer is `unknown`. A unit is about one propagation, and
    /// unlike time it is counted alike in every run.
    pub effort: Option<u64>,
    /// A search ends with `unknown` once the process holds more than this many bytes. Linux only.
    pub memory: Option<u64>,
    /// Stops checks from outside.
    pub interrupt: Interrupt,
    /// Any other seed than 0 shuffles the order of decisions.
    pub seed: u64,
    /// A terminal on which a long check keeps a line of progress, which it erases at its end.
    pub progress: Option<Box<dyn Write + Send>>,
    pub procedure: Procedure,
    /// Where to tell the steps of the search, a line for each.
    pub trace: Option<Box<dyn Write + Send>>,
    /// Where to draw the implication graph of the first conflict, in DOT.
    pub conflict_graph: Option<Box<dyn Write + Send>>,
    pub manners: Manners,
}

/// Compatibility options: where the replies depart from the usual, to suit the client of another solver.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Manners {
    /// `:print-success` is on at the start.
    pub print_success: bool,
    /// `:produce-unsat-cores` is on at the start.
    pub produce_unsat_cores: bool,
    /// An unknown option is passed over, and not answered `unsupported`. Names of options have no letter case.
    pub accept_any_option: bool,
    /// `echo` leaves out the quotes, unless `:smtlib2_compliant` is set.
    pub bare_echo: bool,
    /// `reset` keeps the options, except `:global-declarations`.
    pub keep_options: bool,
    /// `get-unsat-core` also lists the assumptions that are needed.
    pub assumptions_in_core: bool,
    /// `:dump-models` is on at the start: the model follows each `sat`.
    pub dump_models: bool,
    /// If the script ends while there is a model, it is printed.
    pub model_at_end: bool,
    /// A word is printed as `(_ bv5 8)`, and not in binary.
    pub decimal_words: bool,
    /// A satisfiable DIMACS problem gets no `v` lines.
    pub no_witness: bool,
    /// The `v` lines leave out no variable, however sparse the numbers of the input are.
    pub total_witness: bool,
    /// A DIMACS problem gets no more new variables than it skips numbers, so that its refutation in LRAT
    /// has no variable above the problem's greatest.
    pub variables_in_range: bool,
    /// `:smt.mbqi` is off at the start: a check ends when the triggers find nothing more.
    pub triggers_only: bool,
    /// `:minimal-unsat-cores` is on at the start.
    pub minimal_cores: bool,
    /// `:model.compact` is off at the start: an element is printed as `U!val!0`, and not as `(as @U_0 U)`.
    pub z3_elements: bool,
    /// Reasons for `unknown`, statistics and refusals hold the words that z3's clients look for.
    pub z3_words: bool,
}

impl Manners {
    /// Why another solver's option cannot be passed over, if this value would change what a script means.
    pub fn objection(option: &str, value: &str) -> Option<&'static str> {
        super::objection(option.as_bytes(), value.as_bytes())
    }
}
