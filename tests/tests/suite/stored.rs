//! Proofs that a release wrote must verify for ever. Never write the files of a released version again.
//!
//! A file is named `TOPIC.ANSWER-ANSWER....prf`, and `solve --proof` makes a new one.

use beleg_checker::Checker;
use beleg_proof_format::{Answer, Axiom, Op, Reader, Record, Rule, Step, VERSION};
use beleg_tests::Transcript;
use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

const RULES_OF_VERSION_1: &str = "assume axiom blast congruence evaluate exchange farkas gate identity instantiate \
    negative-cycle polynomial resolve substitute symmetry table trichotomy witness";

/// The version that no release has written yet.
const OPEN_VERSION: u32 = 2;
/// It is never rewritten: by default, the search ends on so small a problem before it adds a variable.
const FACTORED: &str = "factored.unsat.prf";

fn stored(version: u32) -> impl Iterator<Item = (PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("stored/{version}"));
    folder.read_dir().unwrap().map(move |entry| {
        let path = entry.unwrap().path();
        let proof = fs::read(&path).unwrap();
        assert_eq!(Reader::new(&proof[..]).unwrap().version(), version, "{path:?}");
        (path, proof)
    })
}

/// Returns the rules that the proof uses.
fn assert_verifies(path: &Path, proof: &[u8]) -> Vec<&'static str> {
    let (mut checker, mut answers) = (Checker::new(proof).unwrap(), Vec::new());
    while let Some(verdict) = checker.next_answer().unwrap() {
        answers.push(verdict.answer.to_string());
    }
    assert!(path.to_str().unwrap().ends_with(&format!(".{}.prf", answers.join("-"))), "{path:?}");
    checker.steps().filter(|step| step.1 > 0).map(|step| step.0).collect()
}

#[test]
fn every_proof_of_version_1_verifies() {
    let rules = stored(1).flat_map(|(path, proof)| assert_verifies(&path, &proof));
    assert_eq!(BTreeSet::from_iter(rules), RULES_OF_VERSION_1.split(' ').collect());
}

#[test]
fn every_proof_of_version_2_verifies() {
    let (mut axioms, mut has_selector_table) = (HashSet::new(), false);
    let mut has_dimacs_gate = false;
    for (path, proof) in stored(2) {
        let rules = assert_verifies(&path, &proof);
        has_dimacs_gate |= path.ends_with(FACTORED) && rules.contains(&"gate");
        let mut reader = Reader::new(&proof[..]).unwrap();
        loop {
            match reader.read().unwrap() {
                Record::Step(Step { rule: Rule::Axiom(axiom, _), .. }) => _ = axioms.insert(axiom),
                Record::Answer(Answer::Sat(model)) => {
                    let mut tables = model.changes.iter().filter(|it| !it.rows.is_empty());
                    has_selector_table |= tables.any(|it| matches!(it.function, Op::Selector(..)));
                }
                Record::End => break,
                _ => {}
            }
        }
    }
    use Axiom::{Acyclic, Exhaustive, Reconstruct, Selector, Tester};
    assert!(axioms.is_superset(&[Selector, Tester, Exhaustive, Reconstruct, Acyclic].into()));
    assert!(axioms.is_superset(&[Axiom::ProductSign, Axiom::WordRange, Axiom::ReadLambda].into()));
    assert!(axioms.is_superset(&[Axiom::WordDivision, Axiom::WordShift, Axiom::TwoShifts].into()));
    assert!(axioms.contains(&Axiom::Float));
    assert!(has_selector_table && has_dimacs_gate);
}

/// Solves the problems that they carry again: `cargo test --test suite rewrite_the -- --ignored`.
#[test]
#[ignore = "it rewrites files"]
fn rewrite_the_proofs_of_the_open_version() {
    assert_eq!(VERSION, OPEN_VERSION);
    for (path, old) in stored(OPEN_VERSION).filter(|(path, _)| !path.ends_with(FACTORED)) {
        let (mut reader, mut problem) = (Reader::new(&old[..]).unwrap(), Vec::new());
        loop {
            match reader.read().unwrap() {
                Record::Input(bytes) => problem.extend_from_slice(bytes),
                Record::End => break,
                _ => {}
            }
        }
        let proof = Transcript::of(problem).proof;
        assert_verifies(&path, &proof);
        fs::write(path, proof).unwrap();
    }
}
