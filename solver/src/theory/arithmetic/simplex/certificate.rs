//! Farkas certificates, kept until conflict analysis asks for them.
//!
//! A pivot may change the row that implied a literal, so its weights are copied out at once.

use crate::base::number::Int;
use crate::proof::{Derived, Proof, Rule};
use crate::sat::Lit;

struct Span {
    trail_position: u32,
    end: u32,
}

/// A stack of clauses, with a weight for each literal. The last one may still be open.
#[derive(Default)]
pub(super) struct Certificates {
    lits: Vec<Lit>,
    weights: Vec<Int>,
    closed: Vec<Span>,
}

impl Certificates {
    pub(super) fn clear(&mut self) {
        self.backtrack(0);
    }

    #[inline]
    pub(super) fn push(&mut self, lit: Lit, weight: Int) {
        self.lits.push(lit);
        self.weights.push(weight);
    }

    /// Ends the clause of the literal at `trail_position`, and returns its number.
    pub(super) fn close(&mut self, trail_position: usize) -> u32 {
        self.closed
            .push(Span { trail_position: trail_position as u32, end: self.lits.len() as u32 });
        self.closed.len() as u32 - 1
    }

    pub(super) fn backtrack(&mut self, trail_len: usize) {
        while self.closed.pop_if(|span| span.trail_position as usize >= trail_len).is_some() {}
        let end = self.closed.last().map_or(0, |span| span.end as usize);
        self.lits.truncate(end);
        self.weights.truncate(end);
    }

    pub(super) fn literals(&self) -> impl Iterator<Item = (Lit, &Int)> {
        self.lits.iter().copied().zip(&self.weights)
    }

    pub(super) fn log(&self, number: u32, clause: &mut Vec<Lit>, proof: &mut Proof) -> Derived {
        let end_of = |number: u32| {
            self.closed.get(number as usize).map_or(self.lits.len(), |span| span.end as usize)
        };
        let span = number.checked_sub(1).map_or(0, end_of)..end_of(number);
        clause.extend(&self.lits[span.clone()]);
        proof.lemma(clause, &[], Rule::Farkas(&self.weights[span]))
    }
}
