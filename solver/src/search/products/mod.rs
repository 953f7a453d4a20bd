//! A check with products of unknowns. Linearisation refutes well, but seldom hits a model exactly. So the core takes
//! turns with three searches that only look for one, and need no proof.

mod fixing;
mod roots;
mod walk;
mod words;

use super::{Engine, Finding, Goal, Verdict};
use crate::base::limit::Stopped;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Proof};
use crate::term::{Term, Terms};
use fixing::Fixing;
use walk::Walk;
use words::Words;

/// The first turn of the core. Each turn is longer by half, and each seeker gets this part of it.
const FIRST_TURN: u64 = 4_000;
const SEEKER_SHARE: u64 = 3;
/// Once the core has given up, the seekers go on until the check has done so many times its work until then, or this much.
const LAST_SHARE: u64 = 4;
const LEAST_WORK: u64 = 500_000;

trait Seeker {
    /// Searches on for about so much work. If it stops and no limit is reached, it has given up.
    fn seek(&mut self, cx: &mut Context, work: u64) -> Result<Option<Model>, Stopped>;
}

impl Engine {
    pub(super) fn check_products(
        &mut self,
        cx: &mut Context,
        goal: &Goal,
    ) -> Result<Finding, Stopped> {
        let formulas = Vec::from_iter(self.facts().chain(goal.formulas.iter().copied()));
        let (start, mut turn, mut seekers) = (cx.limit.work(), FIRST_TURN, None);
        // The wrong model at which the core has given up, and the work at which the check ends.
        let mut last: Option<(Finding, u64)> = None;
        while last.as_ref().is_none_or(|last| cx.limit.work() < last.1) {
            if last.is_none()
                && let Some(verdict) = self.solve_until(cx, goal, cx.limit.work() + turn)
            {
                match self.finding(cx, verdict) {
                    Finding::Model(found) if !satisfies(cx.terms, &found.0, &formulas) => {
                        let work = (LAST_SHARE * (cx.limit.work() - start)).max(LEAST_WORK);
                        last = Some((Finding::Model(found), start + work));
                    }
                    finding => return Ok(finding),
                }
            }
            cx.limit.spend(0)?;
            let seekers = seekers.get_or_insert_with(|| self.seekers(cx.terms, &formulas));
            if let Some(model) = seek(cx, seekers, &formulas, turn / SEEKER_SHARE) {
                return Ok(Finding::Model(Box::new(self.complete_model(cx, model))));
            }
            cx.limit.spend(1).inspect_err(|_| self.can_resume = true)?;
            if seekers.is_empty() && last.is_some() {
                break;
            }
            turn += turn / 2;
        }
        Ok(last.map_or(Finding::Nothing, |last| last.0))
    }

    fn seekers(&self, terms: &mut Terms, formulas: &[Term]) -> Vec<Box<dyn Seeker>> {
        let whole = terms.and(formulas);
        let mut seekers: Vec<Box<dyn Seeker>> = Vec::new();
        seekers.extend(Walk::new(terms, formulas, self.seed).map(|it| Box::new(it) as _));
        seekers.push(Box::new(Fixing::new(whole, self.seed)));
        seekers.push(Box::new(Words::new(formulas)));
        seekers
    }

    /// Searches on in an engine that serves a seeker. Nothing, if the work runs out.
    fn solve_aside(
        &mut self,
        cx: &mut Context,
        assumptions: &[Term],
        end: u64,
    ) -> Result<Option<Verdict>, Stopped> {
        self.backtrack(cx, 0);
        let goal = self.pose(cx, assumptions)?;
        Ok(self.solve_until(cx, &goal, end))
    }
}

/// Gives each seeker a turn, and drops those that give up.
fn seek(
    cx: &mut Context,
    seekers: &mut Vec<Box<dyn Seeker>>,
    formulas: &[Term],
    work: u64,
) -> Option<Model> {
    let (cx, mut found) =
        (&mut Context { terms: cx.terms, proof: &mut Proof::default(), limit: cx.limit }, None);
    seekers.retain_mut(|seeker| {
        found.is_some()
            || seeker.seek(cx, work).is_ok_and(|model| {
                let has_none = model.is_none();
                found = model.filter(|model| satisfies(cx.terms, model, formulas));
                has_none
            })
    });
    found
}

fn satisfies(terms: &mut Terms, model: &Model, formulas: &[Term]) -> bool {
    let mut evaluator = Evaluator::new();
    formulas.iter().all(|&formula| evaluator.value(terms, model, formula) == Term::TRUE)
}
