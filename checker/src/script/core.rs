//! The names of the Core theory, and how each becomes a term: see "How text becomes terms".

use super::conversion::{self, demand};
use super::language::{Call, Language, Meaning};
use super::names::Builtin;
use crate::base::Result;
use crate::term::{BOOL, Op, Term, Terms};

/// The builtins of the other theories may all be hidden.
pub(super) fn function(name: &[u8], language: &Language) -> Builtin {
    let meaning = match name {
        b"true" => Meaning::Constant(Term::TRUE),
        b"false" => Meaning::Constant(Term::FALSE),
        b"not" => Meaning::Builtin(|terms, call| Ok(!booleans(terms, call)?.exactly::<1>()?[0])),
        b"and" => Meaning::Builtin(|terms, call| terms.and(booleans(terms, call)?.arguments)),
        b"or" => Meaning::Builtin(or),
        b"=>" | b"implies" => Meaning::Builtin(implies),
        b"xor" => Meaning::Builtin(xor),
        b"=" => Meaning::Builtin(|terms, call| chain(terms, call, Terms::equal)),
        b"distinct" => Meaning::Builtin(distinct),
        b"ite" => Meaning::Operator(Op::Ite),
        _ => return Some(((language.function)(name)?, true)),
    };
    Some((meaning, name == b"implies"))
}

pub(super) fn sort(name: &[u8], language: &Language) -> Builtin {
    let is_core = name == b"Bool";
    Some((if is_core { Meaning::Constant(BOOL) } else { (language.sort)(name)? }, !is_core))
}

/// A binary operator.
pub(crate) trait Link: Fn(&mut Terms, Term, Term) -> Result<Term> {}
impl<F: Fn(&mut Terms, Term, Term) -> Result<Term>> Link for F {}

/// The conjunction of the links between neighbours.
pub(crate) fn chain(terms: &mut Terms, call: Call, link: impl Link) -> Result<Term> {
    call.demand_at_least(2)?;
    let arguments = call.arguments;
    conversion::unify(terms, arguments)?;
    let links = arguments.len() - 1;
    for place in 0..links {
        arguments[place] = link(terms, arguments[place], arguments[place + 1])?;
    }
    terms.and(&arguments[..links])
}

/// A binary operator, on two or more arguments.
pub(crate) fn nest_left(terms: &mut Terms, call: Call, apply: impl Link) -> Result<Term> {
    call.demand_at_least(2)?;
    call.arguments[1..].iter().try_fold(call.arguments[0], |left, &right| apply(terms, left, right))
}

/// Only a Boolean term may be negated, or stand for a connective of one argument.
fn booleans<'a>(terms: &Terms, call: Call<'a>) -> Result<Call<'a>> {
    call.arguments.iter().try_for_each(|&argument| demand(terms, argument, BOOL)).map(|()| call)
}

fn or(terms: &mut Terms, call: Call) -> Result<Term> {
    let call = booleans(terms, call)?;
    call.arguments.iter_mut().for_each(|argument| *argument = !*argument);
    Ok(!terms.and(call.arguments)?)
}

fn implies(terms: &mut Terms, call: Call) -> Result<Term> {
    let call = booleans(terms, call)?;
    call.demand_at_least(1)?;
    let last = call.arguments.len() - 1;
    call.arguments[last] = !call.arguments[last];
    Ok(!terms.and(call.arguments)?)
}

fn xor(terms: &mut Terms, call: Call) -> Result<Term> {
    let call = booleans(terms, call)?;
    match *call.arguments {
        [only] => Ok(only),
        _ => nest_left(terms, call, |terms, left, right| Ok(!terms.equal(left, right)?)),
    }
}

fn distinct(terms: &mut Terms, call: Call) -> Result<Term> {
    match call.arguments.len() {
        1 => Ok(Term::TRUE),
        2 => Ok(!conversion::apply(terms, Op::Equal, call.arguments)?),
        _ => conversion::apply(terms, Op::Distinct, call.arguments),
    }
}
