//! A C program with its types resolved, its conversions spelt out, and its control flow as jumps.
//!
//! Invariants: expressions have no side effects. Every jump goes forwards, but for the `Repeat` that
//! ends a loop. Every place that is read or written has a type with a layout.

mod constant;
mod integer;
mod types;

pub(crate) use integer::Integer;
pub(crate) use types::{Layout, Member, Signature, Size, Struct, Type};

use crate::source::Span;

pub(crate) struct Program {
    pub(crate) statics: Vec<Variable>,
    pub(crate) functions: Vec<Function>,
    /// Initialises the statics.
    pub(crate) startup: Function,
    pub(crate) main: usize,
}

/// A function that cannot be called from `main` has no code.
#[derive(Default)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) parameters: usize,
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
    /// The result of a `__VERIFIER_nondet_` function: any value, and never written.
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
    /// For the sake of the faults that it may have.
    Evaluate(Expression),
    Call {
        function: usize,
        arguments: Vec<Expression>,
        result: Option<Place>,
    },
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
    /// In the range of its type.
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
    /// Between integer types: extends or truncates.
    Convert(Box<Expression>),
    /// From `void *` back to a pointer to this type.
    Recover(Box<Expression>, Type),
    /// The operands have the type of the result, but for the count of a shift.
    Arithmetic(Arithmetic, Box<[Expression; 2]>),
    /// Of two pointers, or two integers of one type.
    Compare(Comparison, Box<[Expression; 2]>),
    /// A pointer plus 64 bits.
    Advance(Box<[Expression; 2]>),
    /// A pointer minus a pointer.
    Distance(Box<[Expression; 2]>),
    /// `?:`, with an integer for its condition. Only the chosen side can have a fault.
    Choose(Box<[Expression; 3]>),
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

    pub(crate) fn nothing(span: Span) -> Expression {
        Expression { kind: Kind::Nothing, ty: Type::Void, span }
    }
}
