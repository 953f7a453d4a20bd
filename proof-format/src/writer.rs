//! Writes records in checksummed blocks.

use crate::{BLOCK_LIMIT, MAGIC, Record, VERSION, chain_checksum};
use std::io::{self, Write};

/// A block is written out once it holds this many bytes.
const BLOCK_TARGET: usize = 1 << 16;
/// The bytes of length and checksum in front of a block's records.
const FRAME: usize = 8;

/// Streams a proof into `W`, with one write for each block.
pub struct Writer<W: Write> {
    sink: W,
    block: Vec<u8>,
    checksum: u32,
}

impl<W: Write> Writer<W> {
    /// Writes the header.
    pub fn new(sink: W) -> io::Result<Self> {
        Self::with_version(sink, VERSION)
    }

    /// Writes the header of the given version. A tool that rewrites a proof keeps its version, since
    /// that decides how the problem is read.
    pub fn with_version(mut sink: W, version: u32) -> io::Result<Self> {
        sink.write_all(&[&MAGIC[..], &version.to_le_bytes()].concat())?;
        Ok(Writer { sink, block: vec![0; FRAME], checksum: 0 })
    }

    /// Appends a record. It reaches the sink when its block is full, or on [`Self::flush`].
    #[inline]
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        bincode::serde::encode_into_std_write(record, &mut self.block, bincode::config::standard())
            .map_err(io::Error::other)?;
        if self.block.len() >= BLOCK_TARGET { self.close_block() } else { Ok(()) }
    }

    /// Hands every record so far to the sink, and flushes it.
    pub fn flush(&mut self) -> io::Result<()> {
        self.close_block()?;
        self.sink.flush()
    }

    /// Writes the end record, without which no reader accepts the file.
    pub fn finish(mut self) -> io::Result<W> {
        self.write(&Record::End)?;
        self.flush()?;
        Ok(self.sink)
    }

    /// The bytes that [`Self::finish`] would add to a proof that has been flushed.
    pub fn ending(&self) -> io::Result<Vec<u8>> {
        Writer { sink: Vec::new(), block: vec![0; FRAME], checksum: self.checksum }.finish()
    }

    fn close_block(&mut self) -> io::Result<()> {
        let (frame, payload) = self.block.split_at_mut(FRAME);
        if payload.is_empty() {
            return Ok(());
        }
        let length = u32::try_from(payload.len()).ok().filter(|_| payload.len() <= BLOCK_LIMIT);
        let length =
            length.ok_or_else(|| io::Error::other("a proof record is larger than 256 MiB"))?;
        self.checksum = chain_checksum(self.checksum, payload);
        frame[..4].copy_from_slice(&length.to_le_bytes());
        frame[4..].copy_from_slice(&self.checksum.to_le_bytes());
        let written = self.sink.write_all(&self.block);
        self.block.truncate(FRAME);
        written
    }
}
