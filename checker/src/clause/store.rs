//! The live clauses, by number, and the scopes that they belong to.
//!
//! Literals lie in one arena that is compacted when it has doubled, so memory follows the live
//! clauses. Ending a scope only marks it: its clauses are refused from then on and swept later.

use crate::base::{Result, Term, ensure, narrow, reject};

/// A scope of assertions. Numbers are never reused, so of two open scopes the greater is deeper.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Scope(u32);

impl Scope {
    /// Holds the clauses that were deleted. It is never open.
    const DELETED: Scope = Scope(0);
    /// Holds the clauses that rest on no assertion. It never ends.
    pub const VALID: Scope = Scope(1);
}

#[derive(Clone, Copy, Default)]
struct Slot {
    start: usize,
    length: u32,
    scope: Scope,
}

pub(crate) struct Clauses {
    slots: Vec<Slot>,
    arena: Vec<Term>,
    compact_at: usize,
    /// By scope.
    open: Vec<bool>,
}

impl Default for Clauses {
    fn default() -> Self {
        Clauses { slots: Vec::new(), arena: Vec::new(), compact_at: 0, open: vec![false, true] }
    }
}

impl Clauses {
    pub fn open_scope(&mut self) -> Result<Scope> {
        self.open.push(true);
        narrow(self.open.len() - 1).map(Scope)
    }

    pub fn end_scope(&mut self, scope: Scope) {
        self.open[scope.0 as usize] = false;
    }

    #[inline]
    pub fn get(&self, id: u32) -> Result<(&[Term], Scope)> {
        match self.slots.get(id as usize) {
            Some(slot) if self.open[slot.scope.0 as usize] => {
                Ok((&self.arena[slot.start..][..slot.length as usize], slot.scope))
            }
            _ => reject!("clause {id} was never derived, was deleted, or ended with its scope"),
        }
    }

    /// A clause that holds in every model.
    pub fn valid(&self, id: u32) -> Result<&[Term]> {
        let (literals, scope) = self.get(id)?;
        ensure!(scope == Scope::VALID, "clause {id} rests on an assertion");
        Ok(literals)
    }

    pub fn insert(&mut self, id: u32, literals: &[Term], scope: Scope) -> Result {
        ensure!(id as usize <= self.slots.len(), "the number {id} leaves a gap");
        if id as usize == self.slots.len() {
            self.slots.push(Slot::default());
        }
        if self.arena.len() > self.compact_at {
            self.compact();
        }
        let length = narrow(literals.len())?;
        self.slots[id as usize] = Slot { start: self.arena.len(), length, scope };
        self.arena.extend_from_slice(literals);
        Ok(())
    }

    pub fn delete(&mut self, id: u32) {
        if let Some(slot) = self.slots.get_mut(id as usize) {
            slot.scope = Scope::DELETED;
        }
    }

    fn compact(&mut self) {
        let mut arena = Vec::with_capacity(self.arena.len());
        for slot in self.slots.iter_mut().filter(|slot| self.open[slot.scope.0 as usize]) {
            let start = std::mem::replace(&mut slot.start, arena.len());
            arena.extend_from_slice(&self.arena[start..][..slot.length as usize]);
        }
        self.compact_at = 2 * arena.len() + self.slots.len() + (1 << 16);
        self.arena = arena;
    }
}
