//! Puts arguments into the body of a defined function or sort.
//!
//! Each quantifier of the text has variables of its own, and a body is complete before its first use, so
//! no capture is possible. Results are kept for each list of arguments, because a model checker applies
//! many nested definitions to one state.

use super::{Op, Term, Terms, Walk};
use crate::base::{Id, Interner, Result};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Expander {
    walk: Walk,
    lists: Interner<Vec<Term>>,
    /// For a list of arguments and an open term with no sign.
    images: FxHashMap<(Id<Vec<Term>>, Term), Term>,
}

impl Expander {
    /// `actuals` has a term of the right sort for each parameter of `body`.
    pub fn expand(&mut self, terms: &mut Terms, body: Term, actuals: &[Term]) -> Result<Term> {
        let Expander { walk, lists, images } = self;
        let list = lists.intern(actuals.to_vec())?;
        let image = |images: &FxHashMap<_, Term>, terms: &Terms, term: Term| {
            let positive = match terms.op(term) {
                Op::Parameter(position) => actuals[position as usize],
                op if op.is_variable() || !terms.is_open(term) => term.positive(),
                _ => *images.get(&(list, term.positive()))?,
            };
            Some(positive.negated_if(term.is_negated()))
        };
        walk.run(terms, &[body], |term| image(images, terms, term).is_none())?;
        let mut arguments = Vec::new();
        for &term in walk.order() {
            if image(images, terms, term).is_none() {
                terms.budget.spend(32)?;
                arguments.clear();
                arguments
                    .extend(terms.arguments(term).iter().flat_map(|&a| image(images, terms, a)));
                images.insert((list, term), terms.apply(terms.op(term), &arguments)?);
            }
        }
        image(images, terms, body).ok_or_else(|| "a definition has no expansion".to_owned())
    }
}
