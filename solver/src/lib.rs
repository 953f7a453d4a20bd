//! Beleg: a SAT and SMT solver that gives a checkable certificate with every answer.
//!
//! [`Solver`] builds and decides formulas from Rust. [`Run`] takes a script or a DIMACS problem from its
//! bytes to its responses. Both take [`Options`], and write proofs for the crate `beleg-checker`.
//!
//! Inside, data flows one way: `input` → `term` → `preprocess` and `rewrite` → `clausify` → `sat` and `theory` → `model`,
//! with `proof` written beside it. `engine` drives one search, `quantifier` feeds it instances, and `solver` holds the scopes.
//! `script` interprets commands, and `api` calls.

mod base;
mod egraph;
mod encode;
mod front;
mod model;

mod proof;
mod quantifier;
mod sat;
mod search;
mod simplify;
mod term;
mod theory;

pub use base::limit::{Interrupt, Reason};
pub use base::procedure::{Branching, Calculus, Combination, Learning, Procedure};
pub use front::api::{Function, Op, Solver, Sort, Term, Value};
pub use front::dimacs::Lrat;
pub use front::input::Input;
pub use front::input::smtlib::Declarations;
pub use front::run::Run;
pub use front::session::{Error, Manners, Options};
pub use front::solver::Answer;
pub use num_bigint::BigInt;
pub use quantifier::Elimination;
