//! The meaning of the operators as SMT-LIB words it: work out the real result, and pick a neighbour among all floats.

use num_rational::BigRational as Real;
use num_traits::{Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

pub const MODES: [&str; 5] = ["RNE", "RNA", "RTP", "RTN", "RTZ"];

/// A sign and a magnitude.
#[derive(Clone, PartialEq)]
pub enum Float {
    Nan,
    Infinite(bool),
    Finite(bool, Real),
}

use Float::{Finite, Infinite, Nan};

pub fn whole(value: i64) -> Real {
    Real::from_integer(value.into())
}

pub fn power(exponent: i32) -> Real {
    whole(2).pow(exponent)
}

impl Float {
    pub fn of(real: Real, is_zero_negative: bool) -> Float {
        Finite(if real.is_zero() { is_zero_negative } else { real.is_negative() }, real.abs())
    }

    pub fn real(&self) -> Option<Real> {
        let Finite(is_negative, magnitude) = self else { return None };
        Some(if *is_negative { -magnitude } else { magnitude.clone() })
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Infinite(true) | Finite(true, _))
    }

    pub fn is_zero(&self) -> bool {
        self.real().is_some_and(|real| real.is_zero())
    }

    pub fn with_sign(&self, is_negative: bool) -> Float {
        match self {
            Nan => Nan,
            Infinite(_) => Infinite(is_negative),
            Finite(_, magnitude) => Finite(is_negative, magnitude.clone()),
        }
    }

    pub fn compare(&self, other: &Float) -> Option<Ordering> {
        let rank = |float: &Float| match float {
            Nan => None,
            Infinite(is_negative) => Some((if *is_negative { -1 } else { 1 }, None)),
            Finite(..) => Some((0, float.real())),
        };
        Some(rank(self)?.cmp(&rank(other)?))
    }

    pub fn add(&self, other: &Float, mode: &str) -> Float {
        match (self, other) {
            (Finite(a, _), Finite(b, _)) => {
                let sum = self.real().unwrap() + other.real().unwrap();
                Float::of(sum, if a == b { *a } else { mode == "RTN" })
            }
            (Infinite(_), Finite(..)) => self.clone(),
            (Finite(..), Infinite(_)) => other.clone(),
            _ if self == other => self.clone(),
            _ => Nan,
        }
    }

    pub fn multiply(&self, other: &Float) -> Float {
        let is_negative = self.is_negative() != other.is_negative();
        match (self, other) {
            (Finite(_, a), Finite(_, b)) => Finite(is_negative, a * b),
            _ if [self, other].iter().any(|it| **it == Nan || it.is_zero()) => Nan,
            _ => Infinite(is_negative),
        }
    }

    pub fn reciprocal(&self) -> Float {
        match self {
            Nan => Nan,
            Infinite(sign) => Finite(*sign, Real::zero()),
            Finite(sign, _) if self.is_zero() => Infinite(*sign),
            Finite(sign, magnitude) => Finite(*sign, magnitude.recip()),
        }
    }

    pub fn remainder(&self, other: &Float) -> Float {
        match (self.real(), other.real()) {
            (Some(_), None) if *other != Nan => self.clone(),
            (Some(x), Some(y)) if !y.is_zero() => {
                let n = Float::of(&x / &y, false).integral("RNE").real().unwrap();
                Float::of(x - y * n, self.is_negative())
            }
            _ => Nan,
        }
    }

    pub fn integral(&self, mode: &str) -> Float {
        let Finite(is_negative, magnitude) = self else { return self.clone() };
        let (floor, half) = (magnitude.floor(), power(-1));
        let is_odd = floor.to_integer().bit(0);
        let goes_up = !magnitude.is_integer()
            && goes_up(mode, *is_negative, magnitude.fract().cmp(&half), is_odd);
        Finite(*is_negative, floor + whole(goes_up.into()))
    }

    /// The word, unless that is unspecified.
    pub fn word(&self, mode: &str, width: u32, is_signed: bool) -> Option<i64> {
        let least = if is_signed { -1 << (width - 1) } else { 0 };
        let value = self.integral(mode).real()?.to_i64()?;
        (least..least + (1 << width)).contains(&value).then(|| value.rem_euclid(1 << width))
    }
}

/// For a magnitude between two neighbours, given how it compares with their middle, and whether the lower is odd.
fn goes_up(mode: &str, is_negative: bool, to_middle: Ordering, is_odd: bool) -> bool {
    match mode {
        "RNE" => to_middle.is_gt() || to_middle.is_eq() && is_odd,
        "RNA" => to_middle.is_ge(),
        "RTP" => !is_negative,
        "RTN" => is_negative,
        _ => false,
    }
}

pub struct Format {
    pub exponent: u32,
    pub precision: u32,
    /// By encoding. That of infinity has the power of two that would come next.
    pub magnitudes: Vec<Real>,
}

impl Format {
    pub fn new(exponent: u32, precision: u32) -> Format {
        let (bias, hidden) = ((1 << (exponent - 1)) - 1, 1i64 << (precision - 1));
        let magnitude = |bits: i64| {
            let (field, fraction) = (bits / hidden, whole(bits % hidden) / whole(hidden));
            match field {
                0 => fraction * power(1 - bias),
                _ => (fraction + whole(1)) * power(field as i32 - bias),
            }
        };
        let magnitudes = (0..=((1 << exponent) - 1) * hidden).map(magnitude).collect();
        Format { exponent, precision, magnitudes }
    }

    pub fn width(&self) -> u32 {
        self.exponent + self.precision
    }

    pub fn indices(&self) -> String {
        format!("{} {}", self.exponent, self.precision)
    }

    pub fn spell(&self, bits: usize) -> String {
        format!("((_ to_fp {}) (_ bv{bits} {}))", self.indices(), self.width())
    }

    pub fn value(&self, bits: usize) -> Float {
        let sign = 1 << (self.width() - 1);
        match (bits % sign).cmp(&(self.magnitudes.len() - 1)) {
            Ordering::Less => Finite(bits >= sign, self.magnitudes[bits % sign].clone()),
            Ordering::Equal => Infinite(bits >= sign),
            Ordering::Greater => Nan,
        }
    }

    /// The text of the float that the mode picks.
    pub fn round(&self, exact: &Float, mode: &str) -> String {
        match exact {
            Nan => format!("(_ NaN {})", self.indices()),
            Infinite(sign) => format!("(_ {}oo {})", if *sign { '-' } else { '+' }, self.indices()),
            Finite(sign, magnitude) => self.pick(*sign, |other| magnitude.cmp(other), mode),
        }
    }

    pub fn square_root(&self, x: &Float, mode: &str) -> String {
        match x {
            _ if x.is_negative() && !x.is_zero() => self.round(&Nan, mode),
            Finite(sign, square) => self.pick(*sign, |other| square.cmp(&(other * other)), mode),
            _ => self.round(x, mode),
        }
    }

    /// `compare` tells how the exact magnitude stands to another.
    fn pick(&self, is_negative: bool, compare: impl Fn(&Real) -> Ordering, mode: &str) -> String {
        let finite = &self.magnitudes[..self.magnitudes.len() - 1];
        let lower = finite.partition_point(|magnitude| compare(magnitude).is_ge()) - 1;
        let middle = (&finite[lower] + &self.magnitudes[lower + 1]) / whole(2);
        let goes_up = compare(&finite[lower]).is_ne()
            && goes_up(mode, is_negative, compare(&middle), lower % 2 == 1);
        self.spell((usize::from(is_negative) << (self.width() - 1)) + lower + usize::from(goes_up))
    }
}
