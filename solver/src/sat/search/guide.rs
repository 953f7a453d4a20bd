//! A search that hands back before each decision, to a *guide* that adds clauses and chooses.
//!
//! A guide adds clauses all the time, and most imply a literal on a lower level than the present one. Going
//! back there would undo the guide's work. So the literal is implied *late*, where the trail stands, and
//! again after each backjump until it has sunk to its own level.

use crate::proof::Derived;
use crate::sat::store::arena::ClauseRef;
use crate::sat::store::assignment::Reason;
use crate::sat::{Lit, Options, Propagator, Sat};

enum Late {
    Clause(ClauseRef),
    Unit(Lit, Derived),
}

#[derive(Default)]
pub(in crate::sat) struct Guidance {
    is_on: bool,
    /// The core decides by itself on this level and above.
    free_from: Option<u32>,
    /// The lowest level since the guide last asked, and since the late literals were last implied.
    lowest_for_guide: u32,
    lowest_for_late: u32,
    /// Each with the level on which it was implied. These never fall.
    late: Vec<(Late, u32)>,
}

impl Guidance {
    #[inline]
    pub(in crate::sat) fn note_backtrack(&mut self, level: u32) {
        self.lowest_for_guide = self.lowest_for_guide.min(level);
        self.lowest_for_late = self.lowest_for_late.min(level);
        self.free_from.take_if(|&mut from| level <= from);
    }

    #[inline]
    pub(in crate::sat) fn is_in_charge(&self) -> bool {
        self.is_on && self.free_from.is_none()
    }

    /// The clauses that may imply literals late, for a collection to move.
    pub(in crate::sat) fn clauses(&mut self) -> impl Iterator<Item = &mut ClauseRef> {
        self.late.iter_mut().filter_map(|(late, _)| {
            if let Late::Clause(clause) = late { Some(clause) } else { None }
        })
    }
}

impl Sat {
    pub(crate) fn set_guided(&mut self, is_on: bool) {
        (self.guidance.is_on, self.guidance.free_from) = (is_on, None);
        if is_on {
            self.set_options(Options::for_guide());
        }
    }

    pub(crate) fn is_guided(&self) -> bool {
        self.guidance.is_on
    }

    /// The lowest level that the trail has had since the last call.
    pub(crate) fn take_lowest_level(&mut self) -> u32 {
        std::mem::replace(&mut self.guidance.lowest_for_guide, u32::MAX)
            .min(self.assignment.decision_level())
    }

    /// Lets the core decide until the assignment is full, or a conflict takes it back to this level.
    pub(crate) fn release(&mut self) {
        self.guidance.free_from = Some(self.assignment.decision_level());
    }

    /// Ends a [release](Self::release).
    pub(crate) fn reclaim(&mut self) {
        self.guidance.free_from = None;
    }

    /// The literal of the same variable that a decision would make true.
    pub(crate) fn saved_literal(&self, lit: Lit) -> Lit {
        lit.var().positive().negate_if(!self.phases.saved[lit.var().index()])
    }

    /// The guide's decision. `lit` is unassigned, and the search has just handed back.
    pub(crate) fn decide_literal<T: Propagator>(&mut self, lit: Lit, theory: &mut T) {
        self.restore(lit.var());
        self.stats.decisions += 1;
        theory.push_level();
        self.assignment.decide(lit);
    }

    /// A new clause is unit under the trail below the present level.
    pub(in crate::sat) fn note_late(&mut self, clause: ClauseRef) {
        if self.guidance.is_on && !self.arena.is_learned(clause) {
            self.guidance.late.push((Late::Clause(clause), self.assignment.decision_level()));
        }
    }

    /// Takes in a unit clause with no backjump, if that is worthwhile. Else it returns the clause.
    pub(in crate::sat) fn add_unit_late(&mut self, unit: Lit, derived: Derived) -> Option<Derived> {
        if !self.guidance.is_on
            || self.assignment.decision_level() == 0
            || self.assignment.is_false(unit)
        {
            return Some(derived);
        }
        self.imply_late(Late::Unit(unit, derived));
        None
    }

    /// Implies again what backjumps have undone.
    #[inline]
    pub(in crate::sat) fn renew_late(&mut self) {
        let lowest = std::mem::replace(&mut self.guidance.lowest_for_late, u32::MAX);
        if self.guidance.late.last().is_some_and(|last| last.1 > lowest) {
            let kept = self.guidance.late.partition_point(|entry| entry.1 <= lowest);
            self.guidance
                .late
                .split_off(kept)
                .into_iter()
                .for_each(|(late, _)| self.imply_late(late));
        }
    }

    fn imply_late(&mut self, late: Late) {
        let level = self.assignment.decision_level();
        let assignment = &mut self.assignment;
        match late {
            Late::Unit(unit, derived) if level == 0 || assignment.is_false(unit) => {
                return self.add_clause(&[unit], derived, crate::sat::Retention::Permanent);
            }
            Late::Unit(unit, _) if assignment.is_true(unit) => {}
            Late::Unit(unit, ref derived) => {
                assignment
                    .assign(unit, Reason::explanation(self.arena.allocate_copy(&[unit], derived)));
                self.analysis.explanations += 1;
            }
            Late::Clause(clause) => {
                let lits = self.arena.lits(clause);
                let implied = lits[usize::from(assignment.is_false(lits[0]))];
                let mut others = lits.iter().filter(|&&lit| lit != implied);
                let Some(own_level) = others.try_fold(0, |highest, &lit| {
                    assignment.is_false(lit).then(|| assignment.level(lit.var()).max(highest))
                }) else {
                    return;
                };
                if assignment.value(implied).is_none() {
                    assignment.assign(implied, Reason::watched(clause));
                }
                if own_level == level {
                    return;
                }
            }
        }
        self.guidance.late.push((late, level));
    }
}
