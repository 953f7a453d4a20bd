//! Floating point. A value is known by its *bits*: the encoding of IEEE 754 with one pattern for NaN, or the
//! number of a rounding mode. Each operator is defined by a word over the bits of its arguments.

pub(crate) mod definitions;
pub(crate) mod operators;
pub(crate) mod reading;
pub(crate) mod sorts;
