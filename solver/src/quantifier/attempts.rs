//! The turns of the model finder in one check. Each starts anew, with more work than the one before.

use super::certify::{Prover, certify};
use super::finder::{Finder, Found};
use super::tuning::{ATTEMPT_GROWTH, FINDER_SHARE, FIRST_ATTEMPT, LAST_ATTEMPT};
use crate::model::Evaluator;
use crate::proof::Context;
use crate::search::Finding;
use crate::term::Term;

pub(super) struct Attempts<'a> {
    /// The assertions and the assumptions as they were given.
    formulas: &'a [Term],
    /// For the statistics.
    rounds: &'a mut u64,
    /// The work of all attempts so far, and what the last was allowed.
    spent: u64,
    allowed: u64,
}

impl<'a> Attempts<'a> {
    pub(super) fn new(formulas: &'a [Term], rounds: &'a mut u64) -> Self {
        Attempts { formulas, rounds, spent: 0, allowed: 0 }
    }

    /// An attempt beside matching, if one is due. The first is due at once if matching `is_idle`.
    pub(super) fn next(&mut self, cx: &mut Context, is_idle: bool) -> Option<Finding> {
        let share = (cx.limit.work() - self.spent) / FINDER_SHARE;
        let work = if is_idle { share.max(FIRST_ATTEMPT) } else { share };
        (work >= FIRST_ATTEMPT.max(self.allowed * ATTEMPT_GROWTH)).then(|| self.run(cx, work))?
    }

    /// The attempt for when matching can do no more, unless it was made.
    pub(super) fn last(&mut self, cx: &mut Context) -> Option<Finding> {
        (self.allowed < LAST_ATTEMPT).then(|| self.run(cx, LAST_ATTEMPT))?
    }

    fn run(&mut self, cx: &mut Context, work: u64) -> Option<Finding> {
        let (mut finder, limit, formulas) = (Finder::default(), cx.limit, self.formulas);
        let start = limit.work();
        let found = limit.within(work, || finder.find(cx, formulas));
        let finding = found.and_then(|found| match found {
            Found::Refutation(core, refutation) => {
                let unfolds = core.iter().any(|&it| cx.terms.is_recursive_definition(it));
                (!unfolds).then_some(Finding::Refutation(core, refutation))
            }
            Found::Model(mut model, refuted) => {
                let prover = Prover::Finder(&mut finder);
                let is_certified = limit
                    .within(LAST_ATTEMPT, || certify(cx, prover, &mut model, &refuted, formulas));
                let mut evaluator = Evaluator::new();
                let holds = is_certified
                    && formulas
                        .iter()
                        .all(|&it| evaluator.value(cx.terms, &model, it) == Term::TRUE);
                holds.then(|| Finding::Model(Box::new((model, evaluator))))
            }
        });
        (self.spent, self.allowed) = (self.spent + limit.work() - start, work);
        *self.rounds += finder.rounds;
        finding
    }
}
