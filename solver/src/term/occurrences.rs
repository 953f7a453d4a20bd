//! How often terms occur in a chosen set of formulas, outside the bodies of quantifiers.

use super::{Term, TermMap, Terms};

#[derive(Default)]
pub(crate) struct Occurrences {
    counts: TermMap<u8>,
    distinct: usize,
    stack: Vec<Term>,
}

impl Occurrences {
    /// Adds a formula. Only subterms that are new are walked.
    pub(crate) fn add(&mut self, terms: &Terms, formula: Term) {
        self.add_with(terms, formula, |_| {});
    }

    /// The same, with a call for each new subterm.
    pub(crate) fn add_with(&mut self, terms: &Terms, formula: Term, mut visit: impl FnMut(Term)) {
        self.stack.push(formula);
        while let Some(term) = self.stack.pop() {
            let count = &mut self.counts[term];
            if *count == 0 {
                self.distinct += 1;
                visit(term.positive());
                self.stack.extend(if terms.is_binder(term) { &[] } else { terms.args(term) });
            }
            *count = count.saturating_add(1);
        }
    }

    pub(crate) fn contains(&self, term: Term) -> bool {
        self.counts[term] > 0
    }

    pub(crate) fn is_single(&self, term: Term) -> bool {
        self.counts[term] == 1
    }

    /// The number of different terms.
    pub(crate) fn distinct(&self) -> usize {
        self.distinct
    }
}
