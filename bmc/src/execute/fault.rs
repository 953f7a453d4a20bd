//! What can go wrong in a program, and which check looks for it.

use super::Executor;
use crate::formula::Term;
use crate::source::Span;

/// What can be turned off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Check {
    Bounds,
    Pointer,
    Division,
    Shift,
    Overflow,
}

#[derive(Clone, Copy)]
pub(crate) enum Fault<'a> {
    /// With the words for it.
    Assertion(&'a str),
    Access,
    PointerArithmetic,
    NullPointer,
    InvalidPointer,
    DanglingPointer,
    UnrelatedPointers,
    WriteToLiteral,
    DivisionByZero,
    ShiftCount,
    ShiftedValue,
    Overflow,
    /// No fault of the program, but beyond the model: a `void *` becomes a pointer to another type.
    Retyping,
}

impl Fault<'_> {
    pub(crate) fn check(self) -> Option<Check> {
        match self {
            Fault::Assertion(_) | Fault::Retyping => None,
            Fault::Access | Fault::PointerArithmetic => Some(Check::Bounds),
            Fault::NullPointer
            | Fault::InvalidPointer
            | Fault::DanglingPointer
            | Fault::UnrelatedPointers
            | Fault::WriteToLiteral => Some(Check::Pointer),
            Fault::DivisionByZero => Some(Check::Division),
            Fault::ShiftCount | Fault::ShiftedValue => Some(Check::Shift),
            Fault::Overflow => Some(Check::Overflow),
        }
    }

    /// `code` is the text in which it happens.
    pub(crate) fn describe(self, code: &str) -> String {
        let what = match self {
            Fault::Assertion(words) => return words.to_owned(),
            Fault::Access => "an access out of bounds",
            Fault::PointerArithmetic => "a pointer moved out of bounds",
            Fault::NullPointer => "use of a null pointer",
            Fault::InvalidPointer => "use of an invalid pointer",
            Fault::DanglingPointer => "use of a dangling pointer",
            Fault::UnrelatedPointers => "unrelated pointers",
            Fault::WriteToLiteral => "a write to a string literal",
            Fault::DivisionByZero => "division by zero",
            Fault::ShiftCount => "a shift count out of range",
            Fault::ShiftedValue => "a left shift that overflows or is of a negative value",
            Fault::Overflow => "signed overflow",
            Fault::Retyping => "a conversion from `void *` to another type than it came from",
        };
        format!("{what} in `{code}`")
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Violation<'a> {
    pub(crate) when: Term,
    pub(crate) fault: Fault<'a>,
    pub(crate) span: Span,
    pub(crate) function: &'a str,
}

impl<'a> Executor<'a, '_> {
    /// Notes a fault that the present paths have if `when` holds. Returns the condition under which the
    /// caller must go on in spite of it, which is false unless the check is turned off.
    pub(super) fn trap(&mut self, fault: Fault<'a>, span: Span, when: Term) -> Term {
        if fault.check().is_some_and(|check| self.task.waived.contains(&check)) {
            return when;
        }
        let when = self.formula.and(self.reached(), when);
        if when != Term::FALSE && !self.has_failed() {
            let function = &self.frame.function.name;
            self.found.violations.push(Violation { when, fault, span, function });
        }
        Term::FALSE
    }

    /// Whether there is a violation whatever the unknowns are.
    pub(super) fn has_failed(&self) -> bool {
        self.found.violations.last().is_some_and(|violation| violation.when == Term::TRUE)
    }
}
