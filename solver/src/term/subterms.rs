//! Lists of subterms. A term is made after its arguments, so sorting puts them in the order of evaluation.

use super::{Op, Term, Terms};
use rustc_hash::FxHashSet;

impl Terms {
    /// The open terms in `roots` without their signs, each after its arguments. An inner quantifier leads
    /// on to its body only if that is asked for.
    pub(crate) fn open_subterms(&self, roots: &[Term], enters_binders: bool) -> Vec<Term> {
        self.collect(
            roots,
            |term| self.is_open(term),
            |term| match self.op(term).bound_variables() {
                Some(count) => &self.args(term)[count..][..usize::from(enters_binders)],
                _ => self.args(term),
            },
        )
    }

    /// The different subterms of `root` without their signs, each after its arguments. Patterns are none.
    pub(crate) fn subterms(&self, root: Term) -> Vec<Term> {
        self.collect(
            &[root],
            |_| true,
            |term| match self.op(term) {
                Op::Forall(count) => &self.args(term)[..=count as usize],
                _ => self.args(term),
            },
        )
    }

    /// The `forall`s in `roots` that lie in no other.
    pub(crate) fn outermost_quantifiers(&self, roots: &[Term]) -> Vec<Term> {
        let mut found = self.collect(
            roots,
            |term| self.is_quantified(term),
            |term| if self.is_forall(term) { &[] } else { self.args(term) },
        );
        found.retain(|&term| self.is_forall(term));
        found
    }

    pub(crate) fn hold_lambda(&self, roots: &[Term]) -> bool {
        let parts = self.collect(roots, |term| self.is_quantified(term), |term| self.args(term));
        parts.into_iter().any(|term| self.op(term) == Op::Lambda)
    }

    /// The terms that `parts` leads to from `roots` by way of wanted terms, oldest first.
    fn collect<'a>(
        &self,
        roots: &[Term],
        is_wanted: impl Fn(Term) -> bool,
        parts: impl Fn(Term) -> &'a [Term],
    ) -> Vec<Term> {
        let (mut found, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), roots.to_vec());
        while let Some(term) = stack.pop().map(Term::positive) {
            if is_wanted(term) && seen.insert(term) {
                found.push(term);
                stack.extend(parts(term));
            }
        }
        found.sort_unstable();
        found
    }
}
