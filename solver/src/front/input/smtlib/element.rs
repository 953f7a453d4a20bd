//! The elements of declared sorts, as a model names them: `@U_0`, `(as @U_0 U)`, or z3's `U!val!0`. They mean
//! something only in that model, so only `get-value` reads them.

use super::names::SortMeaning;
use super::{Context, Reader, write_symbol};
use crate::term::{Sort, SortKind, Term};

const Z3_INFIX: &[u8] = b"!val!";

impl Reader<'_> {
    /// The element that the last token names. If it `is_ascribed`, its sort comes next.
    #[cold]
    pub(super) fn element(&mut self, is_ascribed: bool) -> Option<Term> {
        self.elements.as_ref()?;
        let word = self.lexer.content();
        let (stem, digits) = word.split_at(word.iter().rposition(|it| !it.is_ascii_digit())? + 1);
        let sort_name =
            stem.strip_suffix(Z3_INFIX).or_else(|| stem.strip_prefix(b"@")?.strip_suffix(b"_"))?;
        let position: u32 = str::from_utf8(digits).ok()?.parse().ok()?;
        let sort = if is_ascribed { self.sort_ahead()? } else { self.plain_sort(sort_name)? };
        let SortKind::Declared(declaration, _) = *self.terms.sorts.kind(sort) else { return None };
        if self.context.sort_name(declaration) != sort_name {
            return None;
        }
        let element = self.terms.element(position, sort);
        self.elements.as_mut()?.push(element);
        Some(element)
    }

    fn sort_ahead(&mut self) -> Option<Sort> {
        let (lexer, sort) = (self.lexer.clone(), self.sort());
        self.lexer = lexer;
        sort.ok()
    }

    /// The declared sort of this name, if it has no parameters.
    fn plain_sort(&mut self, name: &[u8]) -> Option<Sort> {
        let name = self.context.names.intern(name);
        let SortMeaning::Declared(position) = self.context.resolve_sort(name) else { return None };
        let is_plain = self.context.declared_sorts[position as usize].arity == 0;
        is_plain.then(|| self.terms.sorts.intern(SortKind::Declared(position, Box::default())))
    }
}

impl Context {
    /// Writes the name of the element at `position`, in a sort of the given declaration.
    pub(crate) fn write_element(&self, out: &mut Vec<u8>, declaration: u32, position: u32) {
        let suffix = format!("_{position}");
        write_symbol(out, &[b"@", self.sort_name(declaration), suffix.as_bytes()].concat());
    }

    /// The same, as z3 names it.
    pub(crate) fn write_z3_element(&self, out: &mut Vec<u8>, declaration: u32, position: u32) {
        let digits = position.to_string();
        write_symbol(out, &[self.sort_name(declaration), Z3_INFIX, digits.as_bytes()].concat());
    }
}
