//! The one axiom of floating point: a term, or the word of its bits, equals its definition.

use super::schemas;
use crate::proof::{Axiom, Context, Fact, Rule};
use crate::term::{FloatOp, Op, SortKind, Term, Terms};

/// Whether the term is an equation between floats or modes.
pub(super) fn is_equation(terms: &Terms, term: Term) -> bool {
    terms.op(term) == Op::Equal && terms.is_floating(terms.args(term)[0])
}

/// Whether [`define`] takes the term.
pub(super) fn has_definition(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Float(FloatOp::Bits, _) => false,
        Op::Float(FloatOp::FromReal, _) => terms.is_value(terms.args(term)[1]),
        Op::Float(..) => true,
        _ => is_equation(terms, term),
    }
}

/// The equation whose right side is the definition.
pub(super) fn define(cx: &mut Context, term: Term) -> Fact {
    let terms = &mut *cx.terms;
    let is_mode = |terms: &Terms, arg: Term| *terms.sorts.kind(terms.sort(arg)) == SortKind::Mode;
    let name = match terms.op(term) {
        Op::Float(op, _) => op.name(),
        _ if is_mode(terms, terms.args(term)[0]) => "same-mode",
        _ => "same-float",
    };
    let mut args = [&[term], terms.args(term)].concat();
    for arg in &mut args {
        *arg = if is_mode(terms, *arg) { terms.bits_of(*arg) } else { *arg };
    }
    let defined = if terms.is_floating(term) { terms.bits_of(term) } else { term };
    let definition = schemas::instantiate(terms, name, &args);
    let formula = terms.equal(defined, definition);
    cx.fact(formula, &[], Rule::Axiom(Axiom::Float, &[term]))
}

/// The equation of a term's bits with themselves. Its right side is rewritten, as they are wherever they are used.
pub(super) fn restate_bits(cx: &mut Context, term: Term) -> Fact {
    let bits = cx.terms.bits_of(term);
    let formula = cx.terms.equal(bits, bits);
    cx.fact(formula, &[], Rule::Congruence(&[]))
}
