//! Beleg: a SAT and SMT solver that gives a checkable certificate with every answer.
//!
//! [`Solver`] builds and decides formulas from Rust. [`Run`] takes a script or a DIMACS problem from its
//! bytes to its responses. Both take [`Options`], and write proofs for the crate `beleg-checker`.
//!
//! Inside, data flows one way: `input` → `term` → `preprocess` and `rewrite` → `clausify` → `sat` and `theory` → `model`,
//! with `proof` written beside it. `engine` drives one search, `quantifier` feeds it instances, and `solver` holds the scopes.
//! `script` interprets commands, and `api` calls.

mod api;
mod blast;
mod classical;
mod clausify;
mod context;
mod dimacs;
mod engine;
mod input;
mod limit;
mod model;
mod number;
mod preprocess;
mod procedure;
mod proof;
mod quantifier;
mod rewrite;
mod run;
mod sat;
mod script;
mod solver;
mod term;
mod theory;
mod trace;

pub use api::{Function, Op, Solver, Sort, Term, Value};
pub use dimacs::Lrat;
pub use input::Input;
pub use input::smtlib::Declarations;
pub use limit::Interrupt;
pub use num_bigint::BigInt;
pub use procedure::{Branching, Calculus, Combination, Learning, Procedure};
pub use quantifier::Elimination;
pub use run::{Error, Manners, Options, Run};
pub use solver::{Answer, Reason};
