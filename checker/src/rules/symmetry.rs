//! The `symmetry` rule: swapping two constants that the assertions cannot tell apart.
//!
//! The *shape* of a term has its conjunctions flattened to sets, and the arguments of `=` and
//! `distinct` sorted. It means what the term means.

use crate::error::{Result, ensure};
use crate::facts::Facts;
use crate::terms::{Op, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) type Swap = [Term; 2];

#[derive(Default)]
pub(super) struct Symmetry {
    /// The assertions that the rest is about, and their shape.
    known: Option<(Term, Term)>,
    /// Swaps generate all permutations of the constants that they join, so only a tree of them is tested.
    parents: FxHashMap<Term, Term>,
}

impl Symmetry {
    /// The swap leaves the conjunction of the assertions unchanged.
    pub fn test(&mut self, assertions: Term, swap: Swap, terms: &mut Terms) -> Result {
        let is_constant =
            |it: Term| matches!(terms.view(it), (Op::Apply(_), [])) && !it.is_negated();
        ensure!(swap.into_iter().all(is_constant), "only declared constants can be swapped");
        ensure!(terms.sort(swap[0]) == terms.sort(swap[1]), "the constants differ in sort");
        if self.known.is_none_or(|known| known.0 != assertions) {
            self.known = Some((assertions, image(assertions, [Term::TRUE; 2], true, terms)?));
            self.parents.clear();
        }
        let (a, b) = (self.root(swap[0], terms)?, self.root(swap[1], terms)?);
        if a != b {
            let shape = image(assertions, swap, true, terms)?;
            ensure!(self.known == Some((assertions, shape)), "the swap changes the assertions");
            self.parents.insert(a, b);
        }
        Ok(())
    }

    fn root(&self, mut constant: Term, terms: &Terms) -> Result<Term> {
        while let Some(&parent) = self.parents.get(&constant) {
            terms.budget.spend(2)?;
            constant = parent;
        }
        Ok(constant)
    }
}

/// The facts falsify the image of `source`. The assertions imply `source`, so their image implies its
/// image; and by [`Symmetry::test`], their image is themselves.
pub(super) fn permute(facts: &Facts, source: &[Term], swap: Swap, terms: &mut Terms) -> Result {
    for &literal in source {
        let image = image(literal, swap, false, terms)?;
        ensure!(facts.holds(!image), "{} is not false", terms.show(image));
    }
    Ok(())
}

/// `root` with two constants swapped, or the shape of that.
fn image(root: Term, [a, b]: Swap, as_shape: bool, terms: &mut Terms) -> Result<Term> {
    let (mut plan, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
    while let Some(term) = pending.pop().map(Term::positive) {
        if !terms.arguments(term).is_empty() && seen.insert(term) {
            let flattens = as_shape && terms.op(term) == Op::And;
            let parts =
                if flattens { conjuncts(term, terms)? } else { terms.arguments(term).into() };
            pending.extend(&parts);
            plan.push((term, parts));
        }
    }
    // A term is numbered after its subterms.
    plan.sort_unstable_by_key(|planned| planned.0);
    let mut images = FxHashMap::from_iter([(a, b), (b, a)]);
    let recall = |images: &FxHashMap<Term, Term>, term: Term| {
        images.get(&term.positive()).map_or(term, |image| image.negated_if(term.is_negated()))
    };
    for (term, mut parts) in plan {
        terms.budget.spend(32)?;
        parts.iter_mut().for_each(|part| *part = recall(&images, *part));
        if as_shape && matches!(terms.op(term), Op::And | Op::Equal | Op::Distinct) {
            parts.sort_unstable();
            parts.dedup_by(|a, b| a == b && terms.op(term) == Op::And);
        }
        images.insert(term, terms.apply(terms.op(term), &parts)?);
    }
    Ok(recall(&images, root))
}

fn conjuncts(root: Term, terms: &Terms) -> Result<Vec<Term>> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
    while let Some(term) = pending.pop() {
        terms.budget.spend(4)?;
        if terms.op(term) != Op::And || term.is_negated() {
            found.push(term);
        } else if seen.insert(term) {
            pending.extend(terms.arguments(term));
        }
    }
    Ok(found)
}
