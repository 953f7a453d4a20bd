//! The normal form of sums and products.
//!
//! A short one is built anew from its polynomial. A long one keeps its structure, which other terms
//! may share, and only has its constants and signs gathered at the top. The first long sum with a given
//! polynomial then stands for all later ones. They are matched by their values at one point, and the
//! match is proved by expanding both just until they cancel, so a long sum is never written out.

use super::polynomial::{Expansion, is_sum};
use crate::base::number::Int;
use crate::base::random::mix;
use crate::proof::{Context, Rule};
use crate::simplify::{Forms, Rewrite};
use crate::term::BitVector::{Add, Multiply, Not, Subtract};
use crate::term::{Term, Terms};
use crate::theory::bitvectors::tuning;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Values at the point are taken modulo two to this power, or to the width if that is less.
const POINT_WIDTH: u32 = 62;

#[derive(Default)]
pub(super) struct Sums {
    /// The value of each normal sum at the point.
    values: FxHashMap<Term, u64>,
    /// By width and value.
    first: FxHashMap<(u32, u64), Term>,
}

impl Sums {
    pub(super) fn simplify(
        &mut self,
        cx: &mut Context,
        forms: &mut Forms,
        sum: Term,
    ) -> Option<Rewrite> {
        let terms = &mut *cx.terms;
        let width = terms.width(sum);
        let short = Expansion::of(terms, sum, None)
            .filter(|(_, it)| it.unknowns().len() <= tuning::LONGEST_REBUILT_SUM);
        let is_short = short.is_some();
        if let Some((mut expansion, polynomial)) =
            short.or_else(|| Expansion::above(terms, cores(terms, sum), sum, None))
        {
            let result = polynomial.to_term(terms, width);
            if result != sum && expansion.confirms(terms, result, None, &polynomial) {
                if is_short && !forms.is_known(result) && is_sum(terms, result) {
                    self.note_value(terms, result);
                    forms.mark_normal(terms, result);
                }
                return Rewrite::by(cx, sum, result, Rule::Polynomial(&expansion.opaque));
            }
        }
        let value = self.note_value(terms, sum);
        let first =
            *self.first.entry((width, value % (1 << width.min(POINT_WIDTH)))).or_insert(sum);
        if first == sum || is_short {
            return None;
        }
        let (expansion, difference) =
            Expansion::above(terms, common_parts(terms, sum, first)?, sum, Some(first))?;
        difference
            .0
            .is_empty()
            .then(|| Rewrite::by(cx, sum, first, Rule::Polynomial(&expansion.opaque)))?
    }

    fn note_value(&mut self, terms: &Terms, sum: Term) -> u64 {
        let value = self.value(terms, sum);
        self.values.insert(sum, value);
        value
    }

    /// Every normal sum has a known value, so this recurses only through the parts of one short sum.
    fn value(&self, terms: &Terms, word: Term) -> u64 {
        let value = |word: Term| self.value(terms, word);
        match (self.values.get(&word), terms.as_bit_vector(word), terms.as_word(word)) {
            (Some(&known), ..) => known,
            (_, Some((Add, &[a, b])), _) => value(a).wrapping_add(value(b)),
            (_, Some((Subtract, &[a, b])), _) => value(a).wrapping_sub(value(b)),
            (_, Some((Multiply, &[a, b])), _) => value(a).wrapping_mul(value(b)),
            (_, Some((Not, &[a])), _) => !value(a),
            (.., Some(number)) => number.wrap(POINT_WIDTH).to_i64().expect("it is small") as u64,
            _ => mix(word.index() as u64) | 1,
        }
    }
}

/// The sums inside the arguments of `sum`, below their signs, constants and constant factors.
fn cores(terms: &Terms, sum: Term) -> Vec<Term> {
    let core = |mut word: Term| loop {
        word = match terms.as_bit_vector(word) {
            Some((Not, &[inner])) => inner,
            Some((Subtract, &[constant, inner]) | (Add | Multiply, &[inner, constant]))
                if terms.is_value(constant) =>
            {
                inner
            }
            _ => return word,
        };
    };
    terms.args(sum).iter().map(|&arg| core(arg)).filter(|&word| is_sum(terms, word)).collect()
}

/// Opens the linear operators of `a - b`, newest first. Returns the sums that cancel unopened.
fn common_parts(terms: &Terms, a: Term, b: Term) -> Option<Vec<Term>> {
    let (mut open, mut common) = (BTreeMap::from([(a, Int::ONE), (b, -&Int::ONE)]), Vec::new());
    for _ in 0..tuning::MOST_OPENED_OPERATORS {
        let Some((word, times)) = open.pop_last() else { return Some(common) };
        let times = times.wrap(terms.width(word));
        let mut add = |word: Term, times: &Int| *open.entry(word).or_insert(Int::ZERO) += times;
        match terms.as_bit_vector(word) {
            _ if times.is_zero() => common.extend(is_sum(terms, word).then_some(word)),
            Some((op @ (Add | Subtract), &[x, y])) => {
                add(x, &times);
                add(y, &if op == Add { times } else { -&times });
            }
            Some((Not, &[x])) => add(x, &-&times),
            Some((Multiply, &[x, y])) => {
                terms.as_word(y).into_iter().for_each(|scale| add(x, &(scale * &times)))
            }
            _ => {}
        }
    }
    None
}
