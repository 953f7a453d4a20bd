//! DIMACS problems: read, solved by the SAT core alone, and answered as in the SAT Competition.

mod lrat;
mod reader;
#[cfg(test)]
mod tests;

pub use lrat::Lrat;
pub(crate) use reader::Error;

use crate::limit::Limit;
use crate::proof::Proof;
use crate::sat::{Lit, NoTheory, Options, Outcome, Retention, Sat, Var};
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

/// Solves the problem and logs the answer. The proof must carry `input` already.
pub(crate) fn solve(
    input: &[u8],
    proof: &mut Proof,
    limit: &Limit,
    seed: u64,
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
    let Problem { numbers, literals, clause_ends, warnings } = reader::read(input)?;
    let mut sat = Sat::new(Options::default());
    for &number in &numbers {
        proof.bind_dimacs(sat.new_var(), number);
    }
    let mut start = 0;
    for end in clause_ends {
        sat.add_clause(&literals[start..end], proof.input_clause(), Retention::Permanent);
        start = end;
    }
    drop(literals);
    sat.reseed(seed);

    let answer = match sat.solve(&[], &mut NoTheory, proof, limit) {
        Outcome::Sat => {
            sat.extend_model();
            let positives = (0..sat.var_count() as u32).map(|index| Var(index).positive());
            let model: Vec<Lit> =
                positives.map(|lit| lit.negate_if(!sat.model_value(lit))).collect();
            proof.answer_assignment(&model);
            let signed =
                |(lit, number): (&Lit, u32)| number as i32 * if lit.is_negated() { -1 } else { 1 };
            Answer::Sat(model.iter().zip(numbers).map(signed).collect())
        }
        Outcome::Unsat => {
            proof.answer_unsat(sat.refutation().1);
            Answer::Unsat
        }
        Outcome::Unknown | Outcome::Paused => {
            proof.answer_unknown();
            Answer::Unknown
        }
    };
    Ok(Solution { warnings, statistics: sat.statistics(), answer })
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
