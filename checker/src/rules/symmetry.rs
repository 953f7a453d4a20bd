//! Swapping two constants that the assertions cannot tell apart.

use crate::assertions::Assertions;
use crate::clauses::Scope;
use crate::error::{Result, ensure};
use crate::facts::Facts;
use crate::terms::{Op, Term, Terms, Walk};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Symmetry {
    /// The assertions that the rest is about, and the shape of their conjunction.
    formulas: Vec<Term>,
    shape: Option<Term>,
    /// Swaps generate all permutations of the constants that they join, so only a tree of them is tested.
    parents: FxHashMap<Term, Term>,
    walk: Walk,
}

impl Symmetry {
    /// The facts falsify the image of `source`. The assertions imply `source`, so their image implies its
    /// image; and their image is themselves.
    pub fn symmetry(
        &mut self,
        facts: &mut Facts,
        source: &[Term],
        swap: [Term; 2],
        terms: &mut Terms,
        assertions: &mut Assertions,
    ) -> Result {
        let is_constant =
            |term: Term| matches!(terms.view(term), (Op::Apply(_), [])) && !term.is_negated();
        ensure!(swap.into_iter().all(is_constant), "only declared constants can be swapped");
        ensure!(terms.sort(swap[0]) == terms.sort(swap[1]), "the constants differ in sort");
        let formulas = assertions.formulas();
        facts.scope = formulas
            .iter()
            .filter_map(|&formula| assertions.assume(formula))
            .fold(facts.scope, Scope::max);
        let all = terms.apply(Op::And, &[&[Term::TRUE; 2], &formulas[..]].concat())?;
        if formulas != self.formulas || self.shape.is_none() {
            self.shape = Some(self.image(all, [Term::TRUE; 2], true, terms)?);
            (self.formulas, self.parents) = (formulas, FxHashMap::default());
        }
        let root = |term: Term| {
            std::iter::successors(Some(term), |term| self.parents.get(term).copied()).last()
        };
        if let [Some(a), Some(b)] = swap.map(root)
            && a != b
        {
            let shape = self.image(all, swap, true, terms)?;
            ensure!(Some(shape) == self.shape, "the swap changes the assertions");
            self.parents.insert(a, b);
        }
        for &literal in source {
            let image = self.image(literal, swap, false, terms)?;
            ensure!(facts.holds(!image), "{} is not false", terms.show(image));
        }
        Ok(())
    }

    /// `root` with two constants swapped. Its *shape* is that image with conjunctions flattened to sets,
    /// and the arguments of `=` and `distinct` sorted, which keeps its meaning.
    fn image(
        &mut self,
        root: Term,
        [a, b]: [Term; 2],
        as_shape: bool,
        terms: &mut Terms,
    ) -> Result<Term> {
        self.walk.run(terms, &[root], |_| true);
        let mut images: Vec<Term> = Vec::new();
        let image = |images: &[Term], term: Term| {
            images[self.walk.place(term)].negated_if(term.is_negated())
        };
        // A conjunction that occurs only inside others needs no shape of its own.
        let is_inner = |parent: Term, argument: Term| {
            as_shape && terms.op(parent) == Op::And && is_conjunction(argument, terms)
        };
        let outer = |&parent: &Term| {
            terms.arguments(parent).iter().filter(move |&&argument| !is_inner(parent, argument))
        };
        let mut is_needed = vec![false; self.walk.order.len()];
        self.walk
            .order
            .iter()
            .flat_map(outer)
            .chain([&root])
            .for_each(|&term| is_needed[self.walk.place(term)] = true);
        for (&term, is_needed) in self.walk.order.iter().zip(is_needed) {
            let (op, arguments) = terms.view(term);
            if arguments.is_empty() || !is_needed {
                images.push(if term == a {
                    b
                } else if term == b {
                    a
                } else {
                    term
                });
                continue;
            }
            let mut parts =
                if as_shape && op == Op::And { conjuncts(term, terms) } else { arguments.to_vec() };
            parts.iter_mut().for_each(|part| *part = image(&images, *part));
            if as_shape && matches!(op, Op::And | Op::Equal | Op::Distinct) {
                parts.sort_unstable_by_key(|part| part.0);
            }
            if as_shape && op == Op::And {
                parts.dedup();
                parts.push(Term::TRUE);
            }
            images.push(terms.apply(op, &parts)?);
        }
        Ok(image(&images, root))
    }
}

fn is_conjunction(term: Term, terms: &Terms) -> bool {
    terms.op(term) == Op::And && !term.is_negated()
}

fn conjuncts(root: Term, terms: &Terms) -> Vec<Term> {
    let (mut found, mut stack, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
    while let Some(term) = stack.pop() {
        if !is_conjunction(term, terms) {
            found.push(term);
        } else if seen.insert(term) {
            stack.extend(terms.arguments(term));
        }
    }
    found
}
