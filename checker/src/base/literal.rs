//! References to terms. Negation is a bit of the reference, so `not` is never a term.

use rustc_hash::FxHashMap;
use std::ops::Not;

/// Twice the number of a term or DIMACS variable, plus one for its negation.
/// Only Boolean terms are negated; a reference to one is a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(pub u32);

impl Term {
    pub const TRUE: Term = Term(0);
    pub const FALSE: Term = Term(1);

    pub fn of_truth(value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }

    /// The place in a table that has an entry for each term.
    pub fn number(self) -> usize {
        self.code() / 2
    }

    /// The place in a table that has an entry for each sign of each term.
    pub fn code(self) -> usize {
        self.0 as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, condition: bool) -> Term {
        Term(self.0 ^ u32::from(condition))
    }

    pub fn positive(self) -> Term {
        Term(self.0 & !1)
    }

    /// What a map over terms with no sign makes of this one. A term that it does not list stays.
    pub fn image(self, images: &FxHashMap<Term, Term>) -> Term {
        images.get(&self.positive()).map_or(self, |image| image.negated_if(self.is_negated()))
    }
}

impl Not for Term {
    type Output = Term;

    fn not(self) -> Term {
        self.negated_if(true)
    }
}
