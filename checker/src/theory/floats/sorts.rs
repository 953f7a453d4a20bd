//! The sorts of floats and of rounding modes, and their numerals.

use crate::base::{Result, ensure};
use crate::term::{KIND, Op, Sort, Term, Terms};
use crate::theory::values::HUGE;
use num_bigint::BigInt;

/// The most bits of a float, and of a word that is converted. The definitions need words three times as wide.
pub(super) const WIDTH_LIMIT: u32 = 1 << 14;

pub(crate) fn float(exponent: u16, precision: u16, terms: &mut Terms) -> Result<Sort> {
    ensure!(exponent > 1 && precision > 1, "both widths of a float must be above 1");
    let width = u32::from(exponent) + u32::from(precision);
    ensure!(width <= WIDTH_LIMIT, "a float has at most {WIDTH_LIMIT} bits");
    terms.leaf(Op::FloatSort(exponent, precision), KIND)
}

/// How many bits a value has. Zero unless the sort is one of this theory.
pub(crate) fn width(sort: Sort, terms: &Terms) -> u32 {
    match terms.op(sort) {
        Op::FloatSort(exponent, precision) => u32::from(exponent) + u32::from(precision),
        Op::ModeSort => 3,
        _ => 0,
    }
}

/// The bits of minus zero, of infinity and of NaN.
pub(super) fn landmarks(exponent: u16, precision: u16) -> [BigInt; 3] {
    let sign = BigInt::from(1) << (exponent + precision - 1);
    let [infinity, nan] = [1, 2].map(|place| &sign - (BigInt::from(1) << (precision - place)));
    [sign, infinity, nan]
}

/// Whether a value of the sort has these bits.
pub(crate) fn has_value(sort: Op, bits: &BigInt) -> bool {
    let Op::FloatSort(exponent, precision) = sort else {
        return sort == Op::ModeSort && matches!(u8::try_from(bits), Ok(0..5));
    };
    let [sign, infinity, nan] = landmarks(exponent, precision);
    *bits == nan
        || [bits.clone(), bits - sign].iter().any(|it| (&BigInt::ZERO..=&infinity).contains(&it))
}

pub(crate) fn numeral(bits: BigInt, sort: Sort, terms: &mut Terms) -> Result<Term> {
    ensure!(has_value(terms.op(sort), &bits), "no value of {} has these bits", terms.show(sort));
    terms.numeral(bits.into(), sort)
}

/// Each magnitude up to infinity has two signs, and there is one NaN.
pub(crate) fn size(exponent: u16, precision: u16) -> u64 {
    let [_, infinity, _] = landmarks(exponent, precision);
    u64::try_from(2 * (infinity + 1) + 1).unwrap_or(HUGE)
}
