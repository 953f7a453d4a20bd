//! What everything else is built from. Nothing here knows what a term means.

mod arena;
mod budget;
mod error;
mod literal;
pub(crate) mod number;
pub(crate) mod text;

pub(crate) use arena::{Arena, Id, Interner, narrow, short_hash, spread};
pub(crate) use budget::Budget;
pub use error::Error;
pub(crate) use error::{Result, ensure, excerpt, locate, reject};
pub(crate) use literal::Term;
pub(crate) use number::{DIGIT_LIMIT, Number};
