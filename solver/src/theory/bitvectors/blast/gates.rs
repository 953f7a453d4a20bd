//! Gates, hashed in the term table.
//!
//! Each function gives its gate one form, so that equal gates meet, and makes none whose inputs are
//! constant, equal or opposite. The checker's reference circuits do exactly the same.

use crate::term::{Gate, Term, Terms};

const TRUE: Term = Term::TRUE;
const FALSE: Term = Term::FALSE;

#[inline]
pub(super) fn and(terms: &mut Terms, a: Term, b: Term) -> Term {
    match (a.min(b), a.max(b)) {
        (TRUE, other) => other,
        (FALSE, _) => FALSE,
        _ if a == b => a,
        _ if a == !b => FALSE,
        (older, newer) => terms.gate(Gate::All, &[older, newer]),
    }
}

pub(super) fn all(terms: &mut Terms, mut inputs: Vec<Term>) -> Term {
    inputs.retain(|&input| input != TRUE);
    inputs.sort_unstable();
    inputs.dedup();
    match inputs[..] {
        [] => TRUE,
        [only] | [only @ FALSE, ..] => only,
        _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => FALSE,
        _ => terms.gate(Gate::All, &inputs),
    }
}

#[inline]
pub(super) fn xor(terms: &mut Terms, a: Term, b: Term) -> Term {
    parity(terms, [a, b, FALSE])
}

/// The gate has no negated input.
#[inline]
pub(super) fn parity(terms: &mut Terms, [a, b, c]: [Term; 3]) -> Term {
    let positive = match sorted([a, b, c].map(Term::positive)) {
        [x, y, other] | [other, x, y] if x == y => other,
        [TRUE, x, y] => !terms.gate(Gate::Parity, &[x, y]),
        inputs => terms.gate(Gate::Parity, &inputs),
    };
    positive.negate_if(a.is_negated() ^ b.is_negated() ^ c.is_negated())
}

/// The gate has at most one negated input.
#[inline]
pub(super) fn majority(terms: &mut Terms, inputs: [Term; 3]) -> Term {
    match sorted(inputs) {
        [a, b, _] | [_, a, b] if a == b => a,
        [a, b, other] | [other, a, b] if a == !b => other,
        [FALSE, a, b] => and(terms, a, b),
        [TRUE, a, b] => !and(terms, !a, !b),
        inputs => {
            let negate = inputs.iter().filter(|input| input.is_negated()).count() > 1;
            terms
                .gate(Gate::Majority, &inputs.map(|input| input.negate_if(negate)))
                .negate_if(negate)
        }
    }
}

/// The first two inputs of the gate are not negated.
#[inline]
pub(super) fn mux(terms: &mut Terms, condition: Term, then: Term, otherwise: Term) -> Term {
    let c = condition.positive();
    let (a, b) = if c == condition { (then, otherwise) } else { (otherwise, then) };
    match () {
        _ if c == TRUE || a == b => a,
        _ if a == FALSE || a == !c => and(terms, !c, b),
        _ if a == TRUE || a == c => !and(terms, !c, !b),
        _ if b == FALSE || b == c => and(terms, c, a),
        _ if b == TRUE || b == !c => !and(terms, c, !a),
        _ if a == !b => xor(terms, c, b),
        _ => {
            let negate = a.is_negated();
            terms.gate(Gate::Mux, &[c, a.positive(), b.negate_if(negate)]).negate_if(negate)
        }
    }
}

#[inline]
fn sorted([a, b, c]: [Term; 3]) -> [Term; 3] {
    let (low, high) = (a.min(b), a.max(b));
    [low.min(c), low.max(high.min(c)), high.max(c)]
}
