//! The values of words under a full assignment.
//!
//! A gate's variable tells its value only if both signs are defined. Other gates are worked out from
//! their inputs, and an input that no clause mentions is false.

use super::blast::Blaster;
use crate::base::number::Int;
use crate::encode::Encoder;
use crate::term::{Gate, Op, Term, Terms};
use rustc_hash::FxHashMap;

/// Reads one assignment, which the SAT core has extended to its eliminated variables.
pub(super) struct WordReader<'a> {
    encoder: &'a Encoder,
    blaster: &'a Blaster,
    gates: FxHashMap<Term, bool>,
    stack: Vec<Term>,
    bits: Vec<bool>,
}

impl<'a> WordReader<'a> {
    pub(super) fn new(encoder: &'a Encoder, blaster: &'a Blaster) -> Self {
        WordReader {
            encoder,
            blaster,
            gates: FxHashMap::default(),
            stack: Vec::new(),
            bits: Vec::new(),
        }
    }

    /// Nothing, if the term has no bits.
    pub(super) fn value(&mut self, terms: &Terms, word: Term) -> Option<Int> {
        self.bits.clear();
        for &bit in self.blaster.bits(terms, word).filter(|_| terms.is_word(word))? {
            let value = self.known(terms, bit).unwrap_or_else(|| self.simulate(terms, bit));
            self.bits.push(value);
        }
        Some(Int::from_bits(&self.bits))
    }

    pub(super) fn numeral(&mut self, terms: &mut Terms, word: Term) -> Term {
        let value = self.value(terms, word).expect("the word has bits");
        terms.numeral(value.into(), terms.sort(word))
    }

    #[inline]
    fn known(&self, terms: &Terms, literal: Term) -> Option<bool> {
        let atom = literal.positive();
        let positive = match terms.op(atom) {
            Op::Gate(_) if !self.encoder.is_needed(atom) || !self.encoder.is_needed(!atom) => {
                *self.gates.get(&atom)?
            }
            _ => self.encoder.is_true(atom),
        };
        Some(positive != literal.is_negated())
    }

    fn simulate(&mut self, terms: &Terms, root: Term) -> bool {
        self.stack.push(root.positive());
        while let Some(&gate) = self.stack.last() {
            let (inputs, height) = (terms.args(gate), self.stack.len());
            let mut count = 0;
            for &input in inputs {
                match self.known(terms, input) {
                    Some(value) => count += usize::from(value),
                    None => self.stack.push(input.positive()),
                }
            }
            if self.stack.len() == height {
                let is_true = |position: usize| self.known(terms, inputs[position]) == Some(true);
                let value = match terms.op(gate) {
                    Op::Gate(Gate::All) => count == inputs.len(),
                    Op::Gate(Gate::Parity) => count % 2 == 1,
                    Op::Gate(Gate::Majority) => count > 1,
                    _ => is_true(if is_true(0) { 1 } else { 2 }),
                };
                self.gates.insert(gate, value);
                self.stack.pop();
            }
        }
        self.known(terms, root).expect("the loop ends with the root")
    }
}
