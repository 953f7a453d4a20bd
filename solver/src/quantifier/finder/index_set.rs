//! The *index set* of Bradley, Manna and Sipma: the indices that are read, and the neighbourhoods of those that are
//! written and of the bounds of a quantifier's variables.
//!
//! Arrays that are steps change at its members only. So in the array property fragment a counterexample stays one
//! if each variable moves down to the next member. Such an instance adds no member, and thus the search ends.

use super::invert::{neighbourhood, sides, solutions};
use crate::base::number::Rational;
use crate::quantifier::linear::Point;
use crate::term::{Op, Sort, Term, Terms};
use std::collections::BTreeMap;

/// By sort and value, the first term that was given. Only numbers and words are kept.
#[derive(Clone, Default)]
pub(super) struct IndexSet(BTreeMap<Sort, BTreeMap<Rational, Term>>);

impl IndexSet {
    /// Adds the closed indices of the reads and writes among `parts`.
    pub(super) fn add_indices(&mut self, terms: &mut Terms, point: &mut Point, parts: &[Term]) {
        for &part in parts {
            if let Op::Select | Op::Store = terms.op(part) {
                self.add(terms, point, terms.args(part)[1]);
            }
        }
    }

    /// Adds what lies at and beside the indices of the writes among `parts`, and the bounds in their open atoms.
    pub(super) fn add_edges(&mut self, terms: &mut Terms, point: &mut Point, parts: &[Term]) {
        let mut edges = Vec::new();
        for &part in parts {
            if terms.op(part) == Op::Store {
                edges.push(terms.args(part)[1]);
            } else if let Some([left, right]) = sides(terms, part) {
                let solved =
                    [solutions(terms, left, right), solutions(terms, right, left)].concat();
                let bounds =
                    solved.into_iter().filter(|it| matches!(terms.op(it.0), Op::Variable(_)));
                edges.extend(bounds.map(|it| it.1));
            }
        }
        for edge in edges {
            neighbourhood(terms, edge).into_iter().for_each(|it| self.add(terms, point, it));
        }
    }

    pub(super) fn add(&mut self, terms: &mut Terms, point: &mut Point, index: Term) {
        if !terms.is_open(index) {
            let value = point.value(terms, index);
            if let Some(number) = terms.as_numeral(value) {
                self.0.entry(terms.sort(index)).or_default().entry(number.clone()).or_insert(index);
            }
        }
    }

    pub(super) fn members(&self, sort: Sort) -> impl Iterator<Item = Term> {
        self.0.get(&sort).into_iter().flat_map(|members| members.values().copied())
    }

    /// The greatest member that is not above `value`, or else the least.
    pub(super) fn project(&self, terms: &Terms, value: Term) -> Option<Term> {
        let (members, number) = (self.0.get(&terms.sort(value))?, terms.as_numeral(value)?);
        members.range(..=number).next_back().or(members.first_key_value()).map(|it| *it.1)
    }
}
