//! Text that was not saved as UTF-8, and files that are no text at all, known by their first bytes.

use beleg_proof_format::MAGIC;
use std::io;

pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
pub(crate) const STRAY_MARK: &str = "a byte-order mark may stand only once, at the very start";

const REFUSED: [(&[u8], &str); 7] = [
    (&MAGIC, "it is a proof, not a problem; `check` verifies proofs"),
    (b"\xff\xfe\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0", "it is in UTF-32 or is no text; save it as UTF-8"),
    (b"BZh", "it is packed with bzip2, and only gzip and xz are read"),
    (b"\x28\xb5\x2f\xfd", "it is packed with zstd, and only gzip and xz are read"),
    (b"7z\xbc\xaf", "it is a 7z archive, and only gzip and xz are read"),
    (b"PK\x03\x04", "it is a zip archive, and only gzip and xz are read"),
];

/// Whether input that starts so may be in UTF-16.
pub(super) fn is_wide(start: &[u8]) -> bool {
    matches!(start, [0 | 0xfe | 0xff, ..] | [_, 0, ..])
}

/// Names what a file is, if it starts like nothing that is read.
pub(super) fn refuse_unknown(start: &[u8]) -> io::Result<()> {
    let refused = REFUSED.iter().find(|(mark, _)| start.starts_with(mark));
    refused.map_or(Ok(()), |(_, cause)| Err(io::Error::other(*cause)))
}

/// UTF-16 becomes UTF-8 with no byte-order mark. Other text comes back as it is.
pub(super) fn decode(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    refuse_unknown(&bytes)?;
    let Some(unit) = byte_order(&bytes) else { return Ok(bytes) };
    let (pairs, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let Some(text) = text.ok().filter(|_| rest.is_empty()) else {
        return Err(io::Error::other("it starts like UTF-16 but is not; save it as UTF-8"));
    };
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    // A proof that carried this text would be about a file with another reading.
    if byte_order(text.as_bytes()).is_some() {
        return Err(io::Error::other("it is encoded as UTF-16 twice; save it as UTF-8"));
    }
    Ok(text.into())
}

/// How to read a unit, if the text is in UTF-16. Without a mark that shows by a zero in the first
/// character, which is ASCII in any problem.
fn byte_order(text: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match text {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}
