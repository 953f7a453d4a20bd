//! Nelson-Oppen combination, guided by the theories' models.
//!
//! Purification needs no new symbols: a term that is a node of the equality graph and has a value in
//! arithmetic is shared as it is. The theories must agree on which shared terms are equal. Where their
//! models disagree in a way that matters, the equation becomes an atom of both. From then on each
//! theory propagates it to the other, as an `exchange` step; and where neither implies it, as with a
//! non-convex theory, the SAT core splits on it and must refute both branches.
//!
//! Each round makes an atom that was not shared before, and there are finitely many.

mod arrangement;
mod exchange;
mod supply;
mod tables;
mod valuation;

pub(super) use arrangement::{Arrangement, Value};
pub(super) use supply::Supply;
pub(super) use tables::{ROUNDS_BEFORE_TABLE, Tables};
pub(crate) use valuation::Valuation;

use super::list::each;
use super::{Theories, Theory};
use crate::base::procedure::Combination;
use crate::egraph::{Egraph, NodeId};
use crate::encode::Encoder;
use crate::proof::Context;
use crate::term::{Term, Terms};

/// How often a final check moves the theories' models before it resorts to new atoms.
const MOST_MOVES: usize = 3;

impl Theories {
    /// Accepts a full assignment and returns the values that all theories agree on, or gives the search
    /// something new.
    pub(crate) fn final_check(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
    ) -> Option<Valuation> {
        each!(&mut self, |theory| theory.final_check(cx, encoder).then_some(())?);
        if self.combination != Combination::Model && self.exchange_classically(cx, encoder) {
            return None;
        }
        let arrangement = self.arrange(cx.terms, encoder);
        if arrangement.is_coherent() {
            self.tables.widen(cx.terms, &encoder.graph, &mut encoder.agenda);
        }
        if !arrangement.is_coherent() || !encoder.agenda.splits.is_empty() {
            return None;
        }
        let mut finite = Vec::new();
        each!(&mut self, |theory| theory.check_arrangement(cx, encoder, &arrangement, &mut finite));
        if !encoder.agenda.is_empty() || cx.limit.reason().is_some() {
            return None;
        }
        let mut valuation = Valuation::new(cx.terms, &encoder.graph, arrangement, &finite);
        valuation.share_coincidences(cx.terms, encoder, self);
        encoder.agenda.is_empty().then_some(valuation)
    }

    /// The constants that the theories have values for, each with its value.
    pub(crate) fn constants(&self, terms: &mut Terms, encoder: &Encoder) -> Vec<(Term, Term)> {
        let mut values = Vec::new();
        each!(&self, |theory| theory.constants(terms, encoder, &mut values));
        values
    }

    /// At a final check, the value that a node has in itself or from a theory.
    fn value(&self, terms: &Terms, graph: &Egraph, node: NodeId) -> Option<Value> {
        if let Some(bits) = self.floats.bits(node) {
            let Value::Number(word) = self.value(terms, graph, bits)? else { return None };
            let sort = terms.sort(graph.term(node));
            return Some(Value::Number(terms.canonical_bits(word.numerator(), sort).into()));
        }
        let mut value = Value::of(terms, graph.term(node));
        each!(&self, |theory| value = value.or_else(|| theory.value(terms, graph, node)));
        value
    }

    /// Compares the models. Where a theory is free to, it gives way first.
    fn arrange(&mut self, terms: &mut Terms, encoder: &mut Encoder) -> Arrangement {
        let Encoder { sat, graph, agenda, .. } = encoder;
        let mut moves = 0..MOST_MOVES;
        loop {
            each!(&self, |theory| theory.check_disequalities(sat.assignment(), agenda));
            let arrangement = Arrangement::find(terms, graph, self, sat.assignment(), agenda);
            let mut has_moved = false;
            if moves.next().is_some() {
                each!(&mut self, |theory| has_moved |= theory.separate(terms, agenda));
            }
            if !has_moved {
                return arrangement;
            }
            agenda.interface.clear();
            agenda.splits.clear();
        }
    }
}
