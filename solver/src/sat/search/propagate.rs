//! Unit propagation over two watched literals: the loop in which a search spends most of its time.
//!
//! It is the one place that indexes without bounds checks, which would cost a load and a branch at
//! every step of a loop that does little else.

use crate::sat::store::arena::{ClauseRef, HEADER, LENGTH, SEARCH_SHIFT, STATE};
use crate::sat::store::assignment::Reason;
use crate::sat::store::watch::Watch;
use crate::sat::{Lit, Sat};

const WATCHES_PER_TICK: u64 = 16;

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

            // SAFETY: `write <= read < end`, and a list lies within the pool, which only grows here;
            // `pool` is read again after each push, and no push goes to the list being visited. A
            // watch that is not binary refers to a whole clause of three or more literals in the
            // arena, whose saved search position lies within it. `add_clause` has checked that
            // every literal belongs to a variable, so it has an entry in `values`.
            unsafe {
                let mut pool = watches.pool.as_mut_ptr();
                while read < end {
                    let watch = *pool.add(read);
                    *pool.add(write) = watch;
                    read += 1;
                    write += 1;
                    let values = assignment.values.as_slice();
                    let blocker_value = *values.get_unchecked(watch.blocker.index());
                    if blocker_value > 0 {
                        continue;
                    }
                    let clause = watch.clause();
                    if watch.is_binary() {
                        if blocker_value < 0 {
                            conflict = Some(clause);
                            break;
                        }
                        assignment.assign(watch.blocker, Reason::watched(clause));
                        ticks += 1;
                        continue;
                    }

                    ticks += 1;
                    let header = words.add(clause.0 as usize);
                    let lits = header.add(HEADER);
                    let other = Lit((*lits).0 ^ (*lits.add(1)).0 ^ falsified.0);
                    let other_value = *values.get_unchecked(other.index());
                    if other_value > 0 {
                        (*pool.add(write - 1)).blocker = other;
                        continue;
                    }

                    // The search for a literal that is not false goes round from where it last ended.
                    let state = (*header.add(STATE)).0;
                    let len = (*header.add(LENGTH)).0 as usize;
                    let middle = 2 + (state >> SEARCH_SHIFT) as usize;
                    let is_open = |&at: &usize| *values.get_unchecked((*lits.add(at)).index()) >= 0;
                    if let Some(at) =
                        (middle..len).find(is_open).or_else(|| (2..middle).find(is_open))
                    {
                        let replacement = *lits.add(at);
                        (*header.add(STATE)).0 =
                            state & ((1 << SEARCH_SHIFT) - 1) | (at as u32 - 2) << SEARCH_SHIFT;
                        (*lits, *lits.add(1), *lits.add(at)) = (other, replacement, falsified);
                        watches.push(replacement, Watch::new(other, clause, false));
                        pool = watches.pool.as_mut_ptr();
                        write -= 1;
                        ticks += 1;
                    } else if skipped == Some(clause) {
                        continue;
                    } else if other_value < 0 {
                        conflict = Some(clause);
                        break;
                    } else {
                        assignment.assign(other, Reason::watched(clause));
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
