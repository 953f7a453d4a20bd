//! Watch lists, all in one pool, so that a variable costs no allocation.
//!
//! Invariant: a clause is watched by its first two literals. A full list moves to the end of the
//! pool; the holes go when the lists are rebuilt after a collection.

use super::Lit;
use super::arena::{Arena, ClauseRef};

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true the clause need not be looked at, and for a
    /// binary clause it is all there is to know.
    pub(super) blocker: Lit,
    tagged: u32,
}

impl Watch {
    const HOLE: Watch = Watch { blocker: Lit(0), tagged: 0 };

    #[inline]
    pub(super) fn new(blocker: Lit, clause: ClauseRef, is_binary: bool) -> Watch {
        Watch { blocker, tagged: clause.0 << 1 | u32::from(is_binary) }
    }

    #[inline]
    pub(super) fn is_binary(self) -> bool {
        self.tagged & 1 == 1
    }

    #[inline]
    pub(super) fn clause(self) -> ClauseRef {
        ClauseRef(self.tagged >> 1)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct List {
    pub(super) start: u32,
    pub(super) len: u32,
    capacity: u32,
}

#[derive(Default)]
pub(super) struct Watches {
    /// By literal.
    pub(super) lists: Vec<List>,
    pub(super) pool: Vec<Watch>,
}

impl Watches {
    pub(super) fn add_var(&mut self) {
        self.lists.extend([List::default(); 2]);
    }

    #[inline]
    pub(super) fn of(&self, lit: Lit) -> &[Watch] {
        let list = self.lists[lit.index()];
        &self.pool[list.start as usize..][..list.len as usize]
    }

    #[inline]
    pub(super) fn push(&mut self, lit: Lit, watch: Watch) {
        let list = self.lists[lit.index()];
        let start = if list.len == list.capacity { self.grow(lit) } else { list.start };
        self.lists[lit.index()].len = list.len + 1;
        self.pool[(start + list.len) as usize] = watch;
    }

    /// Returns the list's new start.
    #[cold]
    fn grow(&mut self, lit: Lit) -> u32 {
        let list = &mut self.lists[lit.index()];
        let (start, capacity) = (self.pool.len(), (2 * list.capacity).max(4));
        let end = u32::try_from(start + capacity as usize).expect("fewer than 2^32 watches");
        self.pool.extend_from_within(list.start as usize..(list.start + list.len) as usize);
        self.pool.resize(end as usize, Watch::HOLE);
        (list.start, list.capacity) = (start as u32, capacity);
        list.start
    }

    #[inline]
    pub(super) fn attach(&mut self, arena: &Arena, clause: ClauseRef) {
        let lits = arena.lits(clause);
        self.push(lits[0], Watch::new(lits[1], clause, lits.len() == 2));
        self.push(lits[1], Watch::new(lits[0], clause, lits.len() == 2));
    }

    /// Watches exactly `clauses`, with the binary ones first in each list.
    pub(super) fn rebuild(&mut self, arena: &Arena, clauses: &[ClauseRef]) {
        self.lists.fill(List::default());
        for &clause in clauses {
            self.lists[arena.lit(clause, 0).index()].capacity += 1;
            self.lists[arena.lit(clause, 1).index()].capacity += 1;
        }
        let mut end = 0;
        for list in self.lists.iter_mut().filter(|list| list.capacity > 0) {
            list.start = end;
            list.capacity += list.capacity / 4 + 1;
            end += list.capacity;
        }
        self.pool.resize(end as usize, Watch::HOLE);
        for binary in [true, false] {
            for &clause in clauses.iter().filter(|&&clause| (arena.len(clause) == 2) == binary) {
                self.attach(arena, clause);
            }
        }
    }
}
