//! The rationals as an ordered field.

use crate::base::number::Number::{self, Big, Small};
use crate::base::{DIGIT_LIMIT, Result, ensure, narrow};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// Evaluates a formula over the fractions `a / b` and `c / d`: in 128 bits if both are small, where
/// a sum of two products cannot overflow, and else in big integers.
macro_rules! with_fractions {
    ($x:expr, $y:expr, |$a:ident, $b:ident, $c:ident, $d:ident| $formula:expr) => {
        if let (&Small(a, b), &Small(c, d)) = ($x, $y) {
            let [$a, $b, $c, $d] = &[a, b, c, d].map(i128::from);
            $formula
        } else {
            let (($a, $b), ($c, $d)) = (&$x.fraction(), &$y.fraction());
            $formula
        }
    };
}

impl Number {
    pub(in crate::theory) const ZERO: Number = Small(0, 1);
    pub(in crate::theory) const ONE: Number = Small(1, 1);
    pub(in crate::theory) const MINUS_ONE: Number = Small(-1, 1);

    /// The value of decimal digits, with at most one point among them.
    pub(super) fn parse(text: &[u8]) -> Result<Number> {
        ensure!(text.len() <= DIGIT_LIMIT, "a numeral has more than {DIGIT_LIMIT} digits");
        let digits = text.iter().filter(|&&byte| byte != b'.').map(|byte| byte - b'0');
        let places = narrow(text.iter().skip_while(|&&byte| byte != b'.').skip(1).count())?;
        if text.len() <= 38 {
            let numerator = digits.fold(0, |value, digit| 10 * value + i128::from(digit));
            return Ok((numerator, 10i128.pow(places)).into());
        }
        let numerator = BigInt::from_radix_be(num_bigint::Sign::Plus, &Vec::from_iter(digits), 10);
        Ok((numerator.ok_or("not a numeral")?, BigInt::from(10).pow(places)).into())
    }

    pub(in crate::theory) fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    pub(super) fn is_negative(&self) -> bool {
        *self < Number::ZERO
    }

    pub(super) fn is_integer(&self) -> bool {
        self.floor() == *self
    }

    pub(super) fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(super) fn floor(&self) -> Number {
        match self {
            Small(numerator, denominator) => Small(numerator.div_euclid(*denominator), 1),
            Big(big) => (big.0.div_floor(&big.1), BigInt::one()).into(),
        }
    }

    /// `None` if this is zero.
    pub(super) fn reciprocal(&self) -> Option<Number> {
        match self {
            Small(0, _) => None,
            Small(a, b) => Some((i128::from(b * a.signum()), i128::from(*a).abs()).into()),
            Big(big) => Some((&big.1 * big.0.signum(), big.0.abs()).into()),
        }
    }

    /// The greatest number of which both are whole multiples.
    pub(super) fn gcd(&self, other: &Number) -> Number {
        with_fractions!(self, other, |a, b, c, d| ((a * d).gcd(&(c * b)), b * d).into())
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

/// From a numerator and a positive denominator.
impl From<(i128, i128)> for Number {
    #[inline]
    fn from((numerator, denominator): (i128, i128)) -> Number {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(1)) => Small(numerator, 1),
            (Ok(numerator), Ok(denominator)) => {
                let common = denominator.gcd(&(numerator % denominator));
                Small(numerator / common, denominator / common)
            }
            _ => (BigInt::from(numerator), BigInt::from(denominator)).into(),
        }
    }
}

impl Add for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: &Number) -> Number {
        match (self, other) {
            (&Small(a, 1), &Small(c, 1)) => (i128::from(a) + i128::from(c), 1).into(),
            _ => with_fractions!(self, other, |a, b, c, d| (a * d + c * b, b * d).into()),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: &Number) -> Number {
        match (self, other) {
            (&Small(a, 1), &Small(c, 1)) => (i128::from(a) * i128::from(c), 1).into(),
            _ => with_fractions!(self, other, |a, b, c, d| (a * c, b * d).into()),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        self * &Number::MINUS_ONE
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        with_fractions!(self, other, |a, b, c, d| (a * d).cmp(&(c * b)))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
