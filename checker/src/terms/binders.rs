//! Free variables and substitution.
//!
//! Only closed terms are ever put in, so none can be captured.

use super::{Op, Term, Terms, Walk};
use crate::error::{Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

impl Terms {
    /// For a new `forall`. Returns whether it has any.
    pub(super) fn note_free_variables(&mut self, forall: Term, arguments: &[Term]) -> Result<bool> {
        let (variables, body) = arguments.split_at(arguments.len() - 1);
        let (mut free, mut pending) = (Vec::new(), body.to_vec());
        let mut seen: FxHashSet<Term> = variables.iter().copied().collect();
        while let Some(term) = pending.pop().map(Term::positive) {
            self.budget.spend(16)?;
            match self.view(term) {
                _ if !self.is_open(term) || !seen.insert(term) => {}
                (Op::Forall, _) => pending.extend(&self.free[&term]),
                (_, []) => free.push(term),
                (_, arguments) => pending.extend(arguments),
            }
        }
        Ok(!self.free.entry(forall).or_insert(free).is_empty())
    }

    /// `root` with all the `pairs` put in at once: each is a leaf, and a closed term of its sort.
    ///
    /// A `forall` whose first variable is such a leaf stays as it is, so the result may be open. Putting
    /// a term in for any later variable of a `forall` fails, since that leaves it ill formed.
    pub fn replace(&mut self, root: Term, pairs: &[[Term; 2]], walk: &mut Walk) -> Result<Term> {
        for &[leaf, image] in pairs {
            let fits = self.sort(leaf) == self.sort(image) && !self.is_open(image);
            ensure!(fits, "{} cannot take the place of {}", self.show(image), self.show(leaf));
        }
        let mut images: FxHashMap<Term, Term> = pairs.iter().map(|&pair| pair.into()).collect();
        let leaves: FxHashSet<Term> = images.keys().copied().collect();
        let are_variables = leaves.iter().all(|&leaf| self.is_open(leaf));
        let enters = |terms: &Terms, term: Term| match terms.view(term) {
            (_, []) => false,
            (Op::Forall, [first, ..]) if leaves.contains(first) => false,
            _ => terms.is_open(term) || !are_variables,
        };
        let image = |images: &FxHashMap<Term, Term>, term: Term| {
            images.get(&term.positive()).map_or(term, |image| image.negated_if(term.is_negated()))
        };
        self.budget.spend(16 * pairs.len())?;
        walk.run(self, &[root], |term| enters(self, term))?;
        for &term in &walk.order {
            if enters(self, term) {
                let arguments = self.arguments(term).iter().map(|&each| image(&images, each));
                let rebuilt = self.apply(self.op(term), &Vec::from_iter(arguments))?;
                images.insert(term, rebuilt);
            }
        }
        Ok(image(&images, root))
    }
}
