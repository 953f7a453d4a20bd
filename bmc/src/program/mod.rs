//! A C program with its types resolved, its conversions spelt out, and its control flow as jumps.
//!
//! Invariants: expressions have no side effects. Every jump goes forwards, but for the `Repeat` that
//! ends a loop. Every place that is read or written has a type with a layout, but for the elements of a
//! variable-length array, which are reached through a [`Kind::Row`].

mod constant;
mod float;
mod integer;
mod types;

pub(crate) use float::Float;
pub(crate) use integer::{DataModel, Integer};
pub(crate) use types::{Designator, Layout, Member, Signature, Size, Struct, Type};

use crate::source::Span;

pub(crate) struct Program {
    pub(crate) statics: Vec<Variable>,
    pub(crate) functions: Vec<Function>,
    /// Initialises the statics.
    pub(crate) startup: Function,
    pub(crate) main: usize,
    /// The functions that a harness must define, each once.
    pub(crate) externals: Vec<External>,
    /// Stands for each block of the heap, and for the flag that tells whether one is in use.
    pub(crate) block: Variable,
    pub(crate) flag: Variable,
}

/// A function that states the specification, or gives inputs, and that the program does not define.
pub(crate) struct External {
    pub(crate) name: String,
    /// None if it gives no value.
    pub(crate) result: Option<Type>,
}

/// A function that cannot be called from `main` has no code.
#[derive(Default)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) parameters: usize,
    /// Whether it is part of the model of the standard library, which the user does not see.
    pub(crate) is_library: bool,
    /// The result, then the parameters, then all others.
    pub(crate) locals: Vec<Variable>,
    pub(crate) code: Vec<Instruction>,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Starts as zero.
    Static,
    /// A string literal: a static that only the startup may write.
    Literal,
    /// Starts with any value.
    Automatic,
    /// Is written before it is read, and is not shown to the user.
    Temporary,
    /// What a call gets from outside, as a `__VERIFIER_nondet_` function does: any value, and never written.
    Input,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub(crate) u32);

pub(crate) struct Instruction {
    pub(crate) action: Action,
    pub(crate) span: Span,
}

pub(crate) enum Action {
    /// The lifetime of a local starts or ends, for the paths that jump over this as well.
    Begin(usize),
    End(usize),
    Assign(Place, Expression),
    /// Sets every cell to zero.
    Clear(Place),
    /// Sets every byte to this `unsigned char`.
    Fill(Place, Expression),
    /// For the sake of the faults that it may have.
    Evaluate(Expression),
    Call {
        function: usize,
        arguments: Vec<Expression>,
        result: Option<Place>,
        blame: Blame,
    },
    /// Makes a block of so many bytes. Its type is the first that a pointer to it is converted to.
    Allocate {
        result: Place,
        bytes: Expression,
        is_zeroed: bool,
    },
    /// Sets to zero what a [`Kind::IsNewBlock`] has been found to hold for.
    ClearBlock(Expression),
    Free(Expression),
    Require(Expression, Requirement),
    Assume(Expression),
    /// With the words that tell the user of a failure.
    Assert(Expression, String),
    /// Taken if there is no condition, or it is not zero.
    Jump(Option<Expression>, Label),
    Label(Label),
    /// The head of a loop.
    Loop,
    /// The start of the body of the innermost loop, where a path that exceeds the bound is cut.
    Round,
    /// Goes back to the head of the innermost loop.
    Repeat,
}

/// Where a violation inside a call is reported.
pub(crate) enum Blame {
    Callee,
    Caller,
    /// At the caller, and a failed assertion with these words.
    Claim(String),
}

/// What a declaration or a function of the library demands.
#[derive(Clone, Copy)]
pub(crate) enum Requirement {
    /// Of a variable-length array.
    Length,
    NoOverlap,
    /// A count of bytes that cuts no element. This is a limit of the model, not of C.
    WholeElements,
}

#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) kind: PlaceKind,
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) enum PlaceKind {
    Local(usize),
    Static(usize),
    /// What lies at this offset in another place.
    Part(Box<Place>, Size),
    /// What a pointer points to.
    Target(Box<Expression>),
}

#[derive(Clone)]
pub(crate) struct Expression {
    pub(crate) kind: Kind,
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// In the range of its type. Of a float, its encoding.
    Constant(i128),
    Null,
    /// Of the type `void`.
    Nothing,
    /// The only expression that can have the type of a struct.
    Load(Box<Place>),
    /// Points to a place as to an array of one element.
    Address(Box<Place>),
    /// Points to the first element of an array.
    Decay(Box<Place>),
    /// Confines a pointer to so many elements from there on, a `COUNT`.
    Row(Box<[Expression; 2]>),
    /// From a pointer to arrays to one that moves through their elements of this size.
    Flatten(Box<Expression>, Size),
    /// Whether a pointer is as an allocation gave it: null, or to a block of just so many bytes.
    IsNewBlock(Box<[Expression; 2]>),
    /// The `COUNT` of the elements in the array that a pointer is in.
    Length(Box<Expression>),
    /// Between arithmetic types, but not from a float to `_Bool`.
    Convert(Box<Expression>),
    /// Of a float.
    Unary(Unary, Box<Expression>),
    /// From `void *` back to a pointer to this type.
    Recover(Box<Expression>, Type),
    /// The operands have the type of the result, but for the count of a shift.
    Arithmetic(Arithmetic, Box<[Expression; 2]>),
    /// Of two pointers, or two numbers of one type.
    Compare(Comparison, Box<[Expression; 2]>),
    /// A pointer plus 64 bits.
    Advance(Box<[Expression; 2]>),
    /// A pointer minus a pointer.
    Distance(Box<[Expression; 2]>),
    /// `?:`, with an integer for its condition. Only the chosen side can have a fault.
    Choose(Box<[Expression; 3]>),
}

#[derive(Clone, Copy)]
pub(crate) enum Unary {
    Negate,
    Absolute,
    SquareRoot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Place {
    pub(crate) fn load(self) -> Expression {
        Expression { ty: self.ty.clone(), span: self.span, kind: Kind::Load(Box::new(self)) }
    }

    pub(crate) fn part(self, offset: Size, ty: Type) -> Place {
        Place { span: self.span, kind: PlaceKind::Part(Box::new(self), offset), ty }
    }
}

impl Expression {
    pub(crate) fn number(value: i128, ty: Integer, span: Span) -> Expression {
        Expression { kind: Kind::Constant(ty.wrap(value)), ty: Type::Integer(ty), span }
    }

    pub(crate) fn float(bits: u64, ty: Float, span: Span) -> Expression {
        Expression { kind: Kind::Constant(bits.into()), ty: Type::Float(ty), span }
    }

    pub(crate) fn unary(self, operator: Unary, span: Span) -> Expression {
        Expression { ty: self.ty.clone(), kind: Kind::Unary(operator, Box::new(self)), span }
    }

    pub(crate) fn nothing(span: Span) -> Expression {
        Expression { kind: Kind::Nothing, ty: Type::Void, span }
    }
}
