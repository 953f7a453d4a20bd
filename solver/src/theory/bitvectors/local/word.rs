//! The value of a word, in a machine word wherever it fits. Arithmetic wraps around, as SMT-LIB has it.

use crate::base::number::Int;
use crate::base::random::Random;
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Rem, Sub};

/// Only words of one width are compared or combined.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Word {
    /// The width, of at most 64, and the value.
    Narrow(u32, u64),
    Wide(u32, BigUint),
}

use Word::{Narrow, Wide};

impl Word {
    #[inline]
    pub(super) fn new(width: u32, value: u64) -> Word {
        match width {
            ..=64 => Narrow(width, value & u64::MAX >> (64 - width)),
            _ => Wide(width, value.into()),
        }
    }

    fn wrap(width: u32, value: BigUint) -> Word {
        match width {
            ..=64 => Word::new(width, value.iter_u64_digits().next().unwrap_or(0)),
            _ if value.bits() <= width.into() => Wide(width, value),
            _ => Wide(width, value & all_ones(width)),
        }
    }

    pub(super) fn from_int(width: u32, value: &Int) -> Word {
        match value.to_i64() {
            Some(small) => Word::new(width, small as u64),
            None => Word::wrap(width, value.big().magnitude().clone()),
        }
    }

    pub(super) fn to_int(&self) -> Int {
        match self {
            Narrow(_, value) => i128::from(*value).into(),
            Wide(_, value) => BigInt::from(value.clone()).into(),
        }
    }

    #[inline]
    pub(super) fn ones(width: u32) -> Word {
        if width <= 64 { Word::new(width, u64::MAX) } else { Wide(width, all_ones(width)) }
    }

    /// The word whose lowest `count` bits are set, or all of them.
    pub(super) fn mask(width: u32, count: u32) -> Word {
        Word::ones(width).shift_right(width.saturating_sub(count))
    }

    pub(super) fn power_of_two(width: u32, exponent: u32) -> Word {
        Word::new(width, 1).shift_left(exponent)
    }

    pub(super) fn random(width: u32, random: &mut Random) -> Word {
        if width <= 64 {
            return Word::new(width, random.next());
        }
        let digits = (0..width.div_ceil(32)).map(|_| random.next() as u32);
        Word::wrap(width, BigUint::new(digits.collect()))
    }

    #[inline]
    pub(super) fn width(&self) -> u32 {
        let (Narrow(width, _) | Wide(width, _)) = self;
        *width
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        match self {
            Narrow(_, value) => *value == 0,
            Wide(_, value) => value.is_zero(),
        }
    }

    #[inline]
    pub(super) fn bit(&self, position: u32) -> bool {
        match self {
            Narrow(_, value) => value >> position & 1 == 1,
            Wide(_, value) => value.bit(position.into()),
        }
    }

    pub(super) fn is_negative(&self) -> bool {
        self.bit(self.width() - 1)
    }

    /// Maps the signed order of words to the unsigned one, and back.
    pub(super) fn flip_sign(&self) -> Word {
        self ^ &Word::power_of_two(self.width(), self.width() - 1)
    }

    /// The number of bits up to the highest that is set.
    pub(super) fn length(&self) -> u32 {
        match self {
            Narrow(_, value) => 64 - value.leading_zeros(),
            Wide(_, value) => value.bits() as u32,
        }
    }

    pub(super) fn trailing_zeros(&self) -> u32 {
        match self {
            Narrow(width, value) => value.trailing_zeros().min(*width),
            Wide(width, value) => value.trailing_zeros().map_or(*width, |count| count as u32),
        }
    }

    /// How far a shift by this word goes: at most the width.
    pub(super) fn distance(&self) -> u32 {
        match self {
            Narrow(width, value) => (*value).min((*width).into()) as u32,
            Wide(width, value) => value.to_u32().map_or(*width, |value| value.min(*width)),
        }
    }

    #[inline]
    pub(super) fn shift_left(&self, distance: u32) -> Word {
        match self {
            Narrow(width, value) => Word::new(*width, value.checked_shl(distance).unwrap_or(0)),
            Wide(width, value) => Word::wrap(*width, value << distance),
        }
    }

    #[inline]
    pub(super) fn shift_right(&self, distance: u32) -> Word {
        self.slice(distance, self.width())
    }

    /// So many bits from `low` on, with zeros beyond the top.
    #[inline]
    pub(super) fn slice(&self, low: u32, width: u32) -> Word {
        match self {
            Narrow(_, value) => Word::new(width, value.checked_shr(low).unwrap_or(0)),
            Wide(_, value) if width == 1 => value.bit(low.into()).into(),
            Wide(_, value) => Word::wrap(width, value >> low),
        }
    }

    /// This word as the bits from `low` on of a wider one.
    #[inline]
    pub(super) fn place(&self, low: u32, width: u32) -> Word {
        self.slice(0, width).shift_left(low)
    }

    /// The bits of `other` where `mask` is set, and else its own.
    pub(super) fn blend(&self, other: &Word, mask: &Word) -> Word {
        self ^ &(&(self ^ other) & mask)
    }

    /// The word whose product with this odd one is 1. Each round of Newton's method doubles the bits that are right.
    pub(super) fn reciprocal(&self) -> Word {
        let two = Word::new(self.width(), 2);
        (0..self.width().ilog2()).fold(self.clone(), |it, _| &it * &(&two - &(&it * self)))
    }
}

fn all_ones(width: u32) -> BigUint {
    (BigUint::from(1u8) << width) - 1u8
}

impl From<bool> for Word {
    #[inline]
    fn from(truth: bool) -> Word {
        Narrow(1, truth.into())
    }
}

impl Not for &Word {
    type Output = Word;

    #[inline]
    fn not(self) -> Word {
        self ^ &Word::ones(self.width())
    }
}

macro_rules! operators {
    ($($name:ident::$method:ident($width:ident, $a:ident, $b:ident) = $narrow:expr, $wide:expr;)*) => {$(
        impl $name for &Word {
            type Output = Word;

            #[inline]
            fn $method(self, other: &Word) -> Word {
                match (self, other) {
                    (&Narrow($width, $a), &Narrow(_, $b)) => Word::new($width, $narrow),
                    (&Wide($width, ref $a), Wide(_, $b)) => Word::wrap($width, $wide),
                    _ => unreachable!("the operands have one width"),
                }
            }
        }
    )*};
}

operators! {
    BitAnd::bitand(w, a, b) = a & b, a & b;
    BitOr::bitor(w, a, b) = a | b, a | b;
    BitXor::bitxor(w, a, b) = a ^ b, a ^ b;
    Add::add(w, a, b) = a.wrapping_add(b), a + b;
    Sub::sub(w, a, b) = a.wrapping_sub(b), if a >= b { a - b } else { all_ones(w) - b + a + 1u8 };
    Mul::mul(w, a, b) = a.wrapping_mul(b), a * b;
    Div::div(w, a, b) = a.checked_div(b).unwrap_or(u64::MAX), if b.is_zero() { all_ones(w) } else { a / b };
    Rem::rem(w, a, b) = a.checked_rem(b).unwrap_or(a), if b.is_zero() { a.clone() } else { a % b };
}
