//! Quantifiers, by lemmas on demand. To the search a `forall` is a Boolean atom. A false one that the
//! assignment relies on gets its witnesses, and a true one gets instances:
//!
//! - over [`linear`] arithmetic from an oracle, which decides it;
//! - otherwise from [`matching`], during the search. The [`finder`] takes turns with it, and looks for a model.
//!
//! `docs/quantifiers.md` says which fragments this decides.

mod certify;
mod eliminate;
mod finder;
mod lemmas;
mod level;
mod linear;
mod matching;
mod project;
mod support;
mod tuning;

pub use eliminate::Elimination;
pub(crate) use eliminate::eliminate;

use crate::base::limit::Stopped;
use crate::model::Evaluator;
use crate::proof::Context;
use crate::search::{Engine, Finding, Goal, Verdict};
use crate::term::Term;
use crate::theory::Valuation;
use certify::{Prover, certify};
use finder::{Finder, Found};
use level::Level;
use linear::{Oracles, Point};
use matching::{Library, Matcher};
use rustc_hash::FxHashSet;
use tuning::{
    ATTEMPT_GROWTH, ENUMERATION_PERIOD, FINDER_SHARE, FIRST_ATTEMPT, GREATEST_COST, LAST_ATTEMPT,
    ORACLE_WEIGHT, SPARE_PERIOD,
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
        match self.solve_linear(engine, cx, goal) {
            Verdict::Sat(mut valuation) => self.judge(engine, cx, &mut valuation, formulas),
            verdict => engine.finding(cx, verdict),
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
        let mut matcher = Matcher::new(cx, engine, goal, &mut self.library, &mut self.level.lemmas);
        // The work of the finder's attempts, and what the last was allowed.
        let (mut round, mut finder_work, mut allowed) = (0u64, 0, 0);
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
            if !self.has_triggers_only
                && !matcher.is_spent()
                && matcher.universals().count() > linear.len()
            {
                let (start, share) =
                    (cx.limit.work(), (cx.limit.work() - finder_work) / FINDER_SHARE);
                let work = match (matcher.has_triggers(), has_instances) {
                    (false, _) => LAST_ATTEMPT,
                    (true, false) => share.max(FIRST_ATTEMPT),
                    (true, true) => share,
                };
                if work >= FIRST_ATTEMPT.max(allowed * ATTEMPT_GROWTH) {
                    if let Some(finding) =
                        Self::attempt(&mut self.finder_rounds, cx, formulas, work)
                    {
                        return Ok(finding);
                    }
                    (allowed, finder_work) = (work, finder_work + cx.limit.work() - start);
                }
                if !has_instances || round.is_multiple_of(SPARE_PERIOD) {
                    has_instances |=
                        matcher.match_spare_triggers(cx, engine, |it| !linear.contains(&it))?;
                }
                if !has_instances || round.is_multiple_of(ENUMERATION_PERIOD) {
                    has_instances |= matcher.enumerate(cx, engine, |it| !linear.contains(&it))?;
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
        let finding = self.judge(engine, cx, &mut valuation, formulas);
        if matches!(finding, Finding::Guess(_)) && !self.has_triggers_only && allowed < LAST_ATTEMPT
        {
            return Ok(Self::attempt(&mut self.finder_rounds, cx, formulas, LAST_ATTEMPT)
                .unwrap_or(finding));
        }
        Ok(finding)
    }

    /// The model of the assignment that stands. It is only a guess unless each quantifier's value can be proved.
    fn judge(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        valuation: &mut Valuation,
        formulas: &[Term],
    ) -> Finding {
        let ((mut model, _), support) = (engine.model(cx, valuation), &self.level.support);
        if certify(
            cx,
            Prover::Oracles(&mut self.oracles),
            &mut model,
            &support.refuted(cx.terms),
            formulas,
        ) {
            return Finding::Model(Box::new((model, Evaluator::new())));
        }
        let (mut guess, _) = support.model(engine, cx, valuation);
        let atoms = engine.encoder.var_terms().iter().map(|atom| atom.positive());
        guess.idle.extend(atoms.filter(|&it| cx.terms.is_constant(it) && !support.contains(it)));
        Finding::Guess(guess)
    }

    /// Gives the model finder so much work. It starts anew each time.
    fn attempt(
        finder_rounds: &mut u64,
        cx: &mut Context,
        formulas: &[Term],
        work: u64,
    ) -> Option<Finding> {
        let (mut finder, limit) = (Finder::default(), cx.limit);
        let finding =
            limit.within(work, || finder.find(cx, formulas)).and_then(|found| match found {
                Found::Refutation(core, refutation) => Some(Finding::Refutation(core, refutation)),
                Found::Model(mut model, refuted) => {
                    let is_certified = limit.within(LAST_ATTEMPT, || {
                        certify(cx, Prover::Finder(&mut finder), &mut model, &refuted, formulas)
                    });
                    let mut evaluator = Evaluator::new();
                    let holds = is_certified
                        && formulas
                            .iter()
                            .all(|&it| evaluator.value(cx.terms, &model, it) == Term::TRUE);
                    holds.then(|| Finding::Model(Box::new((model, evaluator))))
                }
            });
        *finder_rounds += finder.rounds;
        finding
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
