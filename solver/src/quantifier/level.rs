//! One search among quantifiers: the outermost, or that of a game.

use super::lemmas::Lemmas;
use super::relevance::Relevance;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::search::{Engine, Goal, Verdict};
use crate::term::{Term, Terms};
use crate::theory::Valuation;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Level {
    pub(super) lemmas: Lemmas,
    /// What the last assignment relies on, with all lemmas.
    pub(super) relevance: Relevance,
}

impl Level {
    /// Searches until an assignment stands in which each relevant false `forall` has its witnesses.
    pub(super) fn solve(&mut self, engine: &mut Engine, cx: &mut Context, goal: &Goal) -> Verdict {
        while !cx.limit.is_reached() {
            let verdict = engine.solve(cx, goal);
            if !matches!(verdict, Verdict::Sat(_)) {
                return verdict;
            }
            self.relevance.clear();
            self.relevance.extend(
                cx.terms,
                &engine.encoder,
                &self.lemmas,
                roots(&self.lemmas, engine, &goal.formulas),
                |_| true,
            );
            let lacks_witnesses = |&literal: &Term| {
                literal.is_negated()
                    && cx.terms.is_forall(literal)
                    && self.lemmas.of(literal).is_empty()
            };
            let denied =
                Vec::from_iter(self.relevance.literals.iter().copied().filter(lacks_witnesses));
            if denied.is_empty() {
                return verdict;
            }
            denied.into_iter().for_each(|literal| self.lemmas.skolemize(engine, cx, !literal));
        }
        Verdict::Unknown
    }

    /// The model of the assignment, in which each relevant quantifier is what the assignment takes it for.
    pub(super) fn model(
        &self,
        engine: &mut Engine,
        cx: &mut Context,
        valuation: &mut Valuation,
    ) -> (Model, Evaluator) {
        let (mut model, evaluator) = engine.model(cx, valuation);
        let quantified =
            self.relevance.literals.iter().filter(|&&literal| cx.terms.is_forall(literal));
        model.settled.extend(
            quantified.map(|literal| (literal.positive(), Term::from(!literal.is_negated()))),
        );
        (model, evaluator)
    }

    /// What the assignment relies on for the facts and `goal`, with the instances of only these formulas.
    pub(super) fn relevance_under(
        &self,
        engine: &Engine,
        terms: &Terms,
        goal: &[Term],
        foralls: &[Term],
    ) -> Relevance {
        let (mut relevance, foralls) = (Relevance::default(), FxHashSet::from_iter(foralls));
        let roots = roots(&self.lemmas, engine, goal);
        relevance.extend(terms, &engine.encoder, &self.lemmas, roots, |it| foralls.contains(&it));
        relevance
    }
}

fn roots<'a>(
    lemmas: &'a Lemmas,
    engine: &'a Engine,
    goal: &'a [Term],
) -> impl Iterator<Item = Term> + 'a {
    engine.facts().filter(|&fact| !lemmas.is_lemma(fact)).chain(goal.iter().copied())
}
