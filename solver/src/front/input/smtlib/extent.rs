//! Where a command ends, by its parentheses alone.
//!
//! On a pipe this tells when a whole command has arrived, with each byte seen once however the text
//! is cut up. After an error it tells where to go on. On the way it finds what other solvers would
//! cut into other commands, even in text that the reader passes over.

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Code,
    Comment,
    /// The carriage returns after a comment, from this offset on.
    Returns(usize),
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
    /// The first backslash that ends a quoted symbol. Some solvers take it to escape the bar.
    pub(crate) escaped_bar: Option<usize>,
    /// The first lone carriage return that ends a comment.
    pub(crate) lone_return: Option<usize>,
}

impl Extent {
    pub(crate) fn from(offset: usize) -> Self {
        Extent { offset, depth: 0, within: Within::Code, escaped_bar: None, lone_return: None }
    }

    /// Whether `text` may hold an escaped bar or a lone carriage return. This is far quicker than
    /// [`Self::end`], since it has no branch.
    pub(crate) fn may_find_fault(text: &[u8]) -> bool {
        let pairs = text.iter().zip(text.get(1..).unwrap_or_default());
        pairs.fold(false, |found, (&byte, &next)| {
            found | (byte == b'\r') & (next != b'\n') | (byte == b'\\') & (next == b'|')
        })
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
                (Within::Comment | Within::Returns(_), b'\n') => self.within = Within::Code,
                (Within::Comment, b'\r') => self.within = Within::Returns(self.offset - 1),
                (Within::Returns(first), _) if byte != b'\r' => {
                    self.lone_return.get_or_insert(first);
                    (self.within, self.offset) = (Within::Code, self.offset - 1);
                }
                (Within::Quotes(delimiter), _) if byte == delimiter => {
                    if text[..self.offset].ends_with(b"\\|") {
                        self.escaped_bar.get_or_insert(self.offset - 2);
                    }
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
