//! The table of operators. Those of a theory get their signatures and values in its folder.

use super::Sort;
use super::declarations::{Datatype, Function, SortSymbol, Variant};
use crate::base::{Id, Number};
use beleg_proof_format::{BitVector, Gate};

/// What stands at a node, be that a term or a sort. Most are named as in the format.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    BoolSort,
    DeclaredSort(Id<SortSymbol>),
    /// A parameter of a definition, by position.
    Parameter(u32),
    True,
    Apply(Id<Function>),
    Element(u32),
    /// A number, a word, a float or a mode. Two numerals of one sort have different values.
    Numeral(Id<Number>),
    And,
    Equal,
    Distinct,
    Ite,

    IntSort,
    RealSort,
    LessEqual,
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

    ArraySort,
    Select,
    Store,
    /// With its index sort.
    ConstArray(Sort),
    Diff,

    /// With its width.
    BitVectorSort(u32),
    BitVector(BitVector),
    Gate(Gate),
    ToNatural,
    /// With its width.
    ToWord(u32),

    DatatypeSort(Id<Datatype>),
    Constructor(Id<Variant>),
    Tester(Id<Variant>),
    /// With the position of its field.
    Selector(Id<Variant>, u16),

    Variable(u32),
    /// Over its variables and then its body.
    Forall,
    /// Over its variable and then its body.
    Lambda,
    Witness(u32),
    Placeholder(u32),

    /// With the widths of its exponent and its significand.
    FloatSort(u16, u16),
    ModeSort,
    Float(Id<Function>),
    /// What a model lists for the cases that the operator leaves open.
    Unspecified(Id<Function>),

    /// A sort or a function.
    Opaque(Id<Function>),
}

impl Op {
    /// Whether it is a leaf that stands for any term, until one is put in or a binder closes it.
    pub fn is_variable(self) -> bool {
        matches!(self, Op::Parameter(_) | Op::Variable(_))
    }

    pub fn is_binder(self) -> bool {
        matches!(self, Op::Forall | Op::Lambda)
    }

    /// Whether equal arguments give equal results.
    pub fn is_function(self) -> bool {
        !self.is_binder() && !matches!(self, Op::Witness(_))
    }

    /// Whether it makes a value out of values, as a model writes them.
    pub fn builds_values(self) -> bool {
        matches!(self, Op::True | Op::Numeral(_) | Op::Element(_))
            || matches!(self, Op::Store | Op::ConstArray(_) | Op::Constructor(_))
    }

    /// The function by which a model decides its result, on some arguments or on all.
    pub fn function_in_models(self) -> Option<Op> {
        match self {
            Op::Float(id) | Op::Unspecified(id) => Some(Op::Unspecified(id)),
            Op::Apply(_) | Op::Divide | Op::Div | Op::Mod | Op::Selector(..) => Some(self),
            _ => None,
        }
    }
}
