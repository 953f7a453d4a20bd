//! The meaning of the operators on numbers.

use crate::base::Number;
use crate::term::{Op, Terms};
use crate::theory::values::{Outcome, Value};

pub(crate) fn evaluate(op: Op, arguments: &[Value], terms: &Terms) -> Outcome {
    let [Value::Number(a), rest @ ..] = arguments else { return Ok(None) };
    let fold = |combine: fn(&Number, &Number) -> Number| {
        let mut others = rest.iter().filter_map(Value::as_number);
        others.try_fold(a.clone(), |total, b| terms.budget.afford(combine(&total, b)))
    };
    let number = match (op, rest) {
        (Op::LessEqual, [Value::Number(b)]) => return Ok(Some(Value::Bool(a <= b))),
        (Op::IsInt, []) => return Ok(Some(Value::Bool(a.is_integer()))),
        (Op::Add, _) => Some(fold(|a, b| a + b)?),
        (Op::Subtract, []) => Some(-a),
        (Op::Subtract, _) => Some(fold(|a, b| a - b)?),
        (Op::Multiply, _) => Some(fold(|a, b| a * b)?),
        (Op::Divide, [Value::Number(b)]) => divide(a, b),
        (Op::Div, [Value::Number(b)]) => div(a, b),
        (Op::Mod, [Value::Number(b)]) => div(a, b).map(|quotient| a - &(b * &quotient)),
        (Op::Abs, []) => Some(a.abs()),
        (Op::ToReal, []) => Some(a.clone()),
        (Op::ToInt, []) => Some(a.floor()),
        _ => return Ok(None),
    };
    Ok(number.map(Value::Number))
}

/// `None` if `b` is zero.
fn divide(a: &Number, b: &Number) -> Option<Number> {
    Some(a * &b.reciprocal()?)
}

/// The remainder is never negative: a negative divisor rounds the quotient up.
fn div(a: &Number, b: &Number) -> Option<Number> {
    let quotient = divide(a, &b.abs())?.floor();
    Some(if b.is_negative() { -&quotient } else { quotient })
}
