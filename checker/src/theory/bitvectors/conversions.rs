//! Between words and integers. Here `|a|` is `(ubv_to_int a)`, the value of `a` as a natural number.

use super::sorts::width;
use crate::base::error::{Result, reject};
use crate::script::Meaning;
use crate::term::{INT, Op, Term, Terms};
use beleg_proof_format::BitVector::*;
use num_bigint::BigInt;

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    match name {
        b"ubv_to_int" | b"bv2nat" | b"bv2int" => Some(Meaning::Operator(Op::ToNatural)),
        b"sbv_to_int" => Some(Meaning::Builtin(|t, call| signed(t, call.exactly::<1>()?[0]))),
        _ => None,
    }
}

/// `(and (<= 0 |a|) (< |a| 2^w))`
pub(crate) fn range(terms: &mut Terms, a: Term) -> Result<Term> {
    let (value, size) = (natural(terms, a)?, power(terms, width(a, terms))?);
    let zero = terms.numeral(BigInt::ZERO.into(), INT)?;
    let is_below = !terms.apply(Op::LessEqual, &[size, value])?;
    let bounds = [terms.apply(Op::LessEqual, &[zero, value])?, is_below];
    terms.and(&bounds)
}

/// `(= p q)`, where `p` is the atom with no sign, and `q` is the same comparison of the words' values.
pub(crate) fn comparison(terms: &mut Terms, atom: Term) -> Result<Term> {
    let (op, is_signed) = match terms.op(atom) {
        Op::Equal => (Op::Equal, false),
        Op::BitVector(op @ (LessEqual | SignedLessEqual)) => (Op::LessEqual, op != LessEqual),
        _ => reject!("{} does not compare bit-vectors", terms.show(atom)),
    };
    let (value, words) = (if is_signed { signed } else { natural }, terms.arguments(atom).to_vec());
    let sides = [value(terms, words[0])?, value(terms, words[1])?];
    let image = terms.apply(op, &sides)?;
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

/// `(ite (<= 2^(w-1) |a|) (- |a| 2^w) |a|)`
fn signed(terms: &mut Terms, a: Term) -> Result<Term> {
    let (value, width) = (natural(terms, a)?, width(a, terms));
    let (half, size) = (power(terms, width - 1)?, power(terms, width)?);
    let is_negative = terms.apply(Op::LessEqual, &[half, value])?;
    let wrapped = terms.apply(Op::Subtract, &[value, size])?;
    terms.apply(Op::Ite, &[is_negative, wrapped, value])
}

fn power(terms: &mut Terms, exponent: u32) -> Result<Term> {
    terms.numeral((BigInt::from(1) << exponent).into(), INT)
}
