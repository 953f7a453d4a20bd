//! Values that no class has yet.

use super::{Arrangement, Value};
use crate::base::number::{Int, Rational};
use crate::egraph::Egraph;
use crate::term::{
    Domains, Sort, SortKind, Term, Terms, array_value, count_values, first_value, nth_value,
};
use rustc_hash::{FxHashMap, FxHashSet};

pub(in crate::theory) struct Supply {
    pub(in crate::theory) domains: Domains,
    /// No class has a greater number.
    last_number: Int,
    /// The values that classes of words, floats and modes have. No sort of words has more classes than values.
    words: FxHashSet<(Sort, Rational)>,
    /// How many values of each other sort are given out.
    elements: FxHashMap<Sort, u32>,
}

impl Supply {
    /// The sorts in `finite` get one element for each of their classes.
    pub(super) fn new(
        terms: &Terms,
        graph: &Egraph,
        arrangement: &Arrangement,
        finite: &[Sort],
    ) -> Self {
        let size = |&sort: &Sort| {
            let classes = graph
                .nodes()
                .filter(|&node| graph.root(node) == node && terms.sort(graph.term(node)) == sort);
            (sort, classes.count().max(1) as u32)
        };
        let numbers = || {
            graph.nodes().filter_map(|node| match arrangement.value(node)? {
                Value::Number(number) => Some((graph.term(node), number)),
                Value::Term(_) => None,
            })
        };
        let words = numbers().filter(|&(term, _)| terms.is_word(term) || terms.is_floating(term));
        Supply {
            domains: finite.iter().map(size).collect(),
            last_number: numbers()
                .map(|(_, number)| number)
                .max()
                .map_or(Int::ZERO, Rational::floor),
            words: words.map(|(word, number)| (terms.sort(word), number.clone())).collect(),
            elements: FxHashMap::default(),
        }
    }

    /// A value that is new, as far as the sort has room.
    pub(in crate::theory) fn fresh(&mut self, terms: &mut Terms, sort: Sort) -> Term {
        match terms.sorts.kind(sort) {
            SortKind::Int | SortKind::Real => {
                self.last_number += &Int::ONE;
                terms.numeral(self.last_number.clone().into(), sort)
            }
            &SortKind::BitVector(width) => {
                let count = self.elements.entry(sort).or_default();
                while self.words.contains(&(sort, i64::from(*count).into())) {
                    *count += 1;
                }
                *count += 1;
                terms.word(&i64::from(*count - 1).into(), width)
            }
            SortKind::Float(_) | SortKind::Mode => {
                let mut attempts = 0..self.words.len();
                loop {
                    let position = self.next_position(terms, sort);
                    let value = nth_value(terms, &self.domains, sort, position);
                    let bits = terms.as_numeral(value).expect("a numeral").clone();
                    if !self.words.contains(&(sort, bits)) || attempts.next().is_none() {
                        return value;
                    }
                }
            }
            SortKind::Declared(..) => {
                let position = self.next_position(terms, sort);
                terms.element(position, sort)
            }
            SortKind::Datatype(..) => {
                let position = self.next_position(terms, sort);
                nth_value(terms, &self.domains, sort, position)
            }
            SortKind::Array { .. } => {
                let default = self.fresh_default(terms, sort);
                array_value(terms, &self.domains, sort, default, &mut Vec::new())
            }
            SortKind::Bool => Term::FALSE,
        }
    }

    /// Starts again from the first value once a finite sort has run out.
    fn next_position(&mut self, terms: &Terms, sort: Sort) -> u32 {
        let count = self.elements.entry(sort).or_default();
        *count += 1;
        (u64::from(*count - 1) % count_values(&terms.sorts, &self.domains, sort)) as u32
    }

    /// An element for an array to have at all indices that nothing reads or writes.
    pub(in crate::theory) fn fresh_default(&mut self, terms: &mut Terms, array_sort: Sort) -> Term {
        let (_, element) = terms.sorts.array_parts(array_sort).expect("an array sort");
        if count_values(&terms.sorts, &self.domains, element) <= u32::MAX.into() {
            first_value(terms, element)
        } else {
            self.fresh(terms, element)
        }
    }
}
