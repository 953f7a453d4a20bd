//! The axioms of arrays. Building a formula checks the sorts of its terms.

use crate::base::{Result, reject};
use crate::term::{Op, Term, Terms};

/// The others are so frequent that they are built directly.
pub(crate) const SCHEMAS: &str = "
    // Any model extends to `diff`: let it pick an index where two arrays differ.
    (define (Extensionality a b) (or (= a b) (not (= (select a (diff a b)) (select b (diff a b))))))";

/// `(= (select (store a i v) i) v)`
pub(crate) fn read_written(terms: &mut Terms, [a, i, v]: [Term; 3]) -> Result<Term> {
    let written = terms.apply(Op::Store, &[a, i, v])?;
    let read = terms.apply(Op::Select, &[written, i])?;
    terms.equal(read, v)
}

/// `(or (= i j) (= (select (store a i v) j) (select a j)))`
pub(crate) fn read_other(terms: &mut Terms, [a, i, v, j]: [Term; 4]) -> Result<Term> {
    let written = terms.apply(Op::Store, &[a, i, v])?;
    let cases = [terms.equal(i, j)?, agree_at(terms, written, a, j)?];
    terms.or(&cases)
}

/// `(= (select ((as const (Array J V)) v) j) v)`
pub(crate) fn read_constant(terms: &mut Terms, v: Term, j: Term) -> Result<Term> {
    let constant = terms.apply(Op::ConstArray(terms.sort(j)), &[v])?;
    let read = terms.apply(Op::Select, &[constant, j])?;
    terms.equal(read, v)
}

/// `(= (select a j) (select b j))`, where `a` is `b` under `store`s at numerals other than the numeral `j`.
///
/// Numerals of one sort that differ have different values, so this is [`read_other`] for each `store`.
pub(crate) fn read_past(terms: &mut Terms, [a, b, j]: [Term; 3]) -> Result<Term> {
    let is_numeral = |term: Term| terms.as_numeral(term).is_some();
    let mut array = a;
    while array != b {
        terms.budget.spend(1)?;
        array = match terms.view(array) {
            (Op::Store, &[below, i, _]) if i != j && is_numeral(i) && is_numeral(j) => below,
            _ => reject!("a read at {} does not pass {}", terms.show(j), terms.show(array)),
        };
    }
    agree_at(terms, a, b, j)
}

fn agree_at(terms: &mut Terms, a: Term, b: Term, index: Term) -> Result<Term> {
    let left = terms.apply(Op::Select, &[a, index])?;
    let right = terms.apply(Op::Select, &[b, index])?;
    terms.equal(left, right)
}
