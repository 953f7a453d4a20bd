//! Puts terms in for leaves. Only closed terms are ever put in, so none can be captured.

use super::{Term, Terms, Walk};
use crate::base::{Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

impl Walk {
    /// `root` with all the `pairs` put in at once: each is a leaf, and a closed term of its sort.
    ///
    /// A binder whose first variable is such a leaf stays as it is, so the result may be open. Putting
    /// a term in for any later variable of a `forall` fails, since that leaves it ill formed.
    pub fn replace(&mut self, root: Term, pairs: &[[Term; 2]], terms: &mut Terms) -> Result<Term> {
        terms.budget.spend(16 * pairs.len())?;
        for &[leaf, image] in pairs {
            let fits = terms.sort(leaf) == terms.sort(image) && !terms.is_open(image);
            ensure!(fits, "{} cannot take the place of {}", terms.show(image), terms.show(leaf));
        }
        let mut images: FxHashMap<Term, Term> = pairs.iter().map(|&pair| pair.into()).collect();
        let leaves: FxHashSet<Term> = images.keys().copied().collect();
        let are_variables = leaves.iter().all(|&leaf| terms.is_open(leaf));
        let may_change = |terms: &Terms, term: Term| match terms.view(term) {
            (_, []) => false,
            (op, [first, ..]) if op.is_binder() && leaves.contains(first) => false,
            _ => terms.is_open(term) || !are_variables,
        };
        self.run(terms, &[root], |term| may_change(terms, term))?;
        for &term in self.order() {
            if may_change(terms, term) {
                let arguments =
                    Vec::from_iter(terms.arguments(term).iter().map(|it| it.image(&images)));
                images.insert(term, terms.apply(terms.op(term), &arguments)?);
            }
        }
        Ok(root.image(&images))
    }
}
