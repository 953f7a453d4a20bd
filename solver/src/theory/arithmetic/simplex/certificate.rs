//! Farkas certificates, kept until conflict analysis asks for them.
//!
//! A pivot may change the row that implied a literal, so its weights are copied out at once.
//!
//! The bounds of a row often add up to more than a contradiction needs. What they have to spare pays for trading a
//! bound for the weaker one that it has replaced. That one is from an earlier level, and often from the root, so the
//! learned clause is shorter and jumps further.

use crate::base::number::{Int, Rational};
use crate::proof::{Derived, Proof, Rule};
use crate::sat::Lit;
use crate::theory::arithmetic::atoms::{Atoms, BoundId};

struct Span {
    trail_position: u32,
    end: u32,
    /// By how much the weighted bounds contradict each other, infinitesimals aside.
    spare: Rational,
}

/// A stack of sets of bounds that contradict each other, with a weight for each bound. All but the first of a set are asserted.
#[derive(Default)]
pub(super) struct Certificates {
    bounds: Vec<BoundId>,
    weights: Vec<Int>,
    spans: Vec<Span>,
}

impl Certificates {
    pub(super) fn clear(&mut self) {
        self.backtrack(0);
    }

    #[inline]
    pub(super) fn push(&mut self, bound: BoundId, weight: Int) {
        self.bounds.push(bound);
        self.weights.push(weight);
    }

    /// Ends a certificate, and returns its number. Its first bound is off by `gap` from what the others allow, and
    /// it lasts while the trail is longer than `trail_position`.
    pub(super) fn close(&mut self, trail_position: usize, gap: &Rational) -> u32 {
        let spare = gap.abs() * &self.weights[self.start(self.spans.len())].clone().into();
        let (trail_position, end) = (trail_position as u32, self.bounds.len() as u32);
        self.spans.push(Span { trail_position, end, spare });
        self.spans.len() as u32 - 1
    }

    fn start(&self, number: usize) -> usize {
        number.checked_sub(1).map_or(0, |before| self.spans[before].end as usize)
    }

    pub(super) fn backtrack(&mut self, trail_len: usize) {
        while self.spans.pop_if(|span| span.trail_position as usize >= trail_len).is_some() {}
        let end = self.start(self.spans.len());
        self.bounds.truncate(end);
        self.weights.truncate(end);
    }

    pub(super) fn bounds(&self) -> impl Iterator<Item = (BoundId, &Int)> {
        self.bounds.iter().copied().zip(&self.weights)
    }

    /// `replaced` has for each asserted bound the one that it has replaced.
    pub(super) fn log(
        &self,
        number: u32,
        atoms: &Atoms,
        replaced: &[Option<BoundId>],
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived {
        let span = &self.spans[number as usize];
        let (range, mut spare) =
            (self.start(number as usize)..span.end as usize, span.spare.clone());
        clause.push(!atoms[self.bounds[range.start]].lit);
        for position in range.clone().skip(1) {
            let mut bound = self.bounds[position];
            while spare.is_positive()
                && let Some(weaker) = replaced[bound.index()]
            {
                let step = &atoms[bound].value.real - &atoms[weaker].value.real;
                let loss = step.abs() * &self.weights[position].clone().into();
                if loss >= spare {
                    break;
                }
                (bound, spare) = (weaker, spare - &loss);
            }
            clause.push(!atoms[bound].lit);
        }
        proof.lemma(clause, &[], Rule::Farkas(&self.weights[range]))
    }
}
