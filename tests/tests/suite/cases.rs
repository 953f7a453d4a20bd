//! The problems in `cases/` and `docs/examples/` get their known answers, certified.

use beleg_tests::Transcript;
use std::path::Path;

fn certified_answers(file: &str) -> String {
    let problem = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap();
    let answers = Transcript::of(&problem).certified(&problem);
    answers.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

#[test]
fn every_case_is_certified() {
    let cases = include_str!("../../cases/INDEX.tsv")
        .lines()
        .skip(1)
        .map(|line| line.split_once('\t').unwrap());
    let fails = |(file, expected): &(&str, &str)| {
        std::panic::catch_unwind(|| {
            assert_eq!(certified_answers(&format!("cases/{file}")), *expected)
        })
        .is_err()
    };
    assert_eq!(cases.filter(fails).collect::<Vec<_>>(), []);
}

#[test]
fn the_examples_are_certified() {
    assert_eq!(certified_answers("../docs/examples/job-shop.smt2"), "sat,unsat");
    assert_eq!(certified_answers("../docs/examples/lipschitz.smt2"), "unsat");
    assert_eq!(certified_answers("../docs/examples/bubble-sort.smt2"), ["unsat"; 5].join(","));
}
