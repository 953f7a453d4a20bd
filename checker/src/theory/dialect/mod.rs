//! What version 2 reads beyond the theories. All of it is written with their operators, so it has no rule.

pub(super) mod operators;
pub(super) mod overloading;
pub(super) mod recursion;
