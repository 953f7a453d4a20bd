//! Models: a finite table for each function, with values that are terms.
//!
//! A value is `true` or `false`, a numeral, an element of a declared sort, a constructor of values, or an
//! array in the one form that the evaluator gives it. So two values are equal exactly when they are the same term.

mod build;
mod contents;
mod evaluate;
mod log;

pub(crate) use evaluate::Evaluator;

use crate::proof::Derived;
use crate::term::{Domains, Op, Table, Term, Terms};
use rustc_hash::FxHashMap;

#[derive(Debug, Default)]
pub(crate) struct Model {
    /// By one of [`Terms::functions`]. Division by zero is a function of the dividend.
    /// A function that has no table takes the first value of its sort everywhere.
    pub(crate) tables: FxHashMap<Op, Table>,
    pub(crate) domains: Domains,
    /// The values of terms that hold quantifiers, as far as they were worked out.
    pub(crate) settled: FxHashMap<Term, Term>,
    /// The valid clauses that show the values of the quantified formulas among them.
    pub(crate) lemmas: Vec<Derived>,
    /// How many functions there were when the model was logged.
    listed: usize,
}

impl Model {
    /// Whether the evaluator can tell the value of `term`.
    pub(crate) fn determines(&self, terms: &Terms, term: Term) -> bool {
        !terms.is_quantified(term) || self.settled.contains_key(&term.positive())
    }
}
