//! The definition of a predicate as a C expression. A word is spelt as its unsigned value.

use super::Theory;
use super::text::Text;
use crate::execute::{Meaning, Parameter};
use crate::program::{Designator, Integer, Type};
use beleg_solver::{BigInt, Definition, Op, Part, Value};

#[derive(Clone)]
enum Spelt<'a> {
    /// With its negation.
    Truth(Text, Text),
    Number(Text),
    /// With its width.
    Word(Text, u32),
    Array(&'a Parameter),
}

/// None if it is too long, or uses what C lacks.
pub(super) fn spell(
    definition: &Definition,
    parameters: &[Parameter],
    theory: Theory,
) -> Option<String> {
    let mut parts: Vec<Spelt> = Vec::new();
    for part in definition.parts() {
        parts.push(match part {
            Part::Parameter(position) => match &parameters[*position] {
                array @ Parameter { meaning: Meaning::Column(..), .. } => Spelt::Array(array),
                Parameter { text, ty, .. } => scalar(text.clone(), *ty, theory)?,
            },
            Part::Value(Value::Bool(it)) => {
                Spelt::Truth(Text::number((*it).into())?, Text::number((!it).into())?)
            }
            Part::Value(Value::Int(value)) => Spelt::Number(number(value)?),
            Part::Value(Value::BitVec { width, value }) => Spelt::Word(number(value)?, *width),
            Part::Apply(op, arguments) => {
                apply(*op, &Vec::from_iter(arguments.iter().map(|&it| &parts[it])), theory)?
            }
            _ => return None,
        });
    }
    Some(parts.pop()?.text()?.code.clone())
}

fn number(value: &BigInt) -> Option<Text> {
    Text::number(i128::try_from(value).ok().filter(|&it| it != i128::MIN)?)
}

fn scalar<'a>(name: String, ty: Integer, theory: Theory) -> Option<Spelt<'a>> {
    let text = Text::name(name, ty);
    Some(match theory {
        _ if ty == Integer::TRUTH => Spelt::Truth(text.clone(), text.not()?),
        Theory::Integers => Spelt::Number(text),
        Theory::Words if ty.is_signed => {
            Spelt::Word(text.cast(Integer::unsigned(ty.bits)), ty.bits)
        }
        Theory::Words => Spelt::Word(text, ty.bits),
    })
}

impl Spelt<'_> {
    fn text(&self) -> Option<&Text> {
        match self {
            Spelt::Truth(text, _) | Spelt::Number(text) | Spelt::Word(text, _) => Some(text),
            Spelt::Array(_) => None,
        }
    }

    fn negation(&self) -> Option<Text> {
        if let Spelt::Truth(_, negation) = self { Some(negation.clone()) } else { None }
    }

    fn signed(&self) -> Option<Text> {
        let &Spelt::Word(ref text, width) = self else { return None };
        if matches!(width, 16 | 32 | 64) {
            return Some(text.cast(Integer::signed(width)));
        }
        let half = Text::number(power(width - 1)?)?;
        text.arithmetic("^", &half)?.arithmetic("-", &half)
    }
}

fn power(exponent: u32) -> Option<i128> {
    (exponent < 120).then(|| 1 << exponent)
}

fn apply<'a>(op: Op, arguments: &[&Spelt<'a>], theory: Theory) -> Option<Spelt<'a>> {
    if let (Op::Select, [Spelt::Array(array), index]) = (op, arguments) {
        return element(array, index.text()?, theory);
    }
    let texts = arguments.iter().map(|it| it.text().cloned()).collect::<Option<Vec<_>>>()?;
    let constant = || texts.last()?.bounds.as_point().filter(|&it| it > 0);
    Some(match (op, arguments, &texts[..]) {
        (Op::Not, [truth], [text]) => Spelt::Truth(truth.negation()?, text.clone()),
        (Op::And, ..) => {
            let negations = arguments.iter().map(|it| it.negation()).collect::<Option<Vec<_>>>()?;
            Spelt::Truth(Text::join(&texts, true)?, Text::join(&negations, false)?)
        }
        (Op::Equal, _, [a, b]) => comparison(a, ["==", "!=", "==", "!="], b)?,
        (Op::Distinct, _, [a, b]) => comparison(a, ["!=", "==", "!=", "=="], b)?,
        (Op::LessEqual | Op::BvUle, _, [a, b]) => comparison(a, AT_MOST, b)?,
        (Op::BvSle, [a, b], _) => comparison(&a.signed()?, AT_MOST, &b.signed()?)?,
        (Op::Ite, [_, then, _], [condition, a, b]) => match (then, condition.choose(a, b)?) {
            (Spelt::Word(_, width), text) => Spelt::Word(text, *width),
            (Spelt::Number(_), text) => Spelt::Number(text),
            (_, text) => Spelt::Truth(text.clone(), text.not()?),
        },
        (_, [Spelt::Word(..), ..], _) => word(op, arguments, &texts)?,
        (Op::Add, ..) => Spelt::Number(fold("+", &texts)?),
        (Op::Subtract, _, [a]) => Spelt::Number(Text::number(0)?.arithmetic("-", a)?),
        (Op::Subtract, ..) => Spelt::Number(fold("-", &texts)?),
        (Op::Multiply, ..) => Spelt::Number(fold("*", &texts)?),
        (Op::Div, _, [a, _]) => Spelt::Number(a.divide(constant()?)?),
        (Op::Mod, _, [a, _]) => Spelt::Number(a.modulo(constant()?)?),
        _ => return None,
    })
}

const AT_MOST: [&str; 4] = ["<=", ">", ">=", "<"];

/// The operators are the relation and its negation, and then both with the sides swapped. A constant goes right.
fn comparison<'a>(a: &Text, operators: [&str; 4], b: &Text) -> Option<Spelt<'a>> {
    let (a, b, start) = if a.bounds.as_point().is_some() { (b, a, 2) } else { (a, b, 0) };
    Some(Spelt::Truth(a.compare(operators[start], b)?, a.compare(operators[start + 1], b)?))
}

fn fold(operator: &str, texts: &[Text]) -> Option<Text> {
    texts[1..].iter().try_fold(texts[0].clone(), |all, next| all.arithmetic(operator, next))
}

fn word<'a>(op: Op, arguments: &[&Spelt], texts: &[Text]) -> Option<Spelt<'a>> {
    let &Spelt::Word(ref first, mut width) = arguments[0] else { return None };
    let constant = texts.last()?.bounds.as_point();
    let shift = || power(u32::try_from(constant?).ok()?);
    let value = match op {
        Op::BvAdd => fold("+", texts)?,
        Op::BvSub => fold("-", texts)?,
        Op::BvMul => fold("*", texts)?,
        Op::BvAnd => fold("&", texts)?,
        Op::BvOr => fold("|", texts)?,
        Op::BvXor => fold("^", texts)?,
        Op::BvNot => first.arithmetic("^", &Text::number(power(width)? - 1)?)?,
        Op::BvUdiv => first.divide(constant.filter(|&it| it > 0)?)?,
        Op::BvUrem => first.modulo(constant.filter(|&it| it > 0)?)?,
        Op::BvShl => first.arithmetic("*", &Text::number(shift()?)?)?,
        Op::BvLshr => first.divide(shift()?)?,
        Op::BvAshr => arguments[0].signed()?.divide(shift()?)?,
        Op::Extract { high, low } => {
            width = high - low + 1;
            first.divide(power(low)?)?
        }
        Op::Concat => arguments[1..].iter().try_fold(first.clone(), |high, next| {
            let &Spelt::Word(ref low, more) = *next else { return None };
            width += more;
            match high.bounds.as_point() {
                Some(0) => Some(low.clone()),
                _ => high.arithmetic("*", &Text::number(power(more)?)?)?.arithmetic("+", low),
            }
        })?,
        _ => return None,
    };
    Some(Spelt::Word(value.modulo(power(width)?)?, width))
}

/// A column is indexed by cell, so the subscripts are worked out from that.
fn element<'a>(array: &Parameter, cell: &Text, theory: Theory) -> Option<Spelt<'a>> {
    let Meaning::Column(whole, first) = &array.meaning else { return None };
    let mut rest = match first {
        0 => cell.clone(),
        _ => cell.arithmetic("-", &Text::number((*first).into())?)?,
    };
    let mut name = array.text.clone();
    for part in Type::parts_at(whole, (*first).into()) {
        let Designator::Index(_) = part.designator else {
            name += &part.designator.to_string();
            continue;
        };
        let stride = part.ty.size().cells.into();
        name += &format!("[{}]", rest.divide(stride)?.code);
        rest = rest.modulo(stride)?;
    }
    scalar(name, array.ty, theory)
}
