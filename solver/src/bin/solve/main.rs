//! `solve`: the command line around [`beleg_solver::Run`].

mod arguments;
mod drop_in;
mod files;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod lrat;
mod signals;
mod streams;

use arguments::Arguments;
use beleg_solver::{Calculus, Lrat, Manners, Options, Run};
use clap::{CommandFactory, Parser};
use std::env;
use std::error::Error;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;
use streams::Stream;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// `--stats` lists so many.
const BUSIEST_QUANTIFIERS: usize = 10;

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::prepare();
    let call = drop_in::translate(env::args_os()).unwrap_or_else(|complaint| {
        Arguments::command().error(clap::error::ErrorKind::InvalidValue, complaint).exit()
    });
    let outcome = match &call.version {
        Some(version) => writeln!(io::stdout(), "{version}").map(|()| 0).map_err(Into::into),
        None => {
            let mut arguments = Arguments::parse_from(&call.words);
            let manners = call.manners(&mut arguments);
            solve(&arguments, manners)
        }
    };
    outcome.map(ExitCode::from).unwrap_or_else(|error| {
        writeln!(io::stderr(), "error: {error}").ok();
        ExitCode::FAILURE
    })
}

fn solve(arguments: &Arguments, manners: Manners) -> Result<u8> {
    let start = Instant::now();
    let problem = arguments.file.as_deref().filter(|path| path.as_os_str() != "-");
    let (input, file) = files::open(problem, arguments.proof.as_deref())?;
    if problem.is_none() {
        Stream::Input.ensure_open()?;
    }
    Stream::Output.ensure_open().map_err(beleg_solver::Error::Output)?;
    let mut options = options(arguments, manners)?;
    let mut proof = arguments.proof.clone().zip(file);
    if let (None, Some(folder)) =
        (&proof, env::var_os("BELEG_PROOF_DIR").filter(|it| !it.is_empty()))
    {
        proof = Some(files::reserve(Path::new(&folder))?);
    }

    if let Some(path) = &arguments.conflict_graph {
        let is_same = |other: &PathBuf| {
            other == path
                || path.canonicalize().is_ok_and(|it| other.canonicalize().ok() == Some(it))
        };
        if arguments.proof.iter().chain(&arguments.lrat_file).any(is_same) {
            return Err("the proof and the conflict graph need two files".into());
        }
        options.conflict_graph = Some(Box::new(files::create(path, problem)?));
    }

    let (mut out, mut err) = (BufWriter::new(io::stdout().lock()), io::stderr());
    let mut run = if let Some(path) = &arguments.lrat_file {
        let form = if arguments.binary == Some(true) { Lrat::Binary } else { Lrat::Text };
        if proof
            .as_ref()
            .is_some_and(|proof| proof.0.canonicalize().ok() == path.canonicalize().ok())
        {
            return Err("the proof and its LRAT form need two files".into());
        }
        lrat::solve(input, options, proof, (form, files::create(path, problem)?), &mut out)?
    } else {
        options.proof_file = proof.map(|(_, file)| file);
        Run::execute(input, options, &mut out, &mut err)?
    };
    if arguments.stats {
        let row = |(name, count)| format!("{name:<24} {count:>12}\n");
        let mut table: String = run.statistics().into_iter().map(row).collect();
        table += &format!("{:<24} {:>12.3}", "seconds", start.elapsed().as_secs_f64());
        for (name, count) in run.instance_counts().into_iter().take(BUSIEST_QUANTIFIERS) {
            table +=
                &format!("\n{:<24} {count:>12}", format!("instances of {}", name.escape_debug()));
        }
        if manners.z3_words {
            table += &format!("\n(:rlimit-count {})", run.effort());
        }
        run.diagnose(&table, &mut out, &mut err)?;
    }
    let exit_code = run.exit_code();
    // The system takes the memory back at once; freeing it piece by piece can outlast the search.
    std::mem::forget(run);
    Ok(exit_code)
}

fn options(arguments: &Arguments, manners: Manners) -> Result<Options> {
    let mut options = Options::default();
    // A misspelt value must not leave answers unchecked in silence.
    options.certify = match env::var_os("BELEG_CERTIFY").unwrap_or_default().to_str() {
        Some("1" | "true") => true,
        Some("" | "0" | "false") => arguments.certify,
        _ => return Err("BELEG_CERTIFY must be 1 or 0".into()),
    };
    (options.timeout, options.seed, options.manners) = (arguments.timeout, arguments.seed, manners);
    options.effort = arguments.rlimit.filter(|&effort| effort > 0);
    let procedure = &mut options.procedure;
    (procedure.calculus, procedure.combination) = (arguments.engine, arguments.combination);
    procedure.horn = arguments.horn;
    (procedure.learning, procedure.branching) = (arguments.learn, arguments.branch);
    let has_cdcl_option = arguments.learn.is_some()
        || arguments.branch.is_some()
        || arguments.conflict_graph.is_some();
    if has_cdcl_option && arguments.engine != Calculus::Cdcl {
        return Err("--learn, --branch and --conflict-graph need the engine cdcl".into());
    }
    options.trace = arguments.trace.then(|| Box::new(io::stderr()) as _);
    options.memory = arguments.memory.map(|mebibytes| u64::from(mebibytes) << 20);
    if options.memory.is_some() && !cfg!(target_os = "linux") {
        return Err("--memory works only on Linux".into());
    }
    options.progress =
        (io::stderr().is_terminal() && !arguments.trace).then(|| Box::new(io::stderr()) as _);
    signals::forward_to(&options.interrupt)?;
    if let Some(time) = arguments.total_timeout {
        let interrupt = options.interrupt.clone();
        std::thread::Builder::new().spawn(move || {
            std::thread::sleep(time);
            interrupt.raise();
        })?;
    }
    Ok(options)
}
