//! Polynomials in one unknown, by their coefficients from the constant up. Roots are approximate, since they only say
//! where to look.

use crate::base::number::{Int, Rational};

const BISECTIONS: usize = 96;
/// No point between two roots is sought with a greater power of two for its denominator.
const FINEST: i32 = 40;
/// Beyond this, a float does not give a whole number.
const FARTHEST: f64 = 1e15;

pub(super) type Polynomial = Vec<Rational>;

pub(super) fn add(mut sum: Polynomial, other: &[Rational]) -> Polynomial {
    sum.resize(sum.len().max(other.len()), Rational::ZERO);
    sum.iter_mut().zip(other).for_each(|(own, other)| *own += other);
    while sum.pop_if(|last| last.is_zero()).is_some() {}
    sum
}

pub(super) fn multiply(left: &[Rational], right: &[Rational]) -> Polynomial {
    let mut product = vec![Rational::ZERO; left.len() + right.len()];
    for (i, a) in left.iter().enumerate().filter(|it| !it.1.is_zero()) {
        right.iter().enumerate().for_each(|(j, b)| product[i + j] += &(a * b));
    }
    add(product, &[])
}

/// The places where the sign changes, in order. Each lies between two of the derivative's.
pub(super) fn roots(polynomial: &[Rational]) -> Vec<f64> {
    let mut derivatives = vec![Vec::from_iter(polynomial.iter().map(Rational::to_f64))];
    while let Some(last) = derivatives.last().filter(|it| it.len() > 2) {
        derivatives
            .push(last.iter().enumerate().skip(1).map(|(power, it)| power as f64 * it).collect());
    }
    derivatives.iter().rev().fold(Vec::new(), |turns, coefficients| {
        let Some((leading, rest)) = coefficients.split_last() else { return Vec::new() };
        let reach =
            rest.iter().fold(0.0, |most: f64, it| most.max((it / leading).abs())).min(FARTHEST)
                + 1.0;
        let ends = [&[-reach], &turns[..], &[reach]].concat();
        ends.windows(2).filter_map(|pair| bisect(coefficients, pair[0], pair[1])).collect()
    })
}

fn bisect(coefficients: &[f64], mut low: f64, mut high: f64) -> Option<f64> {
    let is_positive = |x: f64| coefficients.iter().rev().fold(0.0, |sum, it| sum * x + it) > 0.0;
    let starts_positive = is_positive(low);
    (starts_positive != is_positive(high)).then_some(())?;
    for _ in 0..BISECTIONS {
        let middle = (low + high) / 2.0;
        *(if is_positive(middle) == starts_positive { &mut low } else { &mut high }) = middle;
    }
    Some(high)
}

/// A short number strictly between two others, as near to `target` as its length allows.
pub(super) fn between(low: f64, high: f64, target: f64, is_integer: bool) -> Option<Rational> {
    (0..=if is_integer { 0 } else { FINEST }).find_map(|exponent| {
        let scale = (1i64 << exponent) as f64;
        let (first, last) = ((low * scale).floor() + 1.0, (high * scale).ceil() - 1.0);
        let numerator = (first <= last).then(|| (target * scale).round().clamp(first, last))?;
        (numerator.abs() < FARTHEST)
            .then(|| Rational::new(&Int::from(numerator as i64), &Int::from(1i64 << exponent)))
    })
}
