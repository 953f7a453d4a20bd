//! The `blast` rule. It looks through operators down to the terms that the step names.

use super::circuits::Circuits;
use super::sorts::{position, width};
use crate::base::{Result, ensure};
use crate::clause::Facts;
use crate::term::{BOOL, Op, Term, Terms};
use beleg_proof_format::BitVector::{Bit, Bits};
use rustc_hash::FxHashMap;

/// How many operators deep a step may look.
const DEPTH_LIMIT: usize = 1 << 9;
/// How many bits one step may copy.
const COPY_LIMIT: usize = 1 << 26;

#[derive(Default)]
pub(crate) struct Blaster {
    /// The bits of the terms of this step, which have no sign.
    words: FxHashMap<Term, Vec<Term>>,
    /// The bits of each word that any step did not look through.
    leaves: FxHashMap<Term, Vec<Term>>,
    copied: usize,
}

impl Blaster {
    /// The first fact denies an equation whose sides have the same bits. In every model of the
    /// facts, the literals that are worked out for a term are true just where its bits are set.
    pub fn blast(&mut self, facts: &Facts, named: &[Term], terms: &mut Terms) -> Result {
        let (left, right) = terms.denied_equation(facts.first()?)?;
        self.copied = 0;
        self.words = FxHashMap::default();
        self.words.reserve(named.len() + facts.list.len());
        for &term in named {
            let bits = self.leaf(term.positive(), terms)?;
            self.words.insert(term.positive(), bits);
        }
        for &fact in &facts.list {
            if let Some((word, given)) = terms.as_equation(fact)
                && terms.op(given) == Bits.into()
            {
                let bits = self.leaf(given, terms)?;
                self.words.insert(word, bits);
            }
        }
        let ours = self.bits(left, 0, terms)?;
        let same = ours == [right] || ours == self.bits(right, 0, terms)?;
        ensure!(same, "{} and {} differ in their bits", terms.show(left), terms.show(right));
        Ok(())
    }

    fn bits(&mut self, term: Term, depth: usize, terms: &mut Terms) -> Result<Vec<Term>> {
        ensure!(depth < DEPTH_LIMIT, "the term is too deep");
        self.pay_for_copy(term, terms)?;
        if !self.words.contains_key(&term.positive()) {
            if !has_circuit(term, terms) {
                return self.leaf(term, terms);
            }
            let mut inputs = Vec::with_capacity(terms.arguments(term).len());
            for place in 0..terms.arguments(term).len() {
                inputs.push(self.bits(terms.arguments(term)[place], depth + 1, terms)?);
            }
            let op = terms.op(term);
            let outputs = Circuits { terms }.apply(op, &inputs)?;
            self.words.insert(term.positive(), outputs);
            self.pay_for_copy(term, terms)?;
        }
        let positive = &self.words[&term.positive()];
        Ok(positive.iter().map(|bit| bit.negated_if(term.is_negated())).collect())
    }

    /// Copies are quick and end with the step, so they cost little but have a limit of their own.
    fn pay_for_copy(&mut self, term: Term, terms: &Terms) -> Result {
        let width = width(term, terms) as usize;
        self.copied += width;
        ensure!(self.copied < COPY_LIMIT, "the step goes through more than {COPY_LIMIT} bits");
        terms.budget.spend(width / 16)
    }

    /// The bits of a term that is not looked through.
    fn leaf(&mut self, term: Term, terms: &mut Terms) -> Result<Vec<Term>> {
        self.pay_for_copy(term, terms)?;
        if terms.op(term) == Bits.into() {
            return Ok(terms.arguments(term).to_vec());
        }
        let width = width(term, terms);
        if width == 0 {
            return Ok(vec![term]);
        }
        if let Some(bits) = self.leaves.get(&term) {
            return Ok(bits.clone());
        }
        terms.budget.spend(4 * width as usize)?;
        let value = terms.as_numeral(term).map(|value| value.whole());
        let bit = |place: u32| match &value {
            Some(value) => Ok(Term::of_truth(value.bit(place.into()))),
            None => terms.apply(Bit(position(place)?).into(), &[term]),
        };
        let bits: Vec<Term> = (0..width).map(bit).collect::<Result<_>>()?;
        self.leaves.insert(term, bits.clone());
        Ok(bits)
    }
}

fn has_circuit(term: Term, terms: &Terms) -> bool {
    match terms.view(term) {
        (Op::Equal | Op::Ite, &[.., last]) => terms.sort(last) == BOOL || width(last, terms) > 0,
        (Op::BitVector(op), _) => op != Bits,
        (op, _) => op == Op::And,
    }
}
