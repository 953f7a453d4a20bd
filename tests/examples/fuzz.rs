//! The long run over generated scripts: `cargo run --example fuzz -- --count 10000`.
//!
//! The default profile keeps debug assertions on and lets a panic be caught and shrunk.

use beleg_checker::Answer;
use beleg_tests::{Fault, Judge, LOGICS, Logic, generate};
use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// Generates scripts, demands a certificate for every answer, and shrinks what fails.
#[derive(Parser)]
struct Arguments {
    /// Only these logics, separated by commas
    #[arg(long, value_delimiter = ',', value_parser = logic)]
    logic: Vec<&'static Logic>,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of scripts for each logic
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// Also compare the answers with those of z3 on the PATH
    #[arg(long)]
    z3: bool,
    /// The seconds for each check, after which it counts as a fault
    #[arg(long, default_value_t = 10)]
    timeout: u64,
    /// Leave a logic after this many faults
    #[arg(long, default_value_t = 3)]
    faults: usize,
    /// Where to put the shrunk scripts
    #[arg(long, default_value = "target/faults")]
    keep: PathBuf,
    /// Print the first script and stop
    #[arg(long)]
    print: bool,
}

fn logic(name: &str) -> Result<&'static Logic, String> {
    Logic::named(name)
        .ok_or_else(|| format!("known are {:?}", LOGICS.each_ref().map(|logic| logic.name)))
}

fn main() -> std::io::Result<ExitCode> {
    let mut arguments = Arguments::parse();
    if arguments.logic.is_empty() {
        arguments.logic.extend(&LOGICS);
    }
    if arguments.print {
        print!("{}", generate(arguments.logic[0], arguments.seed));
        return Ok(ExitCode::SUCCESS);
    }
    let mut faults = 0;
    for logic in &arguments.logic {
        faults += run(logic, &arguments)?;
    }
    Ok(ExitCode::from(u8::from(faults > 0)))
}

/// Returns the number of faults.
fn run(logic: &'static Logic, arguments: &Arguments) -> std::io::Result<usize> {
    let judge =
        Judge { timeout: Some(Duration::from_secs(arguments.timeout)), asks_z3: arguments.z3 };
    let (mut scripts, mut answers, mut faults) = (0, Vec::new(), 0);
    while scripts < arguments.count && faults < arguments.faults {
        let seed = arguments.seed + scripts;
        scripts += 1;
        let script = generate(logic, seed);
        match judge.judge(&script) {
            Ok(certified) => answers.extend(certified),
            Err(Fault { kind, detail }) => {
                faults += 1;
                let path = arguments.keep.join(format!("{}-{seed}.smt2", logic.name));
                println!("{}: {kind:?}: {detail}", path.display());
                std::fs::create_dir_all(&arguments.keep)?;
                std::fs::write(&path, &script)?;
                // Shrinking a panic would print it hundreds of times.
                std::panic::set_hook(Box::new(|_| ()));
                let small = judge.shrink(&script, kind);
                drop(std::panic::take_hook());
                std::fs::write(&path, small)?;
            }
        }
    }
    let [sat, unsat, unknown] = [Answer::Sat, Answer::Unsat, Answer::Unknown]
        .map(|kind| answers.iter().filter(|&&answer| answer == kind).count());
    let name = logic.name;
    println!(
        "{name:<10} {scripts} scripts, {sat} sat, {unsat} unsat, {unknown} unknown, {faults} faults"
    );
    Ok(faults)
}
