//! A place in the input, as an error shows it. Lines end at LF, CR or both; columns count characters.

use super::Input;

/// A snippet shows about this many bytes on either side of the place.
const REACH: usize = 60;

/// The line ends before an offset, and the characters since the last of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    offset: usize,
    line: usize,
    column: usize,
}

impl Input {
    /// `name:line:column`.
    pub(crate) fn position(&self, offset: usize) -> String {
        let (line, column) = self.line_and_column(offset);
        format!("{}:{line}:{column}", self.name())
    }

    /// The line around `offset`, and under it a line with a caret.
    pub(crate) fn snippet(&self, offset: usize) -> String {
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let before = self.text()[self.start()..offset].rsplit(is_break).next().unwrap_or_default();
        let after = self.text()[offset..].split(is_break).next().unwrap_or_default();
        let dots = |part: &[u8]| if part.len() > REACH { "..." } else { "" };
        let shown = |part| String::from_utf8_lossy(part).replace(char::is_control, " ");
        let left = dots(before).to_owned() + &shown(&before[before.len().saturating_sub(REACH)..]);
        let right = shown(&after[..after.len().min(REACH)]) + dots(after);
        let number = self.line_and_column(offset).0.to_string();
        let (margin, indent) = (number.len(), left.chars().count());
        format!(" {number} | {left}{right}\n {:margin$} | {:indent$}^", "", "")
    }

    /// Counts on from the last place, so that many errors take linear time together.
    fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let (text, last) = (self.text(), self.last_place.get());
        let mut place = if last.offset <= offset { last } else { Place::default() };
        for at in place.offset.max(self.start())..offset {
            match text[at] {
                b'\n' if text[..at].ends_with(b"\r") => {}
                b'\n' | b'\r' => (place.line, place.column) = (place.line + 1, 0),
                0x80..0xc0 => {}
                _ => place.column += 1,
            }
        }
        self.last_place.set(Place { offset, ..place });
        (place.line + 1, place.column + 1)
    }
}
