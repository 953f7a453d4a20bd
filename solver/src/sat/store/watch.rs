//! Watch lists. Invariant: a clause is watched by its first two literals.

use super::arena::{Arena, ClauseRef};
use super::lists::Lists;
use crate::base::limit::{Limit, Stopped};
use crate::sat::Lit;

#[derive(Clone, Copy)]
pub(in crate::sat) struct Watch {
    /// Another literal of the clause. While it is true the clause need not be looked at, and for a
    /// binary clause it is all there is to know.
    pub(in crate::sat) blocker: Lit,
    tagged: u32,
}

impl Default for Watch {
    fn default() -> Self {
        Watch { blocker: Lit(0), tagged: 0 }
    }
}

impl Watch {
    #[inline]
    pub(in crate::sat) fn new(blocker: Lit, clause: ClauseRef, is_binary: bool) -> Watch {
        Watch { blocker, tagged: clause.0 << 1 | u32::from(is_binary) }
    }

    #[inline]
    pub(in crate::sat) fn is_binary(self) -> bool {
        self.tagged & 1 == 1
    }

    #[inline]
    pub(in crate::sat) fn clause(self) -> ClauseRef {
        ClauseRef(self.tagged >> 1)
    }
}

pub(in crate::sat) type Watches = Lists<Watch>;

impl Watches {
    /// The binary clauses by which `lit` implies their blocker.
    #[inline]
    pub(in crate::sat) fn implications(&self, lit: Lit) -> impl Iterator<Item = Watch> {
        self.of(!lit).iter().copied().filter(|watch| watch.is_binary())
    }

    #[inline]
    pub(in crate::sat) fn attach(&mut self, arena: &Arena, clause: ClauseRef) {
        let lits = arena.lits(clause);
        debug_assert!(lits[0].var() != lits[1].var());
        self.push(lits[0], Watch::new(lits[1], clause, lits.len() == 2));
        self.push(lits[1], Watch::new(lits[0], clause, lits.len() == 2));
    }

    pub(in crate::sat) fn detach(&mut self, arena: &Arena, clause: ClauseRef) {
        for &lit in &arena.lits(clause)[..2] {
            self.retain(lit, |watch| watch.clause() != clause);
        }
    }

    /// Watches exactly `clauses`, with the binary ones first in each list.
    pub(in crate::sat) fn rebuild(&mut self, arena: &Arena, clauses: &[ClauseRef]) {
        self.reset(clauses.iter().flat_map(|&clause| [0, 1].map(|at| arena.lit(clause, at))));
        self.attach_all(arena, clauses.iter());
    }

    /// As [`Self::rebuild`], but a limit may leave some of them unwatched.
    pub(in crate::sat) fn rebuild_within(
        &mut self,
        arena: &Arena,
        clauses: &[ClauseRef],
        limit: &Limit,
    ) -> Result<(), Stopped> {
        let counted = clauses.iter().take_while(|_| limit.spend(1).is_ok());
        self.reset(counted.flat_map(|&clause| [0, 1].map(|at| arena.lit(clause, at))));
        self.attach_all(arena, clauses.iter().take_while(|_| limit.spend(1).is_ok()));
        limit.spend(0)
    }

    /// Forgets the clauses from `boundary` on, and watches `clauses` in their place.
    pub(in crate::sat) fn renew_from(
        &mut self,
        boundary: ClauseRef,
        arena: &Arena,
        clauses: &[ClauseRef],
    ) {
        for lit in (0..self.spans.len() as u32).map(Lit) {
            self.retain(lit, |watch| watch.clause() < boundary);
        }
        self.attach_all(arena, clauses.iter());
    }

    /// Whether there are two watches for each of `clauses`, and each fits its clause.
    pub(in crate::sat) fn are_valid(&self, arena: &Arena, clauses: &[ClauseRef]) -> bool {
        let fits = |lit: Lit, watch: &Watch| {
            let lits = arena.lits(watch.clause());
            lits[..2].contains(&lit)
                && lits.contains(&watch.blocker)
                && watch.is_binary() == (lits.len() == 2)
        };
        let mut lits = (0..self.spans.len() as u32).map(Lit);
        let count: usize = self.spans.iter().map(|span| span.len as usize).sum();
        count == 2 * clauses.len()
            && lits.all(|lit| self.of(lit).iter().all(|watch| fits(lit, watch)))
    }

    fn attach_all<'a>(
        &mut self,
        arena: &Arena,
        clauses: impl Iterator<Item = &'a ClauseRef> + Clone,
    ) {
        for binary in [true, false] {
            for &clause in clauses.clone().filter(|&&clause| (arena.len(clause) == 2) == binary) {
                self.attach(arena, clause);
            }
        }
    }
}
