//! Opens the files named on the command line, and compares the problem with the carried input.

use crate::Failure;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::path::Path;

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    let unreadable = |error| Failure::Unusable(format!("cannot read {}: {error}", path.display()));
    Ok(Box::new(File::open(path).map_err(unreadable)?))
}

/// A proof, the bytes read of it, and when a terminal was last told. Its end erases the line.
pub(crate) struct Progress(pub Box<dyn Read>, pub usize, pub std::time::Instant);

impl Read for Progress {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Progress(source, total, shown) = self;
        let length = source.read(buffer).inspect(|length| *total += length)?;
        if (length == 0 || shown.elapsed().as_secs() > 0) && io::stderr().is_terminal() {
            *shown += shown.elapsed();
            let line = format!("checking: {} MiB read", *total >> 20);
            let _ = write!(io::stderr(), "\x1b[K{}\r", if length > 0 { &line } else { "" });
        }
        Ok(length)
    }
}

/// Reads no more of `problem` than could match `carried`, so it cannot fill the memory.
pub(crate) fn compare(problem: impl Read, carried: &[u8]) -> Result<(), Failure> {
    let plain = unpack(problem, 2 * carried.len() as u64 + 3)
        .map_err(|error| Failure::Unusable(format!("cannot read the problem: {error}")))?;
    let other = || Failure::Rejected("the proof is about another problem".into());
    is_saved_as(carried, &plain).then_some(()).ok_or_else(other)
}

/// No problem starts with the first byte of gzip or xz.
fn unpack(file: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (BufReader::new(file), Vec::new());
    let plain: Box<dyn Read> = match file.fill_buf()? {
        [0x1F, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(file)),
        [0xFD, ..] => Box::new(lzma_rust2::XzReader::new(file, true)),
        _ => Box::new(file),
    };
    plain.take(limit).read_to_end(&mut bytes).map(|_| bytes)
}

/// Whether `file` is `text`, as it is or in UTF-16 of either byte order, with or without a mark.
fn is_saved_as(text: &[u8], file: &[u8]) -> bool {
    let is_utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        let file = file.strip_prefix(&bytes(0xFEFF)).unwrap_or(file);
        text.encode_utf16().flat_map(bytes).eq(file.iter().copied())
    };
    let is_wide = |text| is_utf16(text, u16::to_le_bytes) || is_utf16(text, u16::to_be_bytes);
    file == text || str::from_utf8(text).is_ok_and(is_wide)
}
