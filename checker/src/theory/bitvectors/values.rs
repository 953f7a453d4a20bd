//! The meaning of the operators on words, whose values are natural numbers.

use super::sorts::{width, wrap};
use crate::term::{Op, Term, Terms};
use crate::theory::values::{Outcome, Value};
use beleg_proof_format::BitVector::{self, *};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// `bits` and the gates have no value.
pub(crate) fn evaluate(term: Term, arguments: &[Value], terms: &Terms) -> Outcome {
    terms.budget.spend(width(term, terms) as usize / 128)?;
    let value = match (terms.op(term), arguments) {
        (Op::BitVector(op), _) => compute(op, term, arguments, terms),
        (Op::ToNatural, [word]) => Some(word.clone()),
        (Op::ToWord(w), [Value::Number(x)]) => Some(Value::Number(wrap(x.whole(), w).into())),
        _ => None,
    };
    Ok(value)
}

fn compute(op: BitVector, term: Term, arguments: &[Value], terms: &Terms) -> Option<Value> {
    let words = arguments.iter().map(|argument| Some(argument.as_number()?.whole()));
    let words: Vec<BigInt> = words.collect::<Option<_>>()?;
    let widths = terms.arguments(term).iter().map(|&argument| width(argument, terms));
    let first_width = widths.clone().next()?;
    let signed = |a: &BigInt| a - (a >> (first_width - 1) << first_width);
    let distance = |b: &BigInt| b.to_u32().map_or(first_width, |b| b.min(first_width));
    let result = match (op, &words[..]) {
        (Bit(position), [a]) => return Some(Value::Bool(a.bit(position.into()))),
        (LessEqual, [a, b]) => return Some(Value::Bool(a <= b)),
        (SignedLessEqual, [a, b]) => return Some(Value::Bool(signed(a) <= signed(b))),
        (Concat, _) => widths.zip(&words).fold(BigInt::ZERO, |high, (by, low)| (high << by) + low),
        (Extract(_, low), [a]) => a >> low,
        (Not, [a]) => !a,
        (And, [a, b]) => a & b,
        (Or, [a, b]) => a | b,
        (Xor, [a, b]) => a ^ b,
        (Add, [a, b]) => a + b,
        (Subtract, [a, b]) => a - b,
        (Multiply, [a, b]) => a * b,
        (Divide, [a, b]) => a.checked_div(b).unwrap_or_else(|| BigInt::from(-1)),
        (Remainder, [a, b]) => a - a.checked_div(b).unwrap_or_default() * b,
        (ShiftLeft, [a, b]) => a << distance(b),
        (ShiftRight, [a, b]) => a >> distance(b),
        (SignedShiftRight, [a, b]) => signed(a) >> distance(b),
        _ => return None,
    };
    Some(Value::Number(wrap(result, width(term, terms)).into()))
}
