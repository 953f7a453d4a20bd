//! Bit-vectors.

pub(crate) mod blast;
