//! Text that was not saved as UTF-8, and files that are no text at all, known by their first bytes.

use beleg_proof_format::MAGIC;
use std::io;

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

/// UTF-16 becomes UTF-8 with no byte-order mark. Without a mark it shows by a zero in the first
/// character, which is ASCII in any problem. Other text comes back as it is.
pub(super) fn decode(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    refuse_unknown(&bytes)?;
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => return Ok(bytes),
    };
    let (pairs, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    match text {
        Ok(text) if rest.is_empty() => Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).into()),
        _ => Err(io::Error::other("it starts like UTF-16 but is not; save it as UTF-8")),
    }
}
