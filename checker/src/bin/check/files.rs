//! Opens the files named on the command line, and compares the problem with the carried input.

use crate::Failure;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, error))?))
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}

fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::Unusable(format!("cannot read {}: {error}", path.display()))
}

/// Decompresses `problem` into a buffer no longer than `carried`, so it cannot fill the memory.
pub(crate) fn compare(mut problem: &[u8], carried: &[u8]) -> Result<(), Failure> {
    if problem == carried {
        return Ok(());
    }
    let mut plain = vec![0; carried.len()];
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
    match outcome {
        Ok(()) if room.is_empty() && plain == carried => Ok(()),
        Err(error) if error.kind() != io::ErrorKind::WriteZero => {
            Err(Failure::Unusable(format!("cannot decompress the problem: {error}")))
        }
        _ => Err(Failure::Rejected("the proof is about another problem".into())),
    }
}
