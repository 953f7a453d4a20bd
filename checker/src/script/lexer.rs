//! Splits SMT-LIB text into tokens, which are ranges of the input.

use crate::base::text::{is_line_end, lone_return};
use crate::base::{Result, ensure, excerpt, reject};
use std::num::NonZeroUsize;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Token {
    Open,
    Close,
    Symbol,
    Keyword,
    Numeral,
    Decimal,
    BitVector,
    String,
    /// A word that is no token of the standard. It can only be passed over.
    Other,
    End,
}

/// Whether the byte is one that no simple symbol has. Those outside ASCII pass for letters.
fn ends_word(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 0x80 {
            table[byte as usize] = matches!(byte, 0..=b' ' | b'"' | b'#' | b'\''..=b')' | b',' | 0x7F)
                || matches!(byte, b':' | b';' | b'`' | b'[' | b'\\' | b']' | b'{' | b'|' | b'}');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// The last token read is `input[start..end]`.
#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    pub input: &'a [u8],
    pub start: usize,
    pub end: usize,
    /// The first lone CR that ended a comment.
    pub lone_return: Option<NonZeroUsize>,
}

impl<'a> Lexer<'a> {
    pub fn new(input: &'a [u8], position: usize) -> Self {
        Lexer { input, start: position, end: position, lone_return: None }
    }

    pub fn next(&mut self) -> Result<Token> {
        loop {
            self.start = self.end;
            let Some(&first) = self.input.get(self.start) else { return Ok(Token::End) };
            self.end += 1;
            match first {
                b'(' => return Ok(Token::Open),
                b')' => return Ok(Token::Close),
                b';' => self.comment(),
                b'|' => return self.quoted_symbol().map(|()| Token::Symbol),
                // The escape `""` reads as two strings in a row, which end at the same place.
                b'"' => return self.quoted(first).map(|()| Token::String),
                _ if first.is_ascii_whitespace() => {}
                _ => {
                    self.advance_to(ends_word);
                    return Ok(classify(self.text()));
                }
            }
        }
    }

    pub fn peek(&self) -> Result<Token> {
        let mut ahead = *self;
        ahead.next()
    }

    /// The last token as written, so that `|let|` is not taken for `let`.
    pub fn text(&self) -> &'a [u8] {
        &self.input[self.start..self.end]
    }

    /// The last symbol, without its bars.
    pub fn name(&self) -> &'a [u8] {
        &self.input[self.name_range()]
    }

    pub fn name_range(&self) -> Range<usize> {
        let bars = usize::from(self.input[self.start] == b'|');
        self.start + bars..self.end - bars
    }

    pub fn expect(&mut self, wanted: Token, what: &str) -> Result {
        if self.next()? == wanted { Ok(()) } else { self.unexpected(what) }
    }

    pub fn open(&mut self) -> Result {
        self.expect(Token::Open, "`(`")
    }

    pub fn close(&mut self) -> Result {
        self.expect(Token::Close, "`)`")
    }

    /// Whether the list goes on. If not, its `)` is read.
    pub fn has_more(&mut self) -> Result<bool> {
        let mut ahead = *self;
        let closes = ahead.next()? == Token::Close;
        if closes {
            *self = ahead;
        }
        Ok(!closes)
    }

    /// Reads through the `)` of the list that is open.
    pub fn skip_list(&mut self) -> Result {
        let mut depth = 1usize;
        while depth > 0 {
            match self.next()? {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::End => return self.unexpected("`)`"),
                _ => {}
            }
        }
        Ok(())
    }

    pub fn unexpected<T>(&self, what: &str) -> Result<T> {
        match self.text() {
            [] => reject!("expected {what}, found the end of the input"),
            text => reject!("expected {what}, found `{}`", excerpt(text)),
        }
    }

    fn comment(&mut self) {
        self.advance_to(is_line_end);
        self.lone_return = self.lone_return.or(lone_return(self.input, self.end));
    }

    /// To some readers `\|` is an escape, and the symbol goes on.
    fn quoted_symbol(&mut self) -> Result {
        self.quoted(b'|')?;
        ensure!(!self.text().ends_with(b"\\|"), "a quoted symbol must not end in a backslash");
        Ok(())
    }

    fn quoted(&mut self, quote: u8) -> Result {
        self.advance_to(|byte| byte == quote);
        ensure!(self.end < self.input.len(), "this `{}` is never closed", char::from(quote));
        self.end += 1;
        Ok(())
    }

    fn advance_to(&mut self, stop: impl Fn(u8) -> bool) {
        let rest = &self.input[self.end..];
        self.end += rest.iter().position(|&byte| stop(byte)).unwrap_or(rest.len());
    }
}

fn classify(word: &[u8]) -> Token {
    match word {
        [b':', ..] => Token::Keyword,
        [b'#', b'x' | b'b', ..] => Token::BitVector,
        [b'0'..=b'9', ..] => {
            let mut others = word.iter().filter(|byte| !byte.is_ascii_digit());
            match (others.next(), others.next()) {
                (None, _) => Token::Numeral,
                (Some(b'.'), None) => Token::Decimal,
                _ => Token::Other,
            }
        }
        [first, ..] if ends_word(*first) => Token::Other,
        _ => Token::Symbol,
    }
}
