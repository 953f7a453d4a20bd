//! The signatures of the operators on arrays.

use crate::base::Result;
use crate::term::{KIND, Op, Sort, Term, Terms};

/// The index sort and the element sort, if the sort is one of arrays.
pub(super) fn as_array(sort: Sort, terms: &Terms) -> Option<(Sort, Sort)> {
    match terms.view(sort) {
        (Op::ArraySort, &[index, element]) => Some((index, element)),
        _ => None,
    }
}

pub(crate) fn signature(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Sort>> {
    let Some(&first) = arguments.first() else { return Ok(None) };
    let sort = terms.sort(first);
    let having = |sorts: &[Sort], result| terms.have_sorts(arguments, sorts).then_some(result);
    Ok(match op {
        Op::ArraySort => having(&[KIND, KIND], KIND),
        Op::ConstArray(index) if arguments.len() == 1 => {
            Some(terms.apply(Op::ArraySort, &[index, sort])?)
        }
        _ => as_array(sort, terms).and_then(|(index, element)| match op {
            Op::Select => having(&[sort, index], element),
            Op::Store => having(&[sort, index, element], sort),
            Op::Diff => having(&[sort, sort], index),
            _ => None,
        }),
    })
}
