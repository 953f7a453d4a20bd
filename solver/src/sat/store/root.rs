//! Literals fixed at the root.
//!
//! Invariant: before the first decision, each root literal has a unit clause of its own and no
//! reason, so that the clauses it came from may go. A retired selector has none and needs none: its
//! false literal occurs in no clause.

use super::arena::ClauseRef;
use super::assignment::Reason;
use crate::proof::{Derived, Proof};
use crate::sat::{Lit, Propagator, Sat, Status};

#[derive(Default)]
pub(in crate::sat) struct Progress {
    /// `trail[..proved]` have their unit clauses.
    proved: usize,
    /// No clause has a variable of `trail[..cleaned]`.
    cleaned: usize,
    /// The ticks and the size of the arena after the last cleaning.
    ticks: u64,
    words: usize,
}

impl Sat {
    /// Makes `selector` false for good, with no proof. Clauses that have its negation are then
    /// satisfied at the root, so none of them is cited, restored or exported again.
    pub(crate) fn retire(&mut self, selector: Lit) {
        debug_assert!(self.assignment.decision_level() == 0 && !self.assignment.is_true(selector));
        let var = selector.var();
        self.freeze(var);
        match std::mem::replace(&mut self.status[var.index()], Status::Retired) {
            Status::Active => self.order.queue.remove(var),
            Status::Fixed => self.units[var.index()] = Derived::default(),
            Status::Retired | Status::Eliminated => {}
        }
        if !self.assignment.is_assigned(var) {
            self.assignment.assign(!selector, Reason::NONE);
        }
    }

    /// Fixes the unassigned `lit`. The trail must be at the root.
    pub(in crate::sat) fn assign_unit(&mut self, lit: Lit, derived: Derived) {
        debug_assert!(self.assignment.decision_level() == 0);
        self.assignment.assign(lit, Reason::NONE);
        self.record_unit(lit, derived);
    }

    /// Fixes `lit`, whatever its value. The trail must be at the root, with its units proved.
    pub(in crate::sat) fn add_unit(&mut self, lit: Lit, derived: Derived, proof: &mut Proof) {
        match self.assignment.value(lit) {
            None => self.assign_unit(lit, derived),
            Some(false) if self.contradiction.is_none() => {
                self.contradiction =
                    Some(proof.resolve(&[], &[self.units[lit.var().index()].id(), derived.id()]));
            }
            Some(_) => {}
        }
    }

    fn record_unit(&mut self, lit: Lit, derived: Derived) {
        debug_assert!(self.is_active(lit.var()) && self.assignment.root_value(lit) == Some(true));
        self.status[lit.var().index()] = Status::Fixed;
        self.units[lit.var().index()] = derived;
        self.order.queue.remove(lit.var());
        self.stats.units += 1;
    }

    /// Derives the unit clause of each root literal that has none yet.
    pub(in crate::sat) fn prove_units<T: Propagator>(&mut self, theory: &mut T, proof: &mut Proof) {
        while self.root.proved < self.assignment.level_end(0) {
            let lit = self.assignment.trail[self.root.proved];
            self.root.proved += 1;
            if !self.is_active(lit.var()) {
                continue;
            }
            let reason = self.reason_clause(lit, theory, proof).expect("an implied literal");
            let derived = self.derive(&[lit], reason, proof);
            let origin = &mut self.assignment.origins[lit.var().index()];
            if std::mem::replace(&mut origin.reason, Reason::NONE).as_explanation().is_some() {
                self.arena.release(reason);
                self.analysis.explanations -= 1;
            }
            self.record_unit(lit, derived);
        }
    }

    /// There are new units, and enough work was done since the last cleaning to pay for another.
    pub(in crate::sat) fn should_clean(&self) -> bool {
        let growth = self.arena.words.len().saturating_sub(self.root.words) as u64;
        let cost = (self.root.words + 2 * self.var_count()) as u64;
        self.assignment.decision_level() == 0
            && self.has_new_units()
            && self.stats.conflicts + self.stats.decisions > 0
            && self.stats.ticks - self.root.ticks + growth > cost
    }

    pub(in crate::sat) fn has_new_units(&self) -> bool {
        self.root.cleaned < self.assignment.level_end(0)
    }

    /// Drops satisfied clauses and false literals. The trail must be at the root and propagated.
    pub(in crate::sat) fn clean(&mut self, proof: &mut Proof) {
        if self.has_new_units() {
            self.root.cleaned = self.assignment.trail.len();
            for at in 0..self.clauses.len() {
                self.strip_root_literals(self.clauses[at], proof);
            }
        }
        self.collect();
        self.note_cleaning();
    }

    pub(in crate::sat) fn note_cleaning(&mut self) {
        (self.root.ticks, self.root.words) = (self.stats.ticks, self.arena.words.len());
    }

    /// Discards `clause` if the root satisfies it, and else rewrites it without its false literals.
    /// The trail must be at the root. The watches of the clause become stale.
    fn strip_root_literals(&mut self, clause: ClauseRef, proof: &mut Proof) {
        let lits = self.arena.lits(clause);
        if self.arena.is_garbage(clause)
            || !lits.iter().any(|lit| self.assignment.is_assigned(lit.var()))
        {
            return;
        }
        if lits.iter().any(|&lit| self.assignment.is_true(lit)) {
            return self.arena.discard(clause);
        }
        let mut rest = std::mem::take(&mut self.scratch);
        rest.clear();
        rest.extend(lits.iter().filter(|&&lit| !self.assignment.is_false(lit)));
        let derived = self.derive(&rest, clause, proof);
        self.replace(clause, &rest, derived, proof);
        self.scratch = rest;
    }

    /// Puts the derived `lits` in the place of `clause`, whose watches become stale.
    pub(in crate::sat) fn replace(
        &mut self,
        clause: ClauseRef,
        lits: &[Lit],
        derived: Derived,
        proof: &mut Proof,
    ) {
        match *lits {
            [] => self.contradiction = Some(derived),
            [unit] => self.add_unit(unit, derived, proof),
            _ => return self.arena.rewrite(clause, lits, derived),
        }
        self.arena.discard(clause);
    }
}
