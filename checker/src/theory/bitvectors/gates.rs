//! The `gate` rule, on the gates of circuits.

use crate::base::{Result, ensure};
use crate::clause::Facts;
use crate::term::{Op, Term, Terms};
use beleg_proof_format::Gate;

/// `literal` is the first fact, or an input of it if that is a true `all`. Yet the facts make it false.
pub(crate) fn gate(facts: &Facts, literal: Term, terms: &Terms) -> Result {
    let first = facts.first()?;
    let is_all = terms.op(first) == Op::Gate(Gate::All) && !first.is_negated();
    let is_input = || is_all && terms.arguments(first).binary_search(&literal).is_ok();
    let is_broken = (literal == first || is_input()) && follows(!literal, facts, terms);
    ensure!(is_broken, "the facts do not break {}", terms.show(literal));
    Ok(())
}

/// Whether the literal is a fact, or is a gate that the facts about its inputs make true.
fn follows(literal: Term, facts: &Facts, terms: &Terms) -> bool {
    if facts.holds(literal) {
        return true;
    }
    let (Op::Gate(gate), inputs) = terms.view(literal) else { return false };
    let wanted = !literal.is_negated();
    let has = |input: Term, value: bool| facts.holds(input.negated_if(!value));
    let count = |value: bool| inputs.iter().filter(|&&input| has(input, value)).count();
    match (gate, inputs) {
        (Gate::All, _) => wanted && count(true) == inputs.len(),
        (Gate::Parity, _) => {
            count(true) + count(false) == inputs.len() && (count(true) % 2 == 1) == wanted
        }
        (Gate::Majority, _) => count(wanted) >= 2,
        (Gate::Mux, &[condition, a, b]) => {
            (has(condition, false) || has(a, wanted)) && (has(condition, true) || has(b, wanted))
        }
        (Gate::Mux, _) => false,
    }
}
