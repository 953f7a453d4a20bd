//! Solved equations: an asserted `x = t` replaces the constant `x` everywhere.
//!
//! Only a constant that no normal form holds yet can be solved for. Equations are first proposed,
//! all at once, so that their order does not matter; one whose right side leads back to its own
//! constant is withdrawn and stays an ordinary assertion.

use super::forms::Entry;
use super::rewriter::Task;
use super::{Batch, Rewrite, Rewriter, Rules, Solution};
use crate::proof::{Context, Fact, Rule};
use crate::term::{Op, Term, Terms};
use rustc_hash::FxHashMap;

struct Proposal {
    entry: Entry,
    /// Whether the value is being rewritten.
    is_open: bool,
}

#[derive(Default)]
pub(super) struct Solved {
    /// The equations that are not yet applied.
    proposals: FxHashMap<Term, Proposal>,
    /// The solved constants, each with the depth of its scope. The depths never fall.
    constants: Vec<(Term, u32)>,
}

impl Solved {
    pub(super) fn backtrack(&mut self, depth: u32) {
        while self.constants.pop_if(|solved| solved.1 > depth).is_some() {}
    }
}

impl<R: Rules> Rewriter<R> {
    /// Solves what equations it can, and removes them.
    pub(super) fn solve_equations(&mut self, cx: &mut Context, batch: &mut Batch) {
        let proposed =
            Vec::from_iter(batch.facts.iter().map(|fact| self.propose(cx, fact, batch.depth)));
        let mut proposed = proposed.into_iter();
        batch.facts.retain(|_| {
            proposed.next().flatten().is_none_or(|constant| self.rewrite(cx, constant).1.is_none())
        });
    }

    /// Each solved constant of a live scope, with a normal term that it equals.
    pub(crate) fn solved(&self) -> impl Iterator<Item = (Term, Term)> {
        self.solved
            .constants
            .iter()
            .map(|&(constant, _)| (constant, self.forms.of(constant).result))
    }

    fn propose(&mut self, cx: &mut Context, fact: &Fact, depth: u32) -> Option<Term> {
        cx.limit.spend(1).ok()?;
        let is_solvable = |terms: &Terms, term: Term| {
            let is_eligible = match terms.op(term) {
                Op::Apply(_) => terms.args(term).is_empty(),
                Op::Placeholder(_) => self.solves_placeholders,
                _ => false,
            };
            is_eligible
                && !self.forms.is_known(term)
                && !self.solved.proposals.contains_key(&term.positive())
        };
        let Solution { constant: literal, mut value } =
            read_off(cx, fact, is_solvable).or_else(|| R::isolate(cx, fact, &is_solvable))?;
        // A model gives the constant its value before any quantifier has one.
        if cx.terms.is_quantified(value.result) {
            return None;
        }
        value.result = value.result.negate_if(literal.is_negated());
        let proposal = Proposal { entry: Entry { rewrite: value, depth }, is_open: false };
        self.solved.proposals.insert(literal.positive(), proposal);
        Some(literal.positive())
    }

    pub(super) fn enter_leaf(&mut self, cx: &mut Context, leaf: Term) {
        match self.solved.proposals.get_mut(&leaf) {
            Some(proposal) if !proposal.is_open => {
                proposal.is_open = true;
                let value = proposal.entry.rewrite.result;
                self.tasks.push(Task::Substitute(leaf));
                self.visit(value);
            }
            _ => self.forms.mark_normal(cx.terms, leaf),
        }
    }

    pub(super) fn substitute(&mut self, cx: &mut Context, constant: Term) {
        let Proposal { entry, .. } = self.solved.proposals.remove(&constant).expect("it is open");
        if self.forms.is_known(constant)
            || R::is_unwieldy(cx.terms, self.forms.of(entry.rewrite.result).result)
        {
            return self.forms.mark_normal(cx.terms, constant);
        }
        debug_assert!(self.solved.constants.last().is_none_or(|last| last.1 <= entry.depth));
        self.solved.constants.push((constant, entry.depth));
        self.forward(cx, constant, entry);
    }
}

/// Solves a fact that is a literal of a constant, or an equation with a constant for a side.
fn read_off(
    cx: &mut Context,
    fact: &Fact,
    is_solvable: impl Fn(&Terms, Term) -> bool,
) -> Option<Solution> {
    let (constant, result) = match (cx.terms.op(fact.formula), cx.terms.args(fact.formula)) {
        _ if is_solvable(cx.terms, fact.formula) => (fact.formula, Term::TRUE),
        (Op::Equal, &[left, right]) if !fact.formula.is_negated() => [(left, right), (right, left)]
            .into_iter()
            .find(|sides| is_solvable(cx.terms, sides.0))?,
        _ => return None,
    };
    let equation = cx.step(&[fact.formula], &[fact.id()], Rule::Resolve);
    Some(Solution { constant, value: Rewrite { result, equation } })
}
