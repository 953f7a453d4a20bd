//! A search for interpolants must do without some atoms. What the theories can do without, they leave out.

use crate::term::{Term, Terms};

type Test = Box<dyn FnMut(&Terms, Term) -> bool + Send>;

/// Says which new atoms a search may make. The default admits all.
#[derive(Default)]
pub(crate) struct Admission(Option<Test>);

impl Admission {
    pub(crate) fn by(test: impl FnMut(&Terms, Term) -> bool + Send + 'static) -> Self {
        Admission(Some(Box::new(test)))
    }

    pub(crate) fn admits(&mut self, terms: &Terms, literals: &[Term]) -> bool {
        self.0.as_mut().is_none_or(|test| literals.iter().all(|&literal| test(terms, literal)))
    }
}
