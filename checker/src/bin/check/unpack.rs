//! Reads a problem that may be packed with gzip or xz.

use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use std::io::{self, BufRead, BufReader, Read};

/// The first `limit` bytes of the problem. None starts with the first byte of gzip or xz.
pub(crate) fn unpack(file: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut file = BufReader::new(file);
    let mut plain = Vec::new();
    match file.fill_buf()? {
        [0x1F, ..] => unpack_gzip(file, limit, &mut plain)?,
        [0xFD, ..] => _ = XzReader::new(file, true).take(limit).read_to_end(&mut plain)?,
        _ => _ = file.take(limit).read_to_end(&mut plain)?,
    }
    Ok(plain)
}

/// Members in a row. Zeros may follow the last, as in a file that was padded to whole blocks.
fn unpack_gzip(mut file: impl BufRead, limit: u64, plain: &mut Vec<u8>) -> io::Result<()> {
    while file.fill_buf()?.first().is_some_and(|&byte| byte != 0) {
        let room = limit - plain.len() as u64;
        if GzDecoder::new(&mut file).take(room).read_to_end(plain)? as u64 == room {
            return Ok(());
        }
    }
    for byte in file.bytes() {
        if byte? != 0 {
            return Err(io::Error::other("data follows the zeros at the end of the gzip file"));
        }
    }
    Ok(())
}
