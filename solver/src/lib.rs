//! Beleg: a SAT and SMT solver that gives a checkable certificate with every answer.
//!
//! Data flows one way: `input` → `term` → `rewrite` → `clausify` → `sat` and `theory` → `model`,
//! with `proof` written beside it. `engine` drives one check and `solver` holds the scopes.

mod dimacs;
mod limit;
mod model;
mod number;
mod proof;
mod sat;
mod solver;
mod term;
