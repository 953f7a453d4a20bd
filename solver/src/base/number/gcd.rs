//! Greatest common divisors, which take most of the time of exact arithmetic.

use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

/// One division evens out the sizes, then Stein's binary method finishes.
#[inline]
pub(crate) fn gcd_word(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    let (mut a, mut b) = (small, large % small);
    if b == 0 {
        return a;
    }
    let shift = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let difference = a.abs_diff(b);
        b = a.min(b);
        a = difference >> difference.trailing_zeros();
    }
    a << shift
}

/// `word` is not zero.
pub(super) fn gcd_mixed(big: &BigInt, word: u64) -> u64 {
    let shift_in = |rest: u64, digit: u64| {
        ((u128::from(rest) << 64 | u128::from(digit)) % u128::from(word)) as u64
    };
    if word == 1 { 1 } else { gcd_word(word, big.iter_u64_digits().rev().fold(0, shift_in)) }
}

/// Lehmer's method: Euclid's steps run on the leading words, and reach the full numbers in batches.
pub(super) fn gcd_big(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    let (large, small) = if a >= b { (a, b) } else { (b, a) };
    if small.is_zero() {
        return large.clone().into();
    }
    let (mut a, mut b) = (small.clone(), large % small);
    loop {
        if let Some(word) = b.to_u64() {
            return match word {
                0 => a.into(),
                _ => gcd_word(word, (a % word).to_u64().unwrap_or(0)).into(),
            };
        }
        let shift = a.bits() - 62;
        (a, b) = match cofactors(leading(&a, shift), leading(&b, shift)) {
            [_, 0, _, _] => {
                let remainder = a % &b;
                (b, remainder)
            }
            [p, q, r, s] => (combine(&a, p, &b, q), combine(&a, r, &b, s)),
        };
    }
}

/// The bits of `n` from `shift` upwards, of which there are at most 62.
fn leading(n: &BigUint, shift: u64) -> i64 {
    let mut words = n.iter_u64_digits().skip((shift / 64) as usize).map(u128::from);
    let (low, high) = (words.next().unwrap_or(0), words.next().unwrap_or(0));
    ((high << 64 | low) >> (shift % 64)) as i64
}

/// The matrix of the Euclidean steps whose quotients the leading words determine.
fn cofactors(mut x: i64, mut y: i64) -> [i64; 4] {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    [p, q, r, s]
}

/// `a * p + b * q`, where the factors have opposite signs and the result is not negative.
fn combine(a: &BigUint, p: i64, b: &BigUint, q: i64) -> BigUint {
    let (left, right) = (a * p.unsigned_abs(), b * q.unsigned_abs());
    if q <= 0 { left - right } else { right - left }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_integer::Integer;

    #[test]
    fn agrees_with_the_plain_algorithm() {
        let power = |base: u32, exponent: u32| BigInt::from(base).pow(exponent);
        for i in (0..200).step_by(7) {
            for j in (0..200).step_by(11) {
                let common = power(6, (i + j) % 50) + 1;
                let (a, b) = ((power(3, i) - 1) * &common, (power(5, j) + 7) * -&common);
                assert_eq!(gcd_big(&a, &b), a.gcd(&b));
                let (a, b) = (u64::from(i) * 360, u64::from(j) * 84);
                assert_eq!(gcd_word(a, b), a.gcd(&b));
            }
        }
    }
}
