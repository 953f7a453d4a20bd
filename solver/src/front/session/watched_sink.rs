//! Stops the search once its proof cannot be written, since no answer could be given any more.

use crate::base::limit::Interrupt;
use crate::proof::Sink;
use std::io::{self, ErrorKind, Write};

pub(super) struct WatchedSink {
    pub(super) sink: Sink,
    pub(super) fault: Interrupt,
}

impl Write for WatchedSink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.sink.write(bytes);
        if outcome.as_ref().is_err_and(|error| error.kind() != ErrorKind::Interrupted) {
            self.fault.raise();
        }
        outcome
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
