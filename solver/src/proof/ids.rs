//! Clause numbers. Freed numbers are used again, last freed first, which keeps them short.

/// The number under which the checker knows a clause. It means nothing when proofs are off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClauseId(pub(crate) u32);

/// A step replaces the clause that had its number, so a number that is soon used again needs no
/// `delete` record. Only when this many lie idle is the checker told.
const IDLE_LIMIT: usize = 1 << 10;

#[derive(Default)]
pub(super) struct Ids {
    next: u32,
    free: Vec<u32>,
    /// The checker knows that `free[..announced]` are deleted.
    announced: usize,
}

impl Ids {
    #[inline]
    pub(super) fn allocate(&mut self) -> ClauseId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        });
        self.announced = self.announced.min(self.free.len());
        ClauseId(id)
    }

    /// Returns the numbers that a `delete` record should now name, if any.
    #[inline]
    pub(super) fn release(&mut self, id: ClauseId) -> Option<&[u32]> {
        self.free.push(id.0);
        (self.free.len() - self.announced >= IDLE_LIMIT).then(|| {
            let start = std::mem::replace(&mut self.announced, self.free.len());
            &self.free[start..]
        })
    }
}
