//! What the end-to-end tests share: a way to run the solver and the checker, and a generator of
//! scripts with a judge and a shrinker.

mod cut;
mod forge;
mod generate;
mod judge;
mod sexp;
mod shrink;
mod transcript;

pub use cut::cut;
pub use forge::{Forger, Tally};
pub use generate::random::Random;
pub use generate::{HORN_SORTS, LOGICS, Logic, generate, generate_horn};
pub use judge::{Fault, FaultKind, Judge};
pub use sexp::Sexp;
pub use shrink::shrink;
pub use transcript::{PATIENCE, SharedBytes, Transcript, verify};
