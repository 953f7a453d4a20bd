//! Algebraic datatypes. Their values are the finite terms of constructors over values.
//!
//! Constructors, testers and selectors are operators of their own and never declared functions, so no
//! rule and no model can give them another meaning. Only a selector on a value of another constructor
//! is left to the model.

pub(crate) mod axioms;
pub(crate) mod declaration;
mod finiteness;
pub(crate) mod matching;
pub(crate) mod reading;
pub(crate) mod sorts;
pub(crate) mod values;
