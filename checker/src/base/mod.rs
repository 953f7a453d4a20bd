//! What everything else is built from. Nothing here knows what a term means.

pub(crate) mod arena;
pub(crate) mod budget;
pub(crate) mod error;
pub(crate) mod literal;
pub(crate) mod number;
pub(crate) mod text;
