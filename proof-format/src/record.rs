//! What a proof is made of. A variant is encoded by its position, so new ones go last.

use crate::{BitVector, Gate, Packed};
use serde::{Deserialize, Serialize, Serializer};
use std::borrow::Cow;

/// Twice the number of a term, plus one for its negation. Term 0 is `true`, and term records are
/// numbered from 1. In a DIMACS proof, variable `v` takes the place of term `v`, and term records are
/// numbered on from the greatest variable that occurs.
pub type TermRef = u32;

/// One entry of the stream.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Record<'a> {
    /// The next bytes of the problem.
    Input(#[serde(serialize_with = "as_bytes")] &'a [u8]),
    /// Defines the next sort. Sort records are numbered from 0.
    Sort(Sort),
    /// Defines the next term: an operator and its arguments.
    Term(Op, Packed<'a>),
    /// Derives a clause.
    Step(Step<'a>),
    /// Frees the clauses with these numbers.
    Delete(Packed<'a>),
    /// Answers the pending `check-sat`.
    Answer(Answer<'a>),
    /// The file is whole.
    End,
}

/// A sort, over earlier sort records.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Sort {
    Bool,
    Int,
    Real,
    /// The n-th `declare-sort` of the script, from 0, and its arguments.
    Declared(u32, Vec<u32>),
    /// The index sort and the element sort.
    Array(u32, u32),
    /// The width.
    BitVector(u32),
    /// The n-th datatype that the script declares, from 0, and its arguments. Since version 2.
    Datatype(u32, Vec<u32>),
    /// A sort of strings or sequences: its name and its arguments. Since version 2.
    Opaque(Vec<u8>, Vec<u32>),
    /// The widths of the exponent and of the significand. Since version 2.
    Float(u16, u16),
    /// Since version 2.
    RoundingMode,
}

/// The operator of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Op {
    /// The n-th `declare-fun` or `declare-const` of the script, from 0.
    Apply(u32),
    /// For models: a declared sort, and a position in its domain.
    Element(u32, u32),
    And,
    Equal,
    Distinct,
    Ite,
    Int(Integer),
    /// A numerator and a positive denominator.
    Real(Integer, Integer),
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
    ConstArray(u32),
    /// An index at which two arrays differ, if there is one.
    Diff,
    /// A bit-vector numeral: its width, and its value modulo two to that power.
    Word(u32, Integer),
    BitVector(BitVector),
    Gate(Gate),
    /// A sort, and the n-th variable that a quantifier of the script binds, from 0.
    Variable(u32, u32),
    /// Over its variables and then its body.
    Forall,
    /// Over a closed `forall`: the value of its n-th variable in a counterexample, if it has one.
    Witness(u32),
    /// A sort, and the n-th constant of it that no problem mentions.
    Placeholder(u32, u32),
    /// A datatype sort, and the position of the constructor in it. Since version 2.
    Constructor(u32, u32),
    /// A datatype sort, and the position of the constructor that it tests for. Since version 2.
    Tester(u32, u32),
    /// A datatype sort, the position of a constructor, and that of a field in it. Since version 2.
    Selector(u32, u32, u32),
    /// A symbol or literal of strings or sequences: its name, and the sort of its result. Since version 2.
    Opaque(Vec<u8>, u32),
    /// For models: a sort, and the n-th parameter of the function that a term defines. Since version 2.
    Parameter(u32, u32),
    /// The value of a word as a natural number. Since version 2.
    ToNatural,
    /// The word of this width for an integer, modulo two to that power. Since version 2.
    ToWord(u32),
    /// An array, over its variable and then its body. Since version 2.
    Lambda,
    /// A float or a rounding mode: its sort and its bits. Since version 2.
    Encoded(u32, Integer),
    /// An operator of floating point: its name, and the sorts of its arguments and its result. Since version 2.
    Float(Vec<u8>, Vec<u32>),
    /// The function by which a model settles what that operator leaves open. Since version 2.
    Unspecified(Vec<u8>, Vec<u32>),
}

/// An integer of any size.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Integer {
    Small(i64),
    /// Two's complement, least significant byte first.
    Big(Vec<u8>),
}

/// A clause and why it holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step<'a> {
    /// The clause's number. It replaces any clause that had this number.
    pub id: u32,
    #[serde(borrow)]
    pub clause: Packed<'a>,
    /// Clauses to propagate, in order, from the negation of `clause` before the rule applies.
    pub antecedents: Packed<'a>,
    pub rule: Rule<'a>,
}

/// How a step reaches its contradiction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Rule<'a> {
    Resolve,
    Assume,
    /// A gate, and which of its defining clauses is meant.
    Gate(TermRef, Option<u32>),
    /// The terms that head the columns of the truth table.
    Table(#[serde(borrow)] Packed<'a>),
    Evaluate,
    /// The terms to merge, two by two.
    Congruence(Packed<'a>),
    NegativeCycle,
    /// A weight for each fact.
    Farkas(Cow<'a, [Integer]>),
    Trichotomy,
    Identity,
    /// The theory that derives the clause, and the theory that receives it.
    Exchange(Theory, Theory),
    /// A schema, and the terms to put in it.
    Axiom(Axiom, Packed<'a>),
    /// The number of a clause, and the two constants to swap in it.
    Symmetry(u32, TermRef, TermRef),
    /// The terms whose bits are taken as they are.
    Blast(Packed<'a>),
    /// The sums and products that are taken as unknowns.
    Polynomial(Packed<'a>),
    /// A `forall`, then a term for each of its variables.
    Instantiate(Packed<'a>),
    /// A `forall`.
    Witness(TermRef),
    /// The number of a valid clause; then constants, each followed by the term to put in for it.
    Substitute(u32, Packed<'a>),
}

macro_rules! name_rules {
    ($($variant:ident $name:literal),*) => {
        impl Rule<'_> {
            /// The names of the rules.
            pub const NAMES: &'static [&'static str] = &[$($name),*];

            /// The place of this rule in [`Self::NAMES`].
            pub fn position(&self) -> usize {
                enum Place { $($variant),* }
                match self { $(Rule::$variant { .. } => Place::$variant as usize),* }
            }
        }
    };
}

name_rules! {
    Resolve "resolve", Assume "assume", Gate "gate", Table "table", Evaluate "evaluate",
    Congruence "congruence", NegativeCycle "negative-cycle", Farkas "farkas", Trichotomy "trichotomy",
    Identity "identity", Exchange "exchange", Axiom "axiom", Symmetry "symmetry", Blast "blast",
    Polynomial "polynomial", Instantiate "instantiate", Witness "witness", Substitute "substitute"
}

/// A party to an exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Theory {
    Equality,
    Arithmetic,
    Arrays,
    BitVectors,
    /// Since version 2.
    Datatypes,
}

/// The axiom schemas. Those from `Selector` on came with version 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Axiom {
    DivMod,
    Divide,
    Abs,
    ToInt,
    IsInt,
    ReadWritten,
    ReadOther,
    ReadConstant,
    Extensionality,
    ReadPast,
    Selector,
    Tester,
    Exhaustive,
    Reconstruct,
    Acyclic,
    ProductSign,
    WordRange,
    WordComparison,
    WordOperation,
    ReadLambda,
    WordDivision,
    WordShift,
    TwoShifts,
    Float,
}

/// The answer to one check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Answer<'a> {
    Unknown,
    /// The number of a clause whose every literal negates a live assertion or assumption.
    Unsat(u32),
    /// A model of an SMT-LIB script.
    Sat(Model),
    /// A model of a DIMACS problem: the literals that are true.
    Assignment(#[serde(borrow)] Packed<'a>),
    /// For `get-qe`: the number of a valid unit clause that equates the formula with the result.
    Qe(u32),
    /// For each part of a `get-interpolants`, the number of a valid clause that starts with the interpolant after it.
    Interpolants(Vec<u32>),
}

/// A model, as changes to the model of the last `sat` answer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// Every declared sort that has a finite domain, with its size. The others are infinite.
    pub domains: Vec<(u32, u32)>,
    pub changes: Vec<Interpretation>,
    /// Valid clauses. Each starts with a quantified literal, and the model falsifies the others.
    pub lemmas: Vec<u32>,
}

/// The meaning of one function, given by terms that are values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interpretation {
    /// `Apply`; or `Divide`, `Div` or `Mod` by zero, as a function of the dividend; or a `Selector`
    /// on the values of other constructors; or `Unspecified`.
    pub function: Op,
    /// Row after row: the arguments, then the result.
    pub rows: Vec<TermRef>,
    /// The result where no row applies. If there are no rows, it may be a term over parameters. Since version 2.
    pub default: TermRef,
}

pub(crate) fn as_bytes<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}
