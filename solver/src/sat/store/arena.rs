//! All clauses in one array of words: three words of header, then the literals.
//!
//! The header holds the proof's number, the state and the length. The state packs, from the lowest
//! bit: five flags, three bits of recent use, eight of glue, and sixteen for the position at which
//! the last search for a watch ended.

use crate::proof::{ClauseId, Custody, Derived};
use crate::sat::{Lit, Retention};

/// The offset of a clause's header. It is below 2^30, and changes when garbage is collected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::sat) struct ClauseRef(pub(in crate::sat) u32);

const ID: usize = 0;
pub(in crate::sat) const STATE: usize = 1;
pub(in crate::sat) const LENGTH: usize = 2;
pub(in crate::sat) const HEADER: usize = 3;

const USE_SHIFT: u32 = 5;
const GLUE_SHIFT: u32 = 8;
pub(in crate::sat) const SEARCH_SHIFT: u32 = 16;
pub(in crate::sat) const MAX_USE: u32 = 7;
pub(in crate::sat) const MAX_GLUE: u32 = 255;

#[derive(Clone, Copy)]
pub(in crate::sat) enum Flag {
    Learned = 1,
    /// Awaits collection. Its number stays valid until then, so it may still propagate.
    Garbage = 2,
    /// Its number has another owner, or none.
    Disowned = 4,
    /// Vivification has tried it in the current cycle.
    Vivified = 8,
    /// It has been tried as a subsuming clause since it last changed.
    Subsuming = 16,
}

#[derive(Default)]
pub(in crate::sat) struct Arena {
    /// Header words are wrapped as literals too, so that a clause's literals are a plain slice.
    pub(in crate::sat) words: Vec<Lit>,
    /// The first clause that is garbage, or whose watches may be wrong.
    first_stale: Option<ClauseRef>,
    custody: Custody,
}

impl Arena {
    pub(in crate::sat) fn allocate(
        &mut self,
        lits: &[Lit],
        derived: Derived,
        retention: Retention,
    ) -> ClauseRef {
        let clause = self.next_ref();
        let state = if retention == Retention::Learned { Flag::Learned as u32 } else { 0 };
        let id = self.custody.take(derived);
        self.words.extend([id.0, state, lits.len() as u32].map(Lit));
        self.words.extend_from_slice(lits);
        clause
    }

    /// A copy of a clause that somebody else owns.
    pub(in crate::sat) fn allocate_copy(&mut self, lits: &[Lit], original: &Derived) -> ClauseRef {
        let clause = self.next_ref();
        self.words.extend([original.id().0, Flag::Disowned as u32, lits.len() as u32].map(Lit));
        self.words.extend_from_slice(lits);
        clause
    }

    /// Has the next collection move `clause` and watch it anew.
    #[inline]
    pub(in crate::sat) fn mark_stale(&mut self, clause: ClauseRef) {
        self.first_stale = Some(self.first_stale.map_or(clause, |first| first.min(clause)));
    }

    /// Takes away the first stale clause and all behind it. Returns where they started.
    pub(in crate::sat) fn split_off_stale(&mut self) -> Option<(ClauseRef, Arena)> {
        let boundary = self.first_stale.take()?;
        Some((
            boundary,
            Arena {
                words: self.words.split_off(boundary.0 as usize),
                first_stale: None,
                custody: self.custody.clone(),
            },
        ))
    }

    /// Copies a clause to `target` and leaves its new place behind, for [`Self::forwarded`].
    pub(in crate::sat) fn move_to(&mut self, clause: ClauseRef, target: &mut Arena) -> ClauseRef {
        debug_assert!(!self.is_garbage(clause));
        let moved = target.next_ref();
        target.words.extend_from_slice(&self.words[clause.0 as usize..self.end(clause)]);
        *self.word_mut(clause, ID) = moved.0;
        moved
    }

    pub(in crate::sat) fn forwarded(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(self.word(clause, ID))
    }

    /// Gives up a clause that is not watched. Its room is reused at once if it is the last.
    pub(in crate::sat) fn release(&mut self, clause: ClauseRef) -> Derived {
        let derived = self.disown(clause);
        if self.end(clause) == self.words.len() {
            self.words.truncate(clause.0 as usize);
        } else {
            self.mark_stale(clause);
        }
        derived
    }

    /// Overwrites a clause with one that is no longer.
    pub(in crate::sat) fn rewrite(&mut self, clause: ClauseRef, lits: &[Lit], derived: Derived) {
        debug_assert!(lits.len() <= self.len(clause) && !self.has(clause, Flag::Disowned));
        self.mark_stale(clause);
        self.lits_mut(clause)[..lits.len()].copy_from_slice(lits);
        *self.word_mut(clause, LENGTH) = lits.len() as u32;
        *self.word_mut(clause, STATE) &= (1 << SEARCH_SHIFT) - 1;
        self.set(clause, Flag::Subsuming, false);
        self.set_glue(clause, self.glue(clause).min(lits.len().saturating_sub(1) as u32));
        drop(self.custody.give_back(self.id(clause)));
        *self.word_mut(clause, ID) = self.custody.take(derived).0;
    }

    #[inline]
    pub(in crate::sat) fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.0 as usize + HEADER..self.end(clause)]
    }

    #[inline]
    pub(in crate::sat) fn lits_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let end = self.end(clause);
        &mut self.words[clause.0 as usize + HEADER..end]
    }

    #[inline]
    pub(in crate::sat) fn lit(&self, clause: ClauseRef, index: usize) -> Lit {
        debug_assert!(index < self.len(clause));
        self.words[clause.0 as usize + HEADER + index]
    }

    #[inline]
    pub(in crate::sat) fn len(&self, clause: ClauseRef) -> usize {
        self.word(clause, LENGTH) as usize
    }

    #[inline]
    pub(in crate::sat) fn id(&self, clause: ClauseRef) -> ClauseId {
        ClauseId(self.word(clause, ID))
    }

    /// Takes the ownership of a clause's number away from the arena, unless that was done before.
    pub(in crate::sat) fn disown(&mut self, clause: ClauseRef) -> Derived {
        if self.has(clause, Flag::Disowned) {
            return Derived::default();
        }
        self.set(clause, Flag::Disowned, true);
        self.custody.give_back(self.id(clause))
    }

    #[inline]
    pub(in crate::sat) fn has(&self, clause: ClauseRef, flag: Flag) -> bool {
        self.word(clause, STATE) & flag as u32 != 0
    }

    #[inline]
    pub(in crate::sat) fn set(&mut self, clause: ClauseRef, flag: Flag, on: bool) {
        let state = self.word_mut(clause, STATE);
        *state = if on { *state | flag as u32 } else { *state & !(flag as u32) };
    }

    #[inline]
    pub(in crate::sat) fn is_learned(&self, clause: ClauseRef) -> bool {
        self.has(clause, Flag::Learned)
    }

    #[inline]
    pub(in crate::sat) fn is_garbage(&self, clause: ClauseRef) -> bool {
        self.has(clause, Flag::Garbage)
    }

    #[inline]
    pub(in crate::sat) fn discard(&mut self, clause: ClauseRef) {
        self.set(clause, Flag::Garbage, true);
        self.mark_stale(clause);
    }

    #[inline]
    pub(in crate::sat) fn glue(&self, clause: ClauseRef) -> u32 {
        self.word(clause, STATE) >> GLUE_SHIFT & MAX_GLUE
    }

    #[inline]
    pub(in crate::sat) fn set_glue(&mut self, clause: ClauseRef, glue: u32) {
        let state = self.word_mut(clause, STATE);
        *state = *state & !(MAX_GLUE << GLUE_SHIFT) | glue.min(MAX_GLUE) << GLUE_SHIFT;
    }

    /// [`MAX_USE`] less the reductions since the clause last took part in a conflict.
    #[inline]
    pub(in crate::sat) fn recent_use(&self, clause: ClauseRef) -> u32 {
        self.word(clause, STATE) >> USE_SHIFT & MAX_USE
    }

    #[inline]
    pub(in crate::sat) fn set_recent_use(&mut self, clause: ClauseRef, recent_use: u32) {
        debug_assert!(recent_use <= MAX_USE);
        let state = self.word_mut(clause, STATE);
        *state = *state & !(MAX_USE << USE_SHIFT) | recent_use << USE_SHIFT;
    }

    fn next_ref(&self) -> ClauseRef {
        assert!(self.words.len() < 1 << 30, "the clauses take more than 4 GB");
        ClauseRef(self.words.len() as u32)
    }

    #[inline]
    fn end(&self, clause: ClauseRef) -> usize {
        clause.0 as usize + HEADER + self.len(clause)
    }

    #[inline]
    fn word(&self, clause: ClauseRef, offset: usize) -> u32 {
        self.words[clause.0 as usize + offset].0
    }

    #[inline]
    fn word_mut(&mut self, clause: ClauseRef, offset: usize) -> &mut u32 {
        &mut self.words[clause.0 as usize + offset].0
    }
}
