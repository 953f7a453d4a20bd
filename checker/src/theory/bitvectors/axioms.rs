//! The laws of division and of shifts. Their circuits imply them, but at a wide sort no proof could show that.

use super::derived::Words;
use super::sorts::width;
use crate::base::error::{Result, reject};
use crate::term::{Op, Term, Terms};
use beleg_proof_format::BitVector::*;

/// The quotient `q` and the remainder `r` of `a` by `b`. As natural numbers `a = q * b + r`, so neither the product
/// nor the sum wraps around. `r < b` and `q <= a` unless `b` is zero, and then `q` is all ones.
pub(crate) fn division(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    let mut words = Words { width: width(a, terms), terms };
    let (zero, ones) = (words.numeral(0)?, words.numeral(-1)?);
    let (q, r) = (words.basic(Divide, a, b)?, words.basic(Remainder, a, b)?);
    let (product, greatest) = (words.basic(Multiply, q, b)?, words.basic(Divide, ones, b)?);
    let (rest, is_by_zero) = (words.basic(Subtract, a, product)?, words.terms.equal(b, zero)?);
    let (is_ones, is_at_most_a) = (words.terms.equal(q, ones)?, words.basic(LessEqual, q, a)?);
    let (is_zero, fits) = (words.terms.equal(q, zero)?, words.basic(LessEqual, b, a)?);
    let is_reduced = words.below(r, b)?;
    let laws = [
        words.terms.equal(r, rest)?,
        words.basic(LessEqual, q, greatest)?,
        words.basic(LessEqual, r, a)?,
        words.terms.equal(is_reduced, !is_by_zero)?,
        words.ite(is_by_zero, is_ones, is_at_most_a)?,
        words.terms.equal(is_zero, !fits)?,
    ];
    terms.and(&laws)
}

/// `(= (bvshl a k) (bvmul a (bvshl 1 k)))`: both are `a * 2^k`.
pub(crate) fn shift(terms: &mut Terms, a: Term, k: Term) -> Result<Term> {
    let mut words = Words { width: width(a, terms), terms };
    let power = words.numeral(1).and_then(|one| words.basic(ShiftLeft, one, k))?;
    let (shifted, product) = (words.basic(ShiftLeft, a, k)?, words.basic(Multiply, a, power)?);
    terms.equal(shifted, product)
}

/// A shift of `a` by `j`, and then alike by `k`, is one by their sum. If that wraps around it is over the width, and so
/// shifts out as much as all ones do.
pub(crate) fn two_shifts(terms: &mut Terms, first: Term, k: Term) -> Result<Term> {
    let (op, a, j) = match terms.view(first) {
        (Op::BitVector(op @ (ShiftLeft | ShiftRight | SignedShiftRight)), &[a, j]) => (op, a, j),
        _ => reject!("{} is not a shift", terms.show(first)),
    };
    let mut words = Words { width: width(a, terms), terms };
    let (wraps, ones, sum) = (words.uaddo(j, k)?, words.numeral(-1)?, words.basic(Add, j, k)?);
    let distance = words.ite(wraps, ones, sum)?;
    let (twice, once) = (words.basic(op, first, k)?, words.basic(op, a, distance)?);
    terms.equal(twice, once)
}
