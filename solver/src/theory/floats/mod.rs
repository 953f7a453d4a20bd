//! Floating point, by definitions: each operator is a word over the bits of its arguments, and the theory of words
//! does the search.
//!
//! Rewriting leaves no floats in most formulas but constants, under `bits`. Other floats are nodes of the equality
//! graph, to which their operators are plain functions. Each such node has the value of its bits, and each operator
//! and equation gets its definition. That waits while the encoder [defers](Encoder::defers_floats) it.
//!
//! The bits of an unknown may be any word: no definition tells one NaN from another.

mod axioms;
mod rewrite;
mod schemas;

use super::{Arrangement, Theory, Value};
use crate::egraph::NodeId;
use crate::encode::{Encoder, Task};
use crate::proof::Context;
use crate::term::{FloatOp, Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A conversion of an unknown real is tried at so many of its values. There is no end to them.
const MOST_GUESSES: usize = 32;

#[derive(Default)]
pub(crate) struct Floats {
    /// The operators and equations that are still to be defined, and the other floats, whose bits may not be normal.
    undefined: Vec<Term>,
    /// The nodes of floats and modes whose bits are no node yet.
    valueless: Vec<NodeId>,
    /// For the others, the node of their bits.
    bits: FxHashMap<NodeId, NodeId>,
    /// The conversions of unknown reals, which have no definition.
    from_reals: Vec<Term>,
    /// Their copies at numerals.
    guesses: FxHashSet<Term>,
}

impl Floats {
    #[inline]
    pub(super) fn bits(&self, node: NodeId) -> Option<NodeId> {
        self.bits.get(&node).copied()
    }

    fn take_node(&mut self, terms: &Terms, node: NodeId, term: Term) {
        let needs_value = terms.is_floating(term) && !terms.is_value(term);
        self.valueless.extend(needs_value.then_some(node));
        match terms.op(term) {
            Op::Float(FloatOp::Bits, _) => {}
            Op::Float(..) if term.is_negated() => {}
            Op::Float(..) if axioms::has_definition(terms, term) => self.undefined.push(term),
            op => {
                self.from_reals.extend(matches!(op, Op::Float(..)).then_some(term));
                self.undefined.extend(needs_value.then_some(term));
            }
        }
    }
}

impl Theory for Floats {
    type Rules = rewrite::FloatRules;

    fn interprets(terms: &Terms, sort: Sort) -> bool {
        terms.sorts.is_floating(sort)
    }

    #[inline]
    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool {
        match task {
            _ if !cx.terms.sorts.has_floats() => {}
            Task::Atom(atom) if axioms::is_equation(cx.terms, atom) => self.undefined.push(atom),
            Task::Term(word) => match cx.terms.as_bits_of(word) {
                Some(source) if !cx.terms.is_constant(source) => {
                    _ = encoder.graph.add_term(cx, source)
                }
                _ => {}
            },
            Task::Node(node) => self.take_node(cx.terms, node, encoder.graph.term(node)),
            _ => {}
        }
        false
    }

    /// Bits become nodes after their definitions are in, so that they take the outputs of those circuits.
    fn catch_up(&mut self, cx: &mut Context, encoder: &mut Encoder) -> bool {
        if encoder.defers_floats {
            return false;
        }
        for term in self.undefined.drain(..).take_while(|_| cx.limit.spend(1).is_ok()) {
            let is_defined = axioms::has_definition(cx.terms, term);
            let equate = if is_defined { axioms::define } else { axioms::restate_bits };
            encoder.agenda.definitions.push(equate(cx, term));
        }
        if !encoder.agenda.definitions.is_empty() || self.valueless.is_empty() {
            return false;
        }
        for node in self.valueless.drain(..) {
            let word = cx.terms.bits_of(encoder.graph.term(node));
            self.bits.insert(node, encoder.graph.add_term(cx, word));
        }
        true
    }

    /// Sets beside each conversion of a real that of its present value. The two must then agree, or the real move.
    fn check_arrangement(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        arrangement: &Arrangement,
        _: &mut Vec<Sort>,
    ) {
        if encoder.defers_floats || self.guesses.len() >= MOST_GUESSES * self.from_reals.len() {
            return;
        }
        for &conversion in &self.from_reals {
            let [mode, real] = cx.terms.operands(conversion);
            let root = encoder.graph.node(real).map(|node| encoder.graph.root(node));
            let value = match root.and_then(|root| arrangement.value(root)) {
                Some(Value::Number(value)) => value.clone(),
                _ => (self.guesses.len() as i64).into(),
            };
            let numeral = cx.terms.numeral(value, Sort::REAL);
            let guess = cx.terms.app(cx.terms.op(conversion), &[mode, numeral]);
            if self.guesses.insert(guess) {
                encoder.graph.add_term(cx, guess);
                encoder.agenda.interface.push(cx.terms.equal(real, numeral));
            }
        }
    }
}
