//! The way back to text, for names, sorts and stretches of the input.

use super::Context;
use super::lexer::{Lexer, Token, is_symbol_byte};
use crate::term::{Format, Sort, SortKind, Sorts};

const RESERVED: &str = "! _ as BINARY DECIMAL exists forall HEXADECIMAL lambda let match NUMERAL par \
    STRING assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes \
    declare-fun declare-sort define-const define-fun define-fun-rec define-funs-rec define-sort echo \
    exit get-assertions get-assignment get-info get-model get-option get-proof get-unsat-assumptions \
    get-unsat-core get-value pop push reset reset-assertions set-info set-logic set-option";

/// Writes a name, between bars if it would not read back without them.
pub(crate) fn write_symbol(out: &mut Vec<u8>, name: &[u8]) {
    let is_simple = name.first().is_some_and(|first| !first.is_ascii_digit())
        && name.iter().all(|&byte| byte.is_ascii() && is_symbol_byte(byte))
        && !RESERVED.split(' ').any(|word| word.as_bytes() == name);
    let bar = if is_simple { &b""[..] } else { b"|" };
    out.extend([bar, name, bar].into_iter().flatten());
}

/// Writes the tokens of `text` with no comment and no more space than is usual.
pub(crate) fn write_text(out: &mut Vec<u8>, text: &[u8]) {
    let (mut lexer, mut previous) = (Lexer::new(text, 0), Token::Open);
    loop {
        let token = lexer.next();
        if token == Token::End {
            return;
        }
        if previous != Token::Open && token != Token::Close {
            out.push(b' ');
        }
        out.extend_from_slice(&text[lexer.span()]);
        previous = token;
    }
}

/// The start of some text of the user's, on one line.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const LENGTH: usize = 80;
    let start = String::from_utf8_lossy(&text[..text.len().min(LENGTH)]);
    start.replace(char::is_control, "?") + if text.len() > LENGTH { "..." } else { "" }
}

impl Context {
    /// The name of the sort that was declared at `position`.
    pub(crate) fn sort_name(&self, position: u32) -> &[u8] {
        self.spelling(self.declared_sorts[position as usize].name)
    }

    pub(crate) fn write_sort(&self, out: &mut Vec<u8>, sorts: &Sorts, sort: Sort) {
        let (name, args): (&[u8], &[Sort]) = match sorts.kind(sort) {
            SortKind::Bool => (b"Bool", &[]),
            SortKind::Int => (b"Int", &[]),
            SortKind::Real => (b"Real", &[]),
            SortKind::BitVector(width) => return out.extend(format!("(_ BitVec {width})").bytes()),
            SortKind::Float(Format { exponent, precision }) => {
                return out.extend(format!("(_ FloatingPoint {exponent} {precision})").bytes());
            }
            SortKind::Mode => (b"RoundingMode", &[]),
            SortKind::Declared(position, args) => (self.sort_name(*position), args),
            SortKind::Datatype(position, args) => {
                (self.spelling(self.datatypes[*position as usize].name), args)
            }
            &SortKind::Array { index, element } => (b"Array", &[index, element]),
        };
        if args.is_empty() {
            return write_symbol(out, name);
        }
        out.push(b'(');
        write_symbol(out, name);
        for &arg in args {
            out.push(b' ');
            self.write_sort(out, sorts, arg);
        }
        out.push(b')');
    }

    /// The sort, fit for a message.
    pub(super) fn show_sort(&self, sorts: &Sorts, sort: Sort) -> String {
        let mut text = Vec::new();
        self.write_sort(&mut text, sorts, sort);
        excerpt(&text)
    }
}
