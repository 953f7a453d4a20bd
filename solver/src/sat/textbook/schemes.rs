//! The learning schemes and the branching rule that only `--learn` and `--branch` ask for.

use crate::base::procedure::{Branching, Learning, Procedure};
use crate::proof::Proof;
use crate::sat::search::analyze::Conflict;
use crate::sat::store::arena::ClauseRef;
use crate::sat::{Lit, Options, Propagator, Retention, Sat, Var};

impl Sat {
    pub(crate) fn follow(&mut self, procedure: &Procedure) {
        (self.learning, self.branching) = (procedure.learning, procedure.branching);
        self.set_options(self.options.clone());
    }

    pub(crate) fn set_options(&mut self, options: Options) {
        self.options = options;
        if self.is_textbook() {
            let options = &mut self.options;
            (options.lucky, options.inprocess, options.rephase, options.bump_reasons) =
                Default::default();
        }
        // A clause that implies nothing makes progress only by staying.
        if self.learning == Some(Learning::FirstCut) {
            self.options.reduce_interval = u32::MAX.into();
        }
    }

    #[inline]
    pub(in crate::sat) fn is_textbook(&self) -> bool {
        self.learning.is_some() || self.branching.is_some()
    }

    /// Learns by another scheme than the first implication point. Taking the clause in does the backjump.
    #[cold]
    pub(in crate::sat) fn learn_other_cut<T: Propagator>(
        &mut self,
        conflict: Conflict,
        theory: &mut T,
        proof: &mut Proof,
    ) {
        let (Conflict::Watched(falsified) | Conflict::Theory(falsified)) = conflict;
        let mut clause = Vec::new();
        match self.learning {
            Some(Learning::Decision) => {
                self.collect_decisions(falsified, &mut clause, theory, proof)
            }
            _ => clause = self.first_new_cut(falsified, theory, proof),
        }
        self.assignment.sort_latest_first(&mut clause);
        self.tell_conflict(falsified, &clause);
        let derived = self.derive(&clause, falsified, proof);
        let involved = clause.iter().chain(self.arena.lits(falsified)).map(|lit| lit.var());
        self.analysis.seen.extend(involved.filter(|&var| self.assignment.level(var) > 0));
        self.analysis.seen.sort_unstable();
        self.analysis.seen.dedup();
        self.note_conflict(clause.len() as u32);
        self.bump();
        self.clear_analysis();
        if let Conflict::Theory(falsified) = conflict {
            self.arena.release(falsified);
        }
        self.stats.learned_literals += clause.len() as u64;
        let clause = self.arena.allocate(&clause, derived, Retention::Learned);
        self.integrate(clause, true, theory, proof);
    }

    /// Resolves on the latest literal, once and then for as long as the clause was learned before and implies
    /// nothing.
    fn first_new_cut<T: Propagator>(
        &mut self,
        conflict: ClauseRef,
        theory: &mut T,
        proof: &mut Proof,
    ) -> Vec<Lit> {
        let mut clause = self.arena.lits(conflict).to_vec();
        for step in 0.. {
            clause.retain(|lit| self.assignment.level(lit.var()) > 0);
            self.assignment.sort_latest_first(&mut clause);
            clause.dedup();
            let level =
                |position: usize| clause.get(position).map(|lit| self.assignment.level(lit.var()));
            let mut key = clause.clone();
            key.sort_unstable();
            if step > 0 && (level(0) != level(1) || self.cuts.insert(key)) || clause.is_empty() {
                break;
            }
            let implied = !clause[0];
            let Some(reason) = self.reason_clause(implied, theory, proof) else { break };
            clause
                .splice(..1, self.arena.lits(reason).iter().copied().filter(|&lit| lit != implied));
        }
        clause
    }

    /// BerkMin's choice, if a learned clause is open.
    #[cold]
    pub(in crate::sat) fn best_of_last_open_clause(&self) -> Option<Var> {
        let learned = self.clauses.iter().rev().filter(|&&clause| self.arena.is_learned(clause));
        let mut lists = learned.map(|&clause| self.arena.lits(clause));
        let lits = lists.find(|lits| !lits.iter().any(|&lit| self.assignment.is_true(lit)))?;
        let open =
            lits.iter().map(|lit| lit.var()).filter(|&var| !self.assignment.is_assigned(var));
        open.reduce(|best, var| if self.order.prefers(var, best) { var } else { best })
    }

    /// Whether the branching rule that was asked for is that of the stable mode.
    pub(in crate::sat) fn wants_stable_mode(&self) -> Option<bool> {
        self.branching.map(|branching| branching != Branching::Vmtf)
    }
}
