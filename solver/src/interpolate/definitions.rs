//! Interpolants by substitution, for parts that define their local constants by equations.
//!
//! Forward that gives strongest postconditions, and backward weakest preconditions. They do not generalise, but they stay at
//! the level of words, and need no refutation that keeps the parts apart.

use super::colouring::Colouring;
use super::{Sequence, junction};
use crate::proof::Context;
use crate::search::Engine;
use crate::simplify::conjuncts_of;
use crate::term::{Images, Op, Term, Terms};
use rustc_hash::FxHashSet;

/// The interpolants, provided that the parts contradict each other. Nothing, unless the two directions meet.
pub(super) fn sequence(
    cx: &mut Context,
    parts: &[Term],
    colouring: &Colouring,
) -> Option<Sequence> {
    let (mut forward, mut backward, cuts) = (Vec::new(), Vec::new(), colouring.cuts());
    let mut engine = Engine::new();
    let mut project = |so_far: &[Term], part: Term, cut: usize| {
        let formulas = [so_far.last().copied().unwrap_or(Term::TRUE), part];
        let substitution = Substitution { colouring, cut, images: Images::default() };
        let image = substitution.project(cx, &formulas)?;
        Some(engine.normalize(cx, image)).filter(|_| cx.limit.reason().is_none())
    };
    for cut in cuts.clone() {
        let Some(image) = project(&forward, parts[cut], cut) else { break };
        forward.push(image);
    }
    for cut in (forward.len()..cuts.end).rev() {
        backward.push(project(&backward, parts[cut + 1], cut)?);
    }
    Some(forward.into_iter().chain(backward.into_iter().rev().map(|it| !it)).collect())
}

struct Substitution<'a> {
    colouring: &'a Colouring,
    cut: usize,
    /// Each has only symbols that cross the cut.
    images: Images,
}

impl Substitution<'_> {
    /// All that `formulas` say about the symbols that cross the cut, if they define every other.
    fn project(mut self, cx: &mut Context, formulas: &[Term]) -> Option<Term> {
        let mut conjuncts = conjuncts_of(cx.terms, formulas);
        loop {
            let count = conjuncts.len();
            conjuncts.retain(|&conjunct| !self.define(cx, conjunct));
            if conjuncts.len() == count {
                let rest = junction::plain_and(cx.terms, &conjuncts);
                return self.image(cx, rest);
            }
            // Definitions often come in the order of their use, or in its reverse.
            conjuncts.reverse();
        }
    }

    /// Returns whether `conjunct` has given a local constant its image.
    fn define(&mut self, cx: &mut Context, conjunct: Term) -> bool {
        let choices = match (cx.terms.op(conjunct), cx.terms.args(conjunct)) {
            (Op::Equal, &[a, b]) if !conjunct.is_negated() => vec![(a, b), (b, a)],
            _ => vec![(conjunct, Term::TRUE)],
        };
        for (constant, value) in choices {
            if cx.terms.is_constant(constant)
                && self.is_open(cx.terms, constant.positive())
                && let Some(image) = self.image(cx, value)
            {
                self.images.insert(constant.positive(), image.negate_if(constant.is_negated()));
                return true;
            }
        }
        false
    }

    /// Whether `term` applies a local symbol, and has no image.
    fn is_open(&self, terms: &Terms, term: Term) -> bool {
        !self.colouring.symbol_span(terms.op(term)).crosses(self.cut)
            && !self.images.contains_key(&term)
    }

    /// Nothing, if `root` has an open subterm.
    fn image(&mut self, cx: &mut Context, root: Term) -> Option<Term> {
        let (mut stack, mut seen) = (vec![root], FxHashSet::default());
        while let Some(term) = stack.pop().map(Term::positive) {
            if cx.limit.spend(1).is_err() || self.is_open(cx.terms, term) {
                return None;
            }
            if !self.images.contains_key(&term) && seen.insert(term) {
                stack.extend(cx.terms.args(term));
            }
        }
        Some(cx.terms.rebuild(root, &mut self.images, |_, _, _| None))
    }
}
