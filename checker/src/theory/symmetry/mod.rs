//! The `symmetry` rule: swapping two constants that the assertions cannot tell apart.
//!
//! The *shape* of a term has its conjunctions flattened to sets, and the arguments of `=` and
//! `distinct` sorted. It means what the term means.

use crate::base::{Result, ensure};
use crate::clause::Facts;
use crate::term::{Op, Term, Terms, Walk};
use crate::theory::rules::Context;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

type Swap = [Term; 2];

#[derive(Default)]
pub(crate) struct Symmetry {
    /// The assertions that the rest is about, and their shape.
    known: Option<(Term, Term)>,
    /// Swaps generate all permutations of the constants that they join, so only a tree of them is tested.
    parents: FxHashMap<Term, Term>,
    walk: Walk,
}

impl Symmetry {
    /// The facts falsify the image of `source`. The assertions imply `source`, so their image implies its
    /// image; and their image is themselves. So the clause rests on all of them.
    pub fn refute(&mut self, facts: &mut Facts, source: u32, swap: Swap, cx: Context) -> Result {
        let Context { terms, clauses, assertions, .. } = cx;
        let (source, scope) = clauses.get(source)?;
        let (formulas, deepest) = assertions.assume_all();
        facts.scope = facts.scope.max(scope).max(deepest);
        self.test(terms.apply(Op::And, &formulas)?, swap, terms)?;
        for &literal in source {
            let image = self.walk.replace(literal, &[swap, [swap[1], swap[0]]], terms)?;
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
            self.known = Some((assertions, shape(assertions, [Term::TRUE; 2], terms)?));
            self.parents.clear();
        }
        let (a, b) = (self.root(swap[0], terms)?, self.root(swap[1], terms)?);
        if a != b {
            let shape = shape(assertions, swap, terms)?;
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

/// The shape of `root` with two constants swapped.
fn shape(root: Term, [a, b]: Swap, terms: &mut Terms) -> Result<Term> {
    // The applications in `root`, each with its arguments. A term is numbered after its subterms.
    let (mut applications, mut pending) = (BTreeMap::new(), vec![root]);
    while let Some(term) = pending.pop().map(Term::positive) {
        if !terms.arguments(term).is_empty() && !applications.contains_key(&term) {
            let is_and = terms.op(term) == Op::And;
            let arguments =
                if is_and { conjuncts(term, terms)? } else { terms.arguments(term).into() };
            pending.extend(&arguments);
            applications.insert(term, arguments);
        }
    }
    let mut images = FxHashMap::from_iter([(a, b), (b, a)]);
    for (term, mut arguments) in applications {
        terms.budget.spend(32)?;
        arguments.iter_mut().for_each(|argument| *argument = argument.image(&images));
        if matches!(terms.op(term), Op::And | Op::Equal | Op::Distinct) {
            arguments.sort_unstable();
        }
        arguments.dedup_by(|a, b| a == b && terms.op(term) == Op::And);
        images.insert(term, terms.apply(terms.op(term), &arguments)?);
    }
    Ok(root.image(&images))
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
