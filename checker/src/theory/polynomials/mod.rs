//! The `polynomial` rule, over the rationals or over the integers modulo a power of two. It looks through
//! operators down to the terms that the step names.

use super::arithmetic::sorts::is_numeric;
use super::bitvectors::sorts::{width, wrap};
use crate::base::{Number, Result, ensure};
use crate::clause::Facts;
use crate::term::{Op, Term, Terms};
use beleg_proof_format::BitVector;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// How many operators deep a step may look.
const DEPTH_LIMIT: usize = 1 << 9;

/// A product of unknowns, which are sorted.
type Monomial = Vec<Term>;

/// The coefficient of each monomial. None is zero, so equal polynomials are `==`.
type Polynomial = BTreeMap<Monomial, Number>;

/// The first fact denies an equation that the laws of a commutative ring prove.
pub(crate) fn polynomial(facts: &Facts, named: &[Term], terms: &Terms) -> Result {
    let (left, right) = terms.denied_equation(facts.first()?)?;
    let holds = match terms.as_equation(left) {
        None => Ring::of(left, named, terms)?.difference(left, right)?.is_empty(),
        Some((a, b)) => Ring::of(a, named, terms)?.is_equivalent((a, b), right)?,
    };
    ensure!(holds, "{} and {} differ as polynomials", terms.show(left), terms.show(right));
    Ok(())
}

struct Ring<'a> {
    terms: &'a Terms,
    named: FxHashSet<Term>,
    /// Zero for numbers.
    width: u32,
}

impl<'a> Ring<'a> {
    /// The ring of the sort of `member`.
    fn of(member: Term, named: &[Term], terms: &'a Terms) -> Result<Self> {
        let width = width(member, terms);
        let is_ring = width > 0 || is_numeric(terms.sort(member));
        ensure!(is_ring, "{} is neither a number nor a bit-vector", terms.show(member));
        Ok(Ring { terms, named: named.iter().copied().collect(), width })
    }

    /// Two equations are equivalent if the differences of their sides are equal or opposite. One whose
    /// difference is a constant is `true` or `false`.
    fn is_equivalent(&self, (a, b): (Term, Term), formula: Term) -> Result<bool> {
        let ours = self.difference(a, b)?;
        if let Some((c, d)) = self.terms.as_equation(formula)
            && self.terms.sort(c) == self.terms.sort(a)
        {
            return Ok(ours == self.difference(c, d)? || ours == self.difference(d, c)?);
        }
        let is_constant = ours.keys().all(Monomial::is_empty);
        Ok(is_constant && formula == Term::of_truth(ours.is_empty()))
    }

    fn difference(&self, a: Term, b: Term) -> Result<Polynomial> {
        let mut sum = Polynomial::new();
        self.add_term(&mut sum, a, &Number::ONE, 0)?;
        self.add_term(&mut sum, b, &Number::MINUS_ONE, 0)?;
        Ok(sum)
    }

    /// Adds `sign` times `term` to `sum`.
    fn add_term(&self, sum: &mut Polynomial, term: Term, sign: &Number, depth: usize) -> Result {
        ensure!(depth < DEPTH_LIMIT, "the term is too deep");
        self.terms.budget.spend(16)?;
        if let Some(value) = self.terms.as_numeral(term) {
            return self.add(sum, Monomial::new(), value * sign);
        }
        match self.terms.view(term) {
            _ if self.named.contains(&term) => self.add(sum, vec![term], sign.clone()),
            (Op::Add | Op::ToReal | Op::BitVector(BitVector::Add), summands) => {
                summands.iter().try_for_each(|&it| self.add_term(sum, it, sign, depth + 1))
            }
            (Op::BitVector(BitVector::Subtract), &[a, b]) => {
                self.add_term(sum, a, sign, depth + 1)?;
                self.add_term(sum, b, &-sign, depth + 1)
            }
            // `(bvnot a)` is `-a - 1`.
            (Op::BitVector(BitVector::Not), &[a]) => {
                self.add_term(sum, a, &-sign, depth + 1)?;
                self.add(sum, Monomial::new(), -sign)
            }
            (Op::Multiply | Op::BitVector(BitVector::Multiply), factors) => {
                let unit = Polynomial::from([(Monomial::new(), sign.clone())]);
                let product = factors.iter().try_fold(unit, |it, &by| self.times(it, by, depth))?;
                product.into_iter().try_for_each(|(monomial, by)| self.add(sum, monomial, by))
            }
            _ => self.add(sum, vec![term], sign.clone()),
        }
    }

    fn times(&self, left: Polynomial, factor: Term, depth: usize) -> Result<Polynomial> {
        let (mut right, mut product) = (Polynomial::new(), Polynomial::new());
        self.add_term(&mut right, factor, &Number::ONE, depth + 1)?;
        for (ours, our_coefficient) in &left {
            for (theirs, their_coefficient) in &right {
                let mut monomial = [&ours[..], theirs].concat();
                monomial.sort_unstable();
                self.add(&mut product, monomial, our_coefficient * their_coefficient)?;
            }
        }
        Ok(product)
    }

    fn add(&self, sum: &mut Polynomial, monomial: Monomial, coefficient: Number) -> Result {
        let mut total = &sum.remove(&monomial).unwrap_or(Number::ZERO) + &coefficient;
        if self.width > 0 {
            total = wrap(total.whole(), self.width).into();
        }
        self.terms.budget.spend(128 + 4 * monomial.len() + self.width as usize + total.cost()?)?;
        sum.extend((!total.is_zero()).then_some((monomial, total)));
        Ok(())
    }
}
