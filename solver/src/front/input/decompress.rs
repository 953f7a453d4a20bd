//! gzip and xz, known by their first bytes. Both are streamed, so what a header claims costs nothing.

use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use std::io::{self, Read};

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ\0";

/// The most bytes that compressed input may unfold to.
const SIZE_LIMIT: usize = 1 << 29;
/// The most that xz may hold besides, in KiB: a dictionary of 256 MiB, and its tables. `xz -9` takes 64 MiB.
const XZ_MEMORY_LIMIT: u32 = 257 << 10;

/// Whether input that starts with `byte` may be compressed. No problem starts with such a byte.
pub(super) fn is_first_byte(byte: u8) -> bool {
    byte == GZIP[0] || byte == XZ[0]
}

/// Bytes that are not compressed come back as they are.
pub(super) fn decompress(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let (format, outcome) = if bytes.starts_with(GZIP) {
        ("gzip", read_bounded(Members(GzDecoder::new(&bytes)), SIZE_LIMIT))
    } else if bytes.starts_with(XZ) {
        ("xz", read_bounded(XzReader::new_mem_limit(&*bytes, true, XZ_MEMORY_LIMIT), SIZE_LIMIT))
    } else {
        return Ok(bytes);
    };
    outcome.map_err(|error| {
        let cause = match error.kind() {
            io::ErrorKind::UnexpectedEof => "it is cut short".to_owned(),
            io::ErrorKind::OutOfMemory => "it needs too much memory".to_owned(),
            _ => error.to_string(),
        };
        io::Error::other(format!("cannot unpack the {format} data: {cause}"))
    })
}

/// The members of a gzip file in a row. Zeros may follow the last, as from a tape or `dd conv=sync`.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, rest) = (self.0.read(buffer)?, *self.0.get_ref());
            if length > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(length);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}

/// The buffer doubles as usual, but never past `limit`.
fn read_bounded(mut source: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut plain = Vec::new();
    while plain.len() < limit {
        let room = plain.len().max(1 << 16).min(limit - plain.len());
        plain.try_reserve_exact(room)?;
        if source.by_ref().take(room as u64).read_to_end(&mut plain)? < room {
            return Ok(plain);
        }
    }
    match source.read(&mut [0])? {
        0 => Ok(plain),
        _ => Err(io::Error::other(format!("it holds more than {} MiB", limit >> 20))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_ends_at_the_limit() {
        let limit = 3 << 20;
        let error = read_bounded(io::repeat(b' '), limit).unwrap_err();
        assert_eq!(error.to_string(), "it holds more than 3 MiB");
        let plain = read_bounded(io::repeat(b' ').take(limit as u64), limit).unwrap();
        assert_eq!((plain.len(), plain.capacity()), (limit, limit));
    }
}
