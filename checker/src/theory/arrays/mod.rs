//! Arrays. A sort of arrays holds all functions from its index sort to its element sort.

pub(crate) mod axioms;
mod indices;
pub(crate) mod reading;
pub(crate) mod sorts;
mod trie;
pub(crate) mod values;

pub(crate) use trie::Array;
pub(super) use values::Arrays;
