//! The formats of floats: how a number is encoded in one, and rounded to it.

use crate::base::number::Int;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    NearestEven,
    NearestAway,
    TowardPositive,
    TowardNegative,
    TowardZero,
}

use Mode::*;

impl Mode {
    /// In the order of their bits, each with its short and its long name.
    pub(crate) const ALL: [(Mode, &str, &str); 5] = [
        (NearestEven, "RNE", "roundNearestTiesToEven"),
        (NearestAway, "RNA", "roundNearestTiesToAway"),
        (TowardPositive, "RTP", "roundTowardPositive"),
        (TowardNegative, "RTN", "roundTowardNegative"),
        (TowardZero, "RTZ", "roundTowardZero"),
    ];

    pub(crate) fn bits(self) -> Int {
        (self as i64).into()
    }

    /// The place in [`Self::ALL`] of the mode with these bits.
    pub(crate) fn position(bits: &Int) -> usize {
        bits.to_i64().expect("the bits of a mode") as usize
    }

    /// Whether it takes every inexact number of this sign away from zero.
    fn is_outward(self, is_negative: bool) -> bool {
        self == if is_negative { TowardNegative } else { TowardPositive }
    }
}

/// `significand * 2^quantum` with a sign, which a zero has too.
#[derive(Clone)]
pub(super) struct Finite {
    pub(super) is_negative: bool,
    pub(super) significand: Int,
    pub(super) quantum: Int,
}

impl Finite {
    /// Its magnitude in units of `2^unit`, rounded to an integer. That must not be much longer than the significand.
    pub(super) fn in_units(&self, unit: &Int, mode: Mode) -> Int {
        let Finite { is_negative, significand, quantum } = self;
        // Any longer shift leaves less than a half too.
        let dropped = small(&(unit - quantum).min((significand.bits() as i64 + 1).into()));
        if dropped <= 0 {
            return significand.shift_left(-dropped as u32);
        }
        let dropped = dropped as u32;
        let (kept, has_half) = (significand.shift_right(dropped), significand.bit(dropped - 1));
        let has_more = !significand.wrap(dropped - 1).is_zero();
        let goes_up = match mode {
            NearestEven => has_half && (has_more || kept.bit(0)),
            NearestAway => has_half,
            _ => mode.is_outward(*is_negative) && (has_half || has_more),
        };
        if goes_up { kept + &Int::ONE } else { kept }
    }

    /// The least exponent of a power of two that is above its magnitude.
    pub(super) fn ceiling(&self) -> Int {
        &self.quantum + &Int::from(self.significand.bits() as i64)
    }
}

/// A difference of exponents that the caller has bounded.
pub(super) fn small(difference: &Int) -> i64 {
    difference.to_i64().expect("it is bounded by a width")
}

pub(super) enum Datum {
    Nan,
    /// With whether it is negative.
    Infinite(bool),
    Finite(Finite),
}

/// The widths of the exponent and of the significand, which counts its hidden bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Format {
    pub(crate) exponent: u16,
    pub(crate) precision: u16,
}

impl Format {
    pub(crate) fn width(self) -> u32 {
        u32::from(self.exponent) + u32::from(self.precision)
    }

    pub(crate) fn fraction_width(self) -> u32 {
        u32::from(self.precision) - 1
    }

    /// The bits of plus infinity, which are above those of each finite magnitude.
    pub(crate) fn infinity(self) -> Int {
        Int::ONE.shift_left(self.width() - 1) - &Int::ONE.shift_left(self.fraction_width())
    }

    pub(crate) fn nan(self) -> Int {
        self.infinity() + &Int::ONE.shift_left(self.fraction_width() - 1)
    }

    pub(crate) fn is_nan(self, bits: &Int) -> bool {
        self.magnitude(bits) > self.infinity()
    }

    pub(crate) fn is_negative(self, bits: &Int) -> bool {
        bits.bit(self.width() - 1)
    }

    pub(crate) fn magnitude(self, bits: &Int) -> Int {
        bits.wrap(self.width() - 1)
    }

    pub(crate) fn signed(self, is_negative: bool, magnitude: Int) -> Int {
        if is_negative { magnitude + &Int::ONE.shift_left(self.width() - 1) } else { magnitude }
    }

    /// How many values it has, or `u64::MAX` if it has at least that many.
    pub(crate) fn count(self) -> u64 {
        let count = self.infinity().shift_left(1) + &Int::from(3i64);
        u64::try_from(&*count.big()).unwrap_or(u64::MAX)
    }

    /// The bits of the value at a position: first those with no sign, then those with one, then NaN.
    pub(crate) fn nth(self, position: u32) -> Int {
        let magnitudes = self.infinity() + &Int::ONE;
        match Int::from(i64::from(position)).div_mod(&magnitudes) {
            (round, magnitude) if round <= Int::ONE => self.signed(round.is_one(), magnitude),
            _ => self.nan(),
        }
    }

    /// That of the subnormal numbers.
    fn least_quantum(self) -> Int {
        let half_range = Int::ONE.shift_left(u32::from(self.exponent) - 1);
        Int::from(3 - i64::from(self.precision)) - &half_range
    }

    pub(super) fn unpack(self, bits: &Int) -> Datum {
        let (is_negative, magnitude) = (self.is_negative(bits), self.magnitude(bits));
        if magnitude >= self.infinity() {
            return if self.is_nan(bits) { Datum::Nan } else { Datum::Infinite(is_negative) };
        }
        let steps = (magnitude.shift_right(self.fraction_width()) - &Int::ONE).max(Int::ZERO);
        let significand = magnitude - &steps.shift_left(self.fraction_width());
        Datum::Finite(Finite { is_negative, significand, quantum: self.least_quantum() + &steps })
    }

    /// The bits of the float that the mode picks for a datum.
    pub(super) fn round(self, datum: &Datum, mode: Mode) -> Int {
        let number = match datum {
            Datum::Nan => return self.nan(),
            &Datum::Infinite(is_negative) => return self.signed(is_negative, self.infinity()),
            Datum::Finite(number) => number,
        };
        if number.significand.is_zero() {
            return self.signed(number.is_negative, Int::ZERO);
        }
        let least = self.least_quantum();
        let unit = (number.ceiling() - &i64::from(self.precision).into()).max(least.clone());
        // The hidden bit, and any carry out of it, add to the exponent.
        let steps = (&unit - &least).shift_left(self.fraction_width());
        let reaches_infinity =
            matches!(mode, NearestEven | NearestAway) || mode.is_outward(number.is_negative);
        let greatest = self.infinity() - &i64::from(!reaches_infinity).into();
        self.signed(number.is_negative, (steps + &number.in_units(&unit, mode)).min(greatest))
    }
}
