//! The meaning of the operators on bit-vectors, whose values are natural numbers.

use super::Value;
use crate::terms::{Term, Terms, wrap};
use beleg_proof_format::BitVector::{self, *};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The value of `term`, which applies `op` to arguments with the values `of`. `bits` has none.
pub(super) fn evaluate(op: BitVector, term: Term, of: &[Value], terms: &Terms) -> Option<Value> {
    let number = |it: &Value| if let Value::Number(it) = it { Some(it.whole()) } else { None };
    let values: Vec<BigInt> = of.iter().map(number).collect::<Option<_>>()?;
    let widths = terms.arguments(term).iter().map(|&argument| terms.width(argument));
    let width = widths.clone().next()?;
    let signed = |a: &BigInt| a - (a >> (width - 1) << width);
    let distance = |b: &BigInt| b.to_u32().map_or(width, |b| b.min(width));
    let result = match (op, &values[..]) {
        (Bit(position), [a]) => return Some(Value::Bool(a.bit(position.into()))),
        (LessEqual, [a, b]) => return Some(Value::Bool(a <= b)),
        (SignedLessEqual, [a, b]) => return Some(Value::Bool(signed(a) <= signed(b))),
        (Concat, _) => widths.zip(&values).fold(BigInt::ZERO, |high, (by, low)| (high << by) + low),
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
    Some(Value::Number(wrap(result, terms.width(term)).into()))
}
