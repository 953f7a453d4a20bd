//! Strings and sequences. Their sorts and symbols are declared on first use, and a name
//! means one only if it has no other meaning.

mod signatures;
mod sorts;
mod symbols;

pub(super) use symbols::OpaqueCallee;

use super::Name;
use crate::term::{Sort, Symbol};
use rustc_hash::FxHashMap;

/// What has been declared so far.
#[derive(Default)]
pub(super) struct Opaque {
    /// The number of each sort's declaration, by its name in a proof.
    sorts: FxHashMap<String, u32>,
    /// By name in a proof, and the sorts of the arguments and the result.
    symbols: FxHashMap<(Name, Vec<Sort>), Symbol>,
}
