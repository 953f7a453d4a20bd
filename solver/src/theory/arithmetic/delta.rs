//! Rationals with an infinitesimal, which turn strict bounds into weak ones.

use crate::base::number::{Int, Rational};
use std::ops::Sub;

/// `real + epsilon * δ`, for a positive δ as small as need be. Ordered by `real` first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Delta {
    pub(super) real: Rational,
    pub(super) epsilon: Rational,
}

impl Delta {
    pub(super) fn new(real: Rational, epsilon: i64) -> Delta {
        Delta { real, epsilon: epsilon.into() }
    }

    #[inline]
    pub(super) fn add_multiple(&mut self, factor: &Rational, other: &Delta) {
        if !other.real.is_zero() {
            self.real += &(factor * &other.real);
        }
        if !other.epsilon.is_zero() {
            self.epsilon += &(factor * &other.epsilon);
        }
    }

    #[inline]
    pub(super) fn scaled(&self, factor: &Rational) -> Delta {
        let mut product = Delta::default();
        product.add_multiple(factor, self);
        product
    }

    pub(super) fn is_integer(&self) -> bool {
        self.epsilon.is_zero() && self.real.is_integer()
    }

    pub(super) fn floor(&self) -> Int {
        match self.real.is_integer() && self.epsilon.is_negative() {
            true => self.real.numerator() - &Int::ONE,
            false => self.real.floor(),
        }
    }

    pub(super) fn ceil(&self) -> Int {
        -&(&Delta::default() - self).floor()
    }

    /// The value for a given δ.
    pub(super) fn at(&self, delta: &Rational) -> Rational {
        &self.epsilon * delta + &self.real
    }
}

impl From<Rational> for Delta {
    fn from(real: Rational) -> Delta {
        Delta { real, epsilon: Rational::ZERO }
    }
}

impl Sub for &Delta {
    type Output = Delta;

    #[inline]
    fn sub(self, other: &Delta) -> Delta {
        Delta { real: &self.real - &other.real, epsilon: &self.epsilon - &other.epsilon }
    }
}
