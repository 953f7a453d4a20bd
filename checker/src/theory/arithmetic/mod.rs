//! Integers and reals.

pub(crate) mod axioms;
mod field;
mod linear;
pub(crate) mod reading;
pub(crate) mod rules;
pub(crate) mod sorts;
pub(crate) mod values;
