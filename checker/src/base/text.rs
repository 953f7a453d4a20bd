//! What gives a file one reading: its encoding, its language, and the ends of its comments.

use crate::base::{Result, ensure, locate};
use std::borrow::Cow;
use std::num::NonZeroUsize;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Whether a problem is in DIMACS and not SMT-LIB, and where it starts after any byte-order mark.
pub(crate) fn recognize(input: &[u8]) -> Result<(bool, usize)> {
    let text = input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input);
    ensure!(!text.starts_with(BYTE_ORDER_MARK), "1:1: the text starts with two byte-order marks");
    let is_dimacs = !matches!(text.trim_ascii_start(), [] | [b'(' | b';', ..]);
    Ok((is_dimacs, input.len() - text.len()))
}

/// How to read a unit, if the file is in UTF-16. Without a mark that shows by a zero in the first
/// character, which is ASCII in any problem.
fn utf16_byte_order(file: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match file {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// The text that a proof of this file carries. A file that only starts like UTF-16 has none.
pub(crate) fn decode(file: &[u8]) -> Option<Cow<'_, [u8]>> {
    let Some(unit) = utf16_byte_order(file) else { return Some(file.into()) };
    let (pairs, []) = file.as_chunks() else { return None };
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    let units = units.strip_prefix(&[0xFEFF]).unwrap_or(&units);
    Some(String::from_utf16(units).ok()?.into_bytes().into())
}

/// Carried text must not be the raw bytes of a file that has another reading.
pub(crate) fn demand_decoded(input: &[u8]) -> Result {
    ensure!(utf16_byte_order(input).is_none(), "1:1: the text is in UTF-16, and was not decoded");
    Ok(())
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The position, if a CR stands there that leads neither to an LF nor to the end of the text.
pub(crate) fn lone_return(input: &[u8], position: usize) -> Option<NonZeroUsize> {
    let next = input[position..].iter().find(|&&byte| byte != b'\r')?;
    NonZeroUsize::new(position).filter(|_| input[position] == b'\r' && *next != b'\n')
}

/// Readers differ on whether a lone CR ends a comment. So it may only in a text that has no LF.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineEnds {
    /// The first lone CR that ended a comment.
    lone_return: Option<NonZeroUsize>,
    /// No LF stands before this position.
    searched: usize,
}

impl LineEnds {
    /// Fails if a lone CR has ended a comment, the `new` one or an earlier, and an LF stands before `end`.
    pub fn check(&mut self, input: &[u8], new: Option<NonZeroUsize>, end: usize) -> Result {
        self.lone_return = self.lone_return.or(new);
        let Some(position) = self.lone_return.map(NonZeroUsize::get) else { return Ok(()) };
        let has_line_feed = input.get(self.searched..end).is_some_and(|new| new.contains(&b'\n'));
        let reason = "a lone CR ends this comment, but the lines of the text end in LF";
        ensure!(!has_line_feed, "{}", locate(input, position, reason));
        self.searched = self.searched.max(end);
        Ok(())
    }
}
