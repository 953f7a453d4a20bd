//! Puts arguments into the body of a defined function or sort.
//!
//! Each quantifier of the text has variables of its own, and a body is complete before its first use, so
//! no capture is possible. Results are kept for each list of arguments, because a model checker applies
//! many nested definitions to one state.

use super::{Op, Term, Terms, Walk};
use crate::error::Result;
use crate::interner::Interner;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Expander {
    walk: Walk,
    lists: Interner<Vec<Term>>,
    images: FxHashMap<(u32, Term), Term>,
}

impl Expander {
    /// `actuals` has a term of the right sort for each parameter of `body`.
    pub fn expand(&mut self, terms: &mut Terms, body: Term, actuals: &[Term]) -> Result<Term> {
        let list = self.lists.intern(actuals.to_vec());
        let image = |images: &FxHashMap<_, Term>, terms: &Terms, term: Term| {
            let positive = match terms.op(term) {
                Op::Parameter(position) => actuals[position as usize],
                Op::Variable(_) => term.positive(),
                _ if terms.is_open(term) => *images.get(&(list, term.positive()))?,
                _ => term.positive(),
            };
            Some(positive.negated_if(term.is_negated()))
        };
        self.walk.run(terms, &[body], |term| image(&self.images, terms, term).is_none())?;
        let mut arguments = Vec::new();
        for &term in &self.walk.order {
            if image(&self.images, terms, term).is_none() {
                terms.budget.spend(32)?;
                arguments.clear();
                let images = terms.arguments(term).iter().map(|&a| image(&self.images, terms, a));
                arguments.extend(images.flatten());
                self.images.insert((list, term), terms.apply(terms.op(term), &arguments)?);
            }
        }
        image(&self.images, terms, body).ok_or_else(|| "a definition has no expansion".to_owned())
    }
}
