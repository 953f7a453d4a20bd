//! Exact rationals that live in two words until they outgrow them.
//!
//! Invariant: a fraction is reduced, its denominator is positive, and it is `Small` if it fits.
//! So equal numbers have equal representations.

use crate::error::{Result, ensure, excerpt};
use beleg_proof_format::Integer;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive};
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

/// Repeated squaring would fill any memory, so numbers are bounded.
const BIT_LIMIT: u64 = 1 << 19;
const DIGIT_LIMIT: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    Small(i64, i64),
    Big(Box<(BigInt, BigInt)>),
}

use Number::{Big, Small};

/// Evaluates a formula over the fractions `a / b` and `c / d`: in 128 bits if both are small, where
/// a sum of two products cannot overflow, and else in big integers.
macro_rules! with_fractions {
    ($x:expr, $y:expr, |$a:ident, $b:ident, $c:ident, $d:ident| $formula:expr) => {
        if let (&Small(a, b), &Small(c, d)) = ($x, $y) {
            let [$a, $b, $c, $d] = &[a as i128, b as i128, c as i128, d as i128];
            $formula
        } else {
            let (($a, $b), ($c, $d)) = (&$x.fraction(), &$y.fraction());
            $formula
        }
    };
}

impl Number {
    pub const ZERO: Number = Small(0, 1);
    pub const ONE: Number = Small(1, 1);

    /// The value of decimal digits, with at most one point among them.
    pub fn parse(text: &[u8]) -> Result<Number> {
        ensure!(text.len() <= DIGIT_LIMIT, "a numeral has more than {DIGIT_LIMIT} digits");
        let digits = text.iter().filter(|&&byte| byte != b'.').map(|byte| byte - b'0');
        let places = text.iter().skip_while(|&&byte| byte != b'.').skip(1).count() as u32;
        if text.len() <= 38 {
            let numerator = digits.fold(0, |value, digit| 10 * value + i128::from(digit));
            return Ok((numerator, 10i128.pow(places)).into());
        }
        let numerator = BigInt::from_radix_be(num_bigint::Sign::Plus, &Vec::from_iter(digits), 10);
        Ok((numerator.ok_or("not a numeral")?, BigInt::from(10).pow(places)).into())
    }

    /// In units of the budget. Reducing a fraction takes quadratic time.
    #[inline]
    pub fn cost(&self) -> Result<usize> {
        let Big(big) = self else { return Ok(0) };
        let (above, below) = (big.0.bits(), big.1.bits());
        ensure!(above.max(below) <= BIT_LIMIT, "a number has more than {BIT_LIMIT} bits");
        Ok(((above + below) / 8 + ((above + below) / 128).pow(2) + (below / 64).pow(2)) as usize)
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    pub fn is_negative(&self) -> bool {
        *self < Number::ZERO
    }

    pub fn is_integer(&self) -> bool {
        self.floor() == *self
    }

    pub fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Number {
        match self {
            Small(numerator, denominator) => Small(numerator.div_euclid(*denominator), 1),
            Big(big) => (big.0.div_floor(&big.1), BigInt::one()).into(),
        }
    }

    /// `None` if this is zero.
    pub fn reciprocal(&self) -> Option<Number> {
        match self {
            Small(0, _) => None,
            Small(a, b) => Some((i128::from(b * a.signum()), i128::from(*a).abs()).into()),
            Big(big) => Some((&big.1 * big.0.signum(), big.0.abs()).into()),
        }
    }

    /// The greatest number of which both are whole multiples.
    pub fn gcd(&self, other: &Number) -> Number {
        with_fractions!(self, other, |a, b, c, d| ((a * d).gcd(&(c * b)), b * d).into())
    }

    /// The value of an integer.
    pub fn whole(&self) -> BigInt {
        self.fraction().0
    }

    fn fraction(&self) -> (BigInt, BigInt) {
        match self {
            Small(numerator, denominator) => ((*numerator).into(), (*denominator).into()),
            Big(big) => (**big).clone(),
        }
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
        self * &Small(-1, 1)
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

/// In SMT-LIB syntax, and cut short if it is long.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (numerator, denominator) = self.fraction();
        let [above, below] = [numerator, denominator].map(|n| excerpt(n.to_string().as_bytes()));
        match below.as_str() {
            _ if self.is_negative() => write!(f, "(- {})", -self),
            "1" => write!(f, "{above}"),
            _ => write!(f, "(/ {above} {below})"),
        }
    }
}
