//! Strings, sequences and floating point, as sorts of no known size and symbols with no value.
//!
//! A function is told by its name and its sorts, and no rule knows more of it. So what is derived holds
//! whatever the functions mean, and a model that needs one is rejected.

pub(super) mod symbols;

use crate::base::error::{Result, ensure};
use crate::script::{Call, Meaning, Parser};
use crate::term::{KIND, Op, Sort, Term, Terms};

/// A term of the sort `result`, or a sort if that is `KIND`.
pub(super) fn node(name: &[u8], parts: &[Term], result: Sort, terms: &mut Terms) -> Result<Term> {
    terms.budget.spend(32 + name.len())?;
    let id = terms.declared.opaque.intern((name.to_vec(), result))?;
    terms.intern(Op::Opaque(id), parts, result)
}

/// Only the reader checks signatures. With other arguments a name is another function, which no problem has.
pub(super) fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let Op::Opaque(id) = op else { return Ok(None) };
    terms.intern(op, arguments, terms.declared.opaque[id].1).map(Some)
}

pub(super) fn sort(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    Ok(Some(Meaning::Constant(match name {
        b"RoundingMode" | b"String" | b"RegLan" => node(name, &[], KIND, parser.terms)?,
        b"Float16" => float(5, 11, parser.terms)?,
        b"Float32" => float(8, 24, parser.terms)?,
        b"Float64" => float(11, 53, parser.terms)?,
        b"Float128" => float(15, 113, parser.terms)?,
        b"Seq" => return Ok(Some(Meaning::Builtin(sequence))),
        b"RegEx" => return Ok(Some(Meaning::Builtin(regex))),
        _ => return Ok(None),
    })))
}

fn sequence(terms: &mut Terms, call: Call) -> Result<Sort> {
    node(b"Seq", &call.exactly::<1>()?, KIND, terms)
}

fn regex(terms: &mut Terms, call: Call) -> Result<Sort> {
    ensure!(call.arguments == [node(b"String", &[], KIND, terms)?], "`RegEx` takes only `String`");
    node(b"RegLan", &[], KIND, terms)
}

pub(super) fn float(exponent: u32, significand: u32, terms: &mut Terms) -> Result<Sort> {
    ensure!(exponent > 1 && significand > 1, "both widths of a float must be above 1");
    node(format!("FloatingPoint_{exponent}_{significand}").as_bytes(), &[], KIND, terms)
}
