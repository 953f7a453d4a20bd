//! From values with an infinitesimal to plain rationals.

use super::{Simplex, breaks};
use crate::base::number::Rational;
use crate::theory::arithmetic::atoms::Atoms;

impl Simplex {
    pub(in crate::theory::arithmetic) fn model(&mut self, atoms: &Atoms) -> Vec<Rational> {
        self.update_dormant_values();
        self.rational_values(atoms)
    }

    /// The value of each variable, for a δ that keeps every asserted bound.
    pub(in crate::theory::arithmetic) fn rational_values(&self, atoms: &Atoms) -> Vec<Rational> {
        let mut delta = Rational::ONE;
        for (value, bounds) in self.values.iter().zip(&self.bounds) {
            for bound in bounds.present() {
                debug_assert!(!breaks(value, &atoms[bound].value, bound.side()));
                let gap = &atoms[bound].value - value;
                if !gap.real.is_zero()
                    && !gap.epsilon.is_zero()
                    && gap.real.is_negative() != gap.epsilon.is_negative()
                {
                    delta = delta.min((gap.real / &gap.epsilon).abs());
                }
            }
        }
        // A power of two keeps the denominators small, and strictly less avoids chance equalities.
        let mut power = Rational::ONE;
        while power >= delta {
            power /= &Rational::from(16);
        }
        self.values.iter().map(|value| value.at(&power)).collect()
    }
}
