//! A map from terms, whose memory follows its recent use and not the count of all terms.
//!
//! It is a sparse set (Briggs and Torczon): a term's slot gives its place among the keys, and counts only
//! if the key there confirms it. So clearing touches no slot. Slots lie in pages that are made on demand.

use super::Term;

const PAGE_LENGTH: usize = 1 << 10;
/// Up to this many pages are kept for good.
const KEPT_PAGES: usize = 64;
/// More are freed once each has served so many insertions, beside which making it again is cheap.
const INSERTIONS_PER_PAGE: usize = 256;

/// Keys have no sign: a term and its negation are one key.
#[derive(Default)]
pub(crate) struct TermMap<T> {
    /// In the order of insertion.
    keys: Vec<Term>,
    values: Vec<T>,
    pages: Vec<Option<Box<[u32; PAGE_LENGTH]>>>,
    page_count: usize,
    /// The keys that were cleared since pages were last freed.
    cleared: usize,
}

impl<T: Default> TermMap<T> {
    pub fn keys(&self) -> &[Term] {
        &self.keys
    }

    pub fn iter(&self) -> impl Iterator<Item = (Term, &T)> {
        self.keys.iter().copied().zip(&self.values)
    }

    /// Where the term stands among the keys.
    #[inline]
    pub fn place(&self, term: Term) -> Option<usize> {
        let page = self.pages.get(term.number() / PAGE_LENGTH)?.as_ref()?;
        let place = page[term.number() % PAGE_LENGTH] as usize;
        (self.keys.get(place) == Some(&term.positive())).then_some(place)
    }

    #[inline]
    pub fn get(&self, term: Term) -> Option<&T> {
        self.values.get(self.place(term)?)
    }

    /// The value of the term, which is the default if it had none.
    #[inline]
    pub fn entry(&mut self, term: Term) -> &mut T {
        let place = self.place(term).unwrap_or_else(|| self.push(term, T::default()));
        &mut self.values[place]
    }

    /// Adds a term that is no key yet, and returns its place.
    #[inline]
    pub fn push(&mut self, term: Term, value: T) -> usize {
        debug_assert!(self.place(term).is_none());
        // There are fewer than 2^30 terms.
        let length = u32::try_from(self.keys.len()).unwrap_or(u32::MAX);
        let page = match self.pages.get_mut(term.number() / PAGE_LENGTH) {
            Some(Some(page)) => page,
            _ => self.make_page(term.number() / PAGE_LENGTH),
        };
        page[term.number() % PAGE_LENGTH] = length;
        self.keys.push(term.positive());
        self.values.push(value);
        length as usize
    }

    #[inline]
    pub fn clear(&mut self) {
        self.cleared += self.keys.len();
        self.keys.clear();
        self.values.clear();
        if self.page_count > KEPT_PAGES && self.cleared > INSERTIONS_PER_PAGE * self.page_count {
            *self = TermMap::default();
        }
    }

    #[cold]
    fn make_page(&mut self, number: usize) -> &mut [u32; PAGE_LENGTH] {
        if self.pages.len() <= number {
            self.pages.resize(number + 1, None);
        }
        self.page_count += 1;
        self.pages[number].insert(Box::new([0; PAGE_LENGTH]))
    }
}
