//! Tests whether formulas are unchanged by permutations of constants.
//!
//! The *shape* of a term is a number that it shares with exactly those terms that differ from it only
//! in the nesting, order and repetition of conjuncts, and in the order of the arguments of `=` and
//! `distinct`. The checker's `symmetry` rule sees through the same differences.

use super::conjuncts::flatten;
use crate::base::index::index;
use crate::term::{Op, Sort, Term, TermMap, Terms};
use rustc_hash::FxHashMap;

index! {
    Shape
}

/// The shape of an argument, and whether it is negated.
type Part = (Shape, bool);

#[derive(Default)]
pub(super) struct Shapes {
    numbers: FxHashMap<(Op, Sort, Vec<Part>), Shape>,
    /// Each term that needs a shape, after its parts, with the parts.
    schedule: Vec<(Term, Vec<Term>)>,
}

impl Shapes {
    /// One swap and one rotation generate all permutations.
    pub(super) fn is_symmetric(
        &mut self,
        terms: &Terms,
        conjuncts: &[Term],
        constants: &[Term],
    ) -> bool {
        if self.schedule.is_empty() {
            self.plan(terms, conjuncts);
        }
        let original = self.shapes(terms, conjuncts, &[]);
        [&constants[..2], constants]
            .into_iter()
            .all(|cycle| self.shapes(terms, conjuncts, cycle) == original)
    }

    fn plan(&mut self, terms: &Terms, conjuncts: &[Term]) {
        let (mut is_planned, mut stack) = (TermMap::<bool>::default(), conjuncts.to_vec());
        while let Some(term) = stack.pop() {
            if !std::mem::replace(&mut is_planned[term], true) {
                let parts = if terms.op(term) == Op::And {
                    flatten(terms, terms.args(term))
                } else {
                    terms.args(term).to_vec()
                };
                stack.extend(&parts);
                self.schedule.push((term.positive(), parts));
            }
        }
        self.schedule.sort_unstable_by_key(|planned| planned.0);
    }

    /// The set of the conjuncts' shapes, when each constant of `cycle` is replaced by the next.
    fn shapes(&mut self, terms: &Terms, conjuncts: &[Term], cycle: &[Term]) -> Vec<Part> {
        let mut shapes = TermMap::<Shape>::default();
        let list = |shapes: &TermMap<Shape>, op: Op, parts: &[Term]| {
            let mut list: Vec<Part> =
                parts.iter().map(|&part| (shapes[part], part.is_negated())).collect();
            if matches!(op, Op::And | Op::Equal | Op::Distinct) {
                list.sort_unstable();
            }
            if op == Op::And {
                list.dedup();
            }
            list
        };
        for (term, parts) in &self.schedule {
            let image = cycle
                .iter()
                .position(|constant| constant == term)
                .map_or(*term, |at| cycle[(at + 1) % cycle.len()]);
            let op = terms.op(image);
            let key = (op, terms.sort(image), list(&shapes, op, parts));
            let fresh = Shape::new(self.numbers.len());
            shapes[*term] = *self.numbers.entry(key).or_insert(fresh);
        }
        list(&shapes, Op::And, conjuncts)
    }
}
