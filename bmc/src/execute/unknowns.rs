//! The values that the program does not determine.
//!
//! Each is named by where it arises: the calls and the rounds of loops that lead there. That name is the
//! same at any bound. So a deeper walk makes the terms of the last one again, and the solver keeps what
//! it learned of them; and a replay finds the value that the model has for each.

use super::Executor;
use super::heap::Block;
use super::memory::Scalar;
use crate::formula::Term;
use crate::program::{Integer, Type};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// A chain of calls and rounds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Context(u32);

impl Context {
    pub(super) const ROOT: Context = Context(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// A local that is read before it is written.
    Local(u32),
    /// The block of the heap that is made at this position in the code, and the flag for it.
    Block(u32),
    Flag(u32),
    Static(u32),
    /// An operation with undefined behaviour, whose check is turned off.
    Undefined(Span),
}

#[derive(Default)]
pub(crate) struct Unknowns {
    contexts: FxHashMap<(Context, u32, u32), Context>,
    /// By context, origin, cell and width.
    words: FxHashMap<(Context, Origin, u32, u32), Term>,
    /// By context, origin and column.
    arrays: FxHashMap<(Context, Origin, u32), Term>,
    /// How each block is laid out decides which unknowns it has. So a replay must do as the last walk did.
    pub(super) blocks: FxHashMap<(Context, Origin), Block>,
}

impl Unknowns {
    /// The context of the call, or of a round of the loop, that is at `position` in the code.
    pub(super) fn enter(&mut self, outer: Context, position: usize, round: u32) -> Context {
        let fresh = Context(self.contexts.len() as u32 + 1);
        *self.contexts.entry((outer, position as u32, round)).or_insert(fresh)
    }

    pub(super) fn size(&self) -> usize {
        self.contexts.len()
    }
}

/// Of a scalar type. Those of a pointer are an index.
pub(super) fn bits_of(ty: &Type) -> Integer {
    ty.word().unwrap_or(Integer::LONG_LONG)
}

impl Executor<'_, '_> {
    /// Any value of a scalar type.
    pub(super) fn unknown(
        &mut self,
        (context, origin, cell): (Context, Origin, u32),
        ty: &Type,
        name: impl FnOnce() -> String,
    ) -> Scalar {
        let bits = bits_of(ty);
        let known = self.unknowns.words.entry((context, origin, cell, bits.bits));
        let word = *known.or_insert_with(|| self.formula.unknown(&name(), bits));
        self.with_bits(ty, word)
    }

    /// Any bits for all cells of a column.
    pub(super) fn unknown_array(
        &mut self,
        key: (Context, Origin, u32),
        ty: &Type,
        name: &str,
    ) -> Term {
        let known = self.unknowns.arrays.entry(key);
        *known.or_insert_with(|| self.formula.unknown_array(name, bits_of(ty)))
    }

    /// The scalar that has these bits. In a replay, they are those of the model.
    pub(super) fn with_bits(&mut self, ty: &Type, mut word: Term) -> Scalar {
        if let Some(recorder) = &self.recorder {
            word = recorder.model.value(self.formula, word);
        }
        if ty.word().is_some() { Scalar::Word(word) } else { Scalar::Pointer(self.stray(word)) }
    }

    /// The result of an operation with undefined behaviour.
    pub(super) fn undefined(&mut self, span: Span, cell: u32, ty: &Type) -> Scalar {
        const NAME: &str = "(undefined)";
        let key = (self.frame.context, Origin::Undefined(span), cell);
        let value = self.unknown(key, ty, || NAME.to_owned());
        self.record_input(span, NAME, ty, &value, false);
        value
    }

    /// `word`, but any value when the operation at `span` is undefined.
    pub(super) fn unless(
        &mut self,
        is_undefined: Term,
        span: Span,
        ty: Integer,
        word: Term,
    ) -> Term {
        if is_undefined == Term::FALSE {
            return word;
        }
        let any = self.undefined(span, 0, &Type::Integer(ty)).word();
        self.formula.ite(is_undefined, any, word)
    }
}
