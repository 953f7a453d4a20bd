//! Whether a carriage return may end a comment.
//!
//! In a text whose lines end in LF, other solvers and most editors let a comment run on past a lone
//! CR. So a text may have a comment that a lone CR ends, or an LF, but not both.

pub(crate) const LONE_RETURN: &str = "this comment holds a lone carriage return, though lines end \
    in line feeds; remove it, or make it a line feed";

/// What is known about a text that may still grow.
#[derive(Default)]
pub(crate) struct LineEnds {
    /// The first CR that has ended a comment on its own.
    lone_return: Option<usize>,
    /// There is no LF before this offset.
    searched: usize,
}

impl LineEnds {
    /// Takes note of a comment that ends at `offset`. CRs that run up to an LF or the end are ordinary.
    pub(crate) fn end_comment(&mut self, text: &[u8], offset: usize) {
        let is_lone = || {
            let next = text[offset..].iter().find(|&&byte| byte != b'\r');
            next.is_some_and(|&byte| byte != b'\n')
        };
        if self.lone_return.is_none() && is_lone() {
            self.lone_return = Some(offset);
        }
    }

    pub(crate) fn has_lone_return(&self) -> bool {
        self.lone_return.is_some()
    }

    /// The offset of the lone CR, if `text` also has an LF.
    pub(crate) fn conflict(&mut self, text: &[u8]) -> Option<usize> {
        let offset = self.lone_return?;
        let rest = &text[self.searched.min(text.len())..];
        self.searched += rest.iter().take_while(|&&byte| byte != b'\n').count();
        (self.searched < text.len()).then_some(offset)
    }
}
