//! A value for each term, in an array that grows on demand.

use super::Term;
use std::ops::{Index, IndexMut};

/// A term and its negation share one entry. An entry that was never set holds the default.
#[derive(Clone, Debug, Default)]
pub(crate) struct TermMap<T> {
    entries: Vec<T>,
    default: T,
}

impl<T> Index<Term> for TermMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, term: Term) -> &T {
        self.entries.get(term.index()).unwrap_or(&self.default)
    }
}

impl<T: Clone> IndexMut<Term> for TermMap<T> {
    #[inline]
    fn index_mut(&mut self, term: Term) -> &mut T {
        if term.index() >= self.entries.len() {
            self.entries.resize((term.index() + 1).next_multiple_of(256), self.default.clone());
        }
        &mut self.entries[term.index()]
    }
}
