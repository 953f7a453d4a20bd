//! The `symmetry` rule: swapping two constants that the assertions cannot tell apart.
//!
//! The *shape* of a term has its conjunctions flattened to sets, and the arguments of `=` and
//! `distinct` sorted. It means what the term means.

use crate::base::error::{Result, ensure};
use crate::clause::{Assertions, Facts, Scope};
use crate::term::{Op, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

type Swap = [Term; 2];

const NO_SWAP: Swap = [Term::TRUE; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    AsWritten,
    Shape,
}

#[derive(Default)]
pub(crate) struct Symmetry {
    /// The assertions that the rest is about, and their shape.
    known: Option<(Term, Term)>,
    /// Swaps generate all permutations of the constants that they join, so only a tree of them is tested.
    parents: FxHashMap<Term, Term>,
}

impl Symmetry {
    /// The facts falsify the image of `source`. The assertions imply `source`, so their image implies its
    /// image; and their image is themselves. So the clause rests on all of them.
    pub fn refute(
        &mut self,
        facts: &mut Facts,
        (source, scope): (&[Term], Scope),
        swap: Swap,
        assertions: &mut Assertions,
        terms: &mut Terms,
    ) -> Result {
        let (formulas, deepest) = assertions.assume_all();
        facts.scope = facts.scope.max(scope).max(deepest);
        self.test(terms.apply(Op::And, &formulas)?, swap, terms)?;
        for &literal in source {
            let image = image(literal, swap, Form::AsWritten, terms)?;
            ensure!(facts.holds(!image), "{} is not false", terms.show(image));
        }
        Ok(())
    }

    /// The swap leaves the conjunction of the assertions unchanged.
    fn test(&mut self, assertions: Term, swap: Swap, terms: &mut Terms) -> Result {
        let is_constant =
            |it: Term| matches!(terms.view(it), (Op::Apply(_), [])) && !it.is_negated();
        ensure!(swap.into_iter().all(is_constant), "only declared constants can be swapped");
        ensure!(terms.sort(swap[0]) == terms.sort(swap[1]), "the constants differ in sort");
        if self.known.is_none_or(|known| known.0 != assertions) {
            self.known = Some((assertions, image(assertions, NO_SWAP, Form::Shape, terms)?));
            self.parents.clear();
        }
        let (a, b) = (self.root(swap[0], terms)?, self.root(swap[1], terms)?);
        if a != b {
            let shape = image(assertions, swap, Form::Shape, terms)?;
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

/// `root` with two constants swapped.
fn image(root: Term, [a, b]: Swap, form: Form, terms: &mut Terms) -> Result<Term> {
    let mut images = FxHashMap::from_iter([(a, b), (b, a)]);
    for (term, mut arguments) in subterms(root, form, terms)? {
        terms.budget.spend(32)?;
        let op = terms.op(term);
        for argument in &mut arguments {
            *argument = argument.image(&images);
        }
        if form == Form::Shape && matches!(op, Op::And | Op::Equal | Op::Distinct) {
            arguments.sort_unstable();
        }
        if form == Form::Shape && op == Op::And {
            arguments.dedup();
        }
        images.insert(term, terms.apply(op, &arguments)?);
    }
    Ok(root.image(&images))
}

/// The applications in `root`, each with its arguments in that form, and after them.
fn subterms(root: Term, form: Form, terms: &Terms) -> Result<Vec<(Term, Vec<Term>)>> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![root];
    while let Some(term) = pending.pop().map(Term::positive) {
        if !terms.arguments(term).is_empty() && seen.insert(term) {
            let flattens = form == Form::Shape && terms.op(term) == Op::And;
            let arguments =
                if flattens { conjuncts(term, terms)? } else { terms.arguments(term).into() };
            pending.extend(&arguments);
            found.push((term, arguments));
        }
    }
    // A term is numbered after its subterms.
    found.sort_unstable_by_key(|&(term, _)| term);
    Ok(found)
}

fn conjuncts(root: Term, terms: &Terms) -> Result<Vec<Term>> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![root];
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
