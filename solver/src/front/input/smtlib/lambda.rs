//! Arrays that a term defines: `lambda`, and `(_ map f)`, which is read as one.

use super::apply::{Call, Callee};
use super::builder::NEW_GROWTH;
use super::lexer::Token;
use super::sort::ensure_small;
use super::{Builder, Reader, Result, fail};
use crate::term::{Op, Term};

/// The number of the variable that every `map` binds. No text can mention it, so it captures nothing.
const MAP_VARIABLE: u32 = u32::MAX;

impl Reader<'_> {
    /// The function of `(_ map f)` or `(_ map (f (SORT ...) SORT))`. The arguments decide what `f` means, so
    /// the sorts are passed over.
    pub(super) fn mapped_function(&mut self, offset: usize) -> Result<Call> {
        let has_sorts = self.lexer.next() == Token::Open;
        if !has_sorts {
            self.lexer.back_up();
        }
        self.expect_name()?;
        let call = self.named_call(offset)?;
        if let Callee::Macro(_) = call.callee {
            return fail(self.lexer.start(), "`map` cannot take a defined function; use `lambda`");
        }
        if let Callee::Overloaded(_) = call.callee {
            return fail(self.lexer.start(), "`map` cannot take an overloaded name; use `lambda`");
        }
        while has_sorts && !self.lexer.closes() {
            self.lexer.skip_expression()?;
        }
        Ok(call)
    }

    /// Takes the operands from `first` on as the arrays.
    pub(super) fn apply_map(&mut self, call: Call, first: usize) -> Result<Term> {
        let mut arrays = self.context.stacks.operands.split_off(first);
        self.builder().map(&call, &mut arrays)
    }
}

impl Builder<'_> {
    pub(super) fn lambda(&mut self, variable: Term, body: Term, offset: usize) -> Result<Term> {
        let [index, element] = [variable, body].map(|it| self.size(self.terms.sort(it)));
        ensure_small(1 + index + element, offset)?;
        let visits = self.terms.binder_visits();
        let lambda = self.terms.app(Op::Lambda, &[variable, body]);
        self.grow(NEW_GROWTH * (self.terms.binder_visits() - visits), offset)?;
        Ok(lambda)
    }

    /// Overwrites `arrays`.
    fn map(&mut self, call: &Call, arrays: &mut [Term]) -> Result<Term> {
        let index_of =
            |&array: &Term| Some(self.terms.sorts.array_parts(self.terms.sort(array))?.0);
        let index = arrays.first().and_then(index_of);
        let Some(index) = index.filter(|_| arrays.iter().all(|it| index_of(it) == index)) else {
            return fail(call.offset, "`map` takes one or more arrays with one index sort");
        };
        let variable = self.terms.variable(MAP_VARIABLE, index);
        arrays.iter_mut().for_each(|it| *it = self.terms.app(Op::Select, &[*it, variable]));
        let body = self.build(call, arrays)?;
        self.lambda(variable, body, call.offset)
    }
}
