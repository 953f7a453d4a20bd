//! The floating types, which are the binary formats of IEEE 754. A value is kept as its encoding.

use super::Integer;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Float {
    Single,
    Double,
}

impl Float {
    pub(crate) fn of_width(bits: u32) -> Float {
        if bits == 32 { Float::Single } else { Float::Double }
    }

    /// The type of an encoding.
    pub(crate) fn word(self) -> Integer {
        let (exponent, significand) = self.widths();
        Integer::unsigned(exponent + significand)
    }

    /// Of the exponent, and of the significand with its hidden bit.
    pub(crate) fn widths(self) -> (u32, u32) {
        match self {
            Float::Single => (8, 24),
            Float::Double => (11, 53),
        }
    }

    pub(crate) fn decode(self, bits: u64) -> f64 {
        match self {
            Float::Single => f32::from_bits(bits as u32).into(),
            Float::Double => f64::from_bits(bits),
        }
    }

    /// Rounds to the nearest even. A `double` has over twice the digits of a `float`. So it does no harm that a sum,
    /// product, quotient or root of floats has been rounded to a `double` first.
    pub(crate) fn encode(self, value: f64) -> u64 {
        match self {
            Float::Single => (value as f32).to_bits().into(),
            Float::Double => value.to_bits(),
        }
    }

    /// Rounds once, since a wide integer that went through a `double` could end at the wrong `float`.
    pub(crate) fn encode_integer(self, value: i128) -> u64 {
        match self {
            Float::Single => (value as f32).to_bits().into(),
            Float::Double => (value as f64).to_bits(),
        }
    }

    /// Rounds `digits * 2^scale` to the nearest even.
    pub(crate) fn encode_scaled(self, digits: u64, scale: i128) -> u64 {
        let Some(top) = digits.checked_ilog2() else { return 0 };
        let (exponent, significand) = self.widths();
        let (digits, fraction) = (i128::from(digits), i128::from(significand - 1));
        // The exponents of the last place: of a subnormal number, and of this one.
        let least = 2 - (1 << (exponent - 1)) - fraction;
        let last = least.max(scale + i128::from(top) - fraction);
        let rounded = match (last - scale).min(65) {
            dropped @ ..=0 => digits << -dropped,
            dropped => (digits + (1 << (dropped - 1)) - 1 + (digits >> dropped & 1)) >> dropped,
        };
        // The hidden bit, and any carry of the rounding, add to the exponent.
        let bits = ((last - least) << fraction) + rounded;
        bits.min(self.encode(f64::INFINITY).into()) as u64
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Float::Single => "float",
            Float::Double => "double",
        }
    }
}
