//! Integers as strings of bits, in two's complement.

use super::Int::{self, Big, Small};
use num_bigint::BigInt;

impl Int {
    /// The natural number with these bits, from bit 0 on.
    pub(crate) fn from_bits(bits: &[bool]) -> Int {
        let pack =
            |bits: &[bool]| bits.iter().rev().fold(0, |high, &bit| high << 1 | i64::from(bit));
        if bits.len() < 64 || !bits[63..].contains(&true) {
            return Small(pack(bits));
        }
        let digits: Vec<u32> = bits.chunks(32).map(|digit| pack(digit) as u32).collect();
        BigInt::new(num_bigint::Sign::Plus, digits).into()
    }

    /// The natural number below `2^width` that equals this one modulo `2^width`.
    #[inline]
    pub(crate) fn wrap(&self, width: u32) -> Int {
        match self {
            Small(n) if width < 63 => Small(n & ((1 << width) - 1)),
            Small(0..) => self.clone(),
            _ => (&*self.big() & ((BigInt::from(1) << width) - 1u8)).into(),
        }
    }

    /// A word of this width, read as a signed number.
    pub(crate) fn signed(&self, width: u32) -> Int {
        if self.bit(width - 1) { self - &Int::ONE.shift_left(width) } else { self.clone() }
    }

    #[inline]
    pub(crate) fn bit(&self, position: u32) -> bool {
        match self {
            Small(n) => n >> position.min(63) & 1 == 1,
            Big(n) => n.bit(position.into()),
        }
    }

    /// How many bits of the magnitude are set.
    pub(crate) fn count_ones(&self) -> u64 {
        match self {
            Small(n) => n.abs().count_ones().into(),
            Big(n) => n.magnitude().count_ones(),
        }
    }

    pub(crate) fn shift_left(&self, distance: u32) -> Int {
        match self {
            Small(0) => Int::ZERO,
            Small(n) if distance < 64 => (i128::from(*n) << distance).into(),
            _ => (&*self.big() << distance).into(),
        }
    }

    /// Rounds down.
    pub(crate) fn shift_right(&self, distance: u32) -> Int {
        match self {
            Small(n) => Small(n >> distance.min(63)),
            Big(n) => (&**n >> distance).into(),
        }
    }

    pub(crate) fn complement(&self) -> Int {
        -self - &Int::ONE
    }

    pub(crate) fn and(&self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) => (a & b).into(),
            _ => (&*self.big() & &*other.big()).into(),
        }
    }
}
