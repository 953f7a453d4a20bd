//! The derived operators on words, as terms over the basic ones.

use super::sorts::{numeral, position, width};
use crate::base::{Result, ensure};
use crate::term::{Term, Terms};
use beleg_proof_format::BitVector::{Concat, Extract};
use beleg_proof_format::WIDTH_LIMIT;

/// A problem can write those whose names start with `bv`.
pub(crate) const SCHEMAS: &str = "
    (define (bvneg a) (bvsub 0 a))
    (define (bvnand a b) (bvnot (bvand a b)))
    (define (bvnor a b) (bvnot (bvor a b)))
    (define (bvxnor a b) (bvnot (bvxor a b)))
    (define (bvcomp a b) (ite (= a b) (word 1 1) 0))

    (define (bvuge a b) (bvule b a))
    (define (bvult a b) (not (bvule b a)))
    (define (bvugt a b) (not (bvule a b)))
    (define (bvsge a b) (bvsle b a))
    (define (bvslt a b) (not (bvsle b a)))
    (define (bvsgt a b) (not (bvsle a b)))

    (define (sign a) (bit (- (width a) 1) a))
    (define (same-sign a b) (= (sign a) (sign b)))
    (define (negated-if condition a) (ite condition (bvneg a) a))
    (define (magnitude a) (negated-if (sign a) a))

    (define (bvsdiv a b)
        (let quotient (bvudiv (magnitude a) (magnitude b)))
        (ite (same-sign a b) quotient (bvneg quotient)))
    (define (bvsrem a b) (negated-if (sign a) (bvurem (magnitude a) (magnitude b))))
    (define (bvsmod a b)
        (let remainder (bvsrem a b))
        (ite (or (= remainder 0) (same-sign a b)) remainder (bvadd remainder b)))

    // The tests for overflow. Only the least signed word has no opposite.
    (define (bvnego a) (= a (pow2 (- (width a) 1))))
    (define (bvuaddo a b) (bvult (bvadd a b) a))
    (define (bvusubo a b) (bvult a b))
    (define (bvsaddo a b) (and (same-sign a b) (not (same-sign a (bvadd a b)))))
    (define (bvssubo a b) (and (not (same-sign a b)) (not (same-sign a (bvsub a b)))))
    (define (bvsdivo a b) (and (bvnego a) (= b (bvnot (word 0 (width b))))))

    // The product in twice the width is not the extended product.
    (define (double a) (zero_extend (width a) a))
    (define (signed-double a) (sign_extend (width a) a))
    (define (bvumulo a b) (not (= (bvmul (double a) (double b)) (double (bvmul a b)))))
    (define (bvsmulo a b)
        (not (= (bvmul (signed-double a) (signed-double b)) (signed-double (bvmul a b)))))";

pub(super) fn repeat(terms: &mut Terms, a: Term, count: u32) -> Result<Term> {
    terms.apply(Concat.into(), &copies(a, count)?)
}

/// Puts so many copies of the top bit before `a`, or so many zeros.
pub(crate) fn extend(terms: &mut Terms, a: Term, count: u32, is_signed: bool) -> Result<Term> {
    let top = width(a, terms).saturating_sub(1);
    let filling = match is_signed {
        _ if count == 0 => return Ok(a),
        true => copies(extract(terms, a, top, top)?, count)?,
        false => vec![numeral(terms, 0, count)?],
    };
    terms.apply(Concat.into(), &[filling, vec![a]].concat())
}

pub(super) fn rotate(terms: &mut Terms, a: Term, count: u32, is_left: bool) -> Result<Term> {
    let width = width(a, terms);
    let border = if is_left { width - count % width } else { count } % width;
    if border == 0 {
        return Ok(a);
    }
    let parts = [extract(terms, a, border - 1, 0)?, extract(terms, a, width - 1, border)?];
    terms.apply(Concat.into(), &parts)
}

pub(crate) fn extract(terms: &mut Terms, a: Term, high: u32, low: u32) -> Result<Term> {
    terms.apply(Extract(position(high)?, position(low)?).into(), &[a])
}

fn copies(word: Term, count: u32) -> Result<Vec<Term>> {
    ensure!(count <= WIDTH_LIMIT, "a bit-vector has at most {WIDTH_LIMIT} bits");
    Ok(vec![word; count as usize])
}
