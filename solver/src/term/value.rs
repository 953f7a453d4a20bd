//! The values of each sort, and the one form in which an array value is written.
//!
//! That form is a chain of `store`s over a constant array, with indices in ascending order of their
//! terms and no stored element equal to the default. Over a finite index sort any element could
//! serve as the default, so it is the commonest one. The reader bounds the size of a sort, and so
//! the recursion here.

use super::{Mode, Op, Sort, SortKind, Sorts, Term, Terms, datatypes};
use crate::base::number::Rational;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Stands for every count that no listing could exhaust.
pub(super) const MANY: u64 = u64::MAX;

/// The sizes of the declared sorts that are finite. The others are infinite.
pub(crate) type Domains = FxHashMap<Sort, u32>;

/// The meaning of one function. A constant has no rows. Nor has a function that is *defined*: its default is a
/// term over its parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) rows: FxHashMap<Box<[Term]>, Term>,
    pub(crate) default: Term,
}

/// The value of a function that has no table.
pub(crate) fn first_value(terms: &mut Terms, sort: Sort) -> Term {
    match *terms.sorts.kind(sort) {
        SortKind::Bool => Term::FALSE,
        SortKind::Int | SortKind::Real | SortKind::BitVector(_) => {
            terms.numeral(Rational::ZERO, sort)
        }
        SortKind::Float(_) | SortKind::Mode => terms.numeral(Rational::ZERO, sort),
        SortKind::Declared(..) => terms.element(0, sort),
        SortKind::Datatype(..) => datatypes::nth(terms, &Domains::default(), sort, 0),
        SortKind::Array { index, element } => {
            let default = first_value(terms, element);
            terms.app(Op::ConstArray(index), &[default])
        }
    }
}

/// How many values `sort` has, or `u64::MAX` if it has at least that many.
pub(crate) fn count_values(sorts: &Sorts, domains: &Domains, sort: Sort) -> u64 {
    match *sorts.kind(sort) {
        SortKind::Bool => 2,
        SortKind::BitVector(width) => 2u64.saturating_pow(width),
        SortKind::Float(format) => format.count(),
        SortKind::Mode => Mode::ALL.len() as u64,
        SortKind::Int | SortKind::Real => MANY,
        SortKind::Declared(..) => domains.get(&sort).map_or(MANY, |&size| size.into()),
        SortKind::Array { index, element } => {
            count_arrays(count_values(sorts, domains, index), count_values(sorts, domains, element))
        }
        SortKind::Datatype(..) => datatypes::count(sorts, domains, sort),
    }
}

pub(super) fn count_arrays(indices: u64, elements: u64) -> u64 {
    elements.saturating_pow(indices.min(64) as u32)
}

/// Different positions below [`count_values`] give different values. Position 0 is [`first_value`].
pub(crate) fn nth_value(terms: &mut Terms, domains: &Domains, sort: Sort, position: u32) -> Term {
    match *terms.sorts.kind(sort) {
        SortKind::Bool => Term::from(position == 1),
        SortKind::Int | SortKind::Real | SortKind::BitVector(_) | SortKind::Mode => {
            terms.numeral(i64::from(position).into(), sort)
        }
        SortKind::Float(format) => terms.numeral(format.nth(position).into(), sort),
        SortKind::Declared(..) => terms.element(position, sort),
        SortKind::Datatype(..) => datatypes::nth(terms, domains, sort, position),
        SortKind::Array { index, element } => {
            // The elements are the digits of the position.
            let base = count_values(&terms.sorts, domains, element);
            let (mut entries, mut rest) = (Vec::new(), u64::from(position));
            while rest > 0 {
                let place = nth_value(terms, domains, index, entries.len() as u32);
                entries.push((place, nth_value(terms, domains, element, (rest % base) as u32)));
                rest /= base;
            }
            let default = first_value(terms, element);
            array_value(terms, domains, sort, default, &mut entries)
        }
    }
}

/// The array of sort `sort` with these pairs of index and element, and `default` elsewhere. All are
/// values. Of two entries for one index the later counts. `entries` is used as scratch space.
pub(crate) fn array_value(
    terms: &mut Terms,
    domains: &Domains,
    sort: Sort,
    mut default: Term,
    entries: &mut Vec<(Term, Term)>,
) -> Term {
    let (index_sort, _) = terms.sorts.array_parts(sort).expect("an array sort");
    entries.reverse();
    entries.sort_by_key(|&(index, _)| index);
    entries.dedup_by_key(|&mut (index, _)| index);
    entries.retain(|&(_, element)| element != default);

    let indices = count_values(&terms.sorts, domains, index_sort);
    let default_has_majority = indices > 2 * entries.len() as u64;
    if !default_has_majority {
        let listed = entries.len();
        for position in 0..indices as u32 {
            let index = nth_value(terms, domains, index_sort, position);
            if entries[..listed].binary_search_by_key(&index, |entry| entry.0).is_err() {
                entries.push((index, default));
            }
        }
        entries.sort_unstable_by_key(|&(_, element)| element);
        let runs = entries.chunk_by(|a, b| a.1 == b.1);
        default = runs.min_by_key(|run| Reverse(run.len())).expect("no sort is empty")[0].1;
        entries.retain(|&(_, element)| element != default);
        entries.sort_unstable();
    }

    let constant = terms.app(Op::ConstArray(index_sort), &[default]);
    entries
        .iter()
        .fold(constant, |array, &(index, element)| terms.app(Op::Store, &[array, index, element]))
}

/// The default of a chain of `store`s over a constant array, and its entries from the inside out.
pub(crate) fn array_entries(terms: &Terms, mut array: Term) -> (Term, Vec<(Term, Term)>) {
    let mut entries = Vec::new();
    while let &[inner, index, element] = terms.args(array) {
        entries.push((index, element));
        array = inner;
    }
    entries.reverse();
    (terms.args(array)[0], entries)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rustc_hash::FxHashSet;

    #[test]
    fn a_default_that_no_index_reaches_does_not_count() {
        let (mut terms, domains) = (Terms::new(), Domains::default());
        let sort = terms.sorts.intern(SortKind::Array { index: Sort::BOOL, element: Sort::INT });
        let [a, b, c] = [1, 2, 3].map(|n| nth_value(&mut terms, &domains, Sort::INT, n));
        let mut array = |default, entries: &[_]| {
            array_value(&mut terms, &domains, sort, default, &mut entries.to_vec())
        };
        let expected = array(a, &[(Term::TRUE, b)]);
        assert_eq!(array(b, &[(Term::FALSE, a)]), expected);
        assert_eq!(array(c, &[(Term::TRUE, a), (Term::FALSE, a), (Term::TRUE, b)]), expected);
        assert_ne!(array(b, &[(Term::TRUE, a)]), expected);
    }

    #[test]
    fn a_finite_sort_is_listed_without_repeats() {
        let (mut terms, domains) = (Terms::new(), Domains::default());
        let index = terms.sorts.intern(SortKind::Array { index: Sort::BOOL, element: Sort::BOOL });
        let sort = terms.sorts.intern(SortKind::Array { index, element: index });
        assert_eq!(count_values(&terms.sorts, &domains, sort), 256);
        let all: FxHashSet<_> =
            (0..256).map(|n| nth_value(&mut terms, &domains, sort, n)).collect();
        assert_eq!(all.len(), 256);
        assert_eq!(nth_value(&mut terms, &domains, sort, 0), first_value(&mut terms, sort));
    }
}
