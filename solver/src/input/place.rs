//! A place in the input, as an error shows it. Lines end at LF, CR or both; columns count characters.

use super::Input;

/// A snippet shows about this many bytes on either side of the place.
const REACH: usize = 60;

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

    fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let (mut line, mut column, mut previous) = (1, 1, 0);
        for &byte in &self.text()[self.start()..offset] {
            match byte {
                b'\n' if previous == b'\r' => {}
                b'\n' | b'\r' => (line, column) = (line + 1, 1),
                0x80..0xc0 => {}
                _ => column += 1,
            }
            previous = byte;
        }
        (line, column)
    }
}
