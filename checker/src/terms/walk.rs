//! The one traversal of terms: it takes linear time in the shared graph, and does not recurse.

use super::{Term, Terms};
use crate::error::Result;

#[derive(Default)]
pub(crate) struct Walk {
    /// The terms of the last walk, without signs. Each comes after its arguments.
    pub order: Vec<Term>,
    /// By term. An entry counts only if `order` confirms it, so none is ever cleared.
    places: Vec<u32>,
    /// Terms to visit, and whether their arguments are done.
    stack: Vec<(Term, bool)>,
}

impl Walk {
    /// Lists the roots and, for each listed term that `enter` accepts, its arguments.
    pub fn run(&mut self, terms: &Terms, roots: &[Term], enter: impl Fn(Term) -> bool) -> Result {
        let mut visits = 0;
        self.order.clear();
        self.places.resize(terms.count(), 0);
        self.stack.extend(roots.iter().map(|root| (root.positive(), false)));
        while let Some((term, entered)) = self.stack.pop() {
            visits += 1;
            if self.order.get(self.place(term)) == Some(&term) {
                continue;
            }
            if !entered && enter(term) {
                self.stack.push((term, true));
                self.stack.extend(terms.arguments(term).iter().map(|a| (a.positive(), false)));
            } else {
                self.places[term.number()] = self.order.len() as u32;
                self.order.push(term);
            }
        }
        terms.budget.spend(2 * visits)
    }

    /// Where a listed term stands in `order`.
    pub fn place(&self, term: Term) -> usize {
        self.places[term.number()] as usize
    }
}
