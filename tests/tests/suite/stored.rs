//! Proofs that earlier versions wrote must verify for ever. Never write the files in `stored/` again.

use beleg_checker::Checker;
use std::collections::BTreeSet;
use std::fs::File;
use std::path::Path;

const RULES_OF_VERSION_1: &str = "assume axiom blast congruence evaluate exchange farkas gate identity instantiate \
    negative-cycle polynomial resolve substitute symmetry table trichotomy witness";

/// A file is named `TOPIC.ANSWER-ANSWER....prf`.
#[test]
fn every_proof_of_version_1_verifies() {
    let mut rules = BTreeSet::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("stored/1").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let (mut checker, mut answers) =
            (Checker::new(File::open(&path).unwrap()).unwrap(), Vec::new());
        while let Some(verdict) = checker.next_answer().unwrap() {
            answers.push(verdict.answer.to_string());
        }
        assert!(
            path.to_str().unwrap().ends_with(&format!(".{}.prf", answers.join("-"))),
            "{path:?}"
        );
        rules.extend(checker.steps().filter(|step| step.1 > 0).map(|step| step.0));
    }
    assert_eq!(rules, RULES_OF_VERSION_1.split(' ').collect());
}
