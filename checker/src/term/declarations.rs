//! What a script has declared, live or not. A proof names each by its position.

use super::Sort;
use crate::base::arena::Arena;

#[derive(Default)]
pub(crate) struct Declarations {
    pub functions: Arena<Function>,
    pub sorts: Arena<SortSymbol>,
}

pub(crate) struct Function {
    pub name: Box<[u8]>,
    pub domain: Box<[Sort]>,
    pub range: Sort,
}

pub(crate) struct SortSymbol {
    pub name: Box<[u8]>,
    pub arity: usize,
}
