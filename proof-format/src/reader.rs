//! Reads records back, one block at a time.

use crate::{BLOCK_LIMIT, MAGIC, Record, VERSION, chain_checksum};
use std::io::{self, Read};

/// The magic bytes and the version.
const HEADER_LENGTH: u64 = 12;

/// Why a stream is not a whole proof.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    #[error("{0}")]
    Io(io::Error),
    #[error("not a Beleg proof; `solve --proof` writes one")]
    NotAProof,
    /// The file states this version, which this crate does not know.
    #[error("format version {0}; this program reads 1 to {VERSION}")]
    Version(u32),
    #[error("the proof is cut short")]
    CutShort,
    /// What is wrong, and the offset of the block in the file.
    #[error("the block at byte {1} is damaged: {0}")]
    Damaged(String, u64),
}

/// Streams a proof out of `R`. It never reads past the block that it needs.
pub struct Reader<R: Read> {
    source: R,
    version: u32,
    block: Vec<u8>,
    position: usize,
    block_offset: u64,
    next_offset: u64,
    checksum: u32,
}

impl<R: Read> Reader<R> {
    /// Reads the header.
    pub fn new(mut source: R) -> Result<Self, ReadError> {
        let mut magic = Vec::new();
        read_up_to(&mut source, MAGIC.len(), &mut magic)?;
        if !MAGIC.starts_with(&magic) {
            return Err(ReadError::NotAProof);
        }
        let version = read_word(&mut source)?;
        if !(1..=VERSION).contains(&version) {
            return Err(ReadError::Version(version));
        }
        let (block, position, block_offset, checksum) = Default::default();
        let next_offset = HEADER_LENGTH;
        Ok(Reader { source, version, block, position, block_offset, next_offset, checksum })
    }

    /// The format version that the file states.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// The bytes that have been read.
    pub fn offset(&self) -> u64 {
        self.next_offset
    }

    /// The next record. [`Record::End`] is returned only if no byte follows it.
    #[inline]
    pub fn read(&mut self) -> Result<Record<'_>, ReadError> {
        if self.position == self.block.len() {
            self.read_block()?;
        }
        let config = bincode::config::standard().with_limit::<{ 16 * (BLOCK_LIMIT >> 1) }>();
        let rest = &self.block[self.position..];
        let (record, length) = bincode::serde::borrow_decode_from_slice(rest, config)
            .map_err(|error| ReadError::Damaged(error.to_string(), self.block_offset))?;
        self.position += length;
        if matches!(record, Record::End)
            && (length < rest.len() || read_up_to(&mut self.source, 1, &mut Vec::new())? > 0)
        {
            return Err(self.damaged("bytes follow the end record"));
        }
        Ok(record)
    }

    fn read_block(&mut self) -> Result<(), ReadError> {
        self.block_offset = self.next_offset;
        let length = read_word(&mut self.source)? as usize;
        let checksum = read_word(&mut self.source)?;
        if length > BLOCK_LIMIT {
            return Err(self.damaged("it claims more than 256 MiB"));
        }
        self.position = 0;
        if read_up_to(&mut self.source, length, &mut self.block)? < length {
            return Err(ReadError::CutShort);
        }
        self.next_offset += 8 + length as u64;
        self.checksum = chain_checksum(self.checksum, &self.block);
        if self.checksum != checksum {
            return Err(self.damaged("its checksum is wrong"));
        }
        Ok(())
    }

    fn damaged(&self, what: &str) -> ReadError {
        ReadError::Damaged(what.to_owned(), self.block_offset)
    }
}

/// The buffer grows with the bytes that arrive, not with the length that is claimed.
fn read_up_to(source: &mut impl Read, n: usize, buffer: &mut Vec<u8>) -> Result<usize, ReadError> {
    buffer.clear();
    source.take(n as u64).read_to_end(buffer).map_err(ReadError::Io)
}

fn read_word(source: &mut impl Read) -> Result<u32, ReadError> {
    let mut word = [0; 4];
    match source.read_exact(&mut word) {
        Ok(()) => Ok(u32::from_le_bytes(word)),
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(ReadError::CutShort),
        Err(error) => Err(ReadError::Io(error)),
    }
}
