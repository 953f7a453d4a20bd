//! The names of the opaque sorts.

use crate::front::input::smtlib::bitvector::ensure_width;
use crate::front::input::smtlib::lexer::Token;
use crate::front::input::smtlib::names::{Name, SortMeaning};
use crate::front::input::smtlib::sort::{Part, SortDeclaration, ensure_small};
use crate::front::input::smtlib::{Builder, Reader, Result, fail};
use crate::term::{Sort, SortKind};

impl Reader<'_> {
    /// The opaque sort that the last token names, if any.
    pub(in crate::front::input::smtlib) fn opaque_sort(&mut self) -> Result<SortMeaning> {
        let (word, offset) = (self.lexer.content(), self.lexer.start());
        let widths = match word {
            b"RoundingMode" | b"String" | b"RegLan" => {
                let name = String::from_utf8_lossy(word);
                return Ok(SortMeaning::Builtin(self.builder().plain_opaque(&name)));
            }
            b"Seq" => {
                return Ok(SortMeaning::Declared(self.builder().opaque_declaration("Seq", 1)));
            }
            b"Float16" => (5, 11),
            b"Float32" => (8, 24),
            b"Float64" => (11, 53),
            b"Float128" => (15, 113),
            _ => return Ok(SortMeaning::None),
        };
        self.builder().float_sort(widths, offset).map(SortMeaning::Builtin)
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

    /// The rest of `(_ FloatingPoint E S)`.
    pub(in crate::front::input::smtlib) fn float_sort(&mut self) -> Result<Sort> {
        let (offset, widths) = (self.lexer.start(), (self.expect_count()?, self.expect_count()?));
        self.lexer.expect(Token::Close)?;
        self.builder().float_sort(widths, offset)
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

    pub(super) fn word_sort(&mut self, width: u32, offset: usize) -> Result<Sort> {
        Ok(self.terms.sorts.intern(SortKind::BitVector(ensure_width(width.into(), offset)?)))
    }

    pub(super) fn float_sort(&mut self, widths: (u32, u32), offset: usize) -> Result<Sort> {
        let (exponent, significand) = widths;
        if exponent < 2 || significand < 2 {
            return fail(offset, "both widths of a floating-point sort must be at least 2");
        }
        let sort = self.plain_opaque(&format!("FloatingPoint_{exponent}_{significand}"));
        self.context.opaque.floats.insert(sort, widths);
        Ok(sort)
    }
}
