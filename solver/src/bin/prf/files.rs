//! An input that can be read several times, and an output that appears whole or not at all.

use crate::Result;
use beleg_proof_format::{Reader, Record};
use beleg_solver::Declarations;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Seek, Write};
use std::path::Path;

/// What comes through a pipe is held in memory.
pub(crate) enum Source {
    File(File),
    Memory(Vec<u8>),
}

impl Source {
    pub(crate) fn open(path: &Path) -> io::Result<Source> {
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            io::stdin().read_to_end(&mut bytes)?;
        } else if path.is_file() {
            return File::open(path).map(Source::File);
        } else {
            File::open(path)?.read_to_end(&mut bytes)?;
        }
        Ok(Source::Memory(bytes))
    }

    /// From the start.
    pub(crate) fn bytes(&mut self) -> io::Result<Box<dyn BufRead + '_>> {
        Ok(match self {
            Source::File(file) => Box::new(file.rewind().map(|()| BufReader::new(file))?),
            Source::Memory(bytes) => Box::new(&bytes[..]),
        })
    }

    /// The format version, which a rewritten proof must keep: it decides how the problem is read.
    pub(crate) fn version(&mut self) -> Result<u32> {
        Ok(Reader::new(self.bytes()?)?.version())
    }

    /// Visits each record before the end record.
    pub(crate) fn records(&mut self, mut visit: impl FnMut(Record) -> Result) -> Result {
        let mut reader = Reader::new(self.bytes()?)?;
        loop {
            match reader.read()? {
                Record::End => return Ok(()),
                record => visit(record)?,
            }
        }
    }

    /// The number of the first gate, if the problem is in DIMACS. All its text then comes first.
    pub(crate) fn first_gate(&mut self) -> Result<Option<u32>> {
        let (mut reader, mut input) = (Reader::new(self.bytes()?)?, Vec::new());
        while let Ok(Record::Input(bytes)) = reader.read() {
            input.extend_from_slice(bytes);
        }
        Ok(beleg_solver::first_gate(&input))
    }

    /// Damage ends the carried input early. It is reported when the next pass gets there.
    pub(crate) fn declarations(&mut self) -> Declarations {
        let mut input = Vec::new();
        let carry = |record: Record| {
            if let Record::Input(bytes) = record {
                input.extend_from_slice(bytes);
            }
            Ok(())
        };
        self.records(carry).ok();
        Declarations::read(&input)
    }
}

/// A regular file is written under another name first, so it may be the input too.
pub(crate) fn write(
    path: &Path,
    is_binary: bool,
    fill: impl FnOnce(&mut dyn Write) -> Result,
) -> Result {
    let buffered = |sink: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, sink);
        fill(&mut out).and_then(|()| Ok(out.flush()?))
    };
    let create = |name: &Path| {
        File::create(name).map_err(|error| format!("cannot write {}: {error}", path.display()))
    };
    if path == Path::new("-") {
        if is_binary && io::stdout().is_terminal() {
            return Err("the output is binary; name a file for it with -o".into());
        }
        return buffered(&mut io::stdout().lock());
    } else if path.exists() && !path.is_file() {
        return buffered(&mut create(path)?);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let draft = path.with_file_name(format!(".prf-{}.part", std::process::id()));
    let outcome = buffered(&mut create(&draft)?).and_then(|()| Ok(fs::rename(&draft, path)?));
    outcome.inspect_err(|_| drop(fs::remove_file(draft)))
}
