//! The CDCL(T) loop. It resumes from the current trail, and every schedule outlives the call.

pub(super) mod analyze;
pub(super) mod assume;
pub(super) mod backtrack;
pub(super) mod decide;
pub(super) mod guide;
pub(super) mod heap;
pub(super) mod justify;
pub(super) mod lemma;
pub(super) mod lucky;
pub(super) mod minimize;
pub(super) mod propagate;
pub(super) mod queue;
pub(super) mod reduce;
pub(super) mod rephase;
pub(super) mod restart;
pub(super) mod walk;

use crate::base::limit::Limit;
use crate::proof::Proof;
use crate::sat::{Lit, Outcome, Propagator, Retention, Sat};
use analyze::Conflict;

/// The conflicts are reported to the limit once in this many turns of the loop.
const POLL_INTERVAL: u32 = 32;

impl Sat {
    /// Searches on. Unless the trail is at the root, `assumptions` must be those of the last call.
    pub(crate) fn solve<T: Propagator>(
        &mut self,
        assumptions: &[Lit],
        theory: &mut T,
        proof: &mut Proof,
        limit: &Limit,
    ) -> Outcome {
        self.failure = None;
        self.renew_late();
        if self.assignment.decision_level() == 0 {
            assumptions.iter().for_each(|lit| self.freeze(lit.var()));
        }
        self.analysis.assumption_levels = assumptions.len() as u32;
        if self.integrate_pending(theory, proof, limit).is_err() {
            return Outcome::Unknown;
        }
        self.search(assumptions, theory, proof, limit)
    }

    fn search<T: Propagator>(
        &mut self,
        assumptions: &[Lit],
        theory: &mut T,
        proof: &mut Proof,
        limit: &Limit,
    ) -> Outcome {
        let (mut turns, mut propagations) = (0u32, self.stats.propagations);
        while self.contradiction.is_none() {
            turns = turns.wrapping_add(1);
            if turns.is_multiple_of(POLL_INTERVAL) && limit.is_reached_at(self.stats.conflicts) {
                return Outcome::Unknown;
            }
            self.renew_late();
            if !self.pending.is_empty() {
                if self.integrate_pending(theory, proof, limit).is_err() {
                    return Outcome::Unknown;
                }
                continue;
            }
            let conflict = self.propagate_with(theory, proof);
            if self.narrator.trace.is_on() {
                self.tell_trail();
            }
            if let Some(conflict) = conflict {
                self.resolve_conflict(conflict, theory, proof);
                continue;
            }
            // A theory that meets a limit leaves off before its fixpoint, so no decision may follow.
            let work = self.stats.propagations
                - std::mem::replace(&mut propagations, self.stats.propagations);
            if limit.spend(work as usize).is_err() {
                return Outcome::Unknown;
            }
            let level = self.assignment.decision_level();
            if level == 0 {
                self.prove_units(theory, proof);
                if !std::mem::replace(&mut self.has_started, true)
                    && self.options.lucky
                    && assumptions.is_empty()
                    && theory.is_empty()
                {
                    self.try_lucky_phases();
                }
            }
            if self.should_clean() {
                self.clean(proof);
            } else if self.should_switch_mode() {
                self.switch_mode(theory);
            } else if self.restarts.is_due() {
                self.restart(theory);
                if theory.wants_pause() {
                    self.backtrack(0, theory);
                    return Outcome::Paused;
                }
            } else if self.should_reduce() {
                self.reduce();
            } else if self.should_inprocess() {
                self.inprocess(theory, proof, limit);
            } else if self.should_rephase() {
                self.rephase(theory);
            } else if let Some(&assumption) = assumptions.get(level as usize) {
                if !self.assume(assumption, theory, proof) {
                    break;
                }
            } else if self.guidance.is_in_charge() {
                return if limit.counts_out(self.stats.conflicts) {
                    Outcome::Unknown
                } else {
                    Outcome::Quiet
                };
            } else if let Some(var) = self.next_var() {
                self.decide(var, theory);
            } else {
                debug_assert!(self.is_full());
                return Outcome::Sat;
            }
        }
        Outcome::Unsat
    }

    /// Lets the clauses and the theory propagate in turn, until neither has more to say.
    #[inline]
    fn propagate_with<T: Propagator>(
        &mut self,
        theory: &mut T,
        proof: &mut Proof,
    ) -> Option<Conflict> {
        loop {
            if let Some(clause) = self.propagate() {
                return Some(Conflict::Watched(clause));
            }
            if !theory.propagate(&mut self.assignment) {
                self.stats.theory_conflicts += 1;
                self.scratch.clear();
                let derived = theory.explain_conflict(&mut self.scratch, proof);
                debug_assert!(self.scratch.iter().all(|&lit| self.assignment.is_false(lit)));
                return Some(Conflict::Theory(self.arena.allocate(
                    &self.scratch,
                    derived,
                    Retention::Permanent,
                )));
            }
            if self.assignment.propagated == self.assignment.trail.len() {
                return None;
            }
        }
    }
}

/// The wait before the `count`th run of a technique: `interval * count * log(count)^power`.
pub(in crate::sat) fn growth(interval: u64, count: u64, power: u32) -> u64 {
    let factor: f64 = (0..power).map(|_| log10(count + 9)).product();
    ((interval * count) as f64 * factor) as u64
}

/// Close to the logarithm, by arithmetic that gives the same bits on every platform.
pub(in crate::sat) fn log10(number: u64) -> f64 {
    let exponent = number.ilog2();
    let fraction = number as f64 / (1u64 << exponent) as f64 - 1.0;
    (f64::from(exponent) + fraction * (4.0 - fraction) / 3.0) * std::f64::consts::LOG10_2
}
