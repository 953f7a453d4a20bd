//! The signatures of the operators on numbers, and the numerals among their applications.

use crate::base::{Number, Result};
use crate::term::{BOOL, INT, Op, REAL, Sort, Term, Terms};
use beleg_proof_format::Integer;

pub(crate) fn is_numeric(sort: Sort) -> bool {
    sort == INT || sort == REAL
}

/// The Real numeral of a term record.
pub(crate) fn fraction(terms: &mut Terms, above: &Integer, below: &Integer) -> Result<Term> {
    let above = terms.budget.afford(above.into())?;
    let below = terms.budget.afford(below.into())?;
    let scale = below.reciprocal().filter(|scale| !scale.is_negative());
    terms.numeral(&above * &scale.ok_or("the denominator is not positive")?, REAL)
}

pub(crate) fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let Some(sort) = signature(terms, op, arguments) else { return Ok(None) };
    match fold(terms, op, arguments)? {
        Some(value) => terms.numeral(value, sort).map(Some),
        None => terms.intern(op, arguments, sort).map(Some),
    }
}

fn signature(terms: &Terms, op: Op, arguments: &[Term]) -> Option<Sort> {
    let sort = terms.sort(*arguments.first()?);
    if !is_numeric(sort) || !terms.all_have_sort(arguments, sort) {
        return None;
    }
    match (op, arguments.len(), sort) {
        (Op::Add | Op::Subtract | Op::Multiply, _, _) | (Op::Abs, 1, _) => Some(sort),
        (Op::LessEqual, 2, _) | (Op::IsInt, 1, REAL) => Some(BOOL),
        (Op::Divide, 2, REAL) | (Op::ToReal, 1, INT) => Some(REAL),
        (Op::Div | Op::Mod, 2, INT) | (Op::ToInt, 1, REAL) => Some(INT),
        _ => None,
    }
}

/// The value, if this is how a negative, fractional or converted numeral is spelled.
fn fold(terms: &Terms, op: Op, arguments: &[Term]) -> Result<Option<Number>> {
    match (op, arguments) {
        (Op::Subtract, &[a]) => Ok(terms.as_numeral(a).map(|value| -value)),
        (Op::ToReal, &[a]) => Ok(terms.as_numeral(a).cloned()),
        (Op::Divide, &[a, b]) => {
            let (dividend, divisor) = (terms.as_numeral(a), terms.as_numeral(b));
            // Reducing the quotient may take longer than its size shows.
            for numeral in [dividend, divisor].into_iter().flatten() {
                terms.budget.spend(numeral.cost()?)?;
            }
            Ok(dividend.and_then(|dividend| Some(dividend * &divisor?.reciprocal()?)))
        }
        _ => Ok(None),
    }
}
