//! Constants that are only sliced, joined and compared for equality are cut into pieces that never overlap.
//!
//! An equation passes the borders of each side on to the other. Once no border is new, every equation is a conjunction
//! of equations between whole pieces, which congruence closure decides. Their bits would all behave alike.

use super::tuning;
use crate::proof::{Context, Lemma, Rule};
use crate::term::{BitVector, Op, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// To cut an equation, the checker goes through its bits. A small proof can pay for so many.
const MOST_CUT_BITS: u32 = 1 << 20;

/// So many bits of `source` from `low` on, which start at `offset` in a side of an equation.
#[derive(Clone, Copy)]
struct Slice {
    source: Term,
    low: u32,
    width: u32,
    offset: u32,
}

#[derive(Default)]
pub(super) struct Pieces {
    /// By constant: the positions at which a piece starts, other than 0.
    borders: FxHashMap<Term, BTreeSet<u32>>,
    /// By constant: the equations that it is in.
    uses: FxHashMap<Term, Vec<Term>>,
    /// The constants that an operator looks into, or whose pieces would be too narrow.
    is_spoiled: FxHashSet<Term>,
    /// The equations whose borders are yet to be passed on.
    pending: Vec<Term>,
    cut_bits: u32,
}

impl Pieces {
    /// Takes in a term of the problem.
    #[inline]
    pub(super) fn add(&mut self, terms: &Terms, term: Term) {
        if matches!(terms.op(term), Op::BitVector(BitVector::Concat | BitVector::Extract(..))) {
            return;
        }
        let sources = sources(terms, term);
        if terms.op(term) != Op::Equal || !sources.clone().all(|it| terms.is_constant(it)) {
            return self.is_spoiled.extend(sources.filter(|&it| terms.is_constant(it)));
        }
        sources.for_each(|source| self.uses.entry(source).or_default().push(term));
        self.pending.extend(terms.is_word(terms.args(term)[0]).then_some(term));
    }

    /// The positions at which to cut an equation, from 0 to its width. Nothing, unless it is about pieces.
    pub(super) fn cuts(&mut self, cx: &Context, equation: Term) -> Option<Vec<u32>> {
        while let Some(next) = self.pending.pop().filter(|_| cx.limit.spend(1).is_ok()) {
            self.pass_borders(cx.terms, next);
        }
        let is_sliced = sources(cx.terms, equation).any(|it| self.borders.contains_key(&it));
        (is_sliced && self.cut_bits < MOST_CUT_BITS).then(|| self.known_cuts(cx.terms, equation))?
    }

    /// The two clauses by which an equation holds just if it does between each two cuts.
    pub(super) fn split(&mut self, cx: &mut Context, equation: Term, cuts: &[u32]) -> [Lemma; 2] {
        self.cut_bits += cuts[cuts.len() - 1];
        let sides =
            cx.terms.operands::<2>(equation).map(|side| Vec::from_iter(slices(cx.terms, side)));
        let mut conjuncts = Vec::new();
        for span in cuts.windows(2) {
            let [a, b] = sides.each_ref().map(|side| {
                let slice = side[side.partition_point(|slice| slice.offset <= span[0]) - 1];
                piece(cx.terms, slice.source, slice.low + span[0] - slice.offset, span[1] - span[0])
            });
            conjuncts.extend((a != b).then(|| cx.terms.oriented_equal(a, b)));
        }
        let all = cx.terms.and(&conjuncts);
        let same = cx.equation([equation, all], &[], Rule::Blast(&[]));
        [[!equation, all], [equation, !all]].map(|clause| Lemma {
            clause: clause.to_vec(),
            derived: cx.step(&clause, &[same.id()], Rule::Congruence(&[])),
        })
    }

    fn known_cuts(&self, terms: &Terms, equation: Term) -> Option<Vec<u32>> {
        if sources(terms, equation)
            .any(|it| !terms.is_constant(it) || self.is_spoiled.contains(&it))
        {
            return None;
        }
        let mut cuts = Vec::new();
        for Slice { source, low, width, offset } in argument_slices(terms, equation) {
            let inside =
                self.borders.get(&source).into_iter().flat_map(|it| it.range(low..low + width));
            cuts.extend(inside.map(|border| border - low + offset).chain([offset, offset + width]));
        }
        cuts.sort_unstable();
        cuts.dedup();
        Some(cuts)
    }

    fn pass_borders(&mut self, terms: &Terms, equation: Term) {
        let Some(cuts) = self.known_cuts(terms, equation) else { return };
        for Slice { source, low, width, offset } in argument_slices(terms, equation) {
            let inside = cuts.iter().filter(|cut| (offset..=offset + width).contains(cut));
            let positions = inside.map(|cut| cut - offset + low);
            if !terms.is_value(source) && self.add_borders(source, terms.width(source), positions) {
                self.pending.extend(&self.uses[&source]);
            }
        }
    }

    /// Returns whether any is new, and the constant is not spoiled.
    fn add_borders(
        &mut self,
        source: Term,
        width: u32,
        positions: impl Iterator<Item = u32>,
    ) -> bool {
        let mut is_any_new = false;
        for position in positions.filter(|position| (1..width).contains(position)) {
            let borders = self.borders.entry(source).or_default();
            is_any_new |= borders.insert(position);
            let below = borders.range(..position).next_back().unwrap_or(&0);
            let above = borders.range(position + 1..).next().unwrap_or(&width);
            let is_narrow = (position - below).min(above - position) < tuning::NARROWEST_OPAQUE;
            if is_narrow || borders.len() >= tuning::MOST_PIECES {
                self.is_spoiled.insert(source);
                return false;
            }
        }
        is_any_new
    }
}

/// The slices of a normal word, from bit 0 on.
fn slices(terms: &Terms, word: Term) -> impl Iterator<Item = Slice> + Clone {
    let is_joined = terms.op(word) == Op::BitVector(BitVector::Concat);
    let parts = if is_joined { terms.args(word) } else { &[] };
    parts.iter().rev().copied().chain((!is_joined).then_some(word)).scan(0, |end, part| {
        let (source, low) = match terms.as_bit_vector(part) {
            Some((BitVector::Extract(_, low), &[source])) => (source, low.into()),
            _ => (part, 0),
        };
        let (width, offset) = (terms.width(part), *end);
        *end += width;
        Some(Slice { source, low, width, offset })
    })
}

fn argument_slices(terms: &Terms, term: Term) -> impl Iterator<Item = Slice> + Clone {
    terms.args(term).iter().filter(|&&arg| terms.is_word(arg)).flat_map(|&arg| slices(terms, arg))
}

/// What the arguments of a term are slices of, other than numerals.
fn sources(terms: &Terms, term: Term) -> impl Iterator<Item = Term> + Clone {
    argument_slices(terms, term).map(|slice| slice.source).filter(|&source| !terms.is_value(source))
}

fn piece(terms: &mut Terms, source: Term, low: u32, width: u32) -> Term {
    match terms.as_word(source) {
        Some(value) => terms.word(&value.shift_right(low), width),
        None if width == terms.width(source) => source,
        None => terms.extract(source, low + width - 1, low),
    }
}
