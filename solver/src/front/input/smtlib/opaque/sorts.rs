//! The names of the opaque sorts.

use crate::front::input::smtlib::lexer::Token;
use crate::front::input::smtlib::names::{Name, SortMeaning};
use crate::front::input::smtlib::sort::{Part, SortDeclaration, ensure_small};
use crate::front::input::smtlib::{Builder, Reader, Result, fail};
use crate::term::{Sort, SortKind};

impl Reader<'_> {
    /// The opaque sort that the last token names, if any.
    pub(in crate::front::input::smtlib) fn opaque_sort(&mut self) -> SortMeaning {
        match self.lexer.content() {
            b"String" => SortMeaning::Builtin(self.builder().plain_opaque("String")),
            b"RegLan" => SortMeaning::Builtin(self.builder().plain_opaque("RegLan")),
            b"Seq" => SortMeaning::Declared(self.builder().opaque_declaration("Seq", 1)),
            _ => SortMeaning::None,
        }
    }

    /// The rest of `(RegEx String)`, which is z3's name for `RegLan`.
    pub(in crate::front::input::smtlib) fn regex_sort(
        &mut self,
        parameters: &[Name],
        depth: usize,
    ) -> Result<Vec<Part>> {
        let (offset, argument) =
            (self.lexer.start(), self.sort_parts(parameters, 0..0, depth + 1)?);
        if argument != [Part::Builtin(self.builder().plain_opaque("String"))] {
            return fail(offset, "`RegEx` takes only `String`");
        }
        self.lexer.expect(Token::Close)?;
        Ok(vec![Part::Builtin(self.builder().plain_opaque("RegLan"))])
    }
}

impl Builder<'_> {
    pub(super) fn opaque_declaration(&mut self, spelling: &str, arity: usize) -> u32 {
        if let Some(&number) = self.context.opaque.sorts.get(spelling) {
            return number;
        }
        let (number, name) = (self.context.declared_sorts.len() as u32, self.name(spelling));
        self.context.declared_sorts.push(SortDeclaration { name, arity });
        self.context.opaque.sorts.insert(spelling.to_owned(), number);
        self.terms.sorts.opaque.add(number, spelling.as_bytes());
        number
    }

    pub(super) fn plain_opaque(&mut self, spelling: &str) -> Sort {
        let number = self.opaque_declaration(spelling, 0);
        self.terms.sorts.intern(SortKind::Declared(number, Box::default()))
    }

    pub(super) fn sequence_sort(&mut self, element: Sort, offset: usize) -> Result<Sort> {
        ensure_small(1 + self.size(element), offset)?;
        let number = self.opaque_declaration("Seq", 1);
        Ok(self.terms.sorts.intern(SortKind::Declared(number, [element].into())))
    }
}
