//! Conflict analysis: resolve back to the first unique implication point, learn, and backjump.
//!
//! The conflict may lie below the current level and may have a single literal on its top level,
//! as happens with theories and with clauses added during the search.

use crate::base::procedure::Learning;
use crate::proof::{ClauseId, Derived, Proof};
use crate::sat::store::arena::{ClauseRef, MAX_USE};
use crate::sat::store::assignment::Reason;
use crate::sat::{Lit, Propagator, Retention, Sat, Var, options};

/// Took part in the conflict.
pub(in crate::sat) const SEEN: u8 = 1;
/// In the learned clause, or false whenever all its literals are.
pub(in crate::sat) const IMPLIED: u8 = 2;
/// Known not to be implied.
pub(in crate::sat) const POISON: u8 = 4;
/// Awaits resolution in the block being shrunk.
pub(in crate::sat) const OPEN: u8 = 8;

#[derive(Default)]
pub(in crate::sat) struct Analysis {
    /// By variable. All zero between analyses.
    pub(in crate::sat) marks: Vec<u8>,
    /// The variables marked `SEEN`.
    pub(in crate::sat) seen: Vec<Var>,
    /// The variables that minimisation marked.
    pub(in crate::sat) visited: Vec<Var>,
    /// By level: the least trail position among the learned clause's literals, or `u32::MAX`.
    pub(in crate::sat) earliest: Vec<u32>,
    /// The levels of the learned clause, without the conflict's.
    levels: Vec<u32>,
    /// The learned clause. The implication point comes first.
    pub(in crate::sat) clause: Vec<Lit>,
    /// The clauses resolved, from the conflict back.
    chain: Vec<ClauseId>,
    /// Literals of those clauses that the learned clause does without.
    pub(in crate::sat) dropped: Vec<Lit>,
    /// How many reasons on the trail are explanations.
    pub(in crate::sat) explanations: usize,
    /// By level: the last count of glue that met it.
    level_stamps: Vec<u64>,
    stamp: u64,
    /// Levels up to this one belong to assumptions. They add nothing to glue.
    pub(in crate::sat) assumption_levels: u32,
}

/// A falsified clause.
#[derive(Clone, Copy)]
pub(in crate::sat) enum Conflict {
    Watched(ClauseRef),
    /// Unless it is short, the clause lives only until the conflict is resolved.
    Theory(ClauseRef),
}

impl Sat {
    /// Afterwards either the empty clause is derived, or a learned clause has implied a literal.
    pub(in crate::sat) fn resolve_conflict<T: Propagator>(
        &mut self,
        conflict: Conflict,
        theory: &mut T,
        proof: &mut Proof,
    ) {
        self.stats.conflicts += 1;
        let (Conflict::Watched(clause) | Conflict::Theory(clause)) = conflict;
        let levels = self.arena.lits(clause).iter().map(|lit| self.assignment.level(lit.var()));
        let level = levels.max().unwrap_or(0);
        if level == 0 {
            self.tell_conflict(clause, &[]);
            self.prove_units(theory, proof);
            self.contradiction = Some(self.derive(&[], clause, proof));
            if let Conflict::Theory(clause) = conflict {
                self.arena.release(clause);
            }
            return;
        } else if self.learning.is_some_and(|learning| learning != Learning::FirstUip) {
            return self.learn_other_cut(conflict, theory, proof);
        }

        self.find_implication_point(clause, level, theory, proof);
        match self.is_textbook() {
            true => self.assignment.sort_latest_first(&mut self.analysis.clause[1..]),
            false => self.minimize(),
        }
        if self.narrator.trace.is_on() {
            self.tell_conflict(clause, &self.analysis.clause);
        }
        let derived = self.log_learned(proof);
        let glue = self.learned_glue();
        self.note_conflict(glue);
        self.bump();
        self.clear_analysis();
        self.update_target(self.assignment.level_end(level - 1));

        self.backtrack(self.return_level(level), theory);
        if let Conflict::Theory(clause) = conflict {
            self.keep_or_drop_conflict(clause);
        }
        self.learn(derived, glue);
    }

    /// The clause that implied the true `lit`, for which the theory is asked if need be.
    #[inline]
    pub(in crate::sat) fn reason_clause<T: Propagator>(
        &mut self,
        lit: Lit,
        theory: &mut T,
        proof: &mut Proof,
    ) -> Option<ClauseRef> {
        let reason = self.assignment.reason(lit.var());
        reason.clause().or_else(|| Some(self.explain(lit, reason.token()?, theory, proof)))
    }

    fn explain<T: Propagator>(
        &mut self,
        lit: Lit,
        token: u32,
        theory: &mut T,
        proof: &mut Proof,
    ) -> ClauseRef {
        self.scratch.clear();
        let derived = theory.explain(lit, token, &mut self.scratch, proof);
        debug_assert!(self.scratch[0] == lit);
        debug_assert!(self.scratch[1..].iter().all(|&other| self.assignment.is_false(other)
            && self.assignment.position(other.var()) < self.assignment.position(lit.var())));
        self.stats.explanations += 1;
        if self.keeps_explanation() {
            let clause = self.learn_scratch(derived);
            self.assignment.origins[lit.var().index()].reason = Reason::watched(clause);
            return clause;
        }
        let clause = self.arena.allocate(&self.scratch, derived, Retention::Permanent);
        self.assignment.origins[lit.var().index()].reason = Reason::explanation(clause);
        self.analysis.explanations += 1;
        clause
    }

    pub(in crate::sat) fn find_implication_point<T: Propagator>(
        &mut self,
        conflict: ClauseRef,
        level: u32,
        theory: &mut T,
        proof: &mut Proof,
    ) {
        debug_assert!(self.analysis.seen.is_empty() && self.analysis.chain.is_empty());
        debug_assert!(self.arena.lits(conflict).iter().all(|&lit| self.assignment.is_false(lit)));
        let level_count = self.assignment.decision_level() as usize + 1;
        let analysis = &mut self.analysis;
        if analysis.earliest.len() < level_count {
            analysis.earliest.resize(level_count, u32::MAX);
            analysis.level_stamps.resize(level_count, 0);
        }
        analysis.clause.clear();
        analysis.clause.push(Lit(0));

        let (mut clause, mut open) = (conflict, 0);
        let mut position = self.assignment.level_end(level);
        loop {
            if self.arena.is_learned(clause) && self.arena.len(clause) > 2 {
                self.note_use(clause);
            }
            open += self.absorb(clause, level);
            let (trail, marks) = (&self.assignment.trail, &self.analysis.marks);
            let last_seen = trail[..position].iter().rposition(|lit| marks[lit.var().index()] != 0);
            position = last_seen.expect("an open literal is on the trail");
            let lit = trail[position];
            open -= 1;
            if open == 0 {
                self.analysis.clause[0] = !lit;
                return;
            }
            clause =
                self.reason_clause(lit, theory, proof).expect("a decision is first on its level");
            debug_assert!(self.arena.lits(clause).contains(&lit));
        }
    }

    /// Adds the literals of `clause` to the resolvent. Returns how many new ones are on `level`.
    #[inline]
    fn absorb(&mut self, clause: ClauseRef, level: u32) -> u32 {
        let analysis = &mut self.analysis;
        analysis.chain.push(self.arena.id(clause));
        let mut opened = 0;
        for &lit in self.arena.lits(clause) {
            let mark = &mut analysis.marks[lit.var().index()];
            if *mark != 0 {
                continue;
            }
            let origin = self.assignment.origins[lit.var().index()];
            if origin.level == 0 {
                analysis.dropped.push(lit);
                continue;
            }
            analysis.seen.push(lit.var());
            if origin.level == level {
                *mark = SEEN;
                opened += 1;
                continue;
            }
            *mark = SEEN | IMPLIED;
            analysis.clause.push(lit);
            let earliest = &mut analysis.earliest[origin.level as usize];
            if *earliest == u32::MAX {
                analysis.levels.push(origin.level);
            }
            *earliest = origin.position.min(*earliest);
        }
        opened
    }

    /// Protects a learned clause from the next reduction, and lowers its glue if that has fallen.
    fn note_use(&mut self, clause: ClauseRef) {
        self.arena.set_recent_use(clause, MAX_USE);
        let mut glue = self.arena.glue(clause);
        if glue > 1 {
            let analysis = &mut self.analysis;
            analysis.stamp += 1;
            let mut levels = 0;
            for lit in self.arena.lits(clause) {
                let level = self.assignment.level(lit.var());
                let stamp =
                    std::mem::replace(&mut analysis.level_stamps[level as usize], analysis.stamp);
                levels += u32::from(stamp != analysis.stamp && level > analysis.assumption_levels);
                if levels > glue {
                    break;
                }
            }
            glue = levels.saturating_sub(1);
            self.arena.set_glue(clause, glue);
        }
        self.reduction.count_use(glue, self.order.is_stable);
    }

    pub(in crate::sat) fn log_learned(&mut self, proof: &mut Proof) -> Derived {
        if !proof.is_enabled() {
            return Derived::default();
        }
        let Analysis { clause, dropped, chain, .. } = &self.analysis;
        let antecedents =
            self.justification.falsify(dropped, clause, &self.assignment, &self.arena, &self.units);
        antecedents.extend(chain.iter().rev());
        proof.resolve(clause, antecedents)
    }

    pub(in crate::sat) fn bump(&mut self) {
        if self.options.bump_reasons && self.restarts.decision_rate() < options::BUMP_REASONS_RATE {
            self.see_reasons();
        }
        if self.order.is_stable {
            self.analysis.seen.iter().for_each(|&var| self.order.heap.bump(var));
            self.order.heap.decay(self.options.decay);
        } else {
            self.order.queue.bump(&self.analysis.seen);
        }
    }

    /// Adds the variables one step behind the learned clause, unless they would swamp the others.
    fn see_reasons(&mut self) {
        let Analysis { marks, seen, visited, clause, .. } = &mut self.analysis;
        let before = seen.len();
        for reason in clause.iter().filter_map(|lit| self.assignment.reason(lit.var()).clause()) {
            for var in self.arena.lits(reason).iter().map(|lit| lit.var()) {
                if marks[var.index()] & SEEN == 0 && self.assignment.level(var) > 0 {
                    marks[var.index()] |= SEEN;
                    seen.push(var);
                }
            }
            if seen.len() > options::MOST_BUMP_GROWTH * before {
                return visited.extend(seen.drain(before..));
            }
        }
    }

    pub(in crate::sat) fn clear_analysis(&mut self) {
        let Analysis { marks, seen, visited, earliest, levels, chain, dropped, .. } =
            &mut self.analysis;
        seen.drain(..).for_each(|var| marks[var.index()] = 0);
        visited.drain(..).for_each(|var| marks[var.index()] = 0);
        levels.drain(..).for_each(|level| earliest[level as usize] = u32::MAX);
        chain.clear();
        dropped.clear();
    }

    pub(in crate::sat) fn learned_glue(&self) -> u32 {
        let Analysis { levels, assumption_levels, .. } = &self.analysis;
        levels.iter().filter(|&level| level > assumption_levels).count() as u32
    }

    pub(in crate::sat) fn jump_level(&self) -> u32 {
        self.analysis.clause.get(1).map_or(0, |lit| self.assignment.level(lit.var()))
    }

    /// The jump level, unless most of a long trail would be undone only to be made again. The learned
    /// literal then takes a higher level than it needs. If a later jump undoes it alone, the clause
    /// implies nothing until it is in conflict, which its first watch still sees.
    fn return_level(&self, conflict_level: u32) -> u32 {
        let (jump, previous) = (self.jump_level(), conflict_level - 1);
        let undone = self.assignment.level_end(previous) - self.assignment.level_end(jump);
        let is_far =
            previous - jump >= self.options.far_levels && undone > self.options.far_literals;
        if jump > 0 && is_far { previous } else { jump }
    }

    /// Adds the learned clause and assigns its implication point. The clause must be unit.
    pub(in crate::sat) fn learn(&mut self, derived: Derived, glue: u32) {
        let lits = &self.analysis.clause;
        debug_assert!(lits[1..].iter().all(|&lit| self.assignment.is_false(lit)));
        self.stats.learned_literals += lits.len() as u64;
        if let [unit] = lits[..] {
            return self.assign_unit(unit, derived);
        }
        let clause = self.arena.allocate(lits, derived, Retention::Learned);
        self.arena.set_glue(clause, glue);
        self.arena.set_recent_use(clause, MAX_USE);
        self.clauses.push(clause);
        self.watches.attach(&self.arena, clause);
        self.assignment.assign(lits[0], Reason::watched(clause));
    }
}
