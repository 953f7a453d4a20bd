//! The one traversal of terms: it takes linear time in the shared graph, and does not recurse.

use super::{Term, TermMap, Terms};
use crate::base::Result;

#[derive(Default)]
pub(crate) struct Walk {
    listed: TermMap<()>,
    /// Terms to visit, and whether their arguments are done.
    stack: Vec<(Term, bool)>,
}

impl Walk {
    /// Lists the roots and, for each listed term that `enter` accepts, its arguments.
    pub fn run(&mut self, terms: &Terms, roots: &[Term], enter: impl Fn(Term) -> bool) -> Result {
        let mut visits = 0;
        self.listed.clear();
        self.stack.extend(roots.iter().map(|root| (root.positive(), false)));
        while let Some((term, entered)) = self.stack.pop() {
            visits += 1;
            if !entered && self.listed.place(term).is_some() {
                continue;
            }
            if !entered && enter(term) {
                self.stack.push((term, true));
                self.stack.extend(terms.arguments(term).iter().map(|a| (a.positive(), false)));
            } else {
                self.listed.push(term, ());
            }
        }
        terms.budget.spend(2 * visits)
    }

    /// All subterms of `root`.
    pub fn all(root: Term, terms: &Terms) -> Result<Walk> {
        let mut walk = Walk::default();
        walk.run(terms, &[root], |_| true).map(|()| walk)
    }

    /// The terms of the last walk, without signs. Each comes after its arguments.
    pub fn order(&self) -> &[Term] {
        self.listed.keys()
    }

    /// Where a term stands in that order.
    #[inline]
    pub fn place(&self, term: Term) -> Option<usize> {
        self.listed.place(term)
    }
}
