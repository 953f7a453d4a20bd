//! The names of the theory of arrays, and how each becomes a term.

use super::sorts::as_array;
use crate::base::error::{Result, reject};
use crate::script::conversion::{coerce, convert};
use crate::script::{Call, Meaning};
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
