//! From assertions to normal facts: split into conjuncts, solve equations, rewrite, and add what
//! the search would find only slowly.

mod common;
mod shape;
mod symmetry;

pub(crate) use symmetry::Breaker;

use crate::proof::{Context, Fact, Rule};
use crate::rewrite::Rewriter;
use crate::term::Term;
use rustc_hash::FxHashSet;

/// Facts that are equivalent to the new `assertions` of scope `depth`, given the solved equations.
pub(crate) fn prepare(
    cx: &mut Context,
    rewriter: &mut Rewriter,
    assertions: &[Term],
    depth: u32,
) -> Vec<Fact> {
    let assumed = assertions.iter().map(|&formula| cx.fact(formula, &[], Rule::Assume)).collect();
    let mut facts = conjuncts(cx, assumed);
    common::add_common_equations(cx, &mut facts);
    // A solved equation is gone, and its terms could not trigger an instance.
    if !cx.terms.has_quantifiers() {
        rewriter.solve_equations(cx, &mut facts, depth);
    }
    facts.iter_mut().for_each(|fact| *fact = rewriter.rewrite_fact(cx, *fact));
    facts
}

/// Trades facts for their different conjuncts, in the order of the text.
fn conjuncts(cx: &mut Context, mut stack: Vec<Fact>) -> Vec<Fact> {
    let (mut facts, mut seen) = (Vec::new(), FxHashSet::default());
    stack.reverse();
    while let Some(Fact { formula, id }) = stack.pop() {
        if !seen.insert(formula) {
            cx.proof.free(id);
        } else if symmetry::is_conjunction(cx.terms, formula) {
            for position in (0..cx.terms.args(formula).len()).rev() {
                let conjunct = cx.terms.args(formula)[position];
                stack.push(cx.fact(conjunct, &[id], Rule::Gate(formula, Some(position as u32))));
            }
            cx.proof.free(id);
        } else {
            facts.push(Fact { formula, id });
        }
    }
    facts
}
