//! DIMACS problems: read, solved by the SAT core alone or by a classical procedure, and answered as in the SAT Competition.

mod lrat;
mod reader;
#[cfg(test)]
mod tests;

pub use lrat::Lrat;
pub(crate) use reader::Error;

use crate::base::limit::Limit;
use crate::base::procedure::{Calculus, Procedure};
use crate::front::input::smtlib::Declarations;
use crate::proof::{Proof, Trace};
use crate::sat::textbook::{Outcome as Decision, Prover};
use crate::sat::{NoTheory, Options, Outcome, Retention, Sat, Var};
use reader::Problem;
use std::io::{self, Write};

const LINE_WIDTH: usize = 78;

pub(crate) struct Solution {
    pub(crate) warnings: Vec<String>,
    pub(crate) statistics: Vec<(&'static str, u64)>,
    answer: Answer,
}

enum Answer {
    /// The model has a literal for each variable, as the input numbers them, in rising order.
    Sat {
        model: Vec<i32>,
        greatest_number: u32,
    },
    Unsat,
    Unknown,
}

/// Which variables the `v` lines list.
#[derive(Clone, Copy)]
pub(crate) enum Values {
    None,
    /// Numbers that do not occur are left out if they are out of proportion to the input.
    Known,
    All,
}

#[derive(Default)]
pub(crate) struct Search {
    pub(crate) seed: u64,
    pub(crate) procedure: Procedure,
    pub(crate) trace: Trace,
    /// New variables are no more than the numbers that the problem skips.
    pub(crate) stays_in_range: bool,
}

/// The number of the first gate in a proof about `problem`: one more than the greatest variable that
/// occurs. There is none unless `problem` is DIMACS that can be read.
///
/// ```
/// assert_eq!(beleg_solver::first_gate(b"p cnf 9 1\n1 -4 0"), Some(5));
/// assert_eq!(beleg_solver::first_gate(b"(check-sat)"), None);
/// ```
pub fn first_gate(problem: &[u8]) -> Option<u32> {
    let read = reader::read(problem).ok().filter(|_| Declarations::read(problem).is_dimacs);
    read.map(|problem| problem.greatest_occurring + 1)
}

/// Solves the problem and logs the answer. The proof must carry `input` already.
pub(crate) fn solve(
    input: &[u8],
    proof: &mut Proof,
    limit: &Limit,
    search: &Search,
) -> Result<Solution, Error> {
    // An interrupt may have cut the input short.
    if limit.interrupt.is_raised() {
        proof.answer_unknown();
        return Ok(Solution {
            warnings: Vec::new(),
            statistics: Vec::new(),
            answer: Answer::Unknown,
        });
    }
    let mut problem = reader::read(input)?;
    (0..).zip(&problem.numbers).for_each(|(index, &number)| proof.bind_dimacs(Var(index), number));
    let (outcome, statistics) = match search.procedure.calculus {
        Calculus::Cdcl => cdcl(&mut problem, proof, limit, search),
        calculus => {
            let mut prover = Prover {
                numbers: &problem.numbers,
                proof,
                limit,
                trace: &search.trace,
                derived: 0,
            };
            (prover.decide(calculus, problem.clauses()), vec![("derived", prover.derived)])
        }
    };
    let answer = match outcome {
        Some(Decision::Sat(values)) => {
            let model =
                (0..).zip(&values).map(|(index, value)| Var(index).positive().negate_if(!value));
            proof.answer_assignment(&Vec::from_iter(model));
            let signed = |(value, number): (bool, u32)| number as i32 * if value { 1 } else { -1 };
            let model = values.into_iter().zip(problem.numbers).map(signed).collect();
            Answer::Sat { model, greatest_number: problem.greatest_number }
        }
        Some(Decision::Unsat(refutation)) => {
            proof.answer_unsat(refutation.id());
            Answer::Unsat
        }
        None => {
            proof.answer_unknown();
            Answer::Unknown
        }
    };
    Ok(Solution { warnings: problem.warnings, statistics, answer })
}

fn cdcl(
    problem: &mut Problem,
    proof: &mut Proof,
    limit: &Limit,
    search: &Search,
) -> (Option<Decision>, Vec<(&'static str, u64)>) {
    let mut options = Options::default();
    if search.stays_in_range {
        // Its proof has gates with a constant input, whose RAT steps Lean refuses.
        options.parity_ticks = 0;
    }
    let mut sat = Sat::new(options);
    sat.follow(&search.procedure);
    proof.number_gates_after(problem.greatest_occurring);
    sat.allow_gates(room_for_gates(problem, search) as usize);
    if search.trace.is_on() {
        sat.narrator.trace = search.trace.clone();
        sat.narrator.names = problem.numbers.iter().map(u32::to_string).collect();
    }
    let vars = Vec::from_iter(problem.numbers.iter().map(|_| sat.new_var()));
    problem
        .clauses()
        .for_each(|clause| sat.add_clause(clause, proof.input_clause(), Retention::Permanent));
    (problem.literals, problem.clause_ends) = Default::default();
    sat.reseed(search.seed);
    let decision = match sat.solve(&[], &mut NoTheory, proof, limit) {
        Outcome::Sat => {
            sat.extend_model();
            Some(Decision::Sat(vars.iter().map(|var| sat.model_value(var.positive())).collect()))
        }
        Outcome::Unsat => Some(Decision::Unsat(sat.take_contradiction().into())),
        Outcome::Unknown | Outcome::Paused | Outcome::Quiet => None,
    };
    (decision, sat.statistics())
}

fn room_for_gates(problem: &Problem, search: &Search) -> u32 {
    let above = reader::MAX_VARIABLE as u32 - problem.greatest_occurring;
    match search.stays_in_range {
        true => above.min(problem.greatest_occurring - problem.occurring().len() as u32),
        false => above,
    }
}

impl Solution {
    pub(crate) fn exit_code(&self) -> u8 {
        match self.answer {
            Answer::Sat { .. } => 10,
            Answer::Unsat => 20,
            Answer::Unknown => 0,
        }
    }

    /// Writes the `s` line, and the `v` lines of a model.
    pub(crate) fn write(&self, out: &mut dyn Write, values: Values) -> io::Result<()> {
        let (model, greatest_number) = match &self.answer {
            Answer::Sat { model, greatest_number } => (model, *greatest_number),
            Answer::Unsat => return writeln!(out, "s UNSATISFIABLE"),
            Answer::Unknown => return writeln!(out, "s UNKNOWN"),
        };
        writeln!(out, "s SATISFIABLE")?;
        let mut known = model.iter().copied().peekable();
        match values {
            Values::None => Ok(()),
            Values::Known => write_literals(out, known),
            Values::All => {
                let literal = |number| known.next_if(|it| it.abs() == number).unwrap_or(-number);
                write_literals(out, (1..=greatest_number as i32).map(literal))
            }
        }
    }
}

fn write_literals(out: &mut dyn Write, literals: impl Iterator<Item = i32>) -> io::Result<()> {
    let mut line = b"v".to_vec();
    for literal in literals.chain([0]) {
        let word_start = line.len();
        write!(line, " {literal}")?;
        if line.len() > LINE_WIDTH {
            out.write_all(&line[..word_start]).and_then(|()| writeln!(out))?;
            line.drain(1..word_start);
        }
    }
    out.write_all(&line).and_then(|()| writeln!(out))
}
