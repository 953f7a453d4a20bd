//! Opens the files named on the command line, and compares the problem with the carried input.

use crate::Failure;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, error))?))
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

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}

fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::Unusable(format!("cannot read {}: {error}", path.display()))
}

/// Decompresses `problem` into a buffer that `carried` bounds, so it cannot fill the memory.
pub(crate) fn compare(mut problem: &[u8], carried: &[u8]) -> Result<(), Failure> {
    if problem == carried {
        return Ok(());
    }
    let mut plain = vec![0; 2 * carried.len() + 2];
    let mut room = &mut plain[..];
    let outcome = if problem.starts_with(b"\x1F\x8B") {
        io::copy(&mut flate2::bufread::MultiGzDecoder::new(problem), &mut room).map(drop)
    } else if problem.starts_with(b"\xFD7zXZ\0") {
        lzma_rs::xz_decompress(&mut problem, &mut room).map_err(|error| match error {
            lzma_rs::error::Error::IoError(error) => error,
            _ => io::Error::other(error),
        })
    } else {
        io::copy(&mut problem, &mut room).map(drop)
    };
    let unused = room.len();
    match outcome {
        Ok(()) if is_saved_as(carried, &plain[..plain.len() - unused]) => Ok(()),
        Err(error) if error.kind() != io::ErrorKind::WriteZero => {
            Err(Failure::Unusable(format!("cannot decompress the problem: {error}")))
        }
        _ => Err(Failure::Rejected("the proof is about another problem".into())),
    }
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
