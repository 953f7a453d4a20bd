//! Tells a terminal, once a second, how much of a proof has been read.

use std::io::{self, IsTerminal, Read, Write};
use std::time::Instant;

pub(crate) struct Progress<R> {
    pub source: R,
    /// In bytes.
    pub total: usize,
    pub last_shown: Instant,
}

impl<R: Read> Read for Progress<R> {
    /// The end of the proof erases the line.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.total += length;
        let is_due = length == 0 || self.last_shown.elapsed().as_secs() > 0;
        if is_due && io::stderr().is_terminal() {
            self.last_shown = Instant::now();
            let line = format!("checking: {} MiB read", self.total >> 20);
            let _ = write!(io::stderr(), "\x1b[K{}\r", if length > 0 { &line } else { "" });
        }
        Ok(length)
    }
}
