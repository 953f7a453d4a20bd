//! What a script has declared, live or not. A proof names each by its position.

use super::Sort;
use crate::base::{Arena, Id, Interner};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Declarations {
    pub functions: Arena<Function>,
    pub sorts: Arena<SortSymbol>,
    pub datatypes: Arena<Datatype>,
    /// The constructors of those instances of datatypes that have been used.
    pub variants: Arena<Variant>,
    /// By sort and position.
    pub variant_ids: FxHashMap<(Sort, usize), Id<Variant>>,
    /// The operators of floating point and the opaque names that have been used, each at its sorts.
    pub builtins: Interner<Function>,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Function {
    pub name: Box<[u8]>,
    pub domain: Box<[Sort]>,
    pub range: Sort,
}

pub(crate) struct SortSymbol {
    pub name: Box<[u8]>,
    pub arity: usize,
}

#[derive(Default)]
pub(crate) struct Datatype {
    pub name: Box<[u8]>,
    pub arity: usize,
    /// Empty until the whole group is read.
    pub constructors: Vec<Constructor>,
    /// By name: the position of each constructor; and for each selector, of its constructor and its field.
    pub positions: FxHashMap<Box<[u8]>, usize>,
    pub selectors: FxHashMap<Box<[u8]>, (usize, usize)>,
}

#[derive(Clone)]
pub(crate) struct Constructor {
    pub name: Box<[u8]>,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub name: Box<[u8]>,
    /// In a declaration it may hold the parameters of the datatype.
    pub sort: Sort,
}

/// A constructor of one instance of a datatype.
pub(crate) struct Variant {
    pub sort: Sort,
    /// With the arguments of the sort put in for the parameters.
    pub constructor: Constructor,
}
