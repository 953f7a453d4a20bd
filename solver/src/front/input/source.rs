//! The bytes of a problem, from a file or as they arrive on a pipe.
//!
//! Every byte that was read is kept, so a position is just an offset, and a response can quote the
//! text of an earlier command.

use super::place::Place;
use super::{BYTE_ORDER_MARK, decompress, encoding};
use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    SmtLib,
    Dimacs,
}

/// A problem in SMT-LIB 2.6 or DIMACS, in UTF-8 or UTF-16, plain or compressed with gzip or xz.
pub struct Input {
    name: String,
    bytes: Vec<u8>,
    /// What is still to be read.
    rest: Option<BufReader<Box<dyn Read + Send>>>,
    /// Whether reading on may have to wait for a reply to what was read before.
    may_wait: bool,
    is_session: bool,
    pub(super) last_place: Cell<Place>,
}

impl Input {
    /// A file. The first command that fails ends the run.
    pub fn file(path: &Path) -> io::Result<Input> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let mut input = Input::stream(path.display().to_string(), file);
        (input.may_wait, input.is_session) = (!metadata.is_file(), false);
        input.bytes.try_reserve_exact(metadata.len().try_into().unwrap_or(0))?;
        Ok(input)
    }

    /// Bytes that stand for a file. Error messages call it `name`.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Input {
        let (name, bytes) = (name.into(), bytes.into());
        let last_place = Cell::default();
        Input { name, bytes, rest: None, may_wait: false, is_session: false, last_place }
    }

    /// A session, such as standard input: each command gets its reply before the next is read, and
    /// the run goes on after one that fails.
    pub fn stream(name: impl Into<String>, stream: impl Read + Send + 'static) -> Input {
        let rest = Some(BufReader::with_capacity(1 << 16, Box::new(stream) as _));
        Input { rest, may_wait: true, is_session: true, ..Input::bytes(name, []) }
    }

    /// A session whose text the solver writes itself, with [`Self::append`].
    pub(crate) fn transcript() -> Input {
        Input { is_session: true, ..Input::bytes("<transcript>", []) }
    }

    pub(crate) fn append(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// All that was read so far.
    pub(crate) fn text(&self) -> &[u8] {
        &self.bytes
    }

    /// The offset of the first byte that is not part of a byte-order mark.
    pub(crate) fn start(&self) -> usize {
        if self.bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.rest.is_none()
    }

    pub(crate) fn is_session(&self) -> bool {
        self.is_session
    }

    /// Reads enough to tell the language, and everything unless it is a plain script on a pipe.
    pub(crate) fn begin(&mut self) -> io::Result<Language> {
        if self.may_wait {
            while self.bytes.len() < 2 && self.read_more()? {}
            encoding::refuse_unknown(&self.bytes)?;
        }
        let is_packed = self.bytes.first().copied().is_some_and(decompress::is_first_byte);
        if !self.may_wait || is_packed || encoding::is_wide(&self.bytes) {
            self.read_all()?;
            self.bytes =
                encoding::decode(decompress::decompress(std::mem::take(&mut self.bytes))?)?;
        }
        while BYTE_ORDER_MARK[..2].starts_with(&self.bytes) && self.read_more()? {}
        let mut offset = self.start();
        loop {
            match self.bytes.get(offset).copied() {
                Some(byte) if byte.is_ascii_whitespace() => offset += 1,
                None if self.read_more()? => {}
                None | Some(b'(' | b';') => return Ok(Language::SmtLib),
                Some(_) => {
                    self.read_all()?;
                    return encoding::refuse_unknown(&self.bytes).map(|()| Language::Dimacs);
                }
            }
        }
    }

    /// Waits for at least one more byte, and tells whether one came.
    pub(crate) fn read_more(&mut self) -> io::Result<bool> {
        while let Some(rest) = &mut self.rest {
            match rest.fill_buf() {
                Ok([]) => self.rest = None,
                Ok(chunk) => {
                    let length = chunk.len();
                    self.bytes.extend_from_slice(chunk);
                    rest.consume(length);
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }

    fn read_all(&mut self) -> io::Result<()> {
        self.rest.take().map_or(Ok(()), |mut rest| rest.read_to_end(&mut self.bytes).map(drop))
    }

    /// Reads what follows the last command. A client may keep its pipe open until the solver has
    /// ended, so this gives up on a stream that falls silent.
    pub(crate) fn read_remainder(&mut self) {
        const PATIENCE: Duration = Duration::from_millis(50);
        let Some(mut rest) = self.rest.take() else { return };
        let (sender, chunks) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(chunk @ [_, ..]) = rest.fill_buf()
                && sender.send(chunk.to_vec()).is_ok()
            {
                let length = chunk.len();
                rest.consume(length);
            }
        });
        while let Ok(chunk) = chunks.recv_timeout(PATIENCE) {
            self.bytes.extend(chunk);
        }
    }
}
