//! The names of the theory of arrays, and how each becomes a term.

use super::sorts::as_array;
use crate::base::{Result, reject};
use crate::script::conversion::{self, coerce, convert};
use crate::script::{Call, Meaning, Parser, Token};
use crate::term::{Op, Term, Terms};

pub(crate) fn sort(name: &[u8]) -> Option<Meaning> {
    (name == b"Array").then_some(Meaning::Operator(Op::ArraySort))
}

pub(crate) fn function(name: &[u8]) -> Option<Meaning> {
    match name {
        b"select" => Some(Meaning::Builtin(|terms, call| access(terms, call, Op::Select))),
        b"store" => Some(Meaning::Builtin(|terms, call| access(terms, call, Op::Store))),
        b"const" => Some(Meaning::Builtin(constant)),
        _ => None,
    }
}

/// The function of `(_ map f)` or `(_ map (f ...))`. The term is `(lambda i (f (select a i) ...))`, where no
/// text can mention `i`.
pub(crate) fn map(parser: &mut Parser) -> Result<Meaning> {
    let has_sorts = parser.lexer.peek()? == Token::Open && parser.lexer.open().is_ok();
    let function = parser.name().and_then(|_| parser.function())?;
    if has_sorts {
        parser.lexer.skip_list()?;
    }
    Ok(Meaning::indexed(move |terms, Call { arguments, .. }| {
        let sorts = arguments.first().and_then(|&first| as_array(terms.sort(first), terms));
        let index = terms.leaf(Op::Variable(u32::MAX), sorts.ok_or("`map` needs an array")?.0)?;
        for argument in arguments.iter_mut() {
            *argument = terms.apply(Op::Select, &[*argument, index])?;
        }
        let call = Call { arguments, sort: None };
        let body = match &function {
            Meaning::Operator(op) => conversion::apply(terms, *op, call.arguments)?,
            Meaning::Builtin(build) => build(terms, call)?,
            Meaning::Indexed(build) => build(terms, call)?,
            _ => reject!("`map` cannot take a constant, a definition or an overloaded name"),
        };
        terms.apply(Op::Lambda, &[index, body])
    }))
}

/// Converts the index and the element to what the array takes.
fn access(terms: &mut Terms, call: Call, op: Op) -> Result<Term> {
    if let [array, rest @ ..] = call.arguments
        && let Some((index, element)) = as_array(terms.sort(*array), terms)
    {
        for (argument, wanted) in rest.iter_mut().zip([index, element]) {
            *argument = convert(terms, *argument, wanted)?;
        }
    }
    terms.apply(op, call.arguments)
}

fn constant(terms: &mut Terms, call: Call) -> Result<Term> {
    let (Some(sort), &[value]) = (call.sort, &*call.arguments) else {
        reject!("a constant array is written `((as const SORT) VALUE)`");
    };
    let (index, element) = as_array(sort, terms).ok_or("`const` needs an array sort")?;
    let value = coerce(terms, value, element)?;
    terms.apply(Op::ConstArray(index), &[value])
}
