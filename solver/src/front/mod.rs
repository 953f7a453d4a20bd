//! The ways in: readers, commands, the library interface, and runs.
//!
//! Each module imports only from those in the rows above it.
//!
//! | Module | Job |
//! |---|---|
//! | `input`, `solver` | bytes to commands and terms; the assertion stack and the checks on it |
//! | `interpolants` | the certified answer to `get-interpolants` |
//! | `dimacs`, `session` | clauses that go straight to the SAT core; the solver kept in step with its input and its proof |
//! | `script`, `api` | responses to commands; calls from Rust |
//! | `run` | one input, from its bytes to its exit code |

pub(crate) mod api;
pub(crate) mod dimacs;
pub(crate) mod input;
pub(crate) mod interpolants;
pub(crate) mod run;
pub(crate) mod script;
pub(crate) mod session;
pub(crate) mod solver;
