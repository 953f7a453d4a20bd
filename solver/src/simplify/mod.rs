//! From assertions to normal facts, by a list of passes. Each trades facts for equivalent ones, with proof.

mod boolean;
mod common;
mod conjuncts;
mod forms;
pub(crate) mod ite;
mod rewriter;
mod rules;
mod shape;
mod solve;
mod symmetry;
mod tuning;

pub(crate) use boolean::orient_equation;
pub(crate) use conjuncts::flatten as conjuncts_of;
pub(crate) use forms::Forms;
pub(crate) use rewriter::Rewriter;
pub(crate) use rules::{Rewrite, Rules, Solution};
pub(crate) use symmetry::Breaker;

use crate::proof::{Context, Fact, Rule};
use crate::term::Term;

/// The new facts of one scope, on their way through the passes.
pub(crate) struct Batch {
    facts: Vec<Fact>,
    depth: u32,
}

type Pass<R> = fn(&mut Rewriter<R>, &mut Context, &mut Batch);

impl<R: Rules> Rewriter<R> {
    const PASSES: [Pass<R>; 4] = [
        |_, cx, batch| conjuncts::split(cx, &mut batch.facts),
        |_, cx, batch| common::add_common_equations(cx, &mut batch.facts),
        Self::solve_equations,
        Self::normalize,
    ];

    /// Facts that are equivalent to the new `facts` of scope `depth`, given the solved equations.
    /// If a limit is reached, they may not be normal.
    pub(crate) fn prepare(&mut self, cx: &mut Context, facts: Vec<Fact>, depth: u32) -> Vec<Fact> {
        let mut batch = Batch { facts, depth };
        Self::PASSES.iter().for_each(|pass| pass(self, cx, &mut batch));
        batch.facts
    }

    /// As [`Self::prepare`] in the outermost scope, but no equation is solved.
    pub(crate) fn prepare_apart(&mut self, cx: &mut Context, mut facts: Vec<Fact>) -> Vec<Fact> {
        conjuncts::split(cx, &mut facts);
        common::add_common_equations(cx, &mut facts);
        facts.iter_mut().for_each(|fact| self.rewrite_fact(cx, fact));
        facts
    }

    fn normalize(&mut self, cx: &mut Context, batch: &mut Batch) {
        batch.facts.iter_mut().for_each(|fact| self.rewrite_fact(cx, fact));
    }
}

/// The assertions as facts, as far as the limits allow.
pub(crate) fn assume(cx: &mut Context, assertions: &[Term]) -> Vec<Fact> {
    let within_limits = assertions.iter().take_while(|_| cx.limit.spend(1).is_ok());
    within_limits.map(|&formula| cx.fact(formula, &[], Rule::Assume)).collect()
}
