//! The elements of declared sorts, as a model names them: `@U_0`, or `(as @U_0 U)`. They mean something
//! only in that model, so only `get-value` reads them.

use super::names::SortMeaning;
use super::{Context, Reader, write_symbol};
use crate::term::{Sort, SortKind, Term};

impl Reader<'_> {
    /// The element that the last token names. If it `is_ascribed`, its sort comes next.
    #[cold]
    pub(super) fn element(&mut self, is_ascribed: bool) -> Option<Term> {
        self.elements.as_ref()?;
        let word = self.lexer.content().strip_prefix(b"@")?;
        let underscore = word.iter().rposition(|&byte| byte == b'_')?;
        let (sort_name, digits) = (&word[..underscore], &word[underscore + 1..]);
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
}
