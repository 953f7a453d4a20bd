//! `bmc`: a bounded model checker for C, on the public interface of the solver.
//!
//! Data flows one way: `source` → `lower` → `program` → `execute` → `formula` → the solver → `report`.
//! `search` drives the last four, bound after bound.
#![forbid(unsafe_code)]

mod arguments;
mod execute;
mod formula;
mod lower;
mod outputs;
mod program;
mod report;
mod search;
mod source;

use arguments::Arguments;
use clap::Parser;
use execute::Task;
use report::{Format, Report};
use search::{Obstacle, Progress, Search, Verdict};
use source::{Error, Result, Source};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// The parser, the lowering and the walk recurse, each to a limited depth. Only what they use is mapped in.
const STACK_BYTES: usize = 1 << 29;
/// Not every stage looks at the clock. This long after the deadline, the run is given up.
const GRACE: Duration = Duration::from_secs(2);
const ERASE_LINE: &str = "\r\x1b[K";

enum News {
    Progress(Progress),
    End(Report),
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let format = if arguments.json { Format::Json } else { Format::Text };
    let report = supervise(arguments, format);
    io::stderr().write_all(report.complaint.as_bytes()).ok();
    let mut out = io::stdout();
    match out.write_all(report.output.as_bytes()).and_then(|()| out.flush()) {
        Ok(()) => ExitCode::from(report.exit_code),
        Err(error) => {
            writeln!(io::stderr(), "error: cannot write the output: {error}").ok();
            ExitCode::FAILURE
        }
    }
}

/// Does the work on a thread of its own, shows its progress, and keeps the time.
fn supervise(arguments: Arguments, format: Format) -> Report {
    let deadline = arguments.timeout.and_then(|time| Instant::now().checked_add(time));
    let (sender, news) = mpsc::channel();
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let mut source = Source::default();
        let outcome = verify(&arguments, &mut source, deadline, format, &sender);
        sender.send(News::End(outcome.unwrap_or_else(|error| format.error(&error, &source)))).ok();
    });
    let failure = |message| format.error(&Error::general(message), &Source::default());
    if let Err(error) = worker {
        return failure(format!("cannot start a thread: {error}"));
    }
    let show = |line: &str| {
        if io::stderr().is_terminal() {
            write!(io::stderr(), "{ERASE_LINE}{line}").ok();
        }
    };
    let mut progress = Progress::default();
    let report = loop {
        let left = deadline.map(|it| GRACE + it.saturating_duration_since(Instant::now()));
        match news.recv_timeout(left.unwrap_or(Duration::MAX)) {
            Ok(News::Progress(latest)) => progress = latest,
            Ok(News::End(report)) => break report,
            Err(RecvTimeoutError::Timeout) => {
                let verdict = Verdict::Undecided(Obstacle::Timeout);
                break format.verdict(&verdict, progress, &Source::default());
            }
            Err(RecvTimeoutError::Disconnected) => break failure("a fault in bmc".to_owned()),
        }
        show(&format!("no violation up to bound {}", progress.cleared));
    };
    show("");
    report
}

/// `source` is filled in, so that the caller can place an error.
fn verify(
    arguments: &Arguments,
    source: &mut Source,
    deadline: Option<Instant>,
    format: Format,
    news: &Sender<News>,
) -> Result<Report> {
    let [proof, script] = outputs::create(arguments)?;
    *source = source::preprocess(&arguments.program, &arguments.folders, &arguments.macros)?;
    let program = lower::lower(&source::parse(source)?, source)?;
    let (waived, bound) = (&arguments.waived(), arguments.unwind.unwrap_or(1));
    let task = Task { program: &program, waived, bound, deadline };
    let mut search = Search::new(source, task, proof, script)?;
    let verdict = match arguments.unwind {
        Some(_) => search.keep_bound()?,
        None => search.deepen(|progress| drop(news.send(News::Progress(progress))))?,
    };
    let report = format.verdict(&verdict, search.progress, source);
    search.finish().map(|()| report)
}
