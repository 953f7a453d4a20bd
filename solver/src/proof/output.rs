//! The stream under the logger. The first failure is kept and ends the writing, so that no inner
//! loop has an error to handle.

use beleg_proof_format::{Record, Writer};
use std::io::{self, Write};

pub(crate) type Sink = Box<dyn Write + Send>;

#[derive(Default)]
pub(super) struct Output {
    writer: Option<Writer<Sink>>,
    failure: Option<io::Error>,
}

impl Output {
    pub(super) fn new(sink: Sink) -> io::Result<Self> {
        Ok(Output { writer: Some(Writer::new(sink)?), failure: None })
    }

    #[inline]
    pub(super) fn write(&mut self, record: &Record) {
        if let Some(Err(error)) = self.writer.as_mut().map(|writer| writer.write(record)) {
            (self.writer, self.failure) = (None, Some(error));
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        match (&self.failure, &mut self.writer) {
            (Some(error), _) => Err(io::Error::new(error.kind(), error.to_string())),
            (None, writer) => writer.as_mut().map_or(Ok(()), Writer::flush),
        }
    }

    pub(super) fn finish(&mut self) -> io::Result<()> {
        match self.writer.take() {
            Some(writer) => writer.finish().map(drop),
            None => self.flush(),
        }
    }
}
