//! Where a command ends, by its parentheses alone.
//!
//! On a pipe this tells when a whole command has arrived, with each byte seen once however the text
//! is cut up. After an error it tells where to go on.

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Code,
    Comment,
    /// A string or a quoted symbol, with its delimiter. `""` reads as the end of one string and the
    /// start of another.
    Quotes(u8),
    /// Text outside all parentheses, which counts as one bad command.
    Junk,
}

pub(crate) struct Extent {
    offset: usize,
    depth: usize,
    within: Within,
}

impl Extent {
    pub(crate) fn from(offset: usize) -> Self {
        Extent { offset, depth: 0, within: Within::Code }
    }

    /// The offset after the command, if `text` holds all of it. If not, ask again with more text.
    pub(crate) fn end(&mut self, text: &[u8]) -> Option<usize> {
        while let Some(&byte) = text.get(self.offset) {
            self.offset += 1;
            match (self.within, byte) {
                (Within::Code, b'(') => self.depth += 1,
                (Within::Code, b')') if self.depth <= 1 => return Some(self.offset),
                (Within::Code, b')') => self.depth -= 1,
                (Within::Code, b';') => self.within = Within::Comment,
                (Within::Code, b'"' | b'|') => self.within = Within::Quotes(byte),
                (Within::Code, _) if self.depth == 0 && !byte.is_ascii_whitespace() => {
                    self.within = Within::Junk;
                }
                (Within::Comment, b'\n' | b'\r') => self.within = Within::Code,
                (Within::Quotes(delimiter), _) if byte == delimiter => {
                    if self.depth == 0 {
                        return Some(self.offset);
                    }
                    self.within = Within::Code;
                }
                (Within::Junk, b'(' | b';' | b'"' | b'|' | b'\n' | b'\r') => {
                    return Some(self.offset - 1);
                }
                _ => {}
            }
        }
        None
    }
}
