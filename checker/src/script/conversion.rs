//! The one conversion of the language: an Int term gets `to_real` where a Real is expected.

use crate::base::{Result, ensure};
use crate::term::{INT, Op, REAL, Sort, Term, Terms};

/// Makes an Int term Real if that is the sort wanted. Any other term stays as it is.
#[inline]
pub(crate) fn convert(terms: &mut Terms, term: Term, wanted: Sort) -> Result<Term> {
    let widens = wanted == REAL && terms.sort(term) == INT;
    if widens { terms.apply(Op::ToReal, &[term]) } else { Ok(term) }
}

/// Converts the term, which must then have the sort wanted.
pub(crate) fn coerce(terms: &mut Terms, term: Term, wanted: Sort) -> Result<Term> {
    let term = convert(terms, term, wanted)?;
    demand(terms, term, wanted).map(|()| term)
}

#[inline]
pub(super) fn demand(terms: &Terms, term: Term, wanted: Sort) -> Result {
    let (found, show) = (terms.sort(term), |sort| terms.show(sort));
    ensure!(found == wanted, "expected a term of sort {}, not {}", show(wanted), show(found));
    Ok(())
}

/// Makes all Int arguments Real, if one of the others is.
pub(crate) fn unify(terms: &mut Terms, arguments: &mut [Term]) -> Result {
    if arguments.iter().any(|&argument| terms.sort(argument) == REAL) {
        for argument in arguments {
            *argument = convert(terms, *argument, REAL)?;
        }
    }
    Ok(())
}

/// Converts the arguments to the domain of a declared function, or else to each other, and applies `op`.
pub(crate) fn apply(terms: &mut Terms, op: Op, arguments: &mut [Term]) -> Result<Term> {
    if let Op::Apply(id) = op {
        for (place, argument) in arguments.iter_mut().enumerate() {
            if let Some(&wanted) = terms.declared.functions[id].domain.get(place) {
                *argument = convert(terms, *argument, wanted)?;
            }
        }
    } else {
        unify(terms, arguments)?;
    }
    terms.apply(op, arguments)
}
