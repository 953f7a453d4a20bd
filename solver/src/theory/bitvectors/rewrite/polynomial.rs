//! The polynomial normal form, modulo two to the width.
//!
//! The term of a polynomial is also the plan of its circuit. So monomials are added oldest first, which
//! lets sums share their beginnings; a coefficient with many bits set is subtracted as its negation;
//! and a sum that is a factor stays one, since multiplying out would multiply the circuit.

use crate::base::number::Int;
use crate::proof::{Context, Derived, Rule};
use crate::simplify::Rewrite;
use crate::term::BitVector::{self, Add, Multiply, Not, Subtract};
use crate::term::{Term, Terms};
use crate::theory::bitvectors::tuning;

/// Sorted factors, and a coefficient.
type Monomial = (Vec<Term>, Int);

/// Sorted by factors, so that the constant comes first. Coefficients are reduced and not zero.
#[derive(Clone, PartialEq)]
pub(super) struct Polynomial(pub(super) Vec<Monomial>);

/// Reads terms as polynomials. As in the checker, a sum that is opaque once is so everywhere.
pub(super) struct Expansion {
    pub(super) opaque: Vec<Term>,
    /// Whether sums that are factors are to be made opaque.
    keeps_factors: bool,
    width: u32,
    budget: usize,
}

pub(super) fn is_sum(terms: &Terms, word: Term) -> bool {
    matches!(terms.as_bit_vector(word), Some((Add | Subtract | Multiply, _)))
}

fn is_arithmetic(terms: &Terms, word: Term) -> bool {
    matches!(terms.as_bit_vector(word), Some((Add | Subtract | Multiply | Not, _)))
}

impl Expansion {
    /// An expansion that multiplies everything out.
    fn full(width: u32) -> Self {
        Expansion { opaque: Vec::new(), keeps_factors: false, width, budget: 0 }
    }

    /// Expands `left - right`, and decides which sums are opaque.
    pub(super) fn of(terms: &Terms, left: Term, right: Option<Term>) -> Option<(Self, Polynomial)> {
        let mut expansion = Expansion { keeps_factors: true, ..Expansion::full(terms.width(left)) };
        let mut polynomial = expansion.expand(terms, left, right)?;
        expansion.keeps_factors = false;
        if !expansion.opaque.is_empty() {
            polynomial = expansion.expand(terms, left, right)?;
        }
        Some((expansion, polynomial))
    }

    /// Expands `left - right` down to the `opaque` sums.
    pub(super) fn above(
        terms: &Terms,
        opaque: Vec<Term>,
        left: Term,
        right: Option<Term>,
    ) -> Option<(Self, Polynomial)> {
        let mut expansion = Expansion { opaque, ..Expansion::full(terms.width(left)) };
        let polynomial = expansion.expand(terms, left, right)?;
        Some((expansion, polynomial))
    }

    fn expand(&mut self, terms: &Terms, left: Term, right: Option<Term>) -> Option<Polynomial> {
        let mut monomials = Vec::new();
        self.budget = tuning::EXPANSION_BUDGET;
        self.add(terms, left, false, &mut monomials)?;
        if let Some(right) = right {
            self.add(terms, right, true, &mut monomials)?;
        }
        Some(Polynomial::new(monomials, self.width))
    }

    /// Whether the checker will read `left - right` as `expected`. It may not, if a part of a sum that
    /// was just built happens to be opaque.
    pub(super) fn confirms(
        &mut self,
        terms: &Terms,
        left: Term,
        right: Option<Term>,
        expected: &Polynomial,
    ) -> bool {
        self.opaque.is_empty() || self.expand(terms, left, right).as_ref() == Some(expected)
    }

    fn add(
        &mut self,
        terms: &Terms,
        word: Term,
        negate: bool,
        sum: &mut Vec<Monomial>,
    ) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        let signed = |value: Int| if negate { -&value } else { value };
        match terms.as_bit_vector(word).filter(|_| !self.opaque.contains(&word)) {
            Some((op @ (Add | Subtract), &[a, b])) => {
                self.add(terms, a, negate, sum)?;
                self.add(terms, b, negate != (op == Subtract), sum)?;
            }
            Some((Not, &[a])) => {
                self.add(terms, a, !negate, sum)?;
                sum.push((Vec::new(), signed(-&Int::ONE)));
            }
            Some((Multiply, &[a, b])) => {
                let (left, right) = (self.factor(terms, a, b)?, self.factor(terms, b, a)?);
                for ((x, m), (y, n)) in left.iter().flat_map(|x| right.iter().map(move |y| (x, y)))
                {
                    let mut factors = [&x[..], y].concat();
                    factors.sort_unstable();
                    self.budget = self.budget.checked_sub(factors.len())?;
                    sum.push((factors, signed(m * n)));
                }
            }
            _ => sum.push(match terms.as_word(word) {
                Some(value) => (Vec::new(), signed(value)),
                None => (vec![word], signed(Int::ONE)),
            }),
        }
        Some(())
    }

    fn factor(&mut self, terms: &Terms, word: Term, other: Term) -> Option<Vec<Monomial>> {
        let mut monomials = Vec::new();
        let fits = self.add(terms, word, false, &mut monomials);
        let polynomial = Polynomial::new(monomials, self.width);
        let is_cheap = match terms.as_word(other) {
            Some(scale) => {
                polynomial.unknowns().len() <= 1 || magnitude(&scale, self.width).0.is_one()
            }
            None => polynomial.0.len() <= 1,
        };
        if self.keeps_factors && !is_cheap {
            self.opaque.push(word);
            return Some(vec![(vec![word], Int::ONE)]);
        }
        fits.map(|()| polynomial.0)
    }
}

/// Of a coefficient and its negation, the one that is cheaper to multiply by; and whether it is the negation.
pub(super) fn magnitude(coefficient: &Int, width: u32) -> (Int, bool) {
    let negation = (-coefficient).wrap(width);
    let is_negative = (negation.count_ones(), &negation) < (coefficient.count_ones(), coefficient);
    (if is_negative { negation } else { coefficient.clone() }, is_negative)
}

impl Polynomial {
    fn new(mut monomials: Vec<Monomial>, width: u32) -> Self {
        monomials.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        monomials.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 += &next.1;
            }
            is_same
        });
        monomials.retain_mut(|(_, coefficient)| {
            *coefficient = coefficient.wrap(width);
            !coefficient.is_zero()
        });
        Polynomial(monomials)
    }

    /// The monomials other than the constant.
    pub(super) fn unknowns(&self) -> &[Monomial] {
        &self.0[usize::from(self.0.first().is_some_and(|first| first.0.is_empty()))..]
    }

    pub(super) fn negate(&self, width: u32) -> Polynomial {
        Polynomial(
            self.0.iter().map(|(factors, times)| (factors.clone(), (-times).wrap(width))).collect(),
        )
    }

    pub(super) fn to_term(&self, terms: &mut Terms, width: u32) -> Term {
        debug_assert!(self.0.is_sorted_by(|a, b| a.0 < b.0));
        let mut parts: Vec<(Term, BitVector)> = Vec::new();
        for (factors, coefficient) in self.unknowns() {
            let (scale, is_negative) = magnitude(coefficient, width);
            let scale = (!scale.is_one()).then(|| terms.word(&scale, width));
            let factors = factors.iter().copied().chain(scale);
            let product =
                factors.reduce(|a, b| terms.bit_vector(Multiply, &[a, b])).expect("an unknown");
            parts.push((product, if is_negative { Subtract } else { Add }));
        }
        if parts.len() < self.0.len() {
            parts.push((terms.word(&self.0[0].1, width), Add));
        }
        let first = match parts.iter().position(|part| part.1 == Add) {
            Some(position) => parts.remove(position).0,
            None => terms.word(&Int::ZERO, width),
        };
        parts.into_iter().fold(first, |sum, (part, op)| terms.bit_vector(op, &[sum, part]))
    }
}

/// A sum that is shifted to the left stays in the ring, as a product.
pub(super) fn scale(
    terms: &mut Terms,
    shift: BitVector,
    word: Term,
    distance: u32,
) -> Option<Term> {
    (shift == BitVector::ShiftLeft && is_sum(terms, word)).then(|| {
        let factor = terms.word(&Int::ONE.shift_left(distance), terms.width(word));
        terms.bit_vector(Multiply, &[word, factor])
    })
}

/// Cancels what the sides have in common. Where nothing cancels they stay, since they may be shared.
pub(super) fn normalize_equation(cx: &mut Context, equation: Term) -> Option<Rewrite> {
    let ([left, right], terms) = (cx.terms.operands(equation), &mut *cx.terms);
    if !is_arithmetic(terms, left) && !is_arithmetic(terms, right) {
        return None;
    }
    let (mut expansion, mut difference) = Expansion::of(terms, left, Some(right))?;
    let width = expansion.width;
    if !expansion.opaque.is_empty()
        && let Some(full) = Expansion::full(width).expand(terms, left, Some(right))
        && full.unknowns().is_empty()
    {
        (expansion, difference) = (Expansion::full(width), full);
    }
    let Some((_, leading)) = difference.unknowns().first() else {
        return Rewrite::by(
            cx,
            equation,
            difference.0.is_empty().into(),
            Rule::Polynomial(&expansion.opaque),
        );
    };
    if magnitude(leading, width).1 {
        difference = difference.negate(width);
    }
    let size = expansion.expand(terms, left, None)?.0.len()
        + expansion.expand(terms, right, None)?.0.len();
    let is_plain = difference.0.len() <= 2 && (terms.is_value(left) || terms.is_value(right));
    if difference.0.len() == size && !is_plain {
        return None;
    }
    let stays = |(factors, times): &Monomial| !factors.is_empty() && !magnitude(times, width).1;
    let (kept, moved) = difference.0.iter().cloned().partition(stays);
    let [a, b] =
        [Polynomial(kept), Polynomial(moved).negate(width)].map(|side| side.to_term(terms, width));
    if [a, b] == [right, left] || !expansion.confirms(terms, a, Some(b), &difference) {
        return None;
    }
    let result = terms.equal(a, b);
    Rewrite::by(cx, equation, result, Rule::Polynomial(&expansion.opaque))
}

/// The unit clause that denies `(= left right)`, if they differ by a constant.
pub(super) fn prove_different(cx: &mut Context, left: Term, right: Term) -> Option<Derived> {
    if !is_sum(cx.terms, left) && !is_sum(cx.terms, right) {
        return None;
    }
    let (expansion, difference) = Expansion::of(cx.terms, left, Some(right))?;
    (difference.unknowns().is_empty() && !difference.0.is_empty()).then(|| {
        let equation = cx.terms.equal(left, right);
        let is_false =
            cx.equation([equation, Term::FALSE], &[], Rule::Polynomial(&expansion.opaque));
        cx.conclude(&[!equation], &[is_false], Rule::Congruence(&[]))
    })
}
