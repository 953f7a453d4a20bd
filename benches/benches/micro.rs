//! Micro-benchmarks: `cargo bench -p beleg-benches`.
//!
//! They go through the public interfaces, each on a problem whose time lies in the loop that it names.

use beleg_benches::{Family, easy, hard};
use beleg_checker::Checker;
use beleg_solver::{Input, Options, Run};
use divan::Bencher;
use divan::counter::BytesCount;
use std::fs::{self, File};
use std::io::sink;
use std::path::Path;

fn main() {
    divan::main();
}

fn run(text: &[u8], options: Options) -> Run {
    Run::execute(Input::bytes("bench", text), options, &mut sink(), &mut sink()).unwrap()
}

fn solve(bencher: Bencher, text: &[u8]) {
    bencher.bench(|| run(text, Options::default()).exit_code());
}

#[divan::bench(sample_count = 10)]
fn propagation(bencher: Bencher) {
    solve(bencher, &hard::RANDOM_CNF.text(180));
}

#[divan::bench(sample_count = 10)]
fn pivoting(bencher: Bencher) {
    solve(bencher, &hard::POLYTOPES.text(10));
}

#[divan::bench(sample_count = 10)]
fn merging(bencher: Bencher) {
    solve(bencher, &hard::COLOURING.text(60));
}

#[divan::bench_group(sample_count = 10)]
mod parsing {
    use super::*;

    /// A script without a check is only read.
    #[divan::bench]
    fn smtlib(bencher: Bencher) {
        let text = easy::LET_CHAIN.text(50_000);
        let text = text.strip_suffix(b"(check-sat)\n").unwrap();
        solve(bencher.counter(BytesCount::of_slice(text)), text);
    }

    #[divan::bench]
    fn dimacs(bencher: Bencher) {
        let text = easy::CLAUSE_CHAIN.text(200_000);
        solve(bencher.counter(BytesCount::of_slice(&text)), &text);
    }
}

#[divan::bench_group(sample_count = 10)]
mod replay {
    use super::*;

    fn check(bencher: Bencher, family: &Family, size: usize) {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("replay.prf");
        let mut options = Options::default();
        options.proof = Some(Box::new(File::create(&path).unwrap()));
        run(&family.text(size), options);
        let proof = fs::read(path).unwrap();
        let bencher = bencher.counter(BytesCount::of_slice(&proof));
        bencher.bench(|| Checker::new(&proof[..]).unwrap().next_answer().unwrap());
    }

    #[divan::bench]
    fn resolution(bencher: Bencher) {
        check(bencher, &hard::PIGEONS, 7);
    }

    #[divan::bench]
    fn congruence(bencher: Bencher) {
        check(bencher, &hard::COLOURING, 60);
    }

    #[divan::bench]
    fn farkas(bencher: Bencher) {
        check(bencher, &hard::POLYTOPES, 10);
    }
}
