//! The trail: which literals hold, since when, and why.
//!
//! Invariant: levels never decrease along the trail, and a reason's other literals were all false
//! before the literal it implies. They may all lie on lower levels than it does.

use super::arena::ClauseRef;
use crate::sat::{Lit, Var};

/// Why a literal holds: a two-bit tag over a clause reference or a theory's token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sat) struct Reason(u32);

impl Reason {
    /// A decision, or a root literal that has its own unit clause.
    pub(in crate::sat) const NONE: Reason = Reason(u32::MAX);
    const EXPLANATION: u32 = 1 << 30;
    const TOKEN: u32 = 2 << 30;
    const VALUE_MASK: u32 = (1 << 30) - 1;

    #[inline]
    pub(in crate::sat) fn watched(clause: ClauseRef) -> Reason {
        Reason(clause.0)
    }

    /// A theory's clause, which lives only as long as the literal is assigned.
    pub(in crate::sat) fn explanation(clause: ClauseRef) -> Reason {
        Reason(clause.0 | Self::EXPLANATION)
    }

    #[inline]
    pub(in crate::sat) fn clause(self) -> Option<ClauseRef> {
        (self.0 < Self::TOKEN).then_some(ClauseRef(self.0 & Self::VALUE_MASK))
    }

    #[inline]
    pub(in crate::sat) fn as_explanation(self) -> Option<ClauseRef> {
        self.value_if(Self::EXPLANATION).map(ClauseRef)
    }

    #[inline]
    pub(in crate::sat) fn token(self) -> Option<u32> {
        self.value_if(Self::TOKEN)
    }

    #[inline]
    fn value_if(self, tag: u32) -> Option<u32> {
        (self.0 & !Self::VALUE_MASK == tag).then_some(self.0 & Self::VALUE_MASK)
    }
}

/// Meaningful only while the variable is assigned.
#[derive(Clone, Copy)]
pub(in crate::sat) struct Origin {
    pub(in crate::sat) level: u32,
    pub(in crate::sat) position: u32,
    pub(in crate::sat) reason: Reason,
}

#[derive(Default)]
pub(crate) struct Assignment {
    /// By literal: 1 for true, -1 for false, 0 for unassigned.
    pub(in crate::sat) values: Vec<i8>,
    pub(in crate::sat) origins: Vec<Origin>,
    pub(in crate::sat) trail: Vec<Lit>,
    /// Where on the trail each level above the root starts.
    pub(in crate::sat) level_starts: Vec<u32>,
    /// The watches of `trail[..propagated]` have been visited.
    pub(in crate::sat) propagated: usize,
}

impl Assignment {
    #[inline]
    pub(crate) fn value(&self, lit: Lit) -> Option<bool> {
        let value = self.values[lit.index()];
        (value != 0).then_some(value > 0)
    }

    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub(crate) fn level(&self, var: Var) -> u32 {
        self.origins[var.index()].level
    }

    #[inline]
    pub(crate) fn position(&self, var: Var) -> u32 {
        self.origins[var.index()].position
    }

    #[inline]
    pub(crate) fn decision_level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    #[inline]
    pub(crate) fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// A theory propagates the unassigned `lit`. It gets `token` back if it must explain it.
    #[inline]
    pub(crate) fn imply(&mut self, lit: Lit, token: u32) {
        debug_assert!(token <= Reason::VALUE_MASK);
        self.assign(lit, Reason(token | Reason::TOKEN));
    }

    pub(in crate::sat) fn add_var(&mut self) {
        self.values.extend([0; 2]);
        self.origins.push(Origin { level: 0, position: 0, reason: Reason::NONE });
    }

    #[inline]
    pub(in crate::sat) fn is_assigned(&self, var: Var) -> bool {
        self.values[var.positive().index()] != 0
    }

    #[inline]
    pub(in crate::sat) fn reason(&self, var: Var) -> Reason {
        self.origins[var.index()].reason
    }

    /// The value of `lit` if it is assigned at the root.
    #[inline]
    pub(in crate::sat) fn root_value(&self, lit: Lit) -> Option<bool> {
        self.value(lit).filter(|_| self.level(lit.var()) == 0)
    }

    /// Sorts false literals. Their positions stand in for them meanwhile, so comparing looks nothing up.
    pub(in crate::sat) fn sort_latest_first(&self, lits: &mut [Lit]) {
        debug_assert!(lits.iter().all(|&lit| self.is_false(lit)));
        lits.iter_mut().for_each(|lit| lit.0 = !self.position(lit.var()));
        lits.sort_unstable();
        lits.iter_mut().for_each(|lit| *lit = !self.trail[!lit.0 as usize]);
    }

    /// The length of the trail up to and including `level`.
    #[inline]
    pub(in crate::sat) fn level_end(&self, level: u32) -> usize {
        self.level_starts.get(level as usize).map_or(self.trail.len(), |&start| start as usize)
    }

    #[inline]
    pub(in crate::sat) fn open_level(&mut self) {
        self.level_starts.push(self.trail.len() as u32);
    }

    #[inline]
    pub(in crate::sat) fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.assign(lit, Reason::NONE);
    }

    #[inline]
    pub(in crate::sat) fn assign(&mut self, lit: Lit, reason: Reason) {
        assert!(lit.var().index() < self.origins.len());
        // SAFETY: that was just checked.
        unsafe { self.assign_unchecked(lit, reason) }
    }

    /// # Safety
    /// `lit` must belong to a variable.
    #[inline]
    pub(in crate::sat) unsafe fn assign_unchecked(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(self.value(lit).is_none());
        let (level, position) = (self.decision_level(), self.trail.len() as u32);
        // SAFETY: a variable has an origin and two values.
        unsafe {
            *self.values.as_mut_ptr().add(lit.index()) = 1;
            *self.values.as_mut_ptr().add((!lit).index()) = -1;
            *self.origins.get_unchecked_mut(lit.var().index()) = Origin { level, position, reason };
        }
        self.trail.push(lit);
    }

    /// Unassigns everything above `level`, and shows each such literal to `visit`.
    #[inline]
    pub(in crate::sat) fn cut(&mut self, level: u32, mut visit: impl FnMut(Lit)) {
        let end = self.level_end(level);
        debug_assert!(self.trail[..end].last().is_none_or(|lit| self.level(lit.var()) <= level));
        let values = self.values.as_chunks_mut::<2>().0;
        for &lit in &self.trail[end..] {
            debug_assert!(self.origins[lit.var().index()].level > level);
            values[lit.var().index()] = [0; 2];
            visit(lit);
        }
        self.trail.truncate(end);
        self.level_starts.truncate(level as usize);
        self.propagated = self.propagated.min(end);
    }
}
