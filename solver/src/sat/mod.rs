//! The CDCL core.

mod literal;

pub(crate) use literal::{Lit, Var};
