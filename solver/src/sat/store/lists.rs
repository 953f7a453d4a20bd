//! A list for each literal, all in one pool, so that a variable costs no allocation.
//!
//! A full list moves to the end of the pool. The holes go when the lists are laid out afresh.

use crate::sat::Lit;

#[derive(Clone, Copy, Default)]
pub(in crate::sat) struct Span {
    pub(in crate::sat) start: u32,
    pub(in crate::sat) len: u32,
    capacity: u32,
}

#[derive(Default)]
pub(in crate::sat) struct Lists<T> {
    /// By literal.
    pub(in crate::sat) spans: Vec<Span>,
    pub(in crate::sat) pool: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Empty lists, with room for an item each time that `expected` yields their literal.
    pub(in crate::sat) fn with_room(var_count: usize, expected: impl Iterator<Item = Lit>) -> Self {
        let mut lists = Lists { spans: vec![Span::default(); 2 * var_count], pool: Vec::new() };
        lists.reset(expected);
        lists
    }

    /// Empties the lists and makes room as [`Self::with_room`] does.
    pub(in crate::sat) fn reset(&mut self, expected: impl Iterator<Item = Lit>) {
        self.spans.fill(Span::default());
        expected.for_each(|lit| self.spans[lit.index()].capacity += 1);
        let mut end = 0u32;
        for span in self.spans.iter_mut().filter(|span| span.capacity > 0) {
            span.start = end;
            span.capacity += span.capacity / 4 + 1;
            end = end.checked_add(span.capacity).expect("fewer than 2^32 items");
        }
        self.pool.resize(end as usize, T::default());
    }

    pub(in crate::sat) fn add_var(&mut self) {
        self.spans.extend([Span::default(); 2]);
    }

    #[inline]
    pub(in crate::sat) fn of(&self, lit: Lit) -> &[T] {
        let span = self.spans[lit.index()];
        &self.pool[span.start as usize..][..span.len as usize]
    }

    #[inline]
    pub(in crate::sat) fn push(&mut self, lit: Lit, item: T) {
        assert!(lit.index() < self.spans.len());
        // SAFETY: that was just checked.
        unsafe { self.push_unchecked(lit, item) }
    }

    /// # Safety
    /// `lit` must have a list.
    #[inline]
    pub(in crate::sat) unsafe fn push_unchecked(&mut self, lit: Lit, item: T) {
        // SAFETY: the caller vouches for `lit`, and all the capacity of a list lies within the pool.
        unsafe {
            let span = *self.spans.get_unchecked(lit.index());
            debug_assert!(span.len <= span.capacity);
            let start = if span.len == span.capacity { self.grow(lit) } else { span.start };
            self.spans.get_unchecked_mut(lit.index()).len = span.len + 1;
            *self.pool.get_unchecked_mut((start + span.len) as usize) = item;
        }
    }

    #[inline]
    pub(in crate::sat) fn retain(&mut self, lit: Lit, mut keep: impl FnMut(T) -> bool) {
        let span = &mut self.spans[lit.index()];
        let items = &mut self.pool[span.start as usize..][..span.len as usize];
        let mut kept = 0;
        for at in 0..items.len() {
            items[kept] = items[at];
            kept += usize::from(keep(items[at]));
        }
        span.len = kept as u32;
    }

    /// Returns the list's new start.
    #[cold]
    fn grow(&mut self, lit: Lit) -> u32 {
        let span = &mut self.spans[lit.index()];
        let (start, capacity) = (self.pool.len(), (2 * span.capacity).max(4));
        let end = u32::try_from(start + capacity as usize).expect("fewer than 2^32 items");
        self.pool.extend_from_within(span.start as usize..(span.start + span.len) as usize);
        self.pool.resize(end as usize, T::default());
        (span.start, span.capacity) = (start as u32, capacity);
        span.start
    }
}
