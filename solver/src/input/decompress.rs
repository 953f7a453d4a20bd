//! gzip and xz, known by their first bytes.

use std::io::{self, Write};

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ\0";

/// The most bytes that compressed input may unfold to.
const SIZE_LIMIT: usize = 1 << 29;

/// Whether input that starts with `byte` may be compressed. No problem starts with such a byte.
pub(super) fn is_first_byte(byte: u8) -> bool {
    byte == GZIP[0] || byte == XZ[0]
}

/// Bytes that are not compressed come back as they are.
pub(super) fn decompress(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let mut plain = Bounded(Vec::new());
    let (format, outcome) = if bytes.starts_with(GZIP) {
        ("gzip", io::copy(&mut flate2::bufread::MultiGzDecoder::new(&*bytes), &mut plain).map(drop))
    } else if bytes.starts_with(XZ) {
        ("xz", lzma_rs::xz_decompress(&mut &*bytes, &mut plain).map_err(io::Error::other))
    } else {
        return Ok(bytes);
    };
    match outcome {
        Ok(()) => Ok(plain.0),
        Err(error) => Err(io::Error::other(format!("cannot unpack the {format} data: {error}"))),
    }
}

struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > SIZE_LIMIT {
            return Err(io::Error::other(format!("it holds more than {} MiB", SIZE_LIMIT >> 20)));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
