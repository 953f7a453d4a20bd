//! Tokens. A token is a kind and a stretch of the input, so none is allocated.
//!
//! Lexing never fails: what is malformed becomes a token that no rule of the grammar takes.

use super::{Result, excerpt, fail};
use crate::front::input::{BYTE_ORDER_MARK, STRAY_MARK};

pub(crate) type Span = std::ops::Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Symbol,
    /// Never a reserved word, and otherwise the same as the symbol between its bars.
    QuotedSymbol,
    Keyword,
    /// Starts with a digit.
    Number,
    /// Starts with `#`.
    Bits,
    String,
    /// A string or quoted symbol that the input ends in.
    Unclosed,
    Stray,
    End,
}

const IS_SYMBOL_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = matches!(byte as u8,
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | 0x80..
            | b'~' | b'!' | b'@' | b'$' | b'%' | b'^' | b'&' | b'*' | b'_' | b'-'
            | b'+' | b'=' | b'<' | b'>' | b'.' | b'?' | b'/');
        byte += 1;
    }
    table
};

#[inline]
pub(super) fn is_symbol_byte(byte: u8) -> bool {
    IS_SYMBOL_BYTE[usize::from(byte)]
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a [u8],
    /// The last token, and where it starts and ends.
    token: Token,
    start: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a [u8], offset: usize) -> Self {
        Lexer { text, token: Token::End, start: offset, end: offset }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Token {
        let mut start = self.end;
        let (token, end) = loop {
            let Some(&byte) = self.text.get(start) else { break (Token::End, start) };
            let after = start + 1;
            match byte {
                b' ' | b'\n' | b'\t' | b'\r' | b'\x0c' => start = after,
                b'(' => break (Token::Open, after),
                b')' => break (Token::Close, after),
                b'0'..=b'9' => break (Token::Number, self.skip_while(after, is_symbol_byte)),
                _ if is_symbol_byte(byte) => {
                    break (Token::Symbol, self.skip_while(after, is_symbol_byte));
                }
                b';' => start = self.skip_while(after, |byte| byte != b'\n' && byte != b'\r'),
                _ => break self.rare_token(byte, after),
            }
        };
        (self.token, self.start, self.end) = (token, start, end);
        token
    }

    fn rare_token(&self, first: u8, mut offset: usize) -> (Token, usize) {
        match first {
            b':' => (Token::Keyword, self.skip_while(offset, is_symbol_byte)),
            b'#' => (Token::Bits, self.skip_while(offset, is_symbol_byte)),
            b'|' | b'"' => loop {
                offset = self.skip_while(offset, |byte| byte != first);
                match self.text[offset..] {
                    [] => break (Token::Unclosed, offset),
                    [b'"', b'"', ..] => offset += 2,
                    [b'"', ..] => break (Token::String, offset + 1),
                    _ => break (Token::QuotedSymbol, offset + 1),
                }
            },
            _ => (Token::Stray, offset),
        }
    }

    #[inline]
    fn skip_while(&self, offset: usize, accept: impl Fn(u8) -> bool) -> usize {
        let rest = &self.text[offset..];
        offset + rest.iter().position(|&byte| !accept(byte)).unwrap_or(rest.len())
    }

    /// If the last token is a `-` and then a number, leaves only the number.
    pub(super) fn drop_minus(&mut self) -> bool {
        let is_negative = matches!(self.text[self.span()], [b'-', b'0'..=b'9', ..]);
        if is_negative {
            (self.token, self.start) = (Token::Number, self.start + 1);
        }
        is_negative
    }

    /// Makes the last token the next one again.
    pub(super) fn back_up(&mut self) {
        self.end = self.start;
    }

    #[inline]
    pub(super) fn start(&self) -> usize {
        self.start
    }

    #[inline]
    pub(super) fn span(&self) -> Span {
        self.start..self.end
    }

    /// The last token, without the bars of a quoted symbol.
    #[inline]
    pub(super) fn content(&self) -> &'a [u8] {
        let bar = usize::from(self.token == Token::QuotedSymbol);
        &self.text[self.start + bar..self.end - bar]
    }

    #[inline]
    pub(super) fn expect(&mut self, token: Token) -> Result {
        if self.next() == token {
            return Ok(());
        }
        self.unexpected(match token {
            Token::Open => "`(`",
            Token::Close => "`)`",
            Token::Keyword => "a keyword",
            Token::Number => "a numeral",
            Token::String => "a string",
            _ => "a symbol",
        })
    }

    /// Reads the `)` that ends a list, if that comes next.
    pub(super) fn closes(&mut self) -> bool {
        let closes = self.next() == Token::Close;
        if !closes {
            self.back_up();
        }
        closes
    }

    /// Passes over one s-expression.
    pub(super) fn skip_expression(&mut self) -> Result<Span> {
        let (mut depth, mut start) = (0usize, None);
        loop {
            match self.next() {
                Token::Open => depth += 1,
                Token::Close if depth > 0 => depth -= 1,
                Token::Close | Token::Unclosed | Token::End => {
                    return self.unexpected(if depth > 0 { "`)`" } else { "a value" });
                }
                _ => {}
            }
            let start = *start.get_or_insert(self.start);
            if depth == 0 {
                return Ok(start..self.end);
            }
        }
    }

    /// Fails at the last token.
    #[cold]
    pub(super) fn unexpected<T>(&self, expected: &str) -> Result<T> {
        let text = &self.text[self.span()];
        let message = match self.token {
            Token::Unclosed if text[0] == b'"' => "this string is never closed".to_owned(),
            Token::Unclosed => "this quoted symbol is never closed".to_owned(),
            Token::Symbol if text.starts_with(BYTE_ORDER_MARK) => STRAY_MARK.to_owned(),
            Token::End => format!("expected {expected}, but the input ends"),
            _ => format!("expected {expected}, found `{}`", excerpt(text)),
        };
        fail(self.start, message)
    }
}
