//! Rationals of any size.
//!
//! Invariant: a value is in lowest terms with a positive denominator, and is `Small` exactly when
//! both parts are below 2^63 in magnitude. So each value has one representation.

use super::Int;
use super::gcd::gcd_word;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rational(Parts);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Parts {
    Small(i64, NonZeroI64),
    Big(Arc<(Int, Int)>),
}

use Parts::{Big, Small};

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Rational {
    pub(crate) const ZERO: Rational = Rational(Small(0, UNIT));
    pub(crate) const ONE: Rational = Rational(Small(1, UNIT));

    /// The denominator is not zero.
    #[inline]
    pub(crate) fn new(numerator: &Int, denominator: &Int) -> Rational {
        if denominator.is_one() {
            return numerator.clone().into();
        }
        let gcd = numerator.gcd(denominator);
        let gcd = if denominator.is_negative() { -&gcd } else { gcd };
        Self::reduced(numerator.div_exact(&gcd), denominator.div_exact(&gcd))
    }

    #[inline]
    fn reduced(numerator: Int, denominator: Int) -> Rational {
        match (numerator.to_i64(), denominator.to_i64().and_then(NonZeroI64::new)) {
            (Some(n), Some(d)) => Rational(Small(n, d)),
            _ => Rational(Big(Arc::new((numerator, denominator)))),
        }
    }

    #[inline]
    pub(crate) fn numerator(&self) -> Int {
        match &self.0 {
            Small(n, _) => Int::Small(*n),
            Big(parts) => parts.0.clone(),
        }
    }

    #[inline]
    pub(crate) fn denominator(&self) -> Int {
        match &self.0 {
            Small(_, d) => Int::Small(d.get()),
            Big(parts) => parts.1.clone(),
        }
    }

    #[inline]
    fn with_parts<T>(&self, read: impl FnOnce(&Int, &Int) -> T) -> T {
        match &self.0 {
            Small(n, d) => read(&Int::Small(*n), &Int::Small(d.get())),
            Big(parts) => read(&parts.0, &parts.1),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self.0, Small(1, UNIT))
    }

    #[inline]
    pub(crate) fn is_integer(&self) -> bool {
        self.with_parts(|_, d| d.is_one())
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        self.with_parts(|n, _| n.is_negative())
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        self.with_parts(|n, _| n.is_positive())
    }

    /// The value, if it is an integer that fits a word.
    #[inline]
    pub(crate) fn to_i64(&self) -> Option<i64> {
        if let Small(word, UNIT) = self.0 { Some(word) } else { None }
    }

    pub(crate) fn abs(&self) -> Rational {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Int {
        self.with_parts(Int::div_floor)
    }

    pub(crate) fn ceil(&self) -> Int {
        -&(-self).floor()
    }

    /// The nearest integer; the greater, if there are two.
    pub(crate) fn round(&self) -> Int {
        self.with_parts(|n, d| if d.is_one() { n.clone() } else { (n + n + d).div_floor(&(d + d)) })
    }

    /// What is left above the floor.
    pub(crate) fn fraction(&self) -> Rational {
        self.with_parts(|n, d| Self::reduced(n.div_mod(d).1, d.clone()))
    }

    /// The greatest number of which both are integer multiples.
    pub(crate) fn gcd(&self, other: &Rational) -> Rational {
        self.with_parts(|a, b| other.with_parts(|c, d| Self::reduced(a.gcd(c), b.lcm(d))))
    }

    /// A float near it, for heuristics. It is infinite or not a number if a part is huge.
    pub(crate) fn to_f64(&self) -> f64 {
        self.with_parts(|n, d| n.to_f64() / d.to_f64())
    }

    /// A measure of size: the bits of the numerator or the denominator, whichever has more.
    pub(crate) fn bits(&self) -> u64 {
        self.with_parts(|n, d| n.bits().max(d.bits()))
    }

    /// The value is not zero.
    pub(crate) fn inverse(&self) -> Rational {
        self.with_parts(|n, d| Self::reduced(if n.is_negative() { -d } else { d.clone() }, n.abs()))
    }

    /// Knuth's addition, which takes its divisors of the smallest numbers possible.
    fn add_fractions(&self, other: &Rational) -> Rational {
        if let (Small(a, b), Small(c, d)) = (&self.0, &other.0) {
            let (b, d) = (b.get(), d.get());
            let shared = if b == d { b } else { gcd_word(b as u64, d as u64) as i64 };
            let (b_rest, d_rest) = if shared == 1 { (b, d) } else { (b / shared, d / shared) };
            let sum = i128::from(*a) * i128::from(d_rest) + i128::from(*c) * i128::from(b_rest);
            if let Int::Small(sum) = Int::from(sum) {
                let gcd = gcd_word(sum.unsigned_abs(), shared as u64) as i64;
                let (sum, d) = if gcd == 1 { (sum, d) } else { (sum / gcd, d / gcd) };
                return Self::reduced(Int::Small(sum), (i128::from(b_rest) * i128::from(d)).into());
            }
        }
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        self.with_parts(|a, b| {
            other.with_parts(|c, d| {
                let shared = if b == d { b.clone() } else { b.gcd(d) };
                let b_rest = b.div_exact(&shared);
                let sum = a * &d.div_exact(&shared) + &(c * &b_rest);
                let gcd = sum.gcd(&shared);
                Self::reduced(sum.div_exact(&gcd), b_rest * &d.div_exact(&gcd))
            })
        })
    }

    fn subtract_fractions(&self, other: &Rational) -> Rational {
        match self.is_integer() && other.is_integer() {
            true => (self.numerator() - &other.numerator()).into(),
            false => self.add_fractions(&-other),
        }
    }

    fn multiply_fractions(&self, other: &Rational) -> Rational {
        if self.is_one() || other.is_one() {
            return if self.is_one() { other } else { self }.clone();
        }
        let cancel = |n: &Int, d: &Int| match n.gcd(d) {
            Int::Small(1) => (n.clone(), d.clone()),
            gcd => (n.div_exact(&gcd), d.div_exact(&gcd)),
        };
        self.with_parts(|a, b| {
            other.with_parts(|c, d| {
                let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
                Self::reduced(a * &c, b * &d)
            })
        })
    }

    /// Signs or lengths settle most comparisons, with no product.
    fn compare_wide(&self, other: &Rational) -> Ordering {
        self.with_parts(|a, b| {
            other.with_parts(|c, d| {
                if b == d || a.is_zero() || c.is_zero() || a.is_negative() != c.is_negative() {
                    return a.cmp(c);
                }
                match (a.bits() + d.bits(), c.bits() + b.bits()) {
                    (left, right) if left.abs_diff(right) <= 1 => (a * d).cmp(&(c * b)),
                    (left, right) if a.is_negative() => right.cmp(&left),
                    (left, right) => left.cmp(&right),
                }
            })
        })
    }

    /// The result of `operation`, if it and both operands are integers that fit a word.
    #[inline]
    fn on_words(&self, other: &Self, operation: fn(i64, i64) -> Option<i64>) -> Option<Self> {
        let (Small(a, UNIT), Small(b, UNIT)) = (&self.0, &other.0) else { return None };
        operation(*a, *b).filter(|&n| n != i64::MIN).map(|n| Rational(Small(n, UNIT)))
    }
}

impl Default for Rational {
    fn default() -> Rational {
        Rational::ZERO
    }
}

impl From<Int> for Rational {
    #[inline]
    fn from(n: Int) -> Rational {
        Rational::reduced(n, Int::ONE)
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(n: i64) -> Rational {
        Int::from(n).into()
    }
}

impl Add for &Rational {
    type Output = Rational;
    #[inline]
    fn add(self, other: &Rational) -> Rational {
        self.on_words(other, i64::checked_add).unwrap_or_else(|| self.add_fractions(other))
    }
}

impl Sub for &Rational {
    type Output = Rational;
    #[inline]
    fn sub(self, other: &Rational) -> Rational {
        self.on_words(other, i64::checked_sub).unwrap_or_else(|| self.subtract_fractions(other))
    }
}

impl Mul for &Rational {
    type Output = Rational;
    #[inline]
    fn mul(self, other: &Rational) -> Rational {
        self.on_words(other, i64::checked_mul).unwrap_or_else(|| self.multiply_fractions(other))
    }
}

impl Div for &Rational {
    type Output = Rational;
    /// The divisor is not zero.
    fn div(self, divisor: &Rational) -> Rational {
        self.mul(&divisor.inverse())
    }
}

forward_operator!(Rational, Add, add, AddAssign, add_assign);
forward_operator!(Rational, Sub, sub, SubAssign, sub_assign);
forward_operator!(Rational, Mul, mul, MulAssign, mul_assign);
forward_operator!(Rational, Div, div, DivAssign, div_assign);

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Small(n, d) => Rational(Small(-n, *d)),
            Big(parts) => Rational(Big(Arc::new((-&parts.0, parts.1.clone())))),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Rational) -> Ordering {
        if let (Small(a, b), Small(c, d)) = (&self.0, &other.0) {
            return (i128::from(*a) * i128::from(d.get()))
                .cmp(&(i128::from(*c) * i128::from(b.get())));
        }
        self.compare_wide(other)
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.with_parts(|n, d| if d.is_one() { n.fmt(f) } else { write!(f, "{n}/{d}") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_rational::BigRational;

    #[test]
    fn agrees_with_big_rationals_across_the_word_boundary() {
        let word = i128::from(i64::MAX);
        let parts = [0, 1, -1, 6, -35, 1 << 32, word, -word, word + 1, -word - 1, 3 << 100];
        let fractions = parts.iter().flat_map(|&n| parts[1..].iter().map(move |&d| (n, d)));
        let pairs: Vec<_> = fractions
            .map(|(n, d)| {
                (Rational::new(&n.into(), &d.into()), BigRational::new(n.into(), d.into()))
            })
            .collect();
        let ours =
            |r: BigRational| Rational::reduced(r.numer().clone().into(), r.denom().clone().into());
        for (a, big_a) in &pairs {
            assert_eq!(Rational::from(a.floor()), ours(big_a.floor()));
            assert_eq!(Rational::from(a.ceil()), ours(big_a.ceil()));
            assert_eq!(a.fraction(), ours(big_a - big_a.floor()));
            assert_eq!(
                Rational::from(a.round()),
                ours((big_a + BigRational::new(1.into(), 2.into())).floor())
            );
            for (b, big_b) in &pairs {
                assert_eq!(a + b, ours(big_a + big_b));
                assert_eq!(a - b, ours(big_a - big_b));
                assert_eq!(a * b, ours(big_a * big_b));
                assert_eq!(a.cmp(b), big_a.cmp(big_b));
                assert!(b.is_zero() || a / b == ours(big_a / big_b));
            }
        }
    }
}
