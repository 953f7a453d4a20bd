//! Between words and integers. Here `|a|` is `(ubv_to_int a)`, the value of `a` as a natural number.

use super::sorts::width;
use crate::base::{Result, reject};
use crate::script::Meaning;
use crate::term::{INT, Op, Term, Terms};
use crate::theory::schema;
use beleg_proof_format::BitVector::*;
use num_bigint::BigInt;

pub(crate) const SCHEMAS: &str = "
    (define (sbv_to_int a)
        (let value (ubv_to_int a))
        (ite (<= (pow2 (- (width a) 1)) value) (- value (pow2 (width a))) value))
    (define (WordRange a) (and (<= 0 (ubv_to_int a)) (< (ubv_to_int a) (pow2 (width a)))))";

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    match name {
        b"ubv_to_int" | b"bv2nat" | b"bv2int" => Some(Meaning::Operator(Op::ToNatural)),
        b"sbv_to_int" => Some(schema::meaning("sbv_to_int")),
        _ => None,
    }
}

/// `(= p q)`, where `p` is the atom with no sign, and `q` is the same comparison of the words' values.
pub(crate) fn comparison(terms: &mut Terms, atom: Term) -> Result<Term> {
    let (op, value, words) = match terms.view(atom) {
        (Op::Equal, &[a, b]) => (Op::Equal, "ubv_to_int", [a, b]),
        (Op::BitVector(LessEqual), &[a, b]) => (Op::LessEqual, "ubv_to_int", [a, b]),
        (Op::BitVector(SignedLessEqual), &[a, b]) => (Op::LessEqual, "sbv_to_int", [a, b]),
        _ => reject!("{} does not compare bit-vectors", terms.show(atom)),
    };
    let [left, right] = words.map(|word| schema::instantiate(value, &[word], terms));
    let image = terms.apply(op, &[left?, right?])?;
    terms.equal(atom.positive(), image)
}

/// `(= |word| e)`, where `e` works out the word's operator on the values of its arguments.
pub(crate) fn operation(terms: &mut Terms, word: Term) -> Result<Term> {
    let (value, size) = (natural(terms, word)?, power(terms, width(word, terms))?);
    let one = power(terms, 0)?;
    let (op, arguments) = (terms.op(word), terms.arguments(word).to_vec());
    let convert = |&it: &Term| if width(it, terms) > 0 { natural(terms, it) } else { Ok(it) };
    let mut values = arguments.iter().map(convert).collect::<Result<Vec<_>>>()?;
    let exact = match (op, &mut values[..]) {
        (Op::ToWord(_), &mut [x]) => x,
        (Op::Ite, values) => terms.apply(Op::Ite, values)?,
        (Op::BitVector(Add), values) => terms.apply(Op::Add, values)?,
        (Op::BitVector(Subtract), values) => terms.apply(Op::Subtract, values)?,
        (Op::BitVector(Multiply), values) => terms.apply(Op::Multiply, values)?,
        (Op::BitVector(Not), &mut [a]) => terms.apply(Op::Subtract, &[size, one, a])?,
        (Op::BitVector(Extract(_, low)), &mut [a]) => {
            power(terms, low.into()).and_then(|weight| terms.apply(Op::Div, &[a, weight]))?
        }
        (Op::BitVector(Concat), summands) => {
            let mut position = width(word, terms);
            for (summand, &part) in summands.iter_mut().zip(&arguments) {
                position -= width(part, terms);
                let weight = power(terms, position)?;
                *summand = terms.apply(Op::Multiply, &[weight, *summand])?;
            }
            terms.apply(Op::Add, summands)?
        }
        _ => reject!("no schema gives the value of {}", terms.show(word)),
    };
    let is_in_range = matches!(op, Op::Ite | Op::BitVector(Not | Concat));
    let image = if is_in_range { exact } else { terms.apply(Op::Mod, &[exact, size])? };
    terms.equal(value, image)
}

fn natural(terms: &mut Terms, word: Term) -> Result<Term> {
    terms.apply(Op::ToNatural, &[word])
}

fn power(terms: &mut Terms, exponent: u32) -> Result<Term> {
    terms.numeral((BigInt::from(1) << exponent).into(), INT)
}
