//! The long run over forged proofs: `cargo run --example forge -- --count 1000000`.

use beleg_tests::{Forger, LOGICS, Tally, generate};
use clap::Parser;
use std::process::ExitCode;

/// How many forgeries are made of one proof.
const ATTEMPTS: u64 = 500;

/// Forges the proofs of generated scripts, and demands that no wrong answer is verified.
#[derive(Parser)]
struct Arguments {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of forgeries
    #[arg(long, default_value_t = 100_000)]
    count: u64,
    /// Pass over scripts of more bytes. In a short proof, more changes hit a record that matters
    #[arg(long, default_value_t = 2500)]
    longest: usize,
}

fn main() -> std::io::Result<ExitCode> {
    let Arguments { seed: first, count, longest } = Arguments::parse();
    let mut tally = Tally::default();
    let logics = LOGICS.iter().filter(|logic| logic.is_decided()).cycle();
    let scripts = (first..).zip(logics).map(|(seed, logic)| (seed, logic, generate(logic, seed)));
    let short = scripts.filter(|(.., script)| script.len() <= longest);
    for (seed, logic, script) in short.take(count.div_ceil(ATTEMPTS) as usize) {
        let mut forger = Forger::new(&script, seed);
        if let Err(proof) = (0..ATTEMPTS).try_for_each(|_| forger.attempt(&mut tally)) {
            std::fs::write("forged.prf", proof)?;
            println!("{} seed {seed}: forged.prf verifies a wrong answer", logic.name);
            return Ok(ExitCode::FAILURE);
        }
    }
    println!(
        "{} rejected, {} accepted with right answers, none wrong",
        tally.rejected, tally.harmless
    );
    Ok(ExitCode::SUCCESS)
}
