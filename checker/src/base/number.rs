//! Exact rationals that live in two words until they outgrow them: the values of numerals.
//!
//! Invariant: a fraction is reduced, its denominator is positive, and it is `Small` if it fits.
//! So equal numbers have equal representations. Computing with them is left to the theory of arithmetic.

use crate::base::{Result, ensure, excerpt};
use beleg_proof_format::Integer;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive};
use std::fmt;

/// Repeated squaring would fill any memory, so numbers are bounded.
const BIT_LIMIT: u64 = 1 << 19;
pub(crate) const DIGIT_LIMIT: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    Small(i64, i64),
    Big(Box<(BigInt, BigInt)>),
}

use Number::{Big, Small};

impl Number {
    /// In units of the budget. Reducing a fraction takes quadratic time.
    #[inline]
    pub fn cost(&self) -> Result<usize> {
        let Big(big) = self else { return Ok(0) };
        let (above, below) = (big.0.bits(), big.1.bits());
        ensure!(above.max(below) <= BIT_LIMIT, "a number has more than {BIT_LIMIT} bits");
        let units = (above + below) / 8 + ((above + below) / 128).pow(2) + (below / 64).pow(2);
        Ok(usize::try_from(units).unwrap_or(usize::MAX))
    }

    /// The value of an integer.
    pub fn whole(&self) -> BigInt {
        self.fraction().0
    }

    /// The numerator and the denominator.
    pub fn fraction(&self) -> (BigInt, BigInt) {
        match self {
            Small(numerator, denominator) => ((*numerator).into(), (*denominator).into()),
            Big(big) => (**big).clone(),
        }
    }
}

/// From a numerator and a positive denominator.
impl From<(BigInt, BigInt)> for Number {
    fn from((mut numerator, mut denominator): (BigInt, BigInt)) -> Number {
        if !denominator.is_one() {
            let common = denominator.gcd(&(&numerator % &denominator));
            numerator /= &common;
            denominator /= &common;
        }
        match (numerator.to_i64(), denominator.to_i64()) {
            (Some(numerator), Some(denominator)) => Small(numerator, denominator),
            _ => Big(Box::new((numerator, denominator))),
        }
    }
}

impl From<BigInt> for Number {
    fn from(whole: BigInt) -> Number {
        whole.to_i64().map_or_else(|| (whole, BigInt::one()).into(), |small| Small(small, 1))
    }
}

impl From<&Integer> for Number {
    fn from(integer: &Integer) -> Number {
        match integer {
            Integer::Small(value) => Small(*value, 1),
            Integer::Big(bytes) => BigInt::from_signed_bytes_le(bytes).into(),
        }
    }
}

/// In SMT-LIB syntax, and cut short if it is long.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (numerator, denominator) = self.fraction();
        let digits = |whole: &BigInt| excerpt(whole.magnitude().to_string().as_bytes());
        let mut text = digits(&numerator);
        if !denominator.is_one() {
            text = format!("(/ {text} {})", digits(&denominator));
        }
        if numerator.is_negative() { write!(f, "(- {text})") } else { f.write_str(&text) }
    }
}
