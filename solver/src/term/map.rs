//! A value for each term, in pages that are made on demand.
//!
//! A long script makes many terms that later searches never meet. With pages, a new map costs what it
//! holds and not what the term table holds.

use super::Term;
use std::ops::{Index, IndexMut};

const PAGE: usize = 512;

/// A term and its negation share one entry. An entry that was never set holds the default.
#[derive(Debug, Default)]
pub(crate) struct TermMap<T> {
    pages: Vec<Option<Box<[T; PAGE]>>>,
    default: T,
}

impl<T: Default> TermMap<T> {
    /// Every entry that was set, among some that hold the default.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Term, &T)> {
        self.pages.iter().enumerate().flat_map(|(number, page)| {
            let terms = (number * PAGE..).map(|index| Term((index as u32) << 1));
            terms.zip(page.iter().flat_map(|page| page.iter()))
        })
    }

    /// Resets the entries of the terms from the one with this index on.
    pub(crate) fn truncate(&mut self, index: usize) {
        self.pages.truncate(index / PAGE + 1);
        if let Some(Some(page)) = self.pages.get_mut(index / PAGE) {
            page[index % PAGE..].fill_with(T::default);
        }
    }
}

impl<T> Index<Term> for TermMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, term: Term) -> &T {
        match self.pages.get(term.index() / PAGE) {
            Some(Some(page)) => &page[term.index() % PAGE],
            _ => &self.default,
        }
    }
}

impl<T: Default> IndexMut<Term> for TermMap<T> {
    #[inline]
    fn index_mut(&mut self, term: Term) -> &mut T {
        let number = term.index() / PAGE;
        if number >= self.pages.len() {
            self.pages.resize_with(number + 1, || None);
        }
        let page = self.pages[number].get_or_insert_with(new_page);
        &mut page[term.index() % PAGE]
    }
}

#[cold]
fn new_page<T: Default>() -> Box<[T; PAGE]> {
    Box::new(std::array::from_fn(|_| T::default()))
}
