//! Beleg: a SAT and SMT solver that gives a checkable certificate with every answer.
//!
//! [`Solver`] builds and decides formulas from Rust. [`Run`] takes a script or a DIMACS problem from its
//! bytes to its responses. Both take [`Options`], and write proofs for the crate `beleg-checker`.
//!
//! Inside, data flows one way: `input` → `term` → `preprocess` and `rewrite` → `clausify` → `sat` and `theory` → `model`,
//! with `proof` written beside it. `engine` drives one search, `quantifier` feeds it instances, and `solver` holds the scopes.
//! `script` interprets commands, and `api` calls.

mod api;
mod base;
mod dimacs;
mod egraph;
mod encode;
mod front;
mod input;
mod model;

mod proof;
mod quantifier;
mod run;
mod sat;
mod script;
mod search;
mod simplify;
mod term;
mod theory;

pub use api::{Function, Op, Solver, Sort, Term, Value};
pub use base::limit::{Interrupt, Reason};
pub use base::procedure::{Branching, Calculus, Combination, Learning, Procedure};
pub use dimacs::Lrat;
pub use front::solver::Answer;
pub use input::Input;
pub use input::smtlib::Declarations;
pub use num_bigint::BigInt;
pub use quantifier::Elimination;
pub use run::{Error, Manners, Options, Run};
