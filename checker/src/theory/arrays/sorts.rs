//! The signatures of the operators on arrays.

use crate::base::error::Result;
use crate::term::{KIND, Op, Sort, Term, Terms};

/// The index sort and the element sort, if the sort is one of arrays.
pub(super) fn as_array(sort: Sort, terms: &Terms) -> Option<(Sort, Sort)> {
    match terms.view(sort) {
        (Op::ArraySort, &[index, element]) => Some((index, element)),
        _ => None,
    }
}

pub(crate) fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let sort = match (op, arguments) {
        (Op::ArraySort, [_, _]) => Some(KIND),
        (Op::ArraySort, _) => None,
        (Op::ConstArray(index), &[element]) => {
            Some(terms.intern(Op::ArraySort, &[index, terms.sort(element)], KIND)?)
        }
        _ => access_signature(terms, op, arguments),
    };
    sort.map(|sort| terms.intern(op, arguments, sort)).transpose()
}

/// For the operators whose first argument is an array.
fn access_signature(terms: &Terms, op: Op, arguments: &[Term]) -> Option<Sort> {
    let array = terms.sort(*arguments.first()?);
    let (index, element) = as_array(array, terms)?;
    match op {
        Op::Select => terms.have_sorts(arguments, &[array, index]).then_some(element),
        Op::Store => terms.have_sorts(arguments, &[array, index, element]).then_some(array),
        Op::Diff => terms.have_sorts(arguments, &[array, array]).then_some(index),
        _ => None,
    }
}
