//! The `blast` rule. It looks through operators down to the terms that the step names.

use super::circuits::Circuits;
use super::{DEPTH_LIMIT, denied_equation};
use crate::error::{Result, ensure};
use crate::facts::Facts;
use crate::number::Number;
use crate::terms::{BOOL, Op, Term, Terms};
use beleg_proof_format::BitVector::{Bit, Bits};
use rustc_hash::FxHashMap;

/// How many bits one step may copy.
const COPY_LIMIT: usize = 1 << 26;

#[derive(Default)]
pub(super) struct Blaster {
    /// The bits of the terms of this step.
    words: FxHashMap<Term, Vec<Term>>,
    /// The bits of each word that any step did not look through.
    leaves: FxHashMap<Term, Vec<Term>>,
    copied: usize,
}

impl Blaster {
    /// The first fact denies an equation whose sides have the same bits. In every model of the
    /// facts, the literals that are worked out for a term are true just where its bits are set.
    pub fn blast(&mut self, facts: &Facts, named: &[Term], terms: &mut Terms) -> Result {
        let (left, right) = denied_equation(facts.first()?, terms)?;
        self.copied = 0;
        let given = facts.list.iter().filter_map(|&fact| terms.as_equation(fact));
        let given = given.filter(|&(_, bits)| terms.op(bits) == Bits.into());
        let stops = Vec::from_iter(named.iter().map(|&term| (term, term)).chain(given));
        let leaf = |(a, b): (Term, Term)| Ok((a.positive(), self.leaf(b.positive(), terms)?));
        self.words = stops.into_iter().map(leaf).collect::<Result<_>>()?;
        let ours = self.bits(left, 0, terms)?;
        let same = ours == [right] || ours == self.bits(right, 0, terms)?;
        ensure!(same, "{} and {} differ in their bits", terms.show(left), terms.show(right));
        Ok(())
    }

    fn bits(&mut self, term: Term, depth: usize, terms: &mut Terms) -> Result<Vec<Term>> {
        ensure!(depth < DEPTH_LIMIT, "the term is too deep");
        self.pay_for_copy(term, terms)?;
        if let Some(word) = self.words.get(&term.positive()) {
            return Ok(word.iter().map(|bit| bit.negated_if(term.is_negated())).collect());
        }
        let (op, arguments) = (terms.op(term), terms.arguments(term).to_vec());
        match (op, &arguments[..]) {
            (Op::Equal | Op::Ite, &[.., a]) if terms.sort(a) == BOOL || terms.width(a) > 0 => {}
            (Op::And | Op::BitVector(_), _) if op != Bits.into() => {}
            _ => return self.leaf(term, terms),
        }
        let inputs = arguments.iter().map(|&argument| self.bits(argument, depth + 1, terms));
        let inputs: Vec<Vec<Term>> = inputs.collect::<Result<_>>()?;
        let word = Circuits(terms).apply(op, &Vec::from_iter(inputs.iter().map(Vec::as_slice)))?;
        self.words.insert(term.positive(), word);
        self.bits(term, depth, terms)
    }

    /// Copies are quick and end with the step, so they cost little but have a limit of their own.
    fn pay_for_copy(&mut self, term: Term, terms: &Terms) -> Result {
        self.copied += terms.width(term) as usize;
        ensure!(self.copied < COPY_LIMIT, "the step goes through more than {COPY_LIMIT} bits");
        terms.budget.spend(terms.width(term) as usize / 16)
    }

    fn leaf(&mut self, term: Term, terms: &mut Terms) -> Result<Vec<Term>> {
        self.pay_for_copy(term, terms)?;
        match (terms.view(term), terms.width(term)) {
            ((Op::BitVector(Bits), bits), _) => return Ok(bits.to_vec()),
            (_, 0) => return Ok(vec![term]),
            _ if self.leaves.contains_key(&term) => {}
            (_, width) => {
                terms.budget.spend(4 * width as usize)?;
                let value = terms.as_numeral(term).map(Number::whole);
                let bit = |position: u32| match &value {
                    Some(value) => Ok(Term::FALSE.negated_if(value.bit(position.into()))),
                    None => terms.apply(Bit(position as u16).into(), &[term]),
                };
                self.leaves.insert(term, (0..width).map(bit).collect::<Result<_>>()?);
            }
        }
        Ok(self.leaves[&term].clone())
    }
}
