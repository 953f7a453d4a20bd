//! What every layer builds on: numbers, indices, literals, the random generator, limits, and the choice of procedures.

pub(crate) mod index;
pub(crate) mod limit;
pub(crate) mod literal;
pub(crate) mod memory;
pub(crate) mod number;
pub(crate) mod procedure;
pub(crate) mod random;
