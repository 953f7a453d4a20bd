//! The operators of terms.

use super::{BitVector, Constructor, Field, FloatOp, Gate, Sort};

/// A declared function or constant: its position among the script's declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(pub(crate) u32);

pub(crate) struct Signature {
    pub(crate) parameters: Box<[Sort]>,
    pub(crate) result: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Op {
    True,
    Apply(Symbol),
    /// A value of a declared sort. It occurs in models only.
    Element(u32),
    /// A parameter in the body of a definition, be that the script's or a model's.
    Parameter(u32),
    And,
    Equal,
    Distinct,
    Ite,
    /// An index into the table of numerals.
    Numeral(u32),
    LessEqual,
    Add,
    /// Negation with one argument.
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
    /// The constant array with this index sort.
    ConstArray(Sort),
    /// An index at which two arrays differ, if there is one.
    Diff,
    BitVector(BitVector),
    /// It occurs in circuits only.
    Gate(Gate),
    /// The value of a word as a natural number.
    ToNatural,
    /// The word of this width for an integer.
    ToWord(u32),
    /// The n-th variable that a quantifier of the script binds.
    Variable(u32),
    /// Over this many variables, then the body, then any hints, such as patterns. The proof leaves the hints out.
    Forall(u32),
    /// An array, over its variable and then its body.
    Lambda,
    /// The terms of one `:pattern`.
    Pattern,
    /// A constant for a variable's value in a counterexample: an index into the table of witnesses.
    Witness(u32),
    /// A constant that takes the place of the variable with this number.
    Placeholder(u32),
    Constructor(Constructor),
    Tester(Constructor),
    Selector(Field),
    /// With the sort of its result.
    Float(FloatOp, Sort),
    /// What a model lists where an operator on floats is open: an index into the table of those.
    Unspecified(u32),
    /// Over a term that must not be a trigger.
    NoPattern,
    /// What `:weight` adds to the cost of an instance.
    Weight(u32),
    /// The name that `:qid` gives: an index into the table of names.
    Qid(u32),
    /// The hint that a `forall` is a recursive definition.
    Recursive,
}

impl Op {
    /// For a binder: how many of its arguments are its variables.
    #[inline]
    pub(crate) fn bound_variables(self) -> Option<usize> {
        match self {
            Op::Forall(count) => Some(count as usize),
            Op::Lambda => Some(1),
            _ => None,
        }
    }

    /// The name in SMT-LIB of an operator of logic, numbers or arrays.
    pub(crate) fn spelling(self) -> Option<&'static str> {
        Some(match self {
            Op::And => "and",
            Op::Equal => "=",
            Op::Distinct => "distinct",
            Op::Ite => "ite",
            Op::LessEqual => "<=",
            Op::Add => "+",
            Op::Subtract => "-",
            Op::Multiply => "*",
            Op::Divide => "/",
            Op::Div => "div",
            Op::Mod => "mod",
            Op::Abs => "abs",
            Op::ToReal => "to_real",
            Op::ToInt => "to_int",
            Op::IsInt => "is_int",
            Op::Select => "select",
            Op::Store => "store",
            _ => return None,
        })
    }
}
