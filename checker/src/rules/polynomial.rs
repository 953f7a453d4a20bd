//! The `polynomial` rule, over the rationals or over the integers modulo a power of two. It looks through
//! operators down to the terms that the step names.

use super::{DEPTH_LIMIT, denied_equation};
use crate::error::{Result, ensure};
use crate::number::Number;
use crate::terms::{INT, Op, REAL, Term, Terms, wrap};
use beleg_proof_format::BitVector::{Add, Multiply, Not, Subtract};
use rustc_hash::FxHashSet;
use std::{collections::BTreeMap, iter::repeat};

/// The coefficient of each product of unknowns, whose factors are sorted. None is zero.
type Polynomial = BTreeMap<Vec<Term>, Number>;

/// The fact denies an equation that holds in the ring of its sort. Or it denies that two equations are
/// equivalent, where the differences of their sides are equal or opposite.
pub(super) fn polynomial(fact: Term, named: &[Term], terms: &Terms) -> Result {
    let (left, right) = denied_equation(fact, terms)?;
    let (first, second) = terms.as_equation(left).unwrap_or((left, right));
    let ring = Ring { terms, named: named.iter().copied().collect(), width: terms.width(first) };
    let is_ring = ring.width > 0 || matches!(terms.sort(first), INT | REAL);
    ensure!(is_ring, "{} is neither a number nor a bit-vector", terms.show(first));
    let ours = ring.difference(first, second)?;
    let holds = match terms.as_equation(right) {
        _ if first == left => ours.is_empty(),
        Some((c, d)) if terms.sort(first) == terms.sort(c) => {
            ours == ring.difference(c, d)? || ours == ring.difference(d, c)?
        }
        _ => ours.keys().all(Vec::is_empty) && right == Term::FALSE.negated_if(ours.is_empty()),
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

impl Ring<'_> {
    fn difference(&self, a: Term, b: Term) -> Result<Polynomial> {
        let mut sum = Polynomial::new();
        self.add(&mut sum, a, &Number::ONE, 0)?;
        self.add(&mut sum, b, &-&Number::ONE, 0)?;
        Ok(sum)
    }

    /// Adds `sign` times `term` to `sum`.
    fn add(&self, sum: &mut Polynomial, term: Term, sign: &Number, depth: usize) -> Result {
        ensure!(depth < DEPTH_LIMIT, "the term is too deep");
        let (terms, depth) = (self.terms, depth + 1);
        terms.budget.spend(16)?;
        match (terms.view(term), terms.as_numeral(term)) {
            (_, Some(value)) => self.credit(sum, Vec::new(), value * sign),
            _ if self.named.contains(&term) => self.credit(sum, vec![term], sign.clone()),
            ((Op::Add | Op::ToReal | Op::BitVector(Add), summands), _) => {
                summands.iter().try_for_each(|&summand| self.add(sum, summand, sign, depth))
            }
            ((Op::BitVector(Subtract), &[a, b]), _) => {
                self.add(sum, a, sign, depth)?;
                self.add(sum, b, &-sign, depth)
            }
            ((Op::BitVector(Not), &[a]), _) => {
                self.add(sum, a, &-sign, depth)?;
                self.credit(sum, Vec::new(), -sign)
            }
            ((Op::Multiply | Op::BitVector(Multiply), factors), _) => {
                let mut product = Polynomial::from([(Vec::new(), sign.clone())]);
                for &factor in factors {
                    let (left, mut right) = (std::mem::take(&mut product), Polynomial::new());
                    self.add(&mut right, factor, &Number::ONE, depth)?;
                    for ((x, m), (y, n)) in left.iter().flat_map(|x| repeat(x).zip(&right)) {
                        self.credit(&mut product, [&x[..], y].concat(), m * n)?;
                    }
                }
                product
                    .into_iter()
                    .try_for_each(|(factors, times)| self.credit(sum, factors, times))
            }
            _ => self.credit(sum, vec![term], sign.clone()),
        }
    }

    fn credit(&self, sum: &mut Polynomial, mut factors: Vec<Term>, times: Number) -> Result {
        factors.sort_unstable();
        let total = &sum.remove(&factors).unwrap_or(Number::ZERO) + &times;
        let total = if self.width > 0 { wrap(total.whole(), self.width).into() } else { total };
        self.terms.budget.spend(128 + 4 * factors.len() + self.width as usize + total.cost()?)?;
        sum.extend((!total.is_zero()).then_some((factors, total)));
        Ok(())
    }
}
