//! Quantifiers, by lemmas on demand. To the search a `forall` is a Boolean atom. Each time an assignment
//! stands, the quantifiers that it relies on are held against it:
//!
//! - a false one gets its witnesses;
//! - a true one over linear arithmetic is decided by its [`game`], and gets an instance if it is false;
//! - any other true one gets instances by [`matching`].
//!
//! `docs/quantifiers.md` says which fragments this decides.

mod eliminate;
mod game;
mod lemmas;
mod level;
mod matching;
mod project;
mod relevance;

pub use eliminate::Elimination;
pub(crate) use eliminate::eliminate;

use crate::model::Model;
use crate::proof::Context;
use crate::search::{Engine, Goal, Verdict};
use crate::term::Term;
use game::{Games, Point};
use level::Level;
use matching::Matcher;

const GAME_WEIGHT: usize = 100;

/// What the outermost search knows about quantifiers.
#[derive(Default)]
pub(crate) struct Quantifiers {
    level: Level,
    games: Games,
    matcher: Matcher,
}

impl Quantifiers {
    /// Knows nothing, but has the same statistics.
    pub(crate) fn successor(&self) -> Self {
        let mut next = Quantifiers::default();
        (next.level.lemmas.instances, next.matcher.rounds, next.games.moves) =
            (self.level.lemmas.instances, self.matcher.rounds, self.games.moves);
        next
    }

    /// About how many terms would take as much memory as what this keeps of quantifiers, live or not.
    pub(crate) fn weight(&self) -> usize {
        self.games.count() * GAME_WEIGHT
    }

    /// Forgets the lemmas of scopes deeper than `depth`.
    pub(crate) fn backtrack(&mut self, depth: usize) {
        self.level.lemmas.backtrack(depth);
    }

    /// After `Sat` there is no more to try, and only [`Self::settle`] can tell whether the model is one.
    pub(crate) fn solve(&mut self, engine: &mut Engine, cx: &mut Context, goal: &Goal) -> Verdict {
        let Quantifiers { level, games, matcher } = self;
        if !engine.is_quantified {
            return engine.solve(cx, goal);
        }
        matcher.restart();
        while !cx.limit.is_reached() {
            let mut valuation = match level.solve(engine, cx, goal) {
                Verdict::Sat(valuation) => valuation,
                verdict => return verdict,
            };
            let (arithmetic, others): (Vec<Term>, Vec<Term>) = level
                .relevance
                .universals(cx.terms)
                .into_iter()
                .partition(|&it| games.can_decide(cx.terms, it));
            let mut refutations = Vec::new();
            if !arithmetic.is_empty() {
                let (model, evaluator) = &mut level.model(engine, cx, &mut valuation);
                let point = &mut Point { model, evaluator };
                let mut shallow = level.relevance_under(engine, cx.terms, &goal.formulas, &others);
                refutations = games
                    .refute(cx, &level.lemmas, &mut shallow, engine, point)
                    .unwrap_or_default();
            }
            let is_refuted = !refutations.is_empty();
            let is_matched = matcher.instantiate(engine, cx, level, &others);
            refutations.iter().for_each(|instance| level.lemmas.instantiate(engine, cx, instance));
            if !is_refuted && !is_matched && !cx.limit.is_reached() {
                return Verdict::Sat(valuation);
            }
        }
        Verdict::Unknown
    }

    /// Works out and proves the values of the quantified formulas that `formulas` need under `model`.
    /// Returns false if one is out of reach.
    pub(crate) fn settle(
        &mut self,
        cx: &mut Context,
        model: &mut Model,
        formulas: &[Term],
    ) -> bool {
        let refuted = self.level.relevance.literals.iter().filter(|it| it.is_negated());
        let refuted = Vec::from_iter(refuted.map(|&it| !it).filter(|&it| cx.terms.is_forall(it)));
        game::settle(cx, &mut self.games, model, &refuted, formulas)
    }

    pub(crate) fn statistics(&self) -> [(&'static str, u64); 3] {
        [
            ("instances", self.level.lemmas.instances),
            ("matching-rounds", self.matcher.rounds),
            ("game-moves", self.games.moves),
        ]
    }
}
