//! Strings, sequences and floating point. Their sorts and symbols are declared on first use, and a name
//! means one only if it has no other meaning.

mod sorts;

use crate::term::Sort;
use rustc_hash::FxHashMap;

/// What has been declared so far.
#[derive(Default)]
pub(super) struct Opaque {
    /// The number of each sort's declaration, by its name in a proof.
    sorts: FxHashMap<String, u32>,
    /// The widths of the exponent and the significand.
    pub(super) floats: FxHashMap<Sort, (u32, u32)>,
}
