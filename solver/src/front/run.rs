//! One run of the solver over one input: all that the `solve` program does, without its command line.

use crate::front::dimacs::{self, Values};
use crate::front::input::{Input, Language};
use crate::front::script::Script;
use crate::front::session::{Error, Manners, Options, Session};
use beleg_checker::Answer;
use std::io::Write;

/// Solves one input.
///
/// ```
/// use beleg_solver::{Input, Options, Run};
///
/// let script = "(declare-const p Bool) (assert (and p (not p))) (check-sat)";
/// let mut options = Options::default();
/// options.certify = true;
/// let mut responses = Vec::new();
/// let run = Run::execute(Input::bytes("example", script), options, &mut responses, &mut Vec::new())?;
/// assert_eq!((run.exit_code(), &responses[..]), (0, &b"unsat\n"[..]));
/// # Ok::<(), beleg_solver::Error>(())
/// ```
///
/// The value still owns the solver's memory, so a program that is about to end need not free it.
pub struct Run {
    session: Session,
    script: Script,
    manners: Manners,
    exit_code: u8,
    statistics: Option<Vec<(&'static str, u64)>>,
}

impl Run {
    /// Writes the responses to `out` and any warnings to `err`. A command of a script that fails is
    /// not an [`Error`]: it gets its response, and shows in the exit code.
    pub fn execute<'a>(
        input: Input,
        options: Options,
        out: &'a mut dyn Write,
        err: &'a mut dyn Write,
    ) -> Result<Run, Error> {
        let (script, manners) = (Script::new(&options), options.manners);
        let session = Session::new(input, options)?;
        let mut run = Run { session, script, manners, exit_code: 0, statistics: None };
        let outcome = run.solve(out, err);
        let flushed = out.flush().map_err(Error::Output);
        let finished = run.session.finish();
        outcome.and(flushed).and(finished).map(|()| run)
    }

    /// For SMT-LIB 0, or 1 if a command failed. For DIMACS 10 if satisfiable, 20 if not, else 0.
    pub fn exit_code(&self) -> u8 {
        self.exit_code
    }

    /// The quantifiers that have had instances, each with how many, the most first. A quantifier is named by its
    /// `:qid`, or else by `#` and the number of variables that the script binds before it.
    pub fn instance_counts(&self) -> Vec<(String, u64)> {
        self.session.solver.instance_counts()
    }

    /// The work of the last check, in the units of [`Options::effort`].
    pub fn effort(&self) -> u64 {
        self.session.limit.work()
    }

    /// Counts of what the search did. They do not depend on whether a proof was written.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        self.statistics.clone().unwrap_or_else(|| self.session.solver.statistics())
    }

    /// Writes lines to the script's `:diagnostic-output-channel`, which is `err` unless it was set.
    pub fn diagnose<'a>(
        &mut self,
        text: &str,
        out: &'a mut dyn Write,
        err: &'a mut dyn Write,
    ) -> Result<(), Error> {
        self.script.diagnose(text, out, err).map_err(Error::Output)
    }

    fn solve<'a>(&mut self, out: &'a mut dyn Write, err: &'a mut dyn Write) -> Result<(), Error> {
        let input = &mut self.session.input;
        let language = input.begin().map_err(|error| Error::input(input, error))?;
        self.session.give_head_start()?;
        self.exit_code = match language {
            Language::SmtLib => u8::from(!self.script.run(&mut self.session, out, err)?),
            Language::Dimacs => self.solve_dimacs(out, err)?,
        };
        Ok(())
    }

    fn solve_dimacs(&mut self, out: &mut dyn Write, err: &mut dyn Write) -> Result<u8, Error> {
        let session = &mut self.session;
        session.begin_check(session.input.text().len())?;
        let Session { input, solver, limit, seed, procedure, trace, .. } = session;
        let solution = dimacs::solve(
            input.text(),
            &mut solver.proof,
            limit,
            &dimacs::Search {
                seed: *seed,
                procedure: *procedure,
                trace: trace.clone(),
                stays_in_range: self.manners.variables_in_range,
            },
        );
        limit.stop();
        let solution = solution.map_err(|dimacs::Error { offset, message }| {
            let (position, snippet) = (input.position(offset), input.snippet(offset));
            Error::Problem(format!("{position}: {message}\n{snippet}"))
        })?;
        for warning in &solution.warnings {
            writeln!(err, "warning: {}: {warning}", input.name()).map_err(Error::Output)?;
        }
        let claim = match solution.exit_code() {
            10 => Answer::Sat,
            20 => Answer::Unsat,
            _ => Answer::Unknown,
        };
        let values = match self.manners {
            Manners { no_witness: true, .. } => Values::None,
            Manners { total_witness: true, .. } => Values::All,
            _ => Values::Known,
        };
        let written = if session.confirm(claim)? {
            solution.write(out, values)
        } else {
            out.write_all(b"s UNKNOWN\n")
        };
        written.map_err(Error::Output)?;
        session.ensure_not_rejected()?;
        let exit_code = solution.exit_code();
        self.statistics = Some(solution.statistics);
        Ok(exit_code)
    }
}
