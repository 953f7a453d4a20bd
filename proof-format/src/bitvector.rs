//! The operators on bit-vectors, and the gates of their circuits.

use serde::{Deserialize, Serialize};
use std::fmt;

/// The widest bit-vector. So the position of a bit fits in 16 bits.
pub const WIDTH_LIMIT: u32 = 1 << 16;

/// A basic operator on bit-vectors. Bit 0 is the least significant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum BitVector {
    /// Any number of parts, the most significant first.
    Concat,
    /// The highest and the lowest position.
    Extract(u16, u16),
    Not,
    And,
    Or,
    Xor,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    SignedShiftRight,
    LessEqual,
    SignedLessEqual,
    /// Whether the bit at this position is set.
    Bit(u16),
    /// The bit-vector with these Boolean terms for bits, from bit 0 on.
    Bits,
}

impl BitVector {
    /// The operators that a problem can write without indices.
    pub const NAMED: [(&'static str, BitVector); 15] = [
        ("concat", Self::Concat),
        ("bvnot", Self::Not),
        ("bvand", Self::And),
        ("bvor", Self::Or),
        ("bvxor", Self::Xor),
        ("bvadd", Self::Add),
        ("bvsub", Self::Subtract),
        ("bvmul", Self::Multiply),
        ("bvudiv", Self::Divide),
        ("bvurem", Self::Remainder),
        ("bvshl", Self::ShiftLeft),
        ("bvlshr", Self::ShiftRight),
        ("bvashr", Self::SignedShiftRight),
        ("bvule", Self::LessEqual),
        ("bvsle", Self::SignedLessEqual),
    ];
}

impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Extract(high, low) => write!(f, "(_ extract {high} {low})"),
            Self::Bit(position) => write!(f, "(_ bit {position})"),
            op => f.write_str(Self::NAMED.iter().find(|it| it.1 == op).map_or("bits", |it| it.0)),
        }
    }
}

/// A connective of circuits. Except in `Mux`, the order of the inputs makes no difference to the term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Gate {
    All,
    /// An odd number of the inputs is true.
    Parity,
    /// Of three inputs.
    Majority,
    /// The second input if the first is true, else the third.
    Mux,
}
