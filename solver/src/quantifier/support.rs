//! What an assignment relies on: one true part of each disjunction, the branch of each `ite` that is taken,
//! and the terms of the atoms that are reached.
//!
//! The walk follows the clauses, so it never evaluates a gate. The literals that it finds imply the
//! formulas that it started from.

use super::lemmas::Lemmas;
use crate::encode::Encoder;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::search::Engine;
use crate::term::{Op, Sort, Term, TermMap, Terms};
use crate::theory::Valuation;

#[derive(Default)]
pub(super) struct Support {
    /// The atoms, each with the sign that is true.
    pub(super) literals: Vec<Term>,
    /// The terms of other sorts.
    pub(super) terms: Vec<Term>,
    /// A term is relevant if its mark is one more than `round`.
    marks: TermMap<u32>,
    round: u32,
    /// True formulas, and terms of other sorts.
    stack: Vec<Term>,
}

impl Support {
    pub(super) fn clear(&mut self) {
        self.round += 1;
        self.literals.clear();
        self.terms.clear();
    }

    pub(super) fn contains(&self, term: Term) -> bool {
        self.marks[term] > self.round
    }

    /// The relevant `forall`s that are true.
    pub(super) fn universals(&self, terms: &Terms) -> Vec<Term> {
        self.literals.iter().copied().filter(|&it| terms.is_universal(it)).collect()
    }

    /// The relevant `forall`s that are false.
    pub(super) fn refuted(&self, terms: &Terms) -> Vec<Term> {
        self.literals.iter().map(|&it| !it).filter(|&it| terms.is_universal(it)).collect()
    }

    /// The model of the assignment, in which each relevant quantifier is what the assignment takes it for.
    pub(super) fn model(
        &self,
        engine: &mut Engine,
        cx: &mut Context,
        valuation: &mut Valuation,
    ) -> (Model, Evaluator) {
        let (mut model, evaluator) = engine.model(cx, valuation);
        let quantified = self.literals.iter().filter(|&&literal| cx.terms.is_forall(literal));
        model.truths.extend(
            quantified.map(|literal| (literal.positive(), Term::from(!literal.is_negated()))),
        );
        (model, evaluator)
    }

    /// Adds true formulas. A false `forall` leads on to its witnesses, and a true one to its instances if
    /// `follows` says so.
    pub(super) fn extend(
        &mut self,
        terms: &Terms,
        encoder: &Encoder,
        lemmas: &Lemmas,
        formulas: impl Iterator<Item = Term>,
        follows: impl Fn(Term) -> bool,
    ) {
        let as_assigned =
            |term: Term| term.negate_if(terms.sort(term) == Sort::BOOL && !encoder.is_true(term));
        self.stack.extend(formulas);
        self.stack.reverse();
        while let Some(term) = self.stack.pop() {
            if std::mem::replace(&mut self.marks[term], self.round + 1) > self.round {
                continue;
            }
            self.terms.extend((terms.sort(term) != Sort::BOOL).then_some(term));
            match (terms.op(term), terms.args(term)) {
                (Op::True | Op::Lambda, _) => {}
                (Op::And, conjuncts) if !term.is_negated() => {
                    self.stack.extend(conjuncts.iter().rev())
                }
                (Op::And, conjuncts) => {
                    let disjuncts =
                        conjuncts.iter().map(|&it| !it).filter(|&it| encoder.is_true(it));
                    let cost = |&it: &Term| (!self.contains(it), terms.is_quantified(it));
                    self.stack.extend(disjuncts.min_by_key(cost));
                }
                (Op::Ite, &[condition, then, otherwise]) => {
                    let branch = if encoder.is_true(condition) { then } else { otherwise };
                    self.stack
                        .extend([branch.negate_if(term.is_negated()), as_assigned(condition)]);
                }
                (Op::Forall(_), _) => {
                    self.literals.push(term);
                    if term.is_negated() || follows(term) {
                        self.stack.extend(lemmas.of(term).iter().rev().map(|lemma| lemma.formula));
                    }
                }
                (op, args) => {
                    let is_equivalence = op == Op::Equal && terms.sort(args[0]) == Sort::BOOL;
                    if terms.sort(term) == Sort::BOOL && !is_equivalence {
                        self.literals.push(term);
                    }
                    self.stack.extend(args.iter().copied().map(as_assigned));
                }
            }
        }
    }
}
