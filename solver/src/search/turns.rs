//! A check with no quantifier, in which the SAT core takes turns with local search on words, and with attempts afresh.

use super::afresh::Afresh;
use super::{Engine, Finding, Goal, Progress, Verdict};
use crate::base::limit::Stopped;
use crate::model::Model;
use crate::proof::Context;
use crate::term::Term;
use crate::theory::LocalSearch;

/// Before any circuit is built, local search does so much work for each gate that it may spare. That adds about
/// a twentieth to the time that the gates take.
const WORK_PER_GATE: u64 = 1;
/// But no more than this, since the gates that no clause depends on are never built.
const MOST_OPENING_WORK: u64 = 100_000;
/// The first turn of the SAT core. An easy check never pays for more of local search.
const FIRST_TURN: u64 = 50_000;
/// Local search does one unit of work for so many of the core's.
const TURN_RATIO: u64 = 6;

/// A repair of the last model may take this part of what the core took for it.
const REPAIR_RATIO: u64 = 2;
/// After so many failures in a row, the checks between two repairs stop doubling.
const MOST_REPAIR_FAILURES: u32 = 8;

/// When a check starts with local search from the last model.
#[derive(Default)]
pub(super) struct Repairs {
    /// The work of the core in the last check that it has decided, if the answer was `sat`.
    last_work: u64,
    failures: u32,
    checks_to_skip: u32,
}

impl Engine {
    /// Decides the facts under `assumptions`. None of them has a quantifier. `assertions` lists the live ones,
    /// and `last` is the model of an earlier check.
    pub(crate) fn check(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
        assertions: impl Fn() -> Vec<Term>,
        last: &Model,
    ) -> Result<Finding, Stopped> {
        let has_words = cx.terms.sorts.has_words() && !self.trace.is_on();
        // Nothing until local search is tried, and then nothing if it does not apply.
        let mut local = (!has_words).then_some(None);
        if has_words && self.encoder.var_terms().is_empty() {
            let search = local.insert(self.local_search(cx, assumptions));
            if let Some(search) = search
                && search
                    .run((search.gate_count() * WORK_PER_GATE).min(MOST_OPENING_WORK), cx.limit)
            {
                return Ok(self.local_finding(cx, search));
            }
        } else if has_words && let Some(finding) = self.repair(cx, assumptions, last) {
            return Ok(finding);
        }
        let start = cx.limit.work();
        let finding = self.take_turns(cx, assumptions, assertions, local)?;
        self.repairs.last_work =
            if let Finding::Model(_) = finding { cx.limit.work() - start } else { 0 };
        Ok(finding)
    }

    /// The core must assign all bits anew for each check, while a few moves often mend the last model.
    fn repair(&mut self, cx: &mut Context, assumptions: &[Term], last: &Model) -> Option<Finding> {
        let Repairs { last_work, checks_to_skip, .. } = &mut self.repairs;
        let work = (*last_work / REPAIR_RATIO).min(MOST_OPENING_WORK);
        if work == 0 || *checks_to_skip > 0 {
            *checks_to_skip = checks_to_skip.saturating_sub(1);
            return None;
        }
        let found = self.local_search(cx, assumptions).and_then(|mut search| {
            search.start_from(cx.terms, |constant| {
                Some(last.tables.get(&cx.terms.op(constant))?.default)
                    .filter(|&it| cx.terms.is_value(it))
            });
            search.run(work, cx.limit).then_some(search)
        });
        let failures = if found.is_some() { 0 } else { self.repairs.failures + 1 };
        self.repairs.failures = failures.min(MOST_REPAIR_FAILURES);
        self.repairs.checks_to_skip = (1 << self.repairs.failures) / 4;
        Some(self.local_finding(cx, &found?))
    }

    fn take_turns(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
        assertions: impl Fn() -> Vec<Term>,
        mut local: Option<Option<LocalSearch>>,
    ) -> Result<Finding, Stopped> {
        let goal = self.pose(cx, assumptions)?;
        if self.theories.have_products() && !cx.terms.sorts.has_words() {
            return self.check_products(cx, &goal);
        }
        let (mut turn, mut afresh) = (FIRST_TURN, Afresh::if_promising(self, cx, &goal));
        while !matches!(local, Some(None)) || afresh.is_some() {
            let start = cx.limit.work();
            if let Some(verdict) = self.solve_until(cx, &goal, start + turn) {
                return Ok(self.finding(cx, verdict));
            }
            cx.limit.spend(0)?;
            let work = (cx.limit.work() - start) / TURN_RATIO;
            if let Some(search) = local.get_or_insert_with(|| self.local_search(cx, assumptions))
                && search.run(work, cx.limit)
            {
                return Ok(self.local_finding(cx, search));
            }
            if let Some(afresh) = &mut afresh
                && let Some(finding) = afresh.take_turn(self, cx, assumptions, &assertions)
            {
                return Ok(finding);
            }
            // A limit that the others meet leaves the core whole.
            cx.limit.spend(0).inspect_err(|_| self.can_resume = true)?;
            turn += turn / 2;
        }
        let verdict = self.solve(cx, &goal);
        Ok(self.finding(cx, verdict))
    }

    /// As [`Self::solve`], but leaves off soon after the check has done so much work.
    pub(crate) fn solve_until(
        &mut self,
        cx: &mut Context,
        goal: &Goal,
        work: u64,
    ) -> Option<Verdict> {
        self.theories.pause_at = Some(work);
        let mut verdict = None;
        while verdict.is_none() && cx.limit.work() < work {
            verdict = match self.advance(cx, goal) {
                Progress::Ended(verdict) => Some(verdict),
                Progress::Full => self.final_check(cx).map(Verdict::Sat),
                Progress::Quiet => None,
            };
        }
        self.theories.pause_at = None;
        verdict
    }

    fn local_search(&mut self, cx: &mut Context, assumptions: &[Term]) -> Option<LocalSearch> {
        let mut formulas = Vec::from_iter(self.facts());
        formulas.extend(assumptions.iter().map(|&assumption| self.normalize(cx, assumption)));
        LocalSearch::new(cx.terms, &formulas, self.seed, cx.limit)
    }

    fn local_finding(&mut self, cx: &mut Context, search: &LocalSearch) -> Finding {
        let constants = search.constants(cx.terms);
        let model = Model::of_constants(cx.terms, &constants);
        Finding::Model(Box::new(self.complete_model(cx, model)))
    }
}
