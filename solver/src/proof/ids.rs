//! Clause numbers, which free themselves.
//!
//! Each step returns a [`Derived`], and the checker keeps the clause for as long as that lives. Dropping one
//! puts its number on a list of the thread, so it costs no lock and needs no logger at hand. The logger
//! takes the list in after each step. It passes over the numbers of any other logger, which stay taken.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

/// A step replaces the clause that had its number, so a number that is soon used again needs no
/// `delete` record. Only when this many lie idle is the checker told.
const IDLE_LIMIT: usize = 1 << 10;

thread_local! {
    static DROPPED: RefCell<Vec<(Series, ClauseId)>> = const { RefCell::new(Vec::new()) };
}

/// The number by which a step cites a clause. It holds while the clause's [`Derived`] lives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClauseId(pub(crate) u32);

/// Tells the numbers of one logger from those of all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Series(NonZeroU32);

impl Series {
    const NONE: Series = Series(NonZeroU32::MAX);

    fn new() -> Series {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        Series(
            NonZeroU32::MIN.saturating_add(COUNT.fetch_add(1, Ordering::Relaxed) % (u32::MAX - 1)),
        )
    }
}

/// The ownership of a clause of the proof. The default owns none, and is what steps return with proofs off.
#[derive(Debug)]
pub(crate) struct Derived {
    series: Series,
    id: ClauseId,
}

impl Derived {
    #[inline]
    pub(crate) fn id(&self) -> ClauseId {
        self.id
    }
}

impl Default for Derived {
    #[inline]
    fn default() -> Self {
        Derived { series: Series::NONE, id: ClauseId::default() }
    }
}

impl Drop for Derived {
    #[inline]
    fn drop(&mut self) {
        if self.series != Series::NONE {
            // A thread that is ending has no list, and no logger that could want the number.
            _ = DROPPED.try_with(|dropped| dropped.borrow_mut().push((self.series, self.id)));
        }
    }
}

/// Owns clauses for a store that has room only for their bare numbers.
#[derive(Clone)]
pub(crate) struct Custody(Series);

impl Default for Custody {
    fn default() -> Self {
        Custody(Series::NONE)
    }
}

impl Custody {
    #[inline]
    pub(crate) fn take(&mut self, derived: Derived) -> ClauseId {
        let derived = ManuallyDrop::new(derived);
        self.0 = derived.series;
        derived.id
    }

    /// Undoes one call of [`Self::take`].
    #[inline]
    pub(crate) fn give_back(&self, id: ClauseId) -> Derived {
        Derived { series: self.0, id }
    }
}

/// Freed numbers are used again, last freed first, which keeps them short.
pub(super) struct Ids {
    series: Series,
    next: u32,
    free: Vec<u32>,
    /// The checker knows that `free[..announced]` are deleted.
    announced: usize,
}

impl Default for Ids {
    fn default() -> Self {
        Ids { series: Series::new(), next: 0, free: Vec::new(), announced: 0 }
    }
}

impl Ids {
    /// All numbers so far are less.
    pub(super) fn count(&self) -> u32 {
        self.next
    }

    #[inline]
    pub(super) fn allocate(&mut self) -> ClauseId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        });
        self.announced = self.announced.min(self.free.len());
        ClauseId(id)
    }

    #[inline]
    pub(super) fn own(&self, id: ClauseId) -> Derived {
        Derived { series: self.series, id }
    }

    /// Frees the clauses that were dropped. `resolve` gives the number that the checker has for each, if
    /// any. Returns the numbers that a `delete` record should now name, if it is time for one.
    #[inline]
    pub(super) fn reclaim(
        &mut self,
        mut resolve: impl FnMut(ClauseId) -> Option<ClauseId>,
    ) -> Option<&[u32]> {
        DROPPED.with_borrow_mut(|dropped| {
            while let Some((series, id)) = dropped.pop() {
                if series == self.series {
                    self.free.extend(resolve(id).map(|id| id.0));
                }
            }
        });
        (self.free.len() - self.announced >= IDLE_LIMIT).then(|| {
            let start = std::mem::replace(&mut self.announced, self.free.len());
            &self.free[start..]
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn derive(ids: &mut Ids) -> Derived {
        ids.reclaim(Some);
        let id = ids.allocate();
        ids.own(id)
    }

    #[test]
    fn a_number_is_used_again_only_once_its_owner_is_gone() {
        let (mut ids, mut custody) = (Ids::default(), Custody::default());
        let first = derive(&mut ids);
        let stored = custody.take(derive(&mut ids));
        drop(first);
        let (third, fourth) = (derive(&mut ids), derive(&mut ids));
        assert_eq!([third.id(), stored, fourth.id()], [0, 1, 2].map(ClauseId));
        drop(custody.give_back(stored));
        assert_eq!(derive(&mut ids).id(), stored);
    }

    #[test]
    fn the_numbers_of_another_logger_are_passed_over() {
        let (mut ours, mut theirs) = (Ids::default(), Ids::default());
        let kept = derive(&mut ours);
        drop(derive(&mut theirs));
        assert_ne!(derive(&mut ours).id(), kept.id());
    }
}
