//! DIMACS problems: read, solved by the SAT core alone or by a classical procedure, and answered as in the SAT Competition.

mod lrat;
mod reader;
#[cfg(test)]
mod tests;

pub use lrat::Lrat;
pub(crate) use reader::Error;

use crate::base::limit::Limit;
use crate::base::procedure::{Calculus, Procedure};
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
    /// A literal for each variable, as the input numbers them.
    Sat(Vec<i32>),
    Unsat,
    Unknown,
}

#[derive(Default)]
pub(crate) struct Search {
    pub(crate) seed: u64,
    pub(crate) procedure: Procedure,
    pub(crate) trace: Trace,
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
            Answer::Sat(values.into_iter().zip(problem.numbers).map(signed).collect())
        }
        Some(Decision::Unsat(refutation)) => {
            proof.answer_unsat(refutation);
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
    let mut sat = Sat::new(Options::default());
    sat.follow(&search.procedure);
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
        Outcome::Unsat => Some(Decision::Unsat(sat.refutation().1)),
        Outcome::Unknown | Outcome::Paused => None,
    };
    (decision, sat.statistics())
}

impl Solution {
    pub(crate) fn exit_code(&self) -> u8 {
        match self.answer {
            Answer::Sat(_) => 10,
            Answer::Unsat => 20,
            Answer::Unknown => 0,
        }
    }

    /// Writes the `s` line, and the `v` lines of a model.
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let model = match &self.answer {
            Answer::Sat(model) => model,
            Answer::Unsat => return writeln!(out, "s UNSATISFIABLE"),
            Answer::Unknown => return writeln!(out, "s UNKNOWN"),
        };
        let mut text = b"s SATISFIABLE\nv".to_vec();
        let mut line_start = text.len() - 1;
        for literal in model.iter().chain(&[0]) {
            let word_start = text.len();
            write!(text, " {literal}")?;
            if text.len() - line_start > LINE_WIDTH {
                text.splice(word_start..word_start, *b"\nv");
                line_start = word_start + 1;
            }
        }
        text.push(b'\n');
        out.write_all(&text)
    }
}
