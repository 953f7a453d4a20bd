//! What can go wrong in a program, and which check looks for it.

use super::Executor;
use crate::formula::Term;
use crate::program::{Blame, Requirement};
use crate::source::Span;
use std::rc::Rc;

/// What can be turned off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Check {
    Bounds,
    Pointer,
    Division,
    Shift,
    Overflow,
    Conversion,
    Leak,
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
    Conversion,
    ArrayLength,
    Overlap,
    UseAfterFree,
    DoubleFree,
    InvalidFree,
    Leak,
    // The rest are no faults of the program, but beyond the model.
    /// A `void *` becomes a pointer to another type.
    Retyping,
    PartOfElement,
    /// A use of a pointer that was lost track of at the head of a loop.
    Untracked,
}

impl From<Requirement> for Fault<'_> {
    fn from(requirement: Requirement) -> Self {
        match requirement {
            Requirement::Length => Fault::ArrayLength,
            Requirement::NoOverlap => Fault::Overlap,
            Requirement::WholeElements => Fault::PartOfElement,
        }
    }
}

impl Fault<'_> {
    pub(crate) fn check(self) -> Option<Check> {
        match self {
            Fault::Assertion(_) | Fault::Retyping | Fault::PartOfElement | Fault::Untracked => None,
            Fault::Leak => Some(Check::Leak),
            Fault::Access | Fault::PointerArithmetic | Fault::ArrayLength => Some(Check::Bounds),
            Fault::NullPointer
            | Fault::InvalidPointer
            | Fault::DanglingPointer
            | Fault::UnrelatedPointers
            | Fault::Overlap
            | Fault::UseAfterFree
            | Fault::DoubleFree
            | Fault::InvalidFree
            | Fault::WriteToLiteral => Some(Check::Pointer),
            Fault::DivisionByZero => Some(Check::Division),
            Fault::ShiftCount | Fault::ShiftedValue => Some(Check::Shift),
            Fault::Overflow => Some(Check::Overflow),
            Fault::Conversion => Some(Check::Conversion),
        }
    }

    pub(crate) fn is_beyond_the_model(self) -> bool {
        matches!(self, Fault::Retyping | Fault::PartOfElement | Fault::Untracked)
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
            Fault::Conversion => "a floating value that does not fit its integer type",
            Fault::ArrayLength => "a length that is not positive or is too large",
            Fault::Overlap => "a source that overlaps its target",
            Fault::UseAfterFree => "use of freed memory",
            Fault::DoubleFree => "a block freed twice",
            Fault::InvalidFree => "freeing what is not the start of a block",
            Fault::Leak => "a block that is never freed",
            Fault::PartOfElement => "a count of bytes that ends inside an element",
            Fault::Untracked => "a pointer to memory from an earlier round",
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

/// A call that answers for the violations inside it.
#[derive(Clone, Copy)]
pub(super) struct Culprit<'a> {
    span: Span,
    caller: &'a str,
    /// The words for a failed assertion.
    claim: Option<&'a str>,
}

impl<'a> Executor<'a, '_> {
    /// For a call from the present frame. The outermost counts.
    pub(super) fn culprit(&self, blame: &'a Blame, span: Span) -> Option<Culprit<'a>> {
        let own = Culprit { span, caller: &self.frame.function.name, claim: None };
        self.frame.culprit.or(match blame {
            Blame::Callee => None,
            Blame::Caller => Some(own),
            Blame::Claim(words) => Some(Culprit { claim: Some(words), ..own }),
        })
    }

    /// The place and the function that the user is shown for `span`. In the library, those of its caller.
    pub(super) fn visible(&self, span: Span) -> (Span, &'a str) {
        match self.frame.culprit.filter(|_| self.frame.function.is_library) {
            Some(culprit) => (culprit.span, culprit.caller),
            None => (span, &self.frame.function.name),
        }
    }

    /// Notes a fault that the present paths have if `when` holds. Returns the condition under which the
    /// caller must go on in spite of it, which is false unless the check is turned off.
    pub(super) fn trap(&mut self, fault: Fault<'a>, span: Span, when: Term) -> Term {
        if fault.check().is_some_and(|check| !self.checks(check)) {
            return when;
        }
        let when = self.formula.and(self.reached(), when);
        let mut violation = Violation { when, fault, span, function: &self.frame.function.name };
        if let Some(Culprit { span, caller, claim }) = self.frame.culprit {
            (violation.span, violation.function) = (span, caller);
            if let (Fault::Assertion(_), Some(words)) = (fault, claim) {
                violation.fault = Fault::Assertion(words);
            }
        }
        self.note(violation);
        Term::FALSE
    }

    pub(super) fn note(&mut self, violation: Violation<'a>) {
        if violation.when != Term::FALSE && !self.has_failed() {
            self.found.violations.push(violation);
            if let Some(heads) = &mut self.heads {
                Rc::make_mut(&mut heads.walk.failing).extend(self.state.histories.iter().cloned());
            }
        }
    }

    pub(super) fn checks(&self, check: Check) -> bool {
        !self.task.waived.contains(&check)
    }

    /// Whether there is a violation whatever the unknowns are.
    pub(super) fn has_failed(&self) -> bool {
        self.found.violations.last().is_some_and(|violation| violation.when == Term::TRUE)
    }
}
