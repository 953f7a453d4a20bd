//! Quantifiers. The binders are `forall` and `lambda`; an `exists` is the negation of a `forall`.

pub(crate) mod elimination;
pub(crate) mod models;
pub(crate) mod reading;
pub(crate) mod rules;
pub(crate) mod sorts;
