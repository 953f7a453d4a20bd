//! `bmc`: a model checker for C, on the public interface of the solver.
//!
//! Data flows one way: `source` → `lower` → `program` → `execute` → `formula` → the solver → `report`.
//! `search` drives the last four, bound after bound, and in turns with that puts the clauses of `horn`.
#![forbid(unsafe_code)]

mod arguments;
mod execute;
mod formula;
mod horn;
mod lower;
mod outputs;
mod program;
mod report;
mod search;
mod source;
mod watch;

use arguments::Arguments;
use clap::Parser;
use execute::Task;
use program::DataModel;
use report::{Format, Report};
use search::{Files, Progress, Search, Verdict, check_bounded, prove};
use source::{Error, Result, Source};
use std::io::{self, Write};
use std::process::ExitCode;
use watch::{Limits, watch};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let format = if arguments.json { Format::Json } else { Format::Text };
    let report = watch(arguments.timeout, format, move |limits, show| {
        let mut source = Source::default();
        verify(&arguments, &mut source, limits, format, show)
            .unwrap_or_else(|error| format.error(&error, &source))
    });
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

/// `source` is filled in, so that the caller can place an error.
fn verify(
    arguments: &Arguments,
    source: &mut Source,
    limits: &Limits,
    format: Format,
    show: &dyn Fn(Progress),
) -> Result<Report> {
    let [proof, script, harness] = outputs::create(arguments)?;
    let Arguments { program: file, folders, macros, data_model, unwind, .. } = arguments;
    *source = source::preprocess(file, folders, macros, *data_model == DataModel::Ilp32)?;
    let program = lower::lower(&source::parse(source)?, source, arguments.platform())?;
    let task = Task {
        program: &program,
        waived: &arguments.waived(),
        bound: unwind.unwrap_or(1),
        deadline: limits.deadline,
        is_interrupted: &limits.is_interrupted,
    };
    let (is_bound_fixed, interrupt) = (unwind.is_some(), &limits.interrupt);
    let (search, files) =
        (Search { source, task, is_bound_fixed, interrupt, show }, Files { proof, script });
    let (verdict, progress) =
        if arguments.prove { prove(search, files)? } else { check_bounded(search, files)? };
    if let (Some(mut file), Verdict::Violated(_, trace)) = (harness, &verdict) {
        file.write_all(report::harness(&program, trace, *data_model).as_bytes())
            .map_err(|error| Error::general(format!("cannot write the harness: {error}")))?;
    }
    Ok(format.verdict(&verdict, progress, source))
}
