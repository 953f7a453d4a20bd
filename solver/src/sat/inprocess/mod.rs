//! When the formula is simplified, in which order, and at what cost.
//!
//! A round is due after a growing number of conflicts, and only once the search has spent enough
//! ticks to pay for a pass over the clauses. So an easy problem never sees one, and many small
//! checks stay linear. Rounds run at the root, and the theory hears nothing of their decisions.

mod affinity;
pub(super) mod congruence;
mod conjoin;
pub(super) mod deduplicate;
pub(super) mod define;
pub(super) mod eliminate;
pub(super) mod factor;
pub(super) mod gates;
mod matrix;
pub(super) mod occur;
mod parity;
pub(super) mod probe;
pub(super) mod simulate;
pub(super) mod split;
pub(super) mod substitute;
pub(super) mod subsume;
mod sum;
pub(super) mod sweep;
pub(super) mod table;
pub(super) mod vivify;

use crate::base::limit::Limit;
use crate::proof::Proof;
use crate::sat::search::growth;
use crate::sat::{NoTheory, Propagator, Sat, options};

/// What one step of a technique counts toward the limits.
const STEP_WORK: usize = 32;

/// The ticks that the search has spent since the last round.
#[derive(Clone, Copy)]
pub(in crate::sat) struct Earned<'a> {
    ticks: u64,
    limit: &'a Limit,
}

/// A technique stops at this tick, or when the check reaches a limit.
#[derive(Clone, Copy)]
pub(in crate::sat) struct Budget<'a> {
    last_tick: u64,
    limit: &'a Limit,
}

#[derive(Default)]
pub(in crate::sat) struct Schedule {
    probing: Rounds,
    elimination: Rounds,
    congruence: Backoff,
    sweeping: Backoff,
    factoring: Backoff,
    gates: conjoin::Allowance,
    pub(in crate::sat) next_probe: u32,
}

#[derive(Default)]
struct Rounds {
    count: u64,
    /// The conflicts and the search's ticks at the last round.
    conflicts: u64,
    ticks: u64,
}

/// Makes a technique sit out more rounds each time that it finds nothing.
#[derive(Default)]
struct Backoff {
    delay: u32,
    waited: u32,
}

impl Backoff {
    fn is_ready(&mut self) -> bool {
        self.waited += 1;
        self.waited > self.delay
    }

    fn report(&mut self, was_useful: bool) {
        self.delay = if was_useful { 0 } else { 2 * self.delay + 1 };
        self.waited = 0;
    }
}

impl Sat {
    #[inline]
    pub(in crate::sat) fn should_inprocess(&self) -> bool {
        self.should_probe() || self.should_eliminate()
    }

    #[inline]
    fn should_probe(&self) -> bool {
        self.is_due(&self.inprocessing.probing, self.options.probe_interval)
    }

    #[inline]
    fn should_eliminate(&self) -> bool {
        self.is_due(&self.inprocessing.elimination, self.options.eliminate_interval)
    }

    #[inline]
    fn is_due(&self, rounds: &Rounds, interval: u64) -> bool {
        let (waited, ticks) =
            (self.stats.conflicts - rounds.conflicts, self.stats.ticks - rounds.ticks);
        let has_waited = |conflicts: u64| {
            waited >= conflicts || ticks >= conflicts.saturating_mul(self.options.conflict_ticks)
        };
        self.options.inprocess
            && has_waited(interval * (rounds.count + 1))
            && ticks >= self.options.inprocess_patience * self.size()
            && has_waited(growth(interval, rounds.count + 1, 2))
    }

    /// About the cost, in ticks, of a pass over the formula.
    #[inline]
    pub(in crate::sat) fn size(&self) -> u64 {
        (self.clauses.len() + self.var_count()) as u64
    }

    /// What a technique with `effort` may do.
    pub(in crate::sat) fn budget<'a>(&self, earned: Earned<'a>, effort: u64) -> Budget<'a> {
        Budget { last_tick: self.stats.ticks + earned.ticks * effort / 1000, limit: earned.limit }
    }

    /// Whether a technique may take another step.
    #[inline]
    pub(in crate::sat) fn is_within(&self, budget: Budget) -> bool {
        self.stats.ticks < budget.last_tick
            && self.contradiction.is_none()
            && budget.limit.spend(STEP_WORK).is_ok()
    }

    pub(in crate::sat) fn inprocess<T: Propagator>(
        &mut self,
        theory: &mut T,
        proof: &mut Proof,
        limit: &Limit,
    ) {
        self.backtrack(0, theory);
        let (conflicts, ticks) = (self.stats.conflicts, self.stats.ticks);
        let advance = |rounds: &mut Rounds| {
            let earned = Earned { ticks: ticks - rounds.ticks, limit };
            *rounds = Rounds { count: rounds.count + 1, conflicts, ticks };
            earned
        };
        let (probe, eliminate) = (self.should_probe(), self.should_eliminate());
        let assumption_levels = std::mem::take(&mut self.analysis.assumption_levels);
        self.clean_to_fixpoint(false, proof);
        if probe {
            let earned = advance(&mut self.inprocessing.probing);
            self.probing_round(earned, proof);
        }
        if eliminate && !limit.is_reached() {
            let earned = advance(&mut self.inprocessing.elimination);
            self.elimination_round(earned, proof);
        }
        self.stats.inprocessing_ticks += std::mem::replace(&mut self.stats.ticks, ticks) - ticks;
        self.analysis.assumption_levels = assumption_levels;
        self.note_cleaning();
    }

    fn probing_round(&mut self, earned: Earned, proof: &mut Proof) {
        // Every other technique may blur the clauses of a parity constraint.
        if self.inprocessing.probing.count == 1 {
            self.refute_parities(earned.limit, proof);
        }
        self.substitute(proof);
        let closes = self.options.congruence && self.inprocessing.congruence.is_ready();
        let sweeps = self.options.sweep_effort > 0 && self.inprocessing.sweeping.is_ready();
        let (congruent, swept) = (self.stats.congruent, self.stats.swept);
        for _ in (0..options::MERGING_PASSES).take_while(|_| !earned.limit.is_reached()) {
            if closes {
                self.merge_by(|sat, proof| sat.merge_congruent_gates(proof, earned.limit), proof);
            }
            if !sweeps
                || earned.limit.is_reached()
                || !self.merge_by(|sat, proof| sat.sweep(earned, proof), proof)
            {
                break;
            }
        }
        let noticeable = self.active_count() as u64 / options::VARS_PER_USEFUL_MERGE;
        if closes {
            self.inprocessing.congruence.report(self.stats.congruent - congruent > noticeable);
        }
        if sweeps {
            self.inprocessing.sweeping.report(self.stats.swept - swept > noticeable);
        }
        self.probe(self.budget(earned, self.options.probe_effort), proof);
        if !earned.limit.is_reached() {
            self.vivify(earned, proof);
        }
    }

    /// Factoring comes first, since resolvents hide the products that it looks for.
    fn elimination_round(&mut self, mut earned: Earned, proof: &mut Proof) {
        if self.inprocessing.elimination.count == 1 {
            earned.ticks += self.options.eliminate_advance * self.size();
        }
        if self.inprocessing.gates.left > 0 && self.inprocessing.factoring.is_ready() {
            let before = self.stats.factored;
            self.factor(self.budget(earned, self.options.factor_effort), proof);
            let noticeable = self.active_count() as u64 / options::VARS_PER_USEFUL_MERGE;
            self.inprocessing.factoring.report(self.stats.factored - before > noticeable);
        }
        self.eliminate(earned, proof);
    }

    /// Substitutes the equivalences that `find` adds. Returns whether they were many.
    fn merge_by(
        &mut self,
        find: impl Fn(&mut Sat, &mut Proof) -> usize,
        proof: &mut Proof,
    ) -> bool {
        let found = find(self, proof);
        if found > 0 {
            self.substitute(proof);
        }
        options::VARS_PER_MERGE_TO_REPEAT * found > self.active_count()
    }

    fn active_count(&self) -> usize {
        self.var_count() - self.assignment.trail.len() - self.extension.eliminated()
    }

    /// Restores what every technique starts from: valid watches, no garbage, and no assigned
    /// literal in any clause. `has_changed` says that clauses were rewritten, added or discarded.
    pub(in crate::sat) fn clean_to_fixpoint(&mut self, mut has_changed: bool, proof: &mut Proof) {
        while (has_changed || self.has_new_units()) && self.contradiction.is_none() {
            self.clean(proof);
            self.propagate_root(proof);
            has_changed = false;
        }
    }

    /// Propagates at the root, without the theory, and proves what follows.
    pub(in crate::sat) fn propagate_root(&mut self, proof: &mut Proof) {
        if self.contradiction.is_none() {
            let conflict = self.propagate();
            self.prove_units(&mut NoTheory, proof);
            self.contradiction = conflict.map(|clause| self.derive(&[], clause, proof));
        }
    }

    /// Undoes decisions that the search knows nothing of: phases and the order stay as they are.
    pub(in crate::sat) fn undo_probes(&mut self, level: u32) {
        self.assignment.cut(level, |_| {});
    }
}
