//! Quantifiers. The only binder is `forall`; an `exists` is the negation of one.

pub(crate) mod elimination;
pub(crate) mod models;
pub(crate) mod reading;
pub(crate) mod rules;
pub(crate) mod sorts;
mod substitution;
