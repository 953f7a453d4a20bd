//! The names behind the positions by which a proof refers to declarations. No verdict rests on this.

use crate::clauses::Clauses;
use crate::smt::{Smt, recognize};
use crate::smtlib::Stop;

/// The declared names of a problem, as it writes them, for tools that show proofs.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Declarations {
    pub is_dimacs: bool,
    pub functions: Vec<String>,
    pub sorts: Vec<String>,
}

impl Declarations {
    /// Reads `input` to its end, or to the first command that fails.
    pub fn read(input: &[u8]) -> Self {
        let (mut clauses, (position, is_smtlib)) = (Clauses::default(), recognize(input));
        let (true, Ok(mut smt)) = (is_smtlib, Smt::new(position, &mut clauses)) else {
            return Declarations { is_dimacs: !is_smtlib, ..Self::default() };
        };
        while smt.script.read(input, &mut smt.terms, &mut clauses) == Ok(Stop::Check) {}
        Declarations {
            is_dimacs: false,
            functions: smt.terms.functions.into_iter().map(|function| function.name).collect(),
            sorts: smt.terms.sort_symbols.into_iter().map(|sort| sort.name).collect(),
        }
    }
}
