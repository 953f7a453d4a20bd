//! `bench`: times `solve` and `check` beside other solvers, one process at a time.

mod measure;
mod peers;
mod plot;
mod problems;
mod process;
mod scaling;
mod table;

use clap::{Args, Parser, Subcommand};
use measure::{Extra, Programs, Row};
use peers::Peer;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const EXAMPLES: &str = "\
Examples:
  cargo run -p beleg-benches                                  the generated families
  cargo run -p beleg-benches -- FOLDER --sets uf,lra --skip certify
  cargo run -p beleg-benches -- FOLDER --peer z3 --peer 'mine=/opt/mine --quiet'
  cargo run -p beleg-benches -- scaling

The exit status is 1 if a run is a fault, or if a family does not scale.";

/// Times `solve` and `check` beside other solvers, and writes a table and plots.
#[derive(Parser)]
#[command(name = "bench", after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    mode: Option<Mode>,
    #[command(flatten)]
    comparison: Comparison,
    /// A folder with `solve` and `check`; without it, a release build is made
    #[arg(long, global = true, value_name = "FOLDER")]
    bin: Option<PathBuf>,
    /// Where the table and the plots go
    #[arg(long, global = true, value_name = "FOLDER", default_value = "target/bench")]
    out: PathBuf,
    /// The time for one run of a solver; `check` gets three times as much
    #[arg(long, global = true, value_name = "SECONDS", default_value_t = 10.0)]
    limit: f64,
    /// Only problems whose path holds this text
    #[arg(long = "match", global = true, value_name = "TEXT", default_value = "")]
    pattern: String,
}

#[derive(Subcommand)]
enum Mode {
    /// Compare time and memory on large but easy problems, at one size and at ten times that
    Scaling {
        /// Multiply the sizes by this
        #[arg(long, default_value_t = 1.0)]
        scale: f64,
    },
}

#[derive(Args)]
struct Comparison {
    /// A folder of problems, each subfolder of which is a set; without it, generated families
    folder: Option<PathBuf>,
    /// Only these sets
    #[arg(long, value_delimiter = ',')]
    sets: Vec<String>,
    /// A known solver's name, or NAME=COMMAND; without it, every known solver on PATH
    #[arg(long = "peer", value_name = "PEER", value_parser = Peer::parse)]
    peers: Vec<Peer>,
    /// Measurements to leave out
    #[arg(long, value_delimiter = ',')]
    skip: Vec<Extra>,
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(is_fine) => ExitCode::from(u8::from(!is_fine)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(arguments: Arguments) -> Result<bool, Box<dyn Error>> {
    let Arguments { mode, comparison, bin, out, limit, pattern } = arguments;
    if !(0.001..1e6).contains(&limit) {
        return Err("the limit must lie between a millisecond and a million seconds".into());
    }
    let scratch = out.join("scratch");
    fs::create_dir_all(&scratch)?;
    let programs = Programs { folder: bin.map_or_else(build, Ok)?, scratch, limit };
    let (name, (report, is_fine)) = match mode {
        Some(Mode::Scaling { scale }) => ("scaling.md", scaling::run(&programs, scale, &pattern)?),
        None => ("results.md", compare(&programs, comparison, &pattern, &out)?),
    };
    print!("{report}");
    fs::write(out.join(name), report)?;
    fs::remove_dir_all(&programs.scratch)?;
    eprintln!("The results are in {}.", out.display());
    Ok(is_fine)
}

/// Makes the release build, and returns its folder, which lies beside that of this program.
fn build() -> Result<PathBuf, Box<dyn Error>> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let arguments = ["build", "--release", "--bin", "solve", "--bin", "check"];
    if !Command::new(env!("CARGO")).args(arguments).current_dir(workspace).status()?.success() {
        return Err("the release build failed".into());
    }
    Ok(std::env::current_exe()?.with_file_name("../release"))
}

fn compare(
    programs: &Programs,
    comparison: Comparison,
    pattern: &str,
    out: &Path,
) -> Result<(String, bool), Box<dyn Error>> {
    let Comparison { folder, sets, mut peers, skip } = comparison;
    if skip.contains(&Extra::Peers) {
        peers.clear();
    } else if peers.is_empty() {
        peers = Peer::installed();
    }
    let folder = folder.map_or_else(|| problems::generate(&programs.scratch), Ok)?;
    let mut rows = Vec::new();
    for problem in problems::find(&folder, &sets, pattern)? {
        let row = Row::measure(problem, programs, &peers, &skip)?;
        eprintln!("{}", table::line(&row, &peers));
        rows.push(row);
    }
    let lines: String = rows.iter().map(|row| table::line(row, &peers) + "\n").collect();
    fs::write(out.join("files.tsv"), table::header(&peers) + "\n" + &lines)?;
    fs::write(out.join("cactus.svg"), plot::cactus(&rows, &peers, programs.limit))?;
    fs::write(out.join("scatter.svg"), plot::scatter(&rows, &peers, programs.limit))?;
    Ok((table::summary(&rows, &peers, programs.limit), rows.iter().all(|row| row.fault.is_none())))
}
