//! The GCD test on one row of the tableau.
//!
//! The products of some integer variables add up to a multiple of their coefficients' gcd. If the bounds
//! keep the sum of the other products between two such multiples, the row has no integer solution.

use super::form::Form;
use super::split::Split;
use super::{Outcome, State};
use crate::base::number::{Int, Rational};
use crate::proof::Context;
use crate::theory::arithmetic::atoms::VarId;
use crate::theory::arithmetic::side::Sides;

/// A product whose variable has both bounds.
struct Boxed {
    var: VarId,
    factor: Int,
    least: Rational,
    width: Rational,
}

impl State<'_> {
    /// The smallest conflict that the rows of the `fractional` variables give.
    pub(super) fn test_rows(&self, cx: &mut Context, fractional: &[VarId]) -> Option<Outcome> {
        let splits = fractional.iter().filter_map(|&var| self.test_row(var));
        Some(self.conflict(cx, &splits.min_by_key(|split| split.premises.len())?))
    }

    /// Products join the multiple one by one, those with the widest range first.
    fn test_row(&self, basic: VarId) -> Option<Split> {
        let row = self.simplex.row(basic);
        let mut modulus = Int::ZERO;
        for (var, factor) in row.clone().filter(|entry| self.range(entry.0).is_none()) {
            modulus = modulus.gcd(&factor);
            if modulus.is_one() || !self.atoms.is_integral(var) {
                return None;
            }
        }
        let boxed = row.clone().filter_map(|(var, factor)| {
            let Sides { lower, upper } = self.range(var)?;
            let scale = Rational::from(factor.clone());
            let least = &scale * if factor.is_negative() { upper } else { lower };
            Some(Boxed { var, factor, least, width: (upper - lower) * &scale.abs() })
        });
        let mut rest: Vec<Boxed> = boxed.collect();
        rest.sort_by(|a, b| a.width.cmp(&b.width));
        let mut least = rest.iter().fold(Rational::ZERO, |sum, product| sum + &product.least);
        let mut width = rest.iter().fold(Rational::ZERO, |sum, product| sum + &product.width);
        loop {
            let step = Rational::from(modulus.clone());
            if width < step && Rational::from((&least / &step).ceil()) * &step > &least + &width {
                let scale = step.inverse();
                let sum: Form = rest
                    .iter()
                    .map(|product| (product.var, &scale * &product.factor.clone().into()))
                    .collect();
                return Some(self.between_integers(sum.expanded(self.atoms), &sum));
            }
            let widest = rest.pop().filter(|product| self.atoms.is_integral(product.var))?;
            modulus = modulus.gcd(&widest.factor);
            if modulus.is_one() {
                return None;
            }
            (least, width) = (least - &widest.least, width - &widest.width);
        }
    }
}
