//! The checker on a second thread, fed with the proof as it is written.
//!
//! The queue between them is bounded, so a solver that outruns the checker waits and memory stays flat.

use crate::proof::Sink;
use beleg_checker::{Answer, Checker};
use std::io::{self, Cursor, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};

/// In blocks of the proof, which hold about 64 KiB.
const QUEUE_LENGTH: usize = 256;

/// An answer, with the checker's complaint about the problem if it has one; or why it stopped.
type Report = Result<(Answer, Option<String>), String>;

pub(super) struct Certifier {
    reports: Receiver<Report>,
}

impl Certifier {
    /// The proof is to be written to the [`Feed`], which passes it on to `copy` too.
    pub(super) fn start(copy: Option<Sink>) -> io::Result<(Certifier, Feed)> {
        let (queue, blocks) = mpsc::sync_channel(QUEUE_LENGTH);
        let (sender, reports) = mpsc::channel();
        std::thread::Builder::new().name("checker".to_owned()).spawn(move || {
            if let Err(error) = check(Drain { blocks, block: Cursor::default() }, &sender) {
                sender.send(Err(error.to_string())).ok();
            }
        })?;
        Ok((Certifier { reports }, Feed { queue, copy }))
    }

    /// Waits for the verdict on the next answer, whose proof has been flushed.
    pub(super) fn next_answer(&self) -> Report {
        self.reports.recv().unwrap_or_else(|_| Err("it stopped without a verdict".to_owned()))
    }
}

fn check(proof: Drain, reports: &Sender<Report>) -> Result<(), beleg_checker::Error> {
    let mut checker = Checker::new(proof)?;
    while let Some(verdict) = checker.next_answer()?
        && reports.send(Ok((verdict.answer, checker.failure().map(str::to_owned)))).is_ok()
    {}
    Ok(())
}

pub(super) struct Feed {
    queue: SyncSender<Vec<u8>>,
    copy: Option<Sink>,
}

impl Write for Feed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.copy.as_mut().map_or(Ok(()), |copy| copy.write_all(bytes))?;
        // A checker that has stopped gives its reason when the next answer is due.
        self.queue.send(bytes.to_vec()).ok();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.copy.as_mut().map_or(Ok(()), Write::flush)
    }
}

struct Drain {
    blocks: Receiver<Vec<u8>>,
    block: Cursor<Vec<u8>>,
}

impl Read for Drain {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.block.position() == self.block.get_ref().len() as u64 && !buffer.is_empty() {
            let Ok(block) = self.blocks.recv() else { break };
            self.block = Cursor::new(block);
        }
        self.block.read(buffer)
    }
}
