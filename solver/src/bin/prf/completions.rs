//! Shell completions for all three programs. They are made here so that `solve` starts no slower, and
//! `check` trusts no more code.

#[path = "../solve/arguments.rs"]
mod solve;

use clap::{Command, CommandFactory, ValueHint, arg};
use clap_complete::Shell;
use rustc_hash::FxHashSet;

pub(crate) fn script(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    for mut command in [solve::Arguments::command(), check(), crate::Options::command()] {
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut script);
    }
    // PowerShell takes `using` only at the start of a script.
    let (script, mut seen) = (String::from_utf8_lossy(&script), FxHashSet::default());
    let lines = script.split_inclusive('\n');
    lines
        .filter(|line| !line.starts_with("using ") || seen.insert(*line))
        .collect::<String>()
        .into()
}

/// `.ci/install` holds this against `check --help`.
fn check() -> Command {
    Command::new("check").version(env!("CARGO_PKG_VERSION")).args([
        arg!(<PROOF> ... "The proofs").value_hint(ValueHint::FilePath),
        arg!(--problem <FILE> "Demand that the proof is about this file")
            .value_hint(ValueHint::FilePath),
        arg!(--expect <ANSWER> "Demand that every answer is this one")
            .value_parser(["sat", "unsat"]),
        arg!(--stats "Print the count of steps for each rule"),
        arg!(--json "Print JSON in place of the lines"),
        arg!(--unbounded "Let a small proof take any time and memory"),
    ])
}
