//! The definitions in SMT-LIB's theories of numbers. None speaks of division by zero.
//!
//! Building a formula checks the sorts of its terms.

use super::reading::{at_most, below};
use crate::base::error::Result;
use crate::base::number::Number;
use crate::term::{INT, Op, REAL, Term, Terms};

/// `(or (= b 0) (and (= a (+ (* b (div a b)) (mod a b))) (<= 0 (mod a b)) (< (mod a b) (abs b))))`
pub(crate) fn div_mod(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    let zero = terms.numeral(Number::ZERO, INT)?;
    let quotient = terms.apply(Op::Div, &[a, b])?;
    let remainder = terms.apply(Op::Mod, &[a, b])?;
    let multiple = terms.apply(Op::Multiply, &[b, quotient])?;
    let sum = terms.apply(Op::Add, &[multiple, remainder])?;
    let magnitude = terms.apply(Op::Abs, &[b])?;
    let definition = [
        terms.equal(a, sum)?,
        at_most(terms, zero, remainder)?,
        below(terms, remainder, magnitude)?,
    ];
    let cases = [terms.equal(b, zero)?, terms.and(&definition)?];
    terms.or(&cases)
}

/// `(or (= b 0.0) (= a (* b (/ a b))))`
pub(crate) fn divide(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    let zero = terms.numeral(Number::ZERO, REAL)?;
    let quotient = terms.apply(Op::Divide, &[a, b])?;
    let product = terms.apply(Op::Multiply, &[b, quotient])?;
    let cases = [terms.equal(b, zero)?, terms.equal(a, product)?];
    terms.or(&cases)
}

/// `(= (abs a) (ite (<= (- a) a) a (- a)))`
pub(crate) fn abs(terms: &mut Terms, a: Term) -> Result<Term> {
    let magnitude = terms.apply(Op::Abs, &[a])?;
    let opposite = terms.apply(Op::Subtract, &[a])?;
    let is_greater = at_most(terms, opposite, a)?;
    let greater = terms.apply(Op::Ite, &[is_greater, a, opposite])?;
    terms.equal(magnitude, greater)
}

/// `(and (<= (to_real (to_int a)) a) (< a (+ (to_real (to_int a)) 1.0)))`
pub(crate) fn to_int(terms: &mut Terms, a: Term) -> Result<Term> {
    let floor = floor(terms, a)?;
    let one = terms.numeral(Number::ONE, REAL)?;
    let next = terms.apply(Op::Add, &[floor, one])?;
    let bounds = [at_most(terms, floor, a)?, below(terms, a, next)?];
    terms.and(&bounds)
}

/// `(= (is_int a) (= (to_real (to_int a)) a))`
pub(crate) fn is_int(terms: &mut Terms, a: Term) -> Result<Term> {
    let is_int = terms.apply(Op::IsInt, &[a])?;
    let floor = floor(terms, a)?;
    let is_floor = terms.equal(floor, a)?;
    terms.equal(is_int, is_floor)
}

/// `(and (or (< a 0) (< b 0) (<= 0 (* a b))) (or (<= a 0) (<= b 0) (< 0 (* a b))))`
pub(crate) fn product_sign(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    let product = terms.apply(Op::Multiply, &[a, b])?;
    let zero = terms.numeral(Number::ZERO, terms.sort(product))?;
    let weak = [below(terms, a, zero)?, below(terms, b, zero)?, at_most(terms, zero, product)?];
    let strict = [at_most(terms, a, zero)?, at_most(terms, b, zero)?, below(terms, zero, product)?];
    let laws = [terms.or(&weak)?, terms.or(&strict)?];
    terms.and(&laws)
}

fn floor(terms: &mut Terms, a: Term) -> Result<Term> {
    let whole = terms.apply(Op::ToInt, &[a])?;
    terms.apply(Op::ToReal, &[whole])
}
