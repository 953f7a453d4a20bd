//! The formats of `printf` and `scanf`.

use crate::program::{DataModel, Integer};

pub(super) enum Piece {
    Text(Vec<u8>),
    Conversion(Conversion),
}

pub(super) struct Conversion {
    pub(super) flags: Vec<u8>,
    pub(super) width: Option<Count>,
    pub(super) precision: Option<Count>,
    /// What the letter and the modifiers before it say of an integer.
    pub(super) ty: Integer,
    pub(super) letter: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    Given(u16),
    /// `*`
    Argument,
}

/// None if the format is malformed.
pub(super) fn pieces(mut format: &[u8], model: DataModel) -> Option<Vec<Piece>> {
    let (mut pieces, rest) = (Vec::new(), &mut format);
    loop {
        let text = take(rest, |it| it != b'%');
        pieces.extend((!text.is_empty()).then(|| Piece::Text(text.to_vec())));
        if rest.split_off_first().is_none() {
            return Some(pieces);
        }
        let (flags, width) = (take(rest, |it| b"-+ #0'".contains(&it)).to_vec(), count(rest)?);
        let precision = match take(rest, |it| it == b'.') {
            [] => None,
            _ => Some(count(rest)?.unwrap_or(Count::Given(0))),
        };
        let bits = match take(rest, |it| b"hljzt".contains(&it)) {
            b"hh" => 8,
            b"h" => 16,
            b"" => 32,
            b"l" | b"z" | b"t" => model.long().bits,
            b"ll" | b"j" => 64,
            _ => return None,
        };
        let letter = *rest.split_off_first()?;
        let ty = if letter == b'c' {
            Integer::CHAR
        } else {
            Integer { bits, is_signed: b"di".contains(&letter) }
        };
        pieces.push(match letter {
            b'%' => Piece::Text(vec![letter]),
            _ => Piece::Conversion(Conversion { flags, width, precision, ty, letter }),
        });
    }
}

fn take<'a>(rest: &mut &'a [u8], is_taken: impl Fn(u8) -> bool) -> &'a [u8] {
    let length = rest.iter().take_while(|&&it| is_taken(it)).count();
    rest.split_off(..length).expect("a prefix")
}

/// None if it is malformed.
fn count(rest: &mut &[u8]) -> Option<Option<Count>> {
    match take(rest, |it| it.is_ascii_digit() || it == b'*') {
        b"" => Some(None),
        b"*" => Some(Some(Count::Argument)),
        digits => Some(Some(Count::Given(str::from_utf8(digits).ok()?.parse().ok()?))),
    }
}
