//! What the core asks of the theories beneath it.

use super::{Assignment, Lit, Var};
use crate::proof::{Derived, Proof};

/// All theories together, as the core sees them. It makes the same calls with and without a proof.
pub(crate) trait Propagator {
    /// Called before each decision, when `propagate` has reached a fixpoint.
    fn push_level(&mut self);

    /// Called after the trail was cut.
    fn backtrack(&mut self, level: u32, trail_len: usize);

    /// Called at each Boolean fixpoint. The theory keeps its own head in the trail. Returns false on
    /// a conflict.
    fn propagate(&mut self, assignment: &mut Assignment) -> bool;

    /// Fills the empty `clause` with false literals of any levels, without duplicates.
    fn explain_conflict(&mut self, clause: &mut Vec<Lit>, proof: &mut Proof) -> Derived;

    /// Fills the empty `clause` with `lit`, then false literals that were assigned before it.
    fn explain(
        &mut self,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived;

    /// Overrides the saved phase.
    fn phase(&self, var: Var) -> Option<bool>;

    /// Polled at restarts.
    fn wants_pause(&self) -> bool;

    /// There are no atoms, so any assignment of the clauses will do.
    fn is_empty(&self) -> bool;
}

pub(crate) struct NoTheory;

impl Propagator for NoTheory {
    #[inline]
    fn push_level(&mut self) {}

    #[inline]
    fn backtrack(&mut self, _: u32, _: usize) {}

    #[inline]
    fn propagate(&mut self, _: &mut Assignment) -> bool {
        true
    }

    fn explain_conflict(&mut self, _: &mut Vec<Lit>, _: &mut Proof) -> Derived {
        unreachable!("no theory reported a conflict")
    }

    fn explain(&mut self, _: Lit, _: u32, _: &mut Vec<Lit>, _: &mut Proof) -> Derived {
        unreachable!("no theory implied a literal")
    }

    #[inline]
    fn phase(&self, _: Var) -> Option<bool> {
        None
    }

    #[inline]
    fn wants_pause(&self) -> bool {
        false
    }

    #[inline]
    fn is_empty(&self) -> bool {
        true
    }
}
