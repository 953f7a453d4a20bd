//! Counting and listing the values of a datatype: by constructor, the smallest first, and within a
//! constructor with the fields as digits.

use super::Constructor;
use crate::term::value::{MANY, count_arrays};
use crate::term::{Domains, Op, Sort, SortKind, Sorts, Term, Terms, count_values, nth_value};
use rustc_hash::FxHashMap;

/// Remembers what it has counted, since a sort may be a part many times over.
struct Census<'a> {
    domains: &'a Domains,
    counts: FxHashMap<Sort, u64>,
}

impl Census<'_> {
    fn of_sort(&mut self, sorts: &Sorts, sort: Sort) -> u64 {
        let instance = match *sorts.kind(sort) {
            SortKind::Datatype(..) => &sorts.datatypes.instances[&sort],
            SortKind::Array { index, element } => {
                return count_arrays(self.of_sort(sorts, index), self.of_sort(sorts, element));
            }
            _ => return count_values(sorts, self.domains, sort),
        };
        let known = instance
            .count
            .filter(|_| self.domains.is_empty())
            .or_else(|| self.counts.get(&sort).copied());
        known.or(instance.is_unbounded.then_some(MANY)).unwrap_or_else(|| {
            let count = sorts
                .constructors(sort)
                .map(|it| self.of_constructor(sorts, it))
                .fold(0, u64::saturating_add);
            self.counts.insert(sort, count);
            count
        })
    }

    fn of_constructor(&mut self, sorts: &Sorts, constructor: Constructor) -> u64 {
        sorts
            .fields(constructor)
            .map(|field| self.of_sort(sorts, sorts.field_sort(field)))
            .fold(1, u64::saturating_mul)
    }

    /// The constructor of the value at `position`, and the sort and position of each of its arguments.
    fn split(
        &mut self,
        sorts: &Sorts,
        sort: Sort,
        position: u32,
    ) -> (Constructor, Vec<(Sort, u32)>) {
        let (smallest, mut rest) = (sorts.datatypes.instances[&sort].smallest, u64::from(position));
        let mut in_order =
            [smallest].into_iter().chain(sorts.constructors(sort).filter(|&it| it != smallest));
        let holds_it = |&constructor: &Constructor| {
            rest.checked_sub(self.of_constructor(sorts, constructor))
                .inspect(|&left| rest = left)
                .is_none()
        };
        let constructor = in_order.find(holds_it).expect("the position is below the count");
        let digit = |field| {
            let sort = sorts.field_sort(field);
            let base = self.of_sort(sorts, sort);
            let digit = rest % base;
            rest /= base;
            (sort, digit as u32)
        };
        (constructor, sorts.fields(constructor).map(digit).collect())
    }
}

pub(in crate::term) fn count(sorts: &Sorts, domains: &Domains, sort: Sort) -> u64 {
    Census { domains, counts: FxHashMap::default() }.of_sort(sorts, sort)
}

/// An argument has a lower position than the value, or else a sort with a lower first value. So this ends.
pub(in crate::term) fn nth(
    terms: &mut Terms,
    domains: &Domains,
    sort: Sort,
    position: u32,
) -> Term {
    let mut census = Census { domains, counts: FxHashMap::default() };
    let (mut values, mut stack) = (FxHashMap::default(), vec![(sort, position)]);
    while let Some(&wanted @ (sort, position)) = stack.last() {
        let value = if !terms.sorts.is_datatype(sort) {
            nth_value(terms, domains, sort, position)
        } else {
            let (constructor, args) = census.split(&terms.sorts, sort, position);
            if let Some(&missing) = args.iter().find(|&arg| !values.contains_key(arg)) {
                stack.push(missing);
                continue;
            }
            terms.app(
                Op::Constructor(constructor),
                &Vec::from_iter(args.iter().map(|arg| values[arg])),
            )
        };
        values.insert(wanted, value);
        stack.pop();
    }
    values[&(sort, position)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Malformed, first_value};
    use rustc_hash::FxHashSet;

    fn datatype(terms: &mut Terms, position: u32) -> Sort {
        terms.sorts.intern(SortKind::Datatype(position, [].into()))
    }

    #[test]
    fn values_are_counted_and_listed_without_repeats() {
        let (mut terms, none) = (Terms::new(), Domains::default());
        let [option, pair, tree] = [0, 1, 2].map(|position| datatype(&mut terms, position));
        let declared = terms.sorts.intern(SortKind::Declared(0, [].into()));
        let group = [
            (option, vec![vec![Sort::BOOL], vec![]]),
            (pair, vec![vec![option, declared]]),
            (tree, vec![vec![tree, tree], vec![option]]),
        ];
        terms.sorts.define(&group).unwrap();
        let two = Domains::from_iter([(declared, 2)]);
        for (sort, domains, expected) in
            [(option, &none, 3), (pair, &two, 6), (pair, &none, MANY), (tree, &two, MANY)]
        {
            assert_eq!(count_values(&terms.sorts, domains, sort), expected);
            let listed = expected.min(200) as u32;
            let values = FxHashSet::from_iter(
                (0..listed).map(|it| nth_value(&mut terms, domains, sort, it)),
            );
            assert_eq!(values.len(), listed as usize);
            assert_eq!(nth_value(&mut terms, domains, sort, 0), first_value(&mut terms, sort));
        }
    }

    #[test]
    fn streams_and_recursion_through_arrays_are_refused() {
        let mut terms = Terms::new();
        let [a, b] = [0, 1].map(|position| datatype(&mut terms, position));
        let array = terms.sorts.intern(SortKind::Array { index: Sort::INT, element: a });
        assert_eq!(
            terms.sorts.define(&[(a, vec![vec![b]]), (b, vec![vec![Sort::INT, a]])]),
            Err(Malformed::NoFiniteValue(a))
        );
        assert_eq!(
            terms.sorts.define(&[(a, vec![vec![], vec![b]]), (b, vec![vec![array]])]),
            Err(Malformed::RecursiveArray(a))
        );
        assert_eq!(
            terms.sorts.define(&[(a, vec![vec![], vec![a]]), (b, vec![vec![array]])]),
            Ok(())
        );
    }
}
