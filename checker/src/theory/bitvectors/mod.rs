//! Bit-vectors, called words here, and the gates of their circuits.

pub(crate) mod axioms;
pub(crate) mod blast;
mod circuits;
pub(crate) mod conversions;
pub(crate) mod derived;
pub(crate) mod gates;
pub(crate) mod reading;
pub(crate) mod sorts;
pub(crate) mod values;
