//! The words that mean something before any declaration.

use super::bitvector::WordOp;

/// A function of a theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Not,
    And,
    Or,
    Implies,
    Xor,
    Equal,
    Distinct,
    Ite,
    LessEqual,
    Less,
    GreaterEqual,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Abs,
    ToReal,
    ToInt,
    IsInt,
    Select,
    Store,
    Word(WordOp),
}

use Builtin::*;

/// These and `true` and `false` cannot be declared again.
pub(super) const CORE: [(&str, Builtin); 8] = [
    ("not", Not),
    ("and", And),
    ("or", Or),
    ("=>", Implies),
    ("xor", Xor),
    ("=", Equal),
    ("distinct", Distinct),
    ("ite", Ite),
];

/// A declaration hides these, since a script's logic may not have them.
pub(super) const THEORIES: [(&str, Builtin); 17] = [
    ("implies", Implies),
    ("<=", LessEqual),
    ("<", Less),
    (">=", GreaterEqual),
    (">", Greater),
    ("+", Add),
    ("-", Subtract),
    ("*", Multiply),
    ("/", Divide),
    ("div", Div),
    ("mod", Mod),
    ("abs", Abs),
    ("to_real", ToReal),
    ("to_int", ToInt),
    ("is_int", IsInt),
    ("select", Select),
    ("store", Store),
];

impl Builtin {
    /// The least and the greatest number of arguments.
    pub(super) fn arity(self) -> (usize, usize) {
        match self {
            And | Or => (0, usize::MAX),
            Xor | Distinct | Add | Subtract | Multiply => (1, usize::MAX),
            Implies | Equal | Divide | Div => (2, usize::MAX),
            LessEqual | Less | GreaterEqual | Greater => (2, usize::MAX),
            Not | Abs | ToReal | ToInt | IsInt => (1, 1),
            Mod | Select => (2, 2),
            Ite | Store => (3, 3),
            Word(op) => op.arity(),
        }
    }
}
