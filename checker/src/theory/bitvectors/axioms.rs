//! The laws of division and of shifts. Their circuits imply them, but at a wide sort no proof could show that.

use crate::base::{Result, reject};
use crate::term::{Op, Term, Terms};
use crate::theory::schema;
use beleg_proof_format::BitVector::{ShiftLeft, ShiftRight, SignedShiftRight};

pub(crate) const SCHEMAS: &str = "
    // As natural numbers `a = q * b + r`, so neither the product nor the sum wraps around.
    (define (WordDivision a b)
        (let q (bvudiv a b))
        (let r (bvurem a b))
        (and (= r (bvsub a (bvmul q b))) (bvule q (bvudiv -1 b)) (bvule r a)
            (= (bvult r b) (not (= b 0)))
            (ite (= b 0) (= q -1) (bvule q a))
            (= (= q 0) (bvult a b))))

    // Both sides are `a * 2^k`.
    (define (WordShift a k) (= (bvshl a k) (bvmul a (bvshl 1 k))))

    (define (saturated-sum j k) (ite (bvuaddo j k) -1 (bvadd j k)))";

/// A shift of `a` by `j`, and then alike by `k`, is one by their sum. If that wraps around it is over the width, and so
/// shifts out as much as all ones do.
pub(crate) fn two_shifts(terms: &mut Terms, first: Term, k: Term) -> Result<Term> {
    let (op @ Op::BitVector(ShiftLeft | ShiftRight | SignedShiftRight), &[a, j]) =
        terms.view(first)
    else {
        reject!("{} is not a shift", terms.show(first));
    };
    let distance = schema::instantiate("saturated-sum", &[j, k], terms)?;
    let (twice, once) = (terms.apply(op, &[first, k])?, terms.apply(op, &[a, distance])?);
    terms.equal(twice, once)
}
