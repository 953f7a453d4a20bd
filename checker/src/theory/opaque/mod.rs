//! Strings, sequences and floating point, as sorts of no known size and symbols with no value.
//!
//! A function is told by its name and its sorts, and no rule knows more of it. So what is derived holds
//! whatever the functions mean, and a model that needs one is rejected.

pub(super) mod sorts;

use crate::base::error::Result;
use crate::term::{Op, Sort, Term, Terms};

/// A term of the sort `result`, or a sort if that is `KIND`.
pub(super) fn node(
    name: &[u8],
    arguments: &[Term],
    result: Sort,
    terms: &mut Terms,
) -> Result<Term> {
    terms.budget.spend(32 + name.len())?;
    let id = terms.declared.opaque.intern((name.to_vec(), result))?;
    terms.intern(Op::Opaque(id), arguments, result)
}

/// Only the reader checks signatures. With other arguments a name is another function, which no problem has.
pub(super) fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let Op::Opaque(id) = op else { return Ok(None) };
    terms.intern(op, arguments, terms.declared.opaque[id].1).map(Some)
}
