//! SAT sweeping: proving, from the inputs upward, the equivalences that simulation suggests.
//!
//! It finds what congruence cannot: one function computed in two ways. Each attempt is a short
//! search on the main clauses that decides only variables just below the two outputs, so its proof
//! is that of ordinary learning. Each success helps the attempts above it and buys more of them.

use super::Earned;
use super::simulate::Circuit;
use crate::proof::Proof;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, NoTheory, Sat, Var, options};
use rustc_hash::FxHashMap;

impl Sat {
    /// Returns how many equivalences it proved.
    pub(in crate::sat) fn sweep(&mut self, earned: Earned, proof: &mut Proof) -> usize {
        if self.contradiction.is_some() {
            return 0;
        }
        let before = self.stats.swept;
        let circuit = Circuit::simulate(self.extract_gates(), self.var_count(), &mut self.random);
        let mut budget = self.budget(earned, self.options.sweep_effort);
        let (mut classes, mut window) = (FxHashMap::default(), Vec::new());
        for &var in &circuit.order {
            if !self.is_within(budget) {
                break;
            }
            let (lit, Some(hash)) = circuit.behaviour(var) else { continue };
            let other = *classes.entry(hash).or_insert(lit);
            if other == lit || !self.is_active(var) || !self.is_active(other.var()) {
                continue;
            }
            self.open_window([var, other.var()], &circuit, &mut window);
            if [[lit, !other], [!lit, other]]
                .iter()
                .all(|denied| self.refute(denied, &mut window, proof))
            {
                self.stats.swept += 1;
                budget.last_tick += options::SWEEP_REWARD;
            }
        }
        self.clean_to_fixpoint(false, proof);
        (self.stats.swept - before) as usize
    }

    /// Lists the variables below `outputs`, the nearest first.
    fn open_window(&mut self, outputs: [Var; 2], circuit: &Circuit, window: &mut Vec<Var>) {
        window.clear();
        window.extend(outputs);
        let mut next = 0;
        while next < window.len() && window.len() < self.options.sweep_window {
            for input in circuit.inputs(window[next]).iter().take(self.options.sweep_window) {
                if !window.contains(&input.var()) {
                    window.push(input.var());
                }
            }
            next += 1;
        }
        self.stats.ticks += window.len() as u64;
    }

    /// Tries to show that the `assumed` literals exclude each other, and keeps the clause that says so.
    fn refute(&mut self, assumed: &[Lit; 2], window: &mut [Var], proof: &mut Proof) -> bool {
        let mut conflicts = 0;
        while self.contradiction.is_none() {
            if let Some(conflict) = self.propagate() {
                conflicts += 1;
                self.learn_in_window(conflict, window, proof);
            } else if let Some(&failed) = assumed.iter().find(|&&lit| self.assignment.is_false(lit))
            {
                self.keep_exclusion(failed, proof);
                return true;
            } else if let Some(&lit) = assumed.iter().find(|&&lit| !self.assignment.is_true(lit)) {
                self.assignment.decide(lit);
            } else {
                let open = window.iter().find(|&&var| !self.assignment.is_assigned(var));
                let Some(&var) = open.filter(|_| conflicts < self.options.sweep_conflicts) else {
                    break;
                };
                self.assignment.decide(var.positive().negate_if(!self.phases.saved[var.index()]));
            }
        }
        self.undo_probes(0);
        false
    }

    /// Learns from `conflict`, and brings its variables to the front of the window.
    fn learn_in_window(&mut self, conflict: ClauseRef, window: &mut [Var], proof: &mut Proof) {
        self.find_implication_point(
            conflict,
            self.assignment.decision_level(),
            &mut NoTheory,
            proof,
        );
        self.minimize();
        let (derived, glue) = (self.log_learned(proof), self.learned_glue());
        window.sort_by_key(|var| self.analysis.marks[var.index()] == 0);
        self.clear_analysis();
        self.undo_probes(self.jump_level());
        self.learn(derived, glue);
        if self.assignment.decision_level() == 0 {
            self.propagate_root(proof);
        }
    }

    /// `failed` is false, at the root or because of the other assumed literal.
    fn keep_exclusion(&mut self, failed: Lit, proof: &mut Proof) {
        let reason = self.assignment.reason(failed.var()).clause();
        let Some(reason) = reason.filter(|_| self.assignment.level(failed.var()) > 0) else {
            return;
        };
        let lits = [!failed, !self.assignment.trail[self.assignment.level_end(0)]];
        if !self.arena.lits(reason).iter().all(|lit| lits.contains(lit)) {
            let derived = self.derive(&lits, reason, proof);
            let clause = self.add_unwatched(&lits, derived);
            self.watches.attach(&self.arena, clause);
        }
        self.undo_probes(0);
    }
}
