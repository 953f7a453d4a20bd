//! The values of words under a full assignment.
//!
//! A gate's variable tells its value only if both signs are defined. Other gates are worked out from
//! their inputs, and an input that no clause mentions is false.

use super::Clausifier;
use crate::base::number::Int;
use crate::proof::Context;
use crate::term::{Gate, Op, Term, Terms};
use crate::theory::Valuation;
use rustc_hash::FxHashMap;

/// Reads one assignment, which the SAT core has extended to its eliminated variables.
pub(crate) struct WordReader<'a> {
    search: &'a Clausifier,
    gates: FxHashMap<Term, bool>,
    stack: Vec<Term>,
    bits: Vec<bool>,
}

impl<'a> WordReader<'a> {
    pub(crate) fn new(search: &'a Clausifier) -> Self {
        WordReader { search, gates: FxHashMap::default(), stack: Vec::new(), bits: Vec::new() }
    }

    /// Nothing, if the term has no bits.
    pub(crate) fn value(&mut self, terms: &Terms, word: Term) -> Option<Int> {
        self.bits.clear();
        for &bit in self.search.blaster.bits(terms, word).filter(|_| terms.is_word(word))? {
            let value = self.known(terms, bit).unwrap_or_else(|| self.simulate(terms, bit));
            self.bits.push(value);
        }
        Some(Int::from_bits(&self.bits))
    }

    pub(crate) fn numeral(&mut self, terms: &mut Terms, word: Term) -> Term {
        let value = self.value(terms, word).expect("the word has bits");
        terms.numeral(value.into(), terms.sort(word))
    }

    #[inline]
    fn known(&self, terms: &Terms, literal: Term) -> Option<bool> {
        let status = &self.search.statuses[literal];
        let positive = match status.var {
            _ if literal.positive() == Term::TRUE => true,
            Some(var) if status.is_needed == [true; 2] => {
                self.search.sat.model_value(var.positive())
            }
            _ if matches!(terms.op(literal), Op::Gate(_)) => {
                *self.gates.get(&literal.positive())?
            }
            var => var.is_some_and(|var| self.search.sat.model_value(var.positive())),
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

impl Clausifier {
    /// Accepts a full assignment and returns the values that all theories agree on, or adds work.
    pub(crate) fn final_check(&mut self, cx: &mut Context) -> Option<Valuation> {
        self.check_words(cx)
            .then(|| self.theories.final_check(cx, self.sat.assignment(), &mut self.agenda))?
    }

    /// Builds the postponed circuits that the assignment breaks, and
    /// returns false if there are any. Otherwise tells the theories the values of the words they share.
    fn check_words(&mut self, cx: &mut Context) -> bool {
        if cx.terms.sorts.has_words() && self.crowd_words(cx) {
            return false;
        } else if self.blaster.is_empty() {
            return true;
        }
        self.sat.extend_model();
        let mut postponed = std::mem::take(&mut self.blaster.postponed);
        let mut reader = WordReader::new(self);
        let is_broken = |&mut word: &mut Term| {
            let Op::BitVector(op) = cx.terms.op(word) else { unreachable!("only operators wait") };
            let values = cx.terms.operands::<2>(word).map(|arg| reader.numeral(cx.terms, arg));
            cx.terms.calculate(op, &values) != reader.numeral(cx.terms, word)
        };
        let broken: Vec<Term> = postponed.extract_if(.., is_broken).collect();
        if broken.is_empty() {
            let graph = &self.theories.equality;
            let value = |node| reader.value(cx.terms, graph.term(node)).map(Into::into);
            self.theories.word_values = graph.nodes().map(value).collect();
        }
        self.blaster.postponed = postponed;
        for &word in &broken {
            for (bit, image) in self.blaster.complete(cx, word) {
                self.links.extend([(bit, image), (!bit, image)]);
            }
        }
        broken.is_empty()
    }
}
