//! The conjuncts of formulas, through nested conjunctions.

use crate::proof::{Context, Fact, Rule};
use crate::term::{Op, Term, Terms};
use rustc_hash::FxHashSet;

/// Trades facts for their different conjuncts, in the order of the text.
pub(super) fn split(cx: &mut Context, facts: &mut Vec<Fact>) {
    let (mut stack, mut seen) = (std::mem::take(facts), FxHashSet::default());
    stack.reverse();
    while let Some(fact) = stack.pop().filter(|_| cx.limit.spend(1).is_ok()) {
        if !seen.insert(fact.formula) {
            continue;
        }
        if !is_conjunction(cx.terms, fact.formula) {
            facts.push(fact);
            continue;
        }
        for position in (0..cx.terms.args(fact.formula).len()).rev() {
            let conjunct = cx.terms.args(fact.formula)[position];
            stack.push(cx.fact(
                conjunct,
                &[fact.id()],
                Rule::Gate(fact.formula, Some(position as u32)),
            ));
        }
    }
}

pub(super) fn is_conjunction(terms: &Terms, formula: Term) -> bool {
    terms.op(formula) == Op::And && !formula.is_negated()
}

/// The different conjuncts of `formulas`, through nested conjunctions.
pub(crate) fn flatten(terms: &Terms, formulas: &[Term]) -> Vec<Term> {
    let (mut conjuncts, mut seen) = (Vec::new(), FxHashSet::default());
    let mut stack: Vec<Term> = formulas.iter().rev().copied().collect();
    while let Some(formula) = stack.pop() {
        if !is_conjunction(terms, formula) {
            conjuncts.push(formula);
        } else if seen.insert(formula) {
            stack.extend(terms.args(formula).iter().rev());
        }
    }
    conjuncts
}
