//! The definition of a predicate as a C expression. A word is spelt as its unsigned value.

use super::Theory;
use super::linear::Linear;
use super::text::Text;
use crate::execute::{Meaning, Parameter};
use crate::program::{Designator, Integer};
use beleg_solver::{BigInt, Definition, Op, Part, Value};

#[derive(Clone)]
enum Spelt<'a> {
    /// With its negation.
    Truth(Text, Text),
    /// That this is not positive.
    Bound(Linear),
    Number(Linear),
    /// With its width.
    Word(Text, u32),
    Array(&'a Parameter),
    /// An array that has this at every index.
    Filled(Text),
}

/// The conjunction of the parts at these positions. None if it is too long, or uses what C lacks.
pub(super) fn spell(
    definition: &Definition,
    conjuncts: &[usize],
    parameters: &[Parameter],
    theory: Theory,
) -> Option<String> {
    let mut parts: Vec<Option<Spelt>> = Vec::new();
    for part in definition.parts() {
        parts.push(spell_part(part, &parts, parameters, theory));
    }
    let conjuncts = conjuncts.iter().map(|&it| parts[it].as_ref()).collect::<Option<Vec<_>>>()?;
    Some(conjunction(&conjuncts)?.text()?.code)
}

fn spell_part<'a>(
    part: &Part,
    earlier: &[Option<Spelt<'a>>],
    parameters: &'a [Parameter],
    theory: Theory,
) -> Option<Spelt<'a>> {
    match part {
        Part::Parameter(position) => match &parameters[*position] {
            array @ Parameter { meaning: Meaning::Column(..), .. } => Some(Spelt::Array(array)),
            Parameter { text, ty, .. } => scalar(text.clone(), *ty, theory),
        },
        Part::Value(Value::Bool(it)) => {
            Some(Spelt::Truth(Text::number((*it).into())?, Text::number((!it).into())?))
        }
        Part::Value(Value::Int(value)) => Some(Spelt::Number(Linear::constant(number(value)?))),
        Part::Value(Value::BitVec { width, value }) => {
            Some(Spelt::Word(Text::number(number(value)?)?, *width))
        }
        Part::Apply(op, arguments) => apply(
            *op,
            &arguments.iter().map(|&it| earlier[it].as_ref()).collect::<Option<Vec<_>>>()?,
            theory,
        ),
        _ => None,
    }
}

fn number(value: &BigInt) -> Option<i128> {
    i128::try_from(value).ok().filter(|&it| it != i128::MIN)
}

fn scalar<'a>(name: String, ty: Integer, theory: Theory) -> Option<Spelt<'a>> {
    let text = Text::name(name, ty);
    Some(match theory {
        _ if ty == Integer::TRUTH => Spelt::Truth(text.clone(), text.not()?),
        Theory::Integers => Spelt::Number(text.into()),
        Theory::Words if ty.is_signed => {
            Spelt::Word(text.cast(Integer::unsigned(ty.bits)), ty.bits)
        }
        Theory::Words => Spelt::Word(text, ty.bits),
    })
}

impl<'a> Spelt<'a> {
    fn text(&self) -> Option<Text> {
        match self {
            Spelt::Truth(text, _) | Spelt::Word(text, _) => Some(text.clone()),
            Spelt::Bound(sum) => sum.inequality(),
            Spelt::Number(sum) => sum.text(),
            Spelt::Array(_) | Spelt::Filled(_) => None,
        }
    }

    fn sum(&self) -> Option<Linear> {
        if let Spelt::Number(sum) = self {
            Some(sum.clone())
        } else {
            self.text().map(Linear::from)
        }
    }

    fn negation(&self) -> Option<Spelt<'a>> {
        match self {
            Spelt::Truth(text, negation) => Some(Spelt::Truth(negation.clone(), text.clone())),
            Spelt::Bound(sum) => Linear::constant(1).plus(-1, sum).map(Spelt::Bound),
            _ => None,
        }
    }

    fn signed(&self) -> Option<Text> {
        let &Spelt::Word(ref text, width) = self else { return None };
        let half = power(width - 1)?;
        match text.bounds.as_point() {
            Some(value) => Text::number((value ^ half) - half),
            None if matches!(width, 16 | 32 | 64) => Some(text.cast(Integer::signed(width))),
            None => {
                text.arithmetic("^", &Text::number(half)?)?.arithmetic("-", &Text::number(half)?)
            }
        }
    }
}

fn power(exponent: u32) -> Option<i128> {
    (exponent < 120).then(|| 1 << exponent)
}

/// That this is zero.
fn equation<'a>(sum: &Linear) -> Option<Spelt<'a>> {
    Some(Spelt::Truth(sum.equation("==")?, sum.equation("!=")?))
}

/// Two opposite bounds become one equation.
fn conjunction<'a>(conjuncts: &[&Spelt<'a>]) -> Option<Spelt<'a>> {
    let (mut texts, mut negations) = (Vec::new(), Vec::new());
    for (position, &conjunct) in conjuncts.iter().enumerate() {
        let mut conjunct = conjunct.clone();
        if let Spelt::Bound(sum) = &conjunct {
            let opposite = sum.times(-1)?;
            match conjuncts
                .iter()
                .position(|it| matches!(it, Spelt::Bound(other) if *other == opposite))
            {
                Some(other) if other < position => continue,
                Some(_) => conjunct = equation(sum)?,
                None => {}
            }
        }
        texts.push(conjunct.text()?);
        negations.push(conjunct.negation()?.text()?);
    }
    Some(Spelt::Truth(Text::join(&texts, true)?, Text::join(&negations, false)?))
}

fn apply<'a>(op: Op, arguments: &[&Spelt<'a>], theory: Theory) -> Option<Spelt<'a>> {
    let texts = || arguments.iter().map(|it| it.text()).collect::<Option<Vec<_>>>();
    let difference = |a: &Spelt, b: &Spelt| a.sum()?.plus(-1, &b.sum()?);
    match (op, arguments) {
        (Op::Select, [Spelt::Array(array), index]) => element(array, &index.text()?, theory),
        (Op::ConstArray(_), [value]) => value.text().map(Spelt::Filled),
        (Op::Equal, [Spelt::Array(array), other] | [other, Spelt::Array(array)]) => {
            let other = match other {
                Spelt::Array(other) => column(other, |_| Some(String::new()))?,
                Spelt::Filled(value) => value.code.clone(),
                _ => return None,
            };
            let claim = format!("__all({} == {other})", column(array, |_| Some(String::new()))?);
            scalar(claim, Integer::TRUTH, theory)
        }
        (Op::Not, [truth]) => truth.negation(),
        (Op::And, _) => conjunction(arguments),
        (Op::Equal, [a, b]) => equation(&difference(a, b)?),
        (Op::Distinct, [a, b]) => equation(&difference(a, b)?)?.negation(),
        (Op::LessEqual | Op::BvUle, [a, b]) => difference(a, b).map(Spelt::Bound),
        (Op::BvSle, [a, b]) => {
            Linear::from(a.signed()?).plus(-1, &b.signed()?.into()).map(Spelt::Bound)
        }
        (Op::Ite, [condition, then, otherwise]) => {
            let text = condition.text()?.choose(&then.text()?, &otherwise.text()?)?;
            Some(match then {
                Spelt::Word(_, width) => Spelt::Word(text, *width),
                Spelt::Number(_) => Spelt::Number(text.into()),
                _ => Spelt::Truth(text.clone(), text.not()?),
            })
        }
        (_, [Spelt::Word(..), ..]) => word(op, arguments, &texts()?),
        _ => arithmetic(op, &arguments.iter().map(|it| it.sum()).collect::<Option<Vec<_>>>()?)
            .map(Spelt::Number),
    }
}

fn arithmetic(op: Op, sums: &[Linear]) -> Option<Linear> {
    let (first, others) = sums.split_first()?;
    let divisor = || others.first()?.as_constant().filter(|&it| it > 0);
    let product = |a: Linear, b: &Linear| match (a.as_constant(), b.as_constant()) {
        (Some(factor), _) => b.times(factor),
        (_, Some(factor)) => a.times(factor),
        _ => a.text()?.arithmetic("*", &b.text()?).map(Linear::from),
    };
    match op {
        Op::Subtract if others.is_empty() => first.times(-1),
        Op::Add => others.iter().try_fold(first.clone(), |sum, next| sum.plus(1, next)),
        Op::Subtract => others.iter().try_fold(first.clone(), |sum, next| sum.plus(-1, next)),
        Op::Multiply => others.iter().try_fold(first.clone(), product),
        Op::Div => first.text()?.divide(divisor()?).map(Linear::from),
        Op::Mod => first.text()?.modulo(divisor()?).map(Linear::from),
        _ => None,
    }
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
    let Meaning::Column(_, first) = array.meaning else { return None };
    let mut rest = Linear::from(cell.clone()).plus(-1, &Linear::constant(first.into()))?.text()?;
    let name = column(array, |stride| {
        let subscript = rest.divide(stride)?.code;
        rest = rest.modulo(stride)?;
        Some(subscript)
    })?;
    scalar(name, array.ty, theory)
}

/// `subscript` gives each in its order, from the count of cells in an element.
fn column(array: &Parameter, mut subscript: impl FnMut(i128) -> Option<String>) -> Option<String> {
    let Meaning::Column(whole, first) = &array.meaning else { return None };
    let mut name = array.text.clone();
    for part in whole.parts_at((*first).into()) {
        name += &match part.designator {
            Designator::Index(_) => format!("[{}]", subscript(part.ty.size().cells.into())?),
            member => member.to_string(),
        };
    }
    Some(name)
}
