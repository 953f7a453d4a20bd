//! Quantifiers, by lemmas on demand. To the search a `forall` is a Boolean atom. A false one that the
//! assignment relies on gets its witnesses, and a true one gets instances:
//!
//! - over [`linear`] arithmetic from an oracle, which decides it;
//! - otherwise from [`matching`], during the search. The [`finder`] takes turns with it, and looks for a model.
//!
//! `docs/quantifiers.md` says which fragments this decides.

mod attempts;
mod certify;
mod cubes;
mod eliminate;
mod finder;
mod given;
mod lemmas;
mod level;
mod linear;
mod matching;
mod project;
mod query;
mod support;
mod tuning;

pub(crate) use cubes::{Implicant, project_unknowns};
pub use eliminate::Elimination;
pub(crate) use eliminate::eliminate;
pub(crate) use given::{certify_definitions, refute_by_instances};
pub(crate) use linear::Point;
pub(crate) use project::project_constants;
pub(crate) use query::value;

use crate::base::limit::Stopped;
use crate::model::Evaluator;
use crate::proof::Context;
use crate::search::{Engine, Finding, Goal, Verdict};
use crate::term::{Term, Terms};
use crate::theory::Valuation;
use attempts::Attempts;
use certify::{Prover, certify};
use level::Level;
use linear::Oracles;
use matching::{Library, Matcher};
use rustc_hash::FxHashSet;
use support::Support;
use tuning::{
    ENUMERATION_PERIOD, GREATEST_COST, ORACLE_WEIGHT, ROUNDS_WITHOUT_FLOATS, SPARE_PERIOD,
};

/// What the outermost search knows about quantifiers.
#[derive(Default)]
pub(crate) struct Quantifiers {
    level: Level,
    oracles: Oracles,
    library: Library,
    /// The assignments that the theories have accepted.
    rounds: u64,
    /// The rounds of the model finder.
    finder_rounds: u64,
    /// Whether to stop when the main triggers find nothing.
    pub(crate) has_triggers_only: bool,
}

impl Quantifiers {
    /// Knows nothing, but has the same statistics.
    pub(crate) fn successor(&self) -> Self {
        let mut next = Quantifiers::default();
        (next.level.lemmas.instances, next.rounds, next.oracles.rounds) =
            (self.level.lemmas.instances, self.rounds, self.oracles.rounds);
        next.finder_rounds = self.finder_rounds;
        next.level.lemmas.counts = self.level.lemmas.counts.clone();
        next
    }

    /// About how many terms would take as much memory as what this keeps of quantifiers, live or not.
    pub(crate) fn weight(&self) -> usize {
        self.oracles.count() * ORACLE_WEIGHT
    }

    /// Readies the statistics for the loss of the terms from this index on.
    pub(crate) fn forget_terms_from(&mut self, index: usize) {
        self.level.lemmas.counts.retain(|forall, _| forall.index() < index);
    }

    /// Forgets the lemmas of scopes deeper than `depth`.
    pub(crate) fn backtrack(&mut self, depth: usize) {
        self.level.lemmas.backtrack(depth);
    }

    /// `formulas` are the assertions and the assumptions as they were given.
    pub(crate) fn solve(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        goal: &Goal,
        formulas: &[Term],
    ) -> Finding {
        let facts = Vec::from_iter(engine.facts().chain(goal.formulas.iter().copied()));
        let mut outermost = cx.terms.outermost_quantifiers(&facts).into_iter();
        if !outermost.all(|it| self.oracles.can_decide(cx.terms, it)) {
            return self.solve_by_matching(engine, cx, goal, formulas).unwrap_or(Finding::Nothing);
        }
        let mut valuation = match self.solve_linear(engine, cx, goal) {
            Verdict::Sat(valuation) => valuation,
            verdict => return engine.finding(cx, verdict),
        };
        match judge(engine, cx, &mut self.oracles, &self.level.support, &mut valuation, formulas) {
            guess @ Finding::Guess(_)
                if !self.has_triggers_only && cx.terms.hold_lambda(formulas) =>
            {
                Attempts::new(formulas, &mut self.finder_rounds).last(cx).unwrap_or(guess)
            }
            finding => finding,
        }
    }

    fn solve_linear(&mut self, engine: &mut Engine, cx: &mut Context, goal: &Goal) -> Verdict {
        let Quantifiers { level, oracles, .. } = self;
        loop {
            let mut valuation = match level.solve(engine, cx, goal) {
                Verdict::Sat(valuation) => valuation,
                verdict => return verdict,
            };
            if level.support.universals(cx.terms).is_empty() {
                return Verdict::Sat(valuation);
            }
            let (model, evaluator) = &mut level.support.model(engine, cx, &mut valuation);
            let mut shallow = level.support_under(engine, cx.terms, &goal.formulas, &[]);
            let refutations = oracles
                .refute(cx, &level.lemmas, &mut shallow, engine, &mut Point { model, evaluator })
                .unwrap_or_default();
            if refutations.is_empty() {
                return Verdict::Sat(valuation);
            }
            refutations
                .iter()
                .for_each(|instance| _ = level.lemmas.instantiate(engine, cx, instance));
        }
    }

    fn solve_by_matching(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        goal: &Goal,
        formulas: &[Term],
    ) -> Result<Finding, Stopped> {
        engine.encoder.defers_floats = cx.terms.sorts.has_floats();
        let mut matcher = Matcher::new(cx, engine, goal, &mut self.library, &mut self.level.lemmas);
        let (mut attempts, mut round) = (Attempts::new(formulas, &mut self.finder_rounds), 0u64);
        let mut valuation = loop {
            let mut valuation = match matcher.saturate(cx, engine, goal)? {
                Verdict::Sat(valuation) => valuation,
                verdict => return Ok(engine.finding(cx, verdict)),
            };
            (round, self.rounds) = (round + 1, self.rounds + 1);
            let linear = FxHashSet::from_iter(
                matcher.universals().filter(|&it| self.oracles.can_decide(cx.terms, it)),
            );
            let (support, mut refutations) = (&mut self.level.support, Vec::new());
            if !linear.is_empty() {
                matcher.find_support(cx.terms, engine, goal, support);
                let (model, evaluator) = &mut support.model(engine, cx, &mut valuation);
                let point = &mut Point { model, evaluator };
                refutations = self
                    .oracles
                    .refute(cx, matcher.lemmas, support, engine, point)
                    .unwrap_or_default();
            }
            let mut has_instances = matcher.instantiate_cheapest(cx, engine, GREATEST_COST);
            if !has_instances && self.has_triggers_only {
                has_instances = matcher.share_coincidences(cx, engine, &valuation)?
                    || matcher.read_through_stores(cx, engine)?;
            }
            if engine.encoder.defers_floats && (!has_instances || round >= ROUNDS_WITHOUT_FLOATS) {
                engine.encoder.defers_floats = false;
                continue;
            }
            let is_open = |terms: &Terms, forall: Term| {
                !linear.contains(&forall) && !terms.is_recursive_definition(forall)
            };
            if !self.has_triggers_only
                && !matcher.is_spent()
                && matcher.universals().count() > linear.len()
            {
                let finding = if matcher.has_triggers() {
                    attempts.next(cx, !has_instances)
                } else {
                    attempts.last(cx)
                };
                if let Some(finding) = finding {
                    return Ok(finding);
                }
                if !has_instances || round.is_multiple_of(SPARE_PERIOD) {
                    has_instances |= matcher.match_spare_triggers(cx, engine, is_open)?;
                }
                if !has_instances || round.is_multiple_of(ENUMERATION_PERIOD) {
                    has_instances |= matcher.enumerate(cx, engine, is_open)?;
                }
            }
            for instance in refutations {
                has_instances |= matcher.instantiate_for_good(cx, engine, &instance, 1);
            }
            if !has_instances {
                matcher.find_support(cx.terms, engine, goal, support);
                break valuation;
            }
        };
        match judge(engine, cx, &mut self.oracles, &self.level.support, &mut valuation, formulas) {
            guess @ Finding::Guess(_) if !self.has_triggers_only => {
                Ok(attempts.last(cx).unwrap_or(guess))
            }
            finding => Ok(finding),
        }
    }

    /// Each quantifier of the input that has had instances, and how many.
    pub(crate) fn instance_counts(&self) -> impl Iterator<Item = (Term, u64)> {
        self.level.lemmas.counts.iter().map(|(&forall, &count)| (forall, count))
    }

    pub(crate) fn statistics(&self) -> [(&'static str, u64); 4] {
        [
            ("instances", self.level.lemmas.instances),
            ("matching-rounds", self.rounds),
            ("game-moves", self.oracles.rounds),
            ("model-rounds", self.finder_rounds),
        ]
    }
}

/// The model of the assignment that stands. It is only a guess unless each quantifier's value can be proved.
fn judge(
    engine: &mut Engine,
    cx: &mut Context,
    oracles: &mut Oracles,
    support: &Support,
    valuation: &mut Valuation,
    formulas: &[Term],
) -> Finding {
    let (mut model, _) = engine.model(cx, valuation);
    if certify(cx, Prover::Oracles(oracles), &mut model, &support.refuted(cx.terms), formulas) {
        return Finding::Model(Box::new((model, Evaluator::new())));
    }
    let (mut guess, _) = support.model(engine, cx, valuation);
    let atoms = engine.encoder.var_terms().iter().map(|atom| atom.positive());
    guess.idle.extend(atoms.filter(|&it| cx.terms.is_constant(it) && !support.contains(it)));
    Finding::Guess(guess)
}
