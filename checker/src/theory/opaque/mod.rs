//! Strings and sequences, as sorts of no known size and symbols with no value.
//!
//! A function is told by its name and its sorts, and no rule knows more of it. So what is derived holds
//! whatever the functions mean, and a model that needs one is rejected.

pub(super) mod symbols;

use crate::base::{Result, ensure};
use crate::script::{Call, Meaning};
use crate::term::declarations::Function;
use crate::term::{KIND, Op, Sort, Term, Terms};

/// A term of the sort `range`, or a sort if that is `KIND`. Only the reader checks signatures: with other
/// arguments a name is another function, which no problem has.
pub(super) fn node(name: &[u8], parts: &[Term], range: Sort, terms: &mut Terms) -> Result<Term> {
    terms.budget.spend(64 + name.len() + 4 * parts.len())?;
    let domain = parts.iter().map(|&part| terms.sort(part)).collect();
    let id = terms.declared.builtins.intern(Function { name: name.into(), domain, range })?;
    terms.apply(Op::Opaque(id), parts)
}

pub(super) fn sort(name: &[u8], terms: &mut Terms) -> Result<Option<Meaning>> {
    Ok(match name {
        b"String" | b"RegLan" => Some(Meaning::Constant(node(name, &[], KIND, terms)?)),
        b"Seq" => Some(Meaning::Builtin(sequence)),
        b"RegEx" => Some(Meaning::Builtin(regex)),
        _ => None,
    })
}

fn sequence(terms: &mut Terms, call: Call) -> Result<Sort> {
    node(b"Seq", &call.exactly::<1>()?, KIND, terms)
}

fn regex(terms: &mut Terms, call: Call) -> Result<Sort> {
    ensure!(call.arguments == [node(b"String", &[], KIND, terms)?], "`RegEx` takes only `String`");
    node(b"RegLan", &[], KIND, terms)
}
