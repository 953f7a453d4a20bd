//! Literals about shared words and arrays, for which there is no projection.
//!
//! A cube has only to hold in its model and be refuted by the other side. So any true literal may join it, and the core
//! keeps those that matter. The bits of the shared words always suffice if there are only words, but may take many cubes.

use super::junction;
use super::tuning::MOST_RELATED;
use crate::model::{Evaluator, Model};
use crate::term::{BitVector, Op, Sort, Term, Terms};

pub(super) struct Guesses<'a> {
    model: &'a Model,
    evaluator: Evaluator,
    /// The shared subterms of both sides, each after its arguments.
    shared: &'a [Term],
}

impl<'a> Guesses<'a> {
    pub(super) fn new(model: &'a Model, shared: &'a [Term]) -> Self {
        Guesses { model, evaluator: Evaluator::new(), shared }
    }

    /// Whether a word or an array is shared.
    pub(super) fn has_subject(&self, terms: &Terms) -> bool {
        !self.unknowns(terms).is_empty()
    }

    /// The shared atoms, the order and the distance of two words, and where two arrays differ.
    pub(super) fn relations(&mut self, terms: &mut Terms, indices: &[Term]) -> Vec<Term> {
        let mut atoms = self.shared.to_vec();
        atoms.retain(|&it| terms.sort(it) == Sort::BOOL && terms.op(it) != Op::And);
        let mut related = self.unknowns(terms);
        related.truncate(MOST_RELATED);
        for (position, &a) in related.iter().enumerate() {
            for &b in &related[..position] {
                if terms.sort(a) != terms.sort(b) {
                    continue;
                }
                atoms.push(junction::equal(terms, a, b));
                if terms.is_word(a) {
                    atoms.extend(self.comparisons(terms, [a, b]));
                } else {
                    atoms.extend(self.agreement(terms, [a, b], indices));
                }
            }
        }
        atoms.into_iter().map(|atom| self.as_true(terms, atom)).collect()
    }

    pub(super) fn bits(&mut self, terms: &mut Terms) -> Vec<Term> {
        let mut literals = Vec::new();
        for word in self.unknowns(terms) {
            for position in 0..if terms.is_word(word) { terms.width(word) } else { 0 } {
                let is_set = junction::is_set(terms, word, position);
                literals.push(self.as_true(terms, is_set));
            }
        }
        literals
    }

    /// The shared words and arrays that are constants or applications.
    fn unknowns(&self, terms: &Terms) -> Vec<Term> {
        let is_unknown = |&term: &Term| {
            (terms.is_word(term) || terms.is_array(term))
                && matches!(terms.op(term), Op::Apply(_) | Op::Select | Op::Selector(_))
        };
        self.shared.iter().copied().filter(is_unknown).collect()
    }

    fn comparisons(&mut self, terms: &mut Terms, [a, b]: [Term; 2]) -> [Term; 5] {
        let difference = terms.bit_vector(BitVector::Subtract, &[a, b]);
        let distance = self.evaluator.value(terms, self.model, difference);
        let shifted = terms.bit_vector(BitVector::Add, &[b, distance]);
        [
            terms.equal(a, shifted),
            terms.bit_vector(BitVector::SignedLessEqual, &[a, b]),
            terms.bit_vector(BitVector::SignedLessEqual, &[b, a]),
            terms.bit_vector(BitVector::LessEqual, &[a, b]),
            terms.bit_vector(BitVector::LessEqual, &[b, a]),
        ]
    }

    /// Says that two arrays are the same but at a few of `indices`, if the model has it so.
    fn agreement(
        &mut self,
        terms: &mut Terms,
        [a, b]: [Term; 2],
        indices: &[Term],
    ) -> Option<Term> {
        let (index_sort, _) = terms.sorts.array_parts(terms.sort(a))?;
        let mut patched = b;
        for &index in indices {
            if terms.sort(index) == index_sort {
                let [wanted, found] = [a, patched].map(|it| terms.app(Op::Select, &[it, index]));
                let is_same = terms.equal(wanted, found);
                if self.as_true(terms, is_same) != is_same {
                    patched = terms.app(Op::Store, &[patched, index, wanted]);
                }
            }
        }
        let equation = terms.equal(a, patched);
        (self.as_true(terms, equation) == equation).then_some(equation)
    }

    fn as_true(&mut self, terms: &mut Terms, atom: Term) -> Term {
        atom.negate_if(self.evaluator.value(terms, self.model, atom) == Term::FALSE)
    }
}
