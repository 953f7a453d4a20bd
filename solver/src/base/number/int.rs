//! Integers of any size.
//!
//! Invariant: a value is `Small` exactly when its magnitude is below 2^63. So each value has one
//! representation, and negation never overflows.

use super::gcd::{gcd_big, gcd_mixed, gcd_word};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    /// Shared, since numbers are copied more often than they are made.
    Big(Arc<BigInt>),
}

use Int::{Big, Small};

impl Int {
    pub(crate) const ZERO: Int = Small(0);
    pub(crate) const ONE: Int = Small(1);

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    #[inline]
    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self {
            Small(n) => Some(*n),
            Big(_) => None,
        }
    }

    /// The nearest float, for heuristics.
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Small(n) => *n as f64,
            Big(n) => n.to_f64().unwrap_or(f64::NAN),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    #[inline]
    pub(crate) fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    #[inline]
    pub(crate) fn negated_if(self, negate: bool) -> Int {
        if negate { -&self } else { self }
    }

    /// Never negative.
    #[inline]
    pub(crate) fn gcd(&self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) => Small(gcd_word(a.unsigned_abs(), b.unsigned_abs()) as i64),
            (Small(0), big) | (big, Small(0)) => big.abs(),
            (Small(word), Big(big)) | (Big(big), Small(word)) => {
                Small(gcd_mixed(big, word.unsigned_abs()) as i64)
            }
            (Big(a), Big(b)) => gcd_big(a, b).into(),
        }
    }

    pub(crate) fn lcm(&self, other: &Int) -> Int {
        (self.div_floor(&self.gcd(other)) * other).abs()
    }

    /// The number whose product with this one is 1 modulo `modulus`, which is positive and coprime to it.
    pub(crate) fn inverse_modulo(&self, modulus: &Int) -> Int {
        let (mut a, mut b) = ((modulus.clone(), Int::ZERO), (self.div_mod(modulus).1, Int::ONE));
        while !b.0.is_zero() {
            let (quotient, remainder) = a.0.div_mod(&b.0);
            let next = (remainder, a.1 - &(quotient * &b.1));
            a = std::mem::replace(&mut b, next);
        }
        a.1
    }

    /// The length of the magnitude.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Small(n) => u64::from(u64::BITS - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    /// The quotient, rounded down. The divisor is not zero.
    #[inline]
    pub(crate) fn div_floor(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (Small(a), Small(b)) => Small(Integer::div_floor(a, b)),
            (_, Small(1)) => self.clone(),
            _ => self.slow(divisor, BigInt::div_floor),
        }
    }

    /// The quotient by a divisor that leaves no remainder.
    #[inline]
    pub(crate) fn div_exact(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (Small(a), Small(b)) => Small(a / b),
            (_, Small(1)) => self.clone(),
            (Big(a), Small(b)) => (&**a / b).into(),
            _ => self.slow(divisor, |a, b| a / b),
        }
    }

    /// `a * b + c * d`.
    #[inline]
    pub(crate) fn dot(a: &Int, b: &Int, c: &Int, d: &Int) -> Int {
        match (a, b, c, d) {
            (&Small(a), &Small(b), &Small(c), &Small(d)) => {
                (i128::from(a) * i128::from(b) + i128::from(c) * i128::from(d)).into()
            }
            _ => a * b + &(c * d),
        }
    }

    /// SMT-LIB's `div` and `mod`: the remainder is never negative. The divisor is not zero.
    pub(crate) fn div_mod(&self, divisor: &Int) -> (Int, Int) {
        let magnitude = divisor.abs();
        let quotient = self.div_floor(&magnitude);
        let remainder = self - &(&quotient * &magnitude);
        (if divisor.is_negative() { -&quotient } else { quotient }, remainder)
    }

    #[inline(never)]
    fn add_wide(&self, other: &Int) -> Int {
        match (self, other) {
            (&Small(a), &Small(b)) => (i128::from(a) + i128::from(b)).into(),
            (Small(0), big) | (big, Small(0)) => big.clone(),
            (Small(word), Big(big)) | (Big(big), Small(word)) => (&**big + word).into(),
            (Big(a), Big(b)) => (&**a + &**b).into(),
        }
    }

    #[inline(never)]
    fn sub_wide(&self, other: &Int) -> Int {
        match (self, other) {
            (Big(a), Big(b)) if a == b => Int::ZERO,
            (Big(a), Big(b)) => (&**a - &**b).into(),
            (Small(a), Big(b)) => (a - &**b).into(),
            (_, Small(b)) => self.add_wide(&Small(-b)),
        }
    }

    #[inline(never)]
    fn mul_wide(&self, other: &Int) -> Int {
        match (self, other) {
            (&Small(a), &Small(b)) => (i128::from(a) * i128::from(b)).into(),
            (Small(0), _) | (_, Small(0)) => Int::ZERO,
            (Small(1), big) | (big, Small(1)) => big.clone(),
            (Small(word), Big(big)) | (Big(big), Small(word)) => (&**big * word).into(),
            (Big(a), Big(b)) => (&**a * &**b).into(),
        }
    }

    #[cold]
    fn slow(&self, other: &Int, operation: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        operation(&self.big(), &other.big()).into()
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(n: i64) -> Int {
        if n == i64::MIN { Big(Arc::new(n.into())) } else { Small(n) }
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(n: i128) -> Int {
        if n.unsigned_abs() < 1 << 63 { Small(n as i64) } else { Big(Arc::new(n.into())) }
    }
}

impl From<BigInt> for Int {
    fn from(n: BigInt) -> Int {
        n.to_i64().map_or_else(|| Big(Arc::new(n)), Int::from)
    }
}

macro_rules! operator {
    ($op:ident, $method:ident, $checked:ident, $wide:ident, $assign:ident, $assign_method:ident) => {
        impl $op for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Small(a), Small(b)) = (self, other)
                    && let Some(result) = a.$checked(*b)
                    && result != i64::MIN
                {
                    return Small(result);
                }
                self.$wide(other)
            }
        }
        forward_operator!(Int, $op, $method, $assign, $assign_method);
    };
}

operator!(Add, add, checked_add, add_wide, AddAssign, add_assign);
operator!(Sub, sub, checked_sub, sub_wide, SubAssign, sub_assign);
operator!(Mul, mul, checked_mul, mul_wide, MulAssign, mul_assign);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        match self {
            Small(n) => Small(-n),
            Big(n) => Big(Arc::new(-&**n)),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(a), Small(_)) => a.sign().cmp(&Sign::NoSign),
            (Small(_), Big(b)) => Sign::NoSign.cmp(&b.sign()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Small(n) => n.fmt(f),
            Big(n) => n.fmt(f),
        }
    }
}
