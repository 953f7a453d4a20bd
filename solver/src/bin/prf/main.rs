//! `prf`: tools for proof files. Nothing here is trusted, and none of it checks a proof.
#![forbid(unsafe_code)]

mod notation;
mod print;

use beleg_checker::Declarations;
use beleg_proof_format::{Reader, Record};
use clap::{Parser, Subcommand};
use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Cursor, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Tools for the proofs that `solve --proof` writes.
#[derive(Parser)]
#[command(name = "prf", version)]
struct Options {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a proof as text, with terms in SMT-LIB syntax
    Print {
        /// The proof, or - for standard input
        proof: PathBuf,
    },
}

fn main() -> ExitCode {
    let Command::Print { proof } = Options::parse().command;
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match print_path(&proof) {
        Err(error) if !error.downcast_ref().is_some_and(is_closed_pipe) => {
            let _ = writeln!(io::stderr(), "prf: {}: {error}", proof.display());
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// The proof is read twice, so one that comes through a pipe is held in memory.
fn print_path(path: &Path) -> Result {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)?;
    } else if path.is_file() {
        return print_source(File::open(path)?);
    } else {
        File::open(path)?.read_to_end(&mut bytes)?;
    }
    print_source(Cursor::new(bytes))
}

fn print_source(mut source: impl Read + Seek) -> Result {
    let declarations = Declarations::read(&carried_input(&mut source)?);
    source.rewind()?;
    let mut output = BufWriter::new(io::stdout().lock());
    print::print(Reader::new(source)?, &declarations, &mut output)?;
    Ok(output.flush()?)
}

/// Damage ends the input early. It is reported when the printing gets there.
fn carried_input(source: impl Read) -> Result<Vec<u8>> {
    let (mut reader, mut input) = (Reader::new(source)?, Vec::new());
    loop {
        match reader.read() {
            Ok(Record::Input(bytes)) => input.extend_from_slice(bytes),
            Ok(Record::End) | Err(_) => return Ok(input),
            Ok(_) => {}
        }
    }
}
