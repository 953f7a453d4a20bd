//! The records of a Beleg proof file and their encoding. No logic lives here.
//!
//! A file is a header, then checksummed blocks of [`Record`]s, the last of which is
//! [`Record::End`]. Both [`Writer`] and [`Reader`] stream, so a proof can go through a pipe.
//! `docs/proof-format.md` specifies the bytes and the meaning of each record.
#![forbid(unsafe_code)]
#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]

mod bitvector;
mod packed;
mod reader;
mod record;
mod writer;

pub use bitvector::{BitVector, Gate, WIDTH_LIMIT};
pub use packed::Packed;
pub use reader::{ReadError, Reader};
pub use record::*;
pub use writer::Writer;

/// The first bytes of every proof file.
pub const MAGIC: [u8; 8] = *b"\x89BELEG\r\n";

/// The format version that this crate writes, and the newest that it reads.
pub const VERSION: u32 = 2;

/// The most bytes that a block, and so a record, may hold.
pub const BLOCK_LIMIT: usize = 1 << 28;

/// Continues the checksum of the blocks so far, so that their order is covered too.
fn chain_checksum(previous: u32, payload: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(previous);
    hasher.update(payload);
    hasher.finalize()
}
