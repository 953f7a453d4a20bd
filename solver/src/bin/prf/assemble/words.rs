//! The words of one line of a proof's text.

use crate::Result;
use serde::de::DeserializeOwned;
use serde::de::value::{Error, StrDeserializer};
use std::str::FromStr;

/// What is left of the line.
#[derive(Clone, Copy)]
pub(super) struct Words<'a>(pub(super) &'a str);

impl<'a> Words<'a> {
    /// A parenthesis, or a word, in which bars keep anything together. It is empty at the end of the
    /// line and at a comment.
    pub(super) fn next(&mut self) -> &'a str {
        let (text, mut is_quoted) = (self.0.trim_ascii_start(), false);
        let ends_word = |byte: u8| {
            is_quoted ^= byte == b'|';
            !is_quoted && (byte.is_ascii_whitespace() || matches!(byte, b'(' | b')' | b';'))
        };
        let length =
            if text.starts_with(['(', ')']) { Some(1) } else { text.bytes().position(ends_word) };
        let word;
        (word, self.0) = text.split_at(length.unwrap_or(text.len()));
        word
    }

    pub(super) fn peek(mut self) -> &'a str {
        self.next()
    }

    /// Reads `word` if it comes next.
    pub(super) fn take(&mut self, word: &str) -> bool {
        self.peek() == word && self.next() == word
    }

    pub(super) fn expect(&mut self, word: &str) -> Result {
        match self.next() {
            found if found == word => Ok(()),
            found => unexpected(&shown(word), found),
        }
    }

    /// Whether a list goes on. It ends at the end of the line, at `)` and at a keyword.
    pub(super) fn has_item(self) -> bool {
        self.peek().starts_with(|first| first != ')' && first != ':')
    }

    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        std::iter::from_fn(|| self.has_item().then(|| item(self))).collect()
    }

    pub(super) fn number<T: FromStr>(&mut self) -> Result<T> {
        let word = self.next();
        word.parse().or_else(|_| unexpected("a number", word))
    }

    pub(super) fn variant<T: DeserializeOwned>(&mut self, expected: &str) -> Result<T> {
        let word = self.next();
        variant(word).map_or_else(|| unexpected(expected, word), Ok)
    }
}

/// The variant of this name: `read-other` is `ReadOther`.
pub(super) fn variant<T: DeserializeOwned>(word: &str) -> Option<T> {
    let capitalized = |part: &str| Some(part.get(..1)?.to_uppercase() + &part[1..]);
    let name: String = word.split('-').map(capitalized).collect::<Option<_>>()?;
    T::deserialize(StrDeserializer::<Error>::new(&name)).ok()
}

pub(super) fn unexpected<T>(expected: &str, found: &str) -> Result<T> {
    Err(format!("expected {expected}, found {}", shown(found)).into())
}

fn shown(word: &str) -> String {
    let start = word.chars().take(80).collect::<String>().replace(char::is_control, "?");
    if word.is_empty() { "the end of the line".to_owned() } else { format!("`{start}`") }
}
