//! Keeps a proof file whole while a session waits for its client, since some clients end a session
//! by killing the solver.
//!
//! Invariant: the file's cursor is at the end of the blocks that stay. A provisional end lies past
//! it, and is taken away when a check starts, so a kill during a check leaves a proof that is cut short.

use crate::proof::Proof;
use std::fs::File;
use std::io::{self, Seek, Write};

/// A second handle on the file under the proof's sink.
pub(super) struct ProvisionalEnd(pub(super) File);

impl ProvisionalEnd {
    /// The proof has been flushed.
    pub(super) fn write(&mut self, proof: &Proof) -> io::Result<()> {
        let ending = proof.ending()?;
        self.0.write_all(&ending)?;
        self.0.seek_relative(-(ending.len() as i64))
    }

    pub(super) fn remove(&mut self) -> io::Result<()> {
        let length = self.0.stream_position()?;
        self.0.set_len(length)
    }
}
