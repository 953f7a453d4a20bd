//! Models: a finite table or a definition for each function, with values that are terms.
//!
//! A value is `true` or `false`, a numeral, an element of a declared sort, a constructor of values, or an
//! array in the one form that the evaluator gives it. So two values are equal exactly when they are the same term.
//! The exception is an array that is a closed `lambda` with no symbol, or `store`s over one.

mod build;
mod contents;
mod evaluate;
mod log;

pub(crate) use evaluate::Evaluator;

use crate::proof::Derived;
use crate::term::{Domains, Images, Op, Table, Term, Terms, first_value};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Debug, Default)]
pub(crate) struct Model {
    /// By one of [`Terms::functions`]. Division by zero is a function of the dividend.
    /// A function that has no table takes the first value of its sort everywhere.
    pub(crate) tables: FxHashMap<Op, Table>,
    pub(crate) domains: Domains,
    /// The values of terms that hold quantifiers, as far as they were worked out.
    pub(crate) truths: FxHashMap<Term, Term>,
    /// What the search took each `diff` and each `lambda` for.
    pub(crate) searched: FxHashMap<Term, Term>,
    /// Whether no declared function has rows, so that [`Self::put_in`] leaves none.
    pub(crate) is_complete: bool,
    /// In a guess: the Boolean constants that the search gave a value, but did not rely on.
    pub(crate) idle: FxHashSet<Term>,
    /// The valid clauses that show the values of the quantified formulas among them.
    pub(crate) lemmas: Vec<Derived>,
    /// How many functions there were when the model was logged.
    listed: usize,
}

impl Model {
    /// With no tables yet.
    pub(crate) fn over(domains: Domains) -> Model {
        Model { domains, ..Model::default() }
    }

    /// `term` with the definition of each function that has no rows put in, and the value of each constant.
    pub(crate) fn put_in(&self, terms: &mut Terms, images: &mut Images, term: Term) -> Term {
        terms.rebuild(term, images, |terms, term, args| {
            match (terms.op(term), self.tables.get(&terms.op(term))) {
                (Op::Apply(_) | Op::Witness(_) | Op::Placeholder(_), None) => {
                    Some(first_value(terms, terms.sort(term)))
                }
                (Op::Apply(_) | Op::Witness(_) | Op::Placeholder(_), Some(table))
                    if table.rows.is_empty() =>
                {
                    Some(terms.expand(table.default, args))
                }
                _ => None,
            }
        })
    }

    /// The value of `binder`, if it is a `lambda` that becomes one with the definitions put in.
    pub(crate) fn lambda_value(&self, terms: &mut Terms, binder: Term) -> Option<Term> {
        if !self.is_complete || terms.is_forall(binder) || terms.is_open(binder) {
            return None;
        }
        let value = self.put_in(terms, &mut Images::default(), binder);
        terms.outermost_quantifiers(&[value]).is_empty().then_some(value)
    }

    /// Whether `term` holds no binder, or has had its value worked out.
    pub(crate) fn determines(&self, terms: &Terms, term: Term) -> bool {
        !terms.is_quantified(term) || self.truths.contains_key(&term.positive())
    }
}
