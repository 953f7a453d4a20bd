//! Beleg: a SAT and SMT solver that gives a checkable certificate with every answer.
//!
//! [`Solver`] builds and decides formulas from Rust. [`Run`] takes a script or a DIMACS problem from its
//! bytes to its responses. Both take [`Options`], and write proofs for the crate `beleg-checker`.
//!
//! The modules below are layers: each imports only from those before it. `docs/architecture.md` is the map.

// Numbers, indices, limits.
mod base;

// Sorts, terms and values.
mod term;

// The logger.
mod proof;

// The CDCL core.
mod sat;

// Congruence closure.
mod egraph;

// The passes before the search.
mod simplify;

// Terms to clauses.
mod encode;

// The theories and their combination.
mod theory;

// Models and evaluation.
mod model;

// One check.
mod search;

// Instantiation and elimination.
mod quantifier;

// Craig interpolants.
mod interpolate;

// Horn clauses.
mod horn;

// Readers, commands, the library, runs.
mod front;

pub use base::limit::{Interrupt, Reason};
pub use base::procedure::{Branching, Calculus, Combination, Horn, Learning, Procedure};
pub use front::api::{
    Constructed, Datatype, Definition, FieldSort, Function, Op, Part, RoundingMode, Solver, Sort,
    Term, Value,
};
pub use front::dimacs::{Lrat, first_gate};
pub use front::input::Input;
pub use front::input::smtlib::{Declarations, Declared};
pub use front::run::Run;
pub use front::session::{Error, Manners, Options};
pub use front::solver::Answer;
pub use num_bigint::BigInt;
pub use quantifier::Elimination;
