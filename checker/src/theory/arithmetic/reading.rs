//! The names and numerals of arithmetic, and how each becomes a term.

use super::sorts::is_numeric;
use crate::base::{Number, Result, ensure};
use crate::script::conversion::{self, coerce, convert};
use crate::script::{Call, Meaning, Parser, Token, chain, nest_left};
use crate::term::{INT, Op, REAL, Term, Terms};
use crate::theory::schema;

pub(crate) fn sort(name: &[u8]) -> Option<Meaning> {
    match name {
        b"Int" => Some(Meaning::Constant(INT)),
        b"Real" => Some(Meaning::Constant(REAL)),
        _ => None,
    }
}

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    use Meaning::{Builtin, Operator};
    Some(match name {
        b"<=" => Builtin(|terms, call| chain(terms, call, at_most)),
        b">=" => Builtin(|terms, call| chain(terms, call, |terms, a, b| at_most(terms, b, a))),
        b"<" => Builtin(|terms, call| chain(terms, call, below)),
        b">" => Builtin(|terms, call| chain(terms, call, |terms, a, b| below(terms, b, a))),
        b"+" => Builtin(|terms, call| associative(terms, call, Op::Add)),
        b"*" => Builtin(|terms, call| associative(terms, call, Op::Multiply)),
        b"-" => Operator(Op::Subtract),
        b"/" => Builtin(|terms, call| nest_left(terms, call, divide)),
        b"div" => Builtin(|terms, call| nest_left(terms, call, div)),
        b"mod" => Operator(Op::Mod),
        b"abs" => Operator(Op::Abs),
        b"to_real" => Builtin(real_argument),
        b"to_int" => Builtin(|terms, call| on_real(terms, call, Op::ToInt)),
        b"is_int" => Builtin(|terms, call| on_real(terms, call, Op::IsInt)),
        _ => return None,
    })
}

/// The logic decides the sort of numerals, and nothing else.
pub(crate) fn set_logic(parser: &mut Parser) -> Result {
    let name = String::from_utf8_lossy(parser.name()?);
    parser.script.real_numerals =
        (name.contains("RA") || name.contains("RDL")) && !name.contains("IRA");
    Ok(())
}

/// The index of `(_ divisible N)`.
pub(crate) fn divisible(parser: &mut Parser) -> Result<Meaning> {
    parser.lexer.expect(Token::Numeral, "a numeral")?;
    let divisor = Number::parse(parser.lexer.text())?;
    ensure!(!divisor.is_zero(), "the divisor must be positive");
    let divisor = parser.terms.numeral(divisor, INT)?;
    Ok(Meaning::indexed(move |terms, call| {
        schema::instantiate("divisible", &[call.exactly::<1>()?[0], divisor], terms)
    }))
}

pub(crate) fn numeral(parser: &mut Parser, token: Token) -> Result<Term> {
    let sort = if token == Token::Decimal || parser.script.real_numerals { REAL } else { INT };
    parser.terms.numeral(Number::parse(parser.lexer.text())?, sort)
}

pub(super) fn at_most(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    terms.apply(Op::LessEqual, &[a, b])
}

fn below(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    Ok(!at_most(terms, b, a)?)
}

pub(crate) fn associative(terms: &mut Terms, call: Call, op: Op) -> Result<Term> {
    match *call.arguments {
        [only] if is_numeric(terms.sort(only)) => Ok(only),
        _ => conversion::apply(terms, op, call.arguments),
    }
}

fn divide(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    let arguments = [convert(terms, a, REAL)?, convert(terms, b, REAL)?];
    terms.apply(Op::Divide, &arguments)
}

fn div(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    terms.apply(Op::Div, &[a, b])
}

fn real_argument(terms: &mut Terms, call: Call) -> Result<Term> {
    let [argument] = call.exactly()?;
    coerce(terms, argument, REAL)
}

fn on_real(terms: &mut Terms, call: Call, op: Op) -> Result<Term> {
    let argument = real_argument(terms, call)?;
    terms.apply(op, &[argument])
}
