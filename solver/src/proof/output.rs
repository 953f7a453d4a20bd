//! The stream under the logger.
//!
//! Full batches go to a second thread, which encodes and writes them. It is started by the first full
//! batch and ended by the next flush, so a small check never pays for it. The first failure is kept and
//! ends the writing, so that no inner loop has an error to handle.

use super::batch::{Batch, Head, Inference};
use beleg_proof_format::{MAGIC, Record, Writer};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::JoinHandle;

pub(crate) type Sink = Box<dyn Write + Send>;

/// A batch is handed on when it has about this many bytes, or this many if it is held back to be trimmed.
const FULL: usize = 1 << 18;
const MOST_HELD: usize = 16 << 20;

/// The search waits for the encoder once it is this many batches ahead.
const QUEUE_LENGTH: usize = 16;

#[derive(Default)]
enum Encoder {
    #[default]
    Closed,
    /// The batch grows, and is never written.
    Kept,
    Here(Writer<Sink>),
    /// Batches come back empty, to be used again.
    Away {
        full: SyncSender<Batch>,
        empty: Receiver<Batch>,
        thread: JoinHandle<io::Result<Writer<Sink>>>,
    },
    Failed(io::Error),
}

#[derive(Default)]
pub(super) struct Output {
    pub(super) batch: Batch,
    encoder: Encoder,
    /// Whether the batch is held back. It then has every record so far, or all but some of the input.
    pub(super) is_holding: bool,
}

impl Output {
    pub(super) fn new(sink: Sink) -> io::Result<Self> {
        Ok(Output { encoder: Encoder::Here(Writer::new(sink)?), ..Output::default() })
    }

    pub(super) fn kept() -> Self {
        Output { encoder: Encoder::Kept, ..Output::default() }
    }

    pub(super) fn is_open(&self) -> bool {
        !matches!(self.encoder, Encoder::Closed)
    }

    /// Any record but a step. If it has a packed list, that is empty and `list` takes its place.
    #[inline]
    pub(super) fn write(&mut self, record: Record<'static>, list: &[u32]) {
        self.batch.push(record, list);
        self.hand_on_if_full();
    }

    #[inline]
    pub(super) fn write_step(&mut self, id: u32, inference: Inference, lists: [&[u32]; 3]) {
        self.batch.push_item(Head::Step(id, inference), lists);
        self.hand_on_if_full();
    }

    #[inline]
    fn hand_on_if_full(&mut self) {
        if self.batch.size() >= if self.is_holding { MOST_HELD } else { FULL } {
            self.hand_on();
        }
    }

    #[cold]
    fn hand_on(&mut self) {
        self.is_holding = false;
        self.encoder = match std::mem::take(&mut self.encoder) {
            Encoder::Here(writer) => start_thread(writer).unwrap_or_else(Encoder::Failed),
            other => other,
        };
        match &self.encoder {
            // If the thread has failed, the next flush finds out why.
            Encoder::Away { full, empty, .. } => drop(
                full.send(std::mem::replace(&mut self.batch, empty.try_recv().unwrap_or_default())),
            ),
            Encoder::Kept => {}
            _ => self.batch = Batch::default(),
        }
    }

    /// Waits until the second thread has written all that it was given.
    fn recall(&mut self) {
        self.encoder = match std::mem::take(&mut self.encoder) {
            Encoder::Away { full, thread, .. } => {
                drop(full);
                let outcome = thread
                    .join()
                    .unwrap_or_else(|_| Err(io::Error::other("the proof's writer stopped")));
                outcome.map_or_else(Encoder::Failed, Encoder::Here)
            }
            other => other,
        };
    }

    /// Drops all records but those of `input`, which came first. `file` is the one under the sink.
    pub(super) fn restart(&mut self, mut file: File, input: &[u8]) {
        if matches!(self.encoder, Encoder::Here(_)) {
            return self.batch.keep_only_input();
        }
        self.recall();
        // Some file systems force a file to disk if it was cut down to nothing.
        let restarted = file.set_len(MAGIC.len() as u64).and_then(|()| file.rewind());
        match restarted.and_then(|()| Output::new(Box::new(file))) {
            Ok(output) => *self = output,
            Err(error) => self.encoder = Encoder::Failed(error),
        }
        self.batch.push_input(input);
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.is_holding = false;
        self.recall();
        if let Encoder::Here(writer) = &mut self.encoder
            && let Err(error) = self.batch.encode(writer).and_then(|()| writer.flush())
        {
            self.encoder = Encoder::Failed(error);
        }
        match &self.encoder {
            Encoder::Failed(error) => Err(io::Error::new(error.kind(), error.to_string())),
            _ => Ok(()),
        }
    }

    pub(super) fn ending(&self) -> io::Result<Vec<u8>> {
        match &self.encoder {
            Encoder::Here(writer) => writer.ending(),
            _ => Ok(Vec::new()),
        }
    }

    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.flush()?;
        match std::mem::take(&mut self.encoder) {
            Encoder::Here(writer) => writer.finish().map(drop),
            _ => Ok(()),
        }
    }
}

fn start_thread(mut writer: Writer<Sink>) -> io::Result<Encoder> {
    let (full, arriving) = mpsc::sync_channel::<Batch>(QUEUE_LENGTH);
    let (returning, empty) = mpsc::channel();
    let thread = std::thread::Builder::new().name("proof".to_owned()).spawn(move || {
        for mut batch in arriving {
            let is_outsize = batch.size() >= MOST_HELD;
            batch.encode(&mut writer)?;
            returning.send(if is_outsize { Batch::default() } else { batch }).ok();
        }
        Ok(writer)
    })?;
    Ok(Encoder::Away { full, empty, thread })
}
