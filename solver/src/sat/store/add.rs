//! Taking in clauses, at any decision level.
//!
//! Only a falsified clause or a unit cuts the trail. A clause that would have implied a literal
//! earlier implies it on the current level. Should that level be undone, the implication is missed
//! until the literal turns false, and the conflict then repairs it. Under a guide it is made again at once.

use super::arena::{ClauseRef, MAX_USE};
use super::assignment::Reason;
use crate::base::limit::{Limit, Stopped};
use crate::proof::{Derived, Proof};
use crate::sat::{Lit, Propagator, Retention, Sat};

impl Sat {
    /// Queues a clause for the next search. Any clause is allowed.
    pub(crate) fn add_clause(&mut self, lits: &[Lit], derived: Derived, retention: Retention) {
        lits.iter().for_each(|lit| self.restore(lit.var()));
        self.pending.push(self.arena.allocate(lits, derived, retention));
    }

    /// What a limit leaves undone is done by the next call.
    pub(in crate::sat) fn integrate_pending<T: Propagator>(
        &mut self,
        theory: &mut T,
        proof: &mut Proof,
        limit: &Limit,
    ) -> Result<(), Stopped> {
        // Many clauses at the root are watched faster in one pass at the end.
        self.lacks_watches |= self.assignment.decision_level() == 0
            && self.pending.len() > self.clauses.len() + self.var_count() / 2;
        let mut next = 0;
        while next < self.pending.len() {
            limit.spend(1).inspect_err(|_| drop(self.pending.drain(..next)))?;
            self.renew_late();
            self.integrate(self.pending[next], !self.lacks_watches, theory, proof);
            next += 1;
        }
        self.pending.clear();
        if self.lacks_watches {
            self.pending.shrink_to_fit();
            self.watches.rebuild_within(&self.arena, &self.clauses, limit)?;
            self.lacks_watches = false;
        }
        Ok(())
    }

    pub(in crate::sat) fn integrate<T: Propagator>(
        &mut self,
        clause: ClauseRef,
        watch: bool,
        theory: &mut T,
        proof: &mut Proof,
    ) {
        if self.contradiction.is_some() || !self.normalize(clause, proof) {
            self.arena.discard(clause);
            return drop(self.arena.disown(clause));
        }
        match *self.arena.lits(clause) {
            [] => self.contradiction = Some(self.arena.disown(clause)),
            [unit] => {
                self.arena.discard(clause);
                let derived = self.arena.disown(clause);
                if let Some(derived) = self.add_unit_late(unit, derived) {
                    self.backtrack(0, theory);
                    self.assign_unit(unit, derived);
                }
            }
            _ => {
                self.admit(clause);
                if self.assignment.decision_level() > 0 {
                    self.fit_to_trail(clause, theory);
                }
                if watch {
                    self.watches.attach(&self.arena, clause);
                }
            }
        }
    }

    /// Adds a permanent clause that the next collection will watch.
    pub(in crate::sat) fn add_unwatched(&mut self, lits: &[Lit], derived: Derived) -> ClauseRef {
        let clause = self.arena.allocate(lits, derived, Retention::Permanent);
        self.arena.mark_stale(clause);
        self.clauses.push(clause);
        clause
    }

    fn admit(&mut self, clause: ClauseRef) {
        self.clauses.push(clause);
        if self.arena.is_learned(clause) {
            self.arena.set_glue(clause, self.arena.len(clause) as u32 - 1);
            self.arena.set_recent_use(clause, MAX_USE);
        }
    }

    /// Removes repeated literals and those false at the root. Returns false if the clause always holds.
    fn normalize(&mut self, clause: ClauseRef, proof: &mut Proof) -> bool {
        let mut lits = std::mem::take(&mut self.scratch);
        lits.clear();
        let mut holds = false;
        for &lit in self.arena.lits(clause) {
            match self.assignment.root_value(lit) {
                Some(value) => holds |= value,
                None if self.marked[lit.index()] => {}
                None => {
                    holds |= self.marked[(!lit).index()];
                    self.marked[lit.index()] = true;
                    lits.push(lit);
                }
            }
        }
        lits.iter().for_each(|lit| self.marked[lit.index()] = false);
        if !holds && lits.len() < self.arena.len(clause) {
            let derived = self.derive(&lits, clause, proof);
            self.arena.rewrite(clause, &lits, derived);
        }
        self.scratch = lits;
        !holds
    }

    /// Brings the best two literals to the front, and backjumps or propagates as they demand.
    fn fit_to_trail<T: Propagator>(&mut self, clause: ClauseRef, theory: &mut T) {
        let assignment = &self.assignment;
        let rank = |lit: Lit| {
            if assignment.is_false(lit) { assignment.level(lit.var()) } else { u32::MAX }
        };
        let lits = self.arena.lits_mut(clause);
        for front in 0..2 {
            let best = (front..lits.len()).rev().max_by_key(|&at| rank(lits[at]));
            lits.swap(front, best.expect("two literals"));
        }
        let (first, first_rank, second_rank) = (lits[0], rank(lits[0]), rank(lits[1]));
        if second_rank == u32::MAX {
            return;
        }
        if first_rank == u32::MAX && second_rank < assignment.decision_level() {
            self.note_late(clause);
        }
        if self.assignment.is_true(first) {
            return;
        }
        if first_rank == second_rank {
            return self.backtrack(first_rank - 1, theory);
        }
        if first_rank != u32::MAX {
            self.backtrack(second_rank, theory);
        }
        self.assignment.assign(first, Reason::watched(clause));
    }
}
