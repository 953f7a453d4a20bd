//! Unit propagation over two watched literals: the loop in which a search spends most of its time.
//!
//! It mostly waits for memory, so it asks for watch lists and clauses before it needs them. And it is
//! the one place that indexes without bounds checks, which would cost a load and a branch at every step
//! of a loop that does little else.

use crate::sat::store::arena::{ClauseRef, HEADER, LENGTH, SEARCH_SHIFT, STATE};
use crate::sat::store::assignment::Reason;
use crate::sat::store::prefetch::prefetch;
use crate::sat::store::watch::{Watch, Watches};
use crate::sat::{Assignment, Lit, Sat};
use std::hint::select_unpredictable;

const WATCHES_PER_TICK: u64 = 16;
const WATCHES_PER_CACHE_LINE: usize = 8;
/// A clause is asked for this many watches before its turn.
const LOOKAHEAD: usize = 4;

impl Sat {
    /// Propagates to a fixpoint, or returns a falsified clause.
    pub(in crate::sat) fn propagate(&mut self) -> Option<ClauseRef> {
        self.propagate_without(None)
    }

    /// As [`Self::propagate`], but the long clause `skipped` implies nothing.
    pub(in crate::sat) fn propagate_without(
        &mut self,
        skipped: Option<ClauseRef>,
    ) -> Option<ClauseRef> {
        let Sat { assignment, watches, arena, stats, .. } = self;
        let words = arena.words.as_mut_ptr();
        let values = assignment.values.as_ptr();
        let prefetch_clause =
            |watch: &Watch| prefetch(words.wrapping_add(watch.clause().0 as usize + LENGTH));
        let first = assignment.propagated;
        let mut head = first;
        let mut ticks = 0;
        let mut conflict = None;

        while conflict.is_none() && head < assignment.trail.len() {
            let falsified = !assignment.trail[head];
            head += 1;
            let list = watches.spans[falsified.index()];
            let (start, end) = (list.start as usize, (list.start + list.len) as usize);
            let (mut read, mut write) = (start, start);
            ticks += 1 + u64::from(list.len) / WATCHES_PER_TICK;
            if let Some(&next) = assignment.trail.get(head) {
                peek(watches, !next).iter().for_each(prefetch_clause);
            }

            // SAFETY: `write <= read < end`, and a list lies within the pool, which only grows here;
            // no push goes to the list being visited. A watch that is not binary refers to a whole
            // clause of three or more literals in the arena, whose saved search position lies within
            // it. `add_clause` has checked that every literal belongs to a variable, so it has a list
            // and a value. An assignment writes to `values` through a pointer, and never moves it.
            unsafe {
                let value = |lit: Lit| *values.add(lit.index());
                while read < end {
                    let pool = watches.pool.as_mut_slice();
                    let watch = *pool.get_unchecked(read);
                    pool.get(read + LOOKAHEAD).into_iter().for_each(prefetch_clause);
                    *pool.get_unchecked_mut(write) = watch;
                    read += 1;
                    write += 1;
                    let blocker_value = value(watch.blocker);
                    if blocker_value > 0 {
                        continue;
                    }
                    let clause = watch.clause();
                    if watch.is_binary() {
                        if blocker_value < 0 {
                            conflict = Some(clause);
                            break;
                        }
                        imply(watch.blocker, clause, assignment, watches);
                        ticks += 1;
                        continue;
                    }

                    ticks += 1;
                    let header = words.add(clause.0 as usize);
                    let lits = header.add(HEADER);
                    let other = Lit((*lits).0 ^ (*lits.add(1)).0 ^ falsified.0);
                    let other_value = value(other);
                    if other_value > 0 {
                        pool.get_unchecked_mut(write - 1).blocker = other;
                        continue;
                    }

                    let state = (*header.add(STATE)).0;
                    let len = (*header.add(LENGTH)).0 as usize;
                    let saved = 2 + (state >> SEARCH_SHIFT) as usize;
                    if let Some(at) = find_around(saved, len, |at| value(*lits.add(at)) >= 0) {
                        let replacement = *lits.add(at);
                        (*header.add(STATE)).0 =
                            state & ((1 << SEARCH_SHIFT) - 1) | (at as u32 - 2) << SEARCH_SHIFT;
                        (*lits, *lits.add(1), *lits.add(at)) = (other, replacement, falsified);
                        watches.push_unchecked(replacement, Watch::new(other, clause, false));
                        write -= 1;
                        ticks += 1;
                    } else if skipped == Some(clause) {
                        continue;
                    } else if other_value < 0 {
                        conflict = Some(clause);
                        break;
                    } else {
                        imply(other, clause, assignment, watches);
                        ticks += 1;
                    }
                }
            }
            if read < end {
                watches.pool.copy_within(read..end, write);
            }
            watches.spans[falsified.index()].len -= (read - write) as u32;
        }

        assignment.propagated = head;
        stats.propagations += (head - first) as u64;
        stats.ticks += ticks;
        conflict
    }
}

/// # Safety
/// `lit` must belong to a variable.
#[inline(always)]
unsafe fn imply(lit: Lit, clause: ClauseRef, assignment: &mut Assignment, watches: &Watches) {
    // SAFETY: so it has a value and a list.
    let list = unsafe {
        assignment.assign_unchecked(lit, Reason::watched(clause));
        watches.spans.get_unchecked((!lit).index())
    };
    prefetch(watches.pool.as_ptr().wrapping_add(list.start as usize));
}

/// Asks for more of the watches of `lit`, and returns the first few. If it has fewer, the others are
/// whatever follows them: that does no harm to a prefetch, and a fixed count needs no branch.
#[inline]
fn peek(watches: &Watches, lit: Lit) -> &[Watch] {
    let start = watches.spans[lit.index()].start as usize;
    prefetch(watches.pool.as_ptr().wrapping_add(start + WATCHES_PER_CACHE_LINE));
    watches.pool.get(start..start + LOOKAHEAD).unwrap_or_default()
}

/// Goes round the positions behind the two watched ones, from `first`. A single loop has a single
/// exit to mispredict.
#[inline]
fn find_around(first: usize, len: usize, is_open: impl Fn(usize) -> bool) -> Option<usize> {
    let mut at = first;
    while !is_open(at) {
        at = select_unpredictable(at + 1 == len, 2, at + 1);
        if at == first {
            return None;
        }
    }
    Some(at)
}
