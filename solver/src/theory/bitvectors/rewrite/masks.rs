//! Masks that one condition sets or clears whole, as hardware descriptions write a choice between words.
//!
//! Such a mask is an `ite` between numerals, and bitwise operators are pushed into it. So
//! `(d & m) | (e & ~m)` becomes an `ite` between `d` and `e`.

use super::{by_bits, slices};
use crate::base::number::Int;
use crate::proof::Context;
use crate::simplify::{Rewrite, ite};
use crate::term::{BitVector, Op, Term, Terms};

pub(super) fn simplify(cx: &mut Context, term: Term, op: BitVector) -> Option<Rewrite> {
    let (width, terms) = (cx.terms.width(term), &mut *cx.terms);
    match (op, terms.args(term)) {
        (BitVector::Concat, parts @ &[bit, _, ..]) => {
            let is_mask = parts.len() == width as usize && parts.iter().all(|&part| part == bit);
            let condition = is_mask.then(|| slices::bit(terms, bit, 0))?;
            let [set, clear] = [-1, 0].map(|value| terms.word(&Int::from(value as i64), width));
            let result = terms.app(Op::Ite, &[condition, set, clear]);
            by_bits(cx, term, result)
        }
        (BitVector::Not | BitVector::And | BitVector::Or, args) => {
            let is_partner = |&other: &Term, masked: Term| {
                other != masked
                    && terms.op(other) == Op::Ite
                    && terms.args(other)[0] == terms.args(masked)[0]
            };
            let is_liftable = |&arg: &Term| match uniform_branches(terms, arg) {
                2 => true,
                1 => args
                    .iter()
                    .any(|other| is_partner(other, arg) && uniform_branches(terms, *other) > 0),
                _ => false,
            };
            let position = args.iter().position(is_liftable)?;
            Some(ite::lift(cx, term, position))
        }
        _ => None,
    }
}

/// For an `ite`: how many of its branches are all zeros or all ones.
fn uniform_branches(terms: &Terms, word: Term) -> usize {
    let is_uniform =
        |value: Int| (1..terms.width(word)).all(|position| value.bit(position) == value.bit(0));
    let branches = if terms.op(word) == Op::Ite { &terms.args(word)[1..] } else { &[] };
    branches.iter().filter(|&&branch| terms.as_word(branch).is_some_and(is_uniform)).count()
}
