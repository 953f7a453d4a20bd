//! Gomory's mixed-integer cuts.
//!
//! A row with a fractional basic variable is rearranged to `q = k + f + Σ c·y`, where `q` is an integer
//! form, `0 < f < 1`, and each `y` is the distance of a variable from the bound that it sits on. Whether
//! `q <= k` or `q >= k + 1`, the sum of `c·y / (1 - f)` over the positive `c` and `-c·y / f` over the
//! negative ones is at least 1. Now it is 0.

use super::form::Form;
use super::split::{Conclusion, Split};
use super::{Outcome, State};
use crate::base::number::Rational;
use crate::proof::Context;
use crate::theory::arithmetic::atoms::VarId;
use crate::theory::arithmetic::side::Side;
use crate::theory::arithmetic::tuning;

impl State<'_> {
    /// The cuts with the smallest coefficients from the rows of the `fractional` variables.
    pub(super) fn gomory_cuts(&self, cx: &mut Context, fractional: &[VarId]) -> Option<Outcome> {
        let mut rows = fractional.to_vec();
        rows.sort_by_key(|&var| self.simplex.row(var).len());
        let mut cuts = Vec::new();
        for split in
            rows.into_iter().take(tuning::MOST_GOMORY_ROWS).filter_map(|var| self.gomory_cut(var))
        {
            let Some(Conclusion { form, .. }) = &split.conclusion else {
                return Some(self.conflict(cx, &split));
            };
            cuts.push((form.scaled(&form.content().inverse()).bits(), split));
        }
        cuts.retain(|cut| cut.0 <= tuning::MOST_GOMORY_BITS);
        cuts.sort_by_key(|cut| cut.0);
        self.cuts(cx, cuts.into_iter().take(tuning::MOST_GOMORY_CUTS).map(|cut| cut.1))
    }

    /// There is none if a variable with a fractional coefficient sits on no bound.
    fn gomory_cut(&self, basic: VarId) -> Option<Split> {
        let below = self.simplex.value(basic).real.fraction();
        if below.is_zero() {
            return None;
        }
        let above = &Rational::ONE - &below;
        let mut row = self.simplex.row(basic);
        let divisor = -&row.next()?.1;
        let mut form = vec![(basic, Rational::ONE)];
        let mut value = self.simplex.value(basic).real.clone();
        let mut cut = Vec::new();
        let mut limit = Rational::from(-1);
        let mut premises = Vec::new();
        for (var, factor) in row {
            let (mut rate, at) = (Rational::new(&factor, &divisor), self.simplex.value(var));
            let bound = self.tight_bound(var);
            let is_upper = bound.is_some_and(|bound| bound.side() == Side::Upper);
            let signed = |number: Rational| if is_upper { -&number } else { number };
            if self.atoms.is_integral(var) && at.is_integer() {
                // Whole multiples move into the form, which leaves the smaller coefficient in the cut.
                let fraction = signed(rate.clone()).fraction();
                let rest =
                    signed(if fraction <= above { fraction } else { fraction - &Rational::ONE });
                let whole = &rest - &rate;
                value += &(&whole * &at.real);
                form.push((var, whole));
                rate = rest;
            }
            if rate.is_zero() {
                continue;
            }
            let slope = signed(rate);
            let (coefficient, weights) = match slope.is_positive() {
                true => (&slope / &above, [&slope / &above, Rational::ZERO]),
                false => (-&slope / &below, [Rational::ZERO, -&slope / &below]),
            };
            premises.push((bound?, weights));
            let coefficient = -&signed(coefficient);
            limit += &(&coefficient * &at.real);
            cut.push((var, coefficient));
        }
        let cut = Form::from_iter(cut).expanded(self.atoms);
        Some(Split {
            form: Form::from_iter(form).expanded(self.atoms),
            at_most: value.floor(),
            premises,
            conclusion: (!cut.is_empty()).then_some(Conclusion {
                form: cut,
                bound: limit,
                weights: [below, above],
            }),
        })
    }
}
