//! `prf`: tools for proof files. Nothing here is trusted, and none of it checks a proof.
#![forbid(unsafe_code)]

mod assemble;
mod completions;
mod derivation;
mod files;
mod graph;
mod names;
mod notation;
mod opaque;
mod print;
mod stats;
mod trim;

use beleg_solver::Lrat;
use clap::{Args, Parser, Subcommand};
use files::Source;
use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const EXAMPLES: &str = "\
Examples:
  prf trim out.prf -o small.prf && check small.prf
  prf print out.prf | prf assemble - -o again.prf
  prf graph out.prf | dot -Tsvg > refutation.svg
  prf export --lrat out.prf -o out.lrat
  source <(prf completions bash)";

/// Tools for the proofs that `solve --proof` writes.
#[derive(Parser)]
#[command(name = "prf", version, after_help = EXAMPLES)]
struct Options {
    #[command(subcommand)]
    command: Command,
}

#[derive(Args)]
struct Files {
    /// The file to read, or - for standard input
    #[arg(value_name = "FILE", default_value = "-")]
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

#[derive(Subcommand)]
enum Command {
    /// Show a proof as text, with terms in SMT-LIB syntax
    Print(Files),
    /// Make a proof from the text that `print` writes
    Assemble(Files),
    /// Keep only the steps and terms that the answers need
    Trim(Files),
    /// Show what a proof is made of
    Stats(Files),
    /// Draw a refutation in DOT, coloured by theory
    Graph {
        #[command(flatten)]
        files: Files,
        /// Which answer to draw, from 1; without it, the first that is unsat
        #[arg(long, value_name = "N")]
        answer: Option<usize>,
        /// Draw this many steps, those nearest the answer, and fold the rest
        #[arg(long, value_name = "N", default_value_t = 100)]
        steps: usize,
    },
    /// Write the refutation of a DIMACS problem for another checker
    Export {
        #[command(flatten)]
        files: Files,
        /// In LRAT
        #[arg(long, required = true)]
        lrat: bool,
        /// In the binary form
        #[arg(long)]
        binary: bool,
    },
    /// Print a shell's completions for solve, check and prf
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match run(Options::parse().command) {
        Err(error) if !error.downcast_ref().is_some_and(is_closed_pipe) => {
            let _ = writeln!(io::stderr(), "prf: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn run(command: Command) -> Result {
    match command {
        Command::Print(files) => files.convert(false, print::print),
        Command::Assemble(files) => files.convert(true, assemble::assemble),
        Command::Trim(files) => files.convert(true, trim::trim),
        Command::Stats(files) => files.convert(false, stats::stats),
        Command::Graph { files, answer, steps } => {
            files.convert(false, |source, out| graph::graph(source, answer, steps, out))
        }
        Command::Export { files, binary, .. } => {
            let form = if binary { Lrat::Binary } else { Lrat::Text };
            files.convert(binary, |source, out| Ok(form.export(source.bytes()?, out)?))
        }
        Command::Completions { shell } => Ok(io::stdout().write_all(&completions::script(shell))?),
    }
}

impl Files {
    /// An error that is not the system's is about the input, and names it.
    fn convert(
        &self,
        is_binary: bool,
        tool: impl FnOnce(&mut Source, &mut dyn Write) -> Result,
    ) -> Result {
        let named = |error| format!("{}: {error}", self.input.display());
        let mut source = Source::open(&self.input).map_err(|error| named(error.to_string()))?;
        files::write(&self.output, is_binary, |out| {
            tool(&mut source, out).map_err(|error| match error.downcast_ref::<io::Error>() {
                Some(cause) if cause.raw_os_error().is_some() => error,
                _ => named(error.to_string()).into(),
            })
        })
    }
}
