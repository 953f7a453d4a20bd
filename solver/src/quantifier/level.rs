//! One search among quantifiers: the outermost, or that of an oracle.

use super::lemmas::Lemmas;
use super::support::Support;
use crate::proof::Context;
use crate::search::{Engine, Goal, Verdict};
use crate::term::{Term, Terms};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Level {
    pub(super) lemmas: Lemmas,
    /// What the last assignment relies on, with all lemmas.
    pub(super) support: Support,
}

impl Level {
    /// Searches until an assignment stands in which each relevant false `forall` has its witnesses.
    pub(super) fn solve(&mut self, engine: &mut Engine, cx: &mut Context, goal: &Goal) -> Verdict {
        while !cx.limit.is_reached() {
            let verdict = engine.solve(cx, goal);
            if !matches!(verdict, Verdict::Sat(_)) {
                return verdict;
            }
            self.support.clear();
            self.support.extend(
                cx.terms,
                &engine.encoder,
                &self.lemmas,
                roots(&self.lemmas, engine, &goal.formulas),
                |_| true,
            );
            let lacks_witnesses = |&literal: &Term| {
                cx.terms.is_universal(!literal) && self.lemmas.of(literal).is_empty()
            };
            let denied =
                Vec::from_iter(self.support.literals.iter().copied().filter(lacks_witnesses));
            if denied.is_empty() {
                return verdict;
            }
            denied.into_iter().for_each(|literal| _ = self.lemmas.skolemize(engine, cx, !literal));
        }
        Verdict::Unknown
    }

    /// What the assignment relies on for the facts and `goal`, with the instances of only these formulas.
    pub(super) fn support_under(
        &self,
        engine: &Engine,
        terms: &Terms,
        goal: &[Term],
        foralls: &[Term],
    ) -> Support {
        let (mut support, foralls) = (Support::default(), FxHashSet::from_iter(foralls));
        let roots = roots(&self.lemmas, engine, goal);
        support.extend(terms, &engine.encoder, &self.lemmas, roots, |it| foralls.contains(&it));
        support
    }
}

fn roots<'a>(
    lemmas: &'a Lemmas,
    engine: &'a Engine,
    goal: &'a [Term],
) -> impl Iterator<Item = Term> + 'a {
    engine.facts().filter(|&fact| !lemmas.is_lemma(fact)).chain(goal.iter().copied())
}
