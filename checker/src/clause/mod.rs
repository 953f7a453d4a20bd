//! What a proof has established so far: assertions, clauses, and the facts of the step at hand.

mod assertions;
mod facts;
mod store;

pub(crate) use assertions::Assertions;
pub(crate) use facts::Facts;
pub(crate) use store::{Clauses, Scope};
