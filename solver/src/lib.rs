//! Beleg: a SAT and SMT solver that gives a checkable certificate with every answer.
//!
//! Data flows one way: `input` → `term` → `rewrite` → `clausify` → `sat` and `theory` → `model`,
//! with `proof` written beside it. `engine` drives one check and `solver` holds the scopes.
//! `script` interprets commands, and [`Run`] takes one input from its bytes to its responses.

mod dimacs;
mod input;
mod limit;
mod model;
mod number;
mod proof;
mod run;
mod sat;
mod script;
mod solver;
mod term;

pub use input::Input;
pub use run::{Error, Options, Run};
