//! `instantiate`, `witness` and `substitute`. Binders reuse three variables, so they often hide each other.

use super::oracle::World;
use super::random::Random;
use super::tree::{Tree, not};
use super::{ROUNDS, Tally, complaint, probe, slips};

const GRAMMAR: &str = "
    U: a | !0 | ?0 | ?0 | ?1 | ?2 ; (f $U) .
    C: a | b | !0 | !0 ; (f $C) .
    B: (e $U) | (= $U $U) | (not (= $U $U)) ; (and $B $B) | (forall ?1 $B) | (not (forall ?2 $B)) | (forall ?0 $B) .";

/// Puts `term` in for the free occurrences of `leaf`.
pub(super) fn put(tree: &Tree, leaf: &str, term: &str) -> Tree {
    tree.map(&|part| match (part.head(), part.items()) {
        (head, [_]) if head == leaf => Some(Tree::parse(term)),
        ("forall" | "lambda", [_, variable, _]) if variable.head() == leaf => Some(part.clone()),
        _ => None,
    })
}

/// A closed `forall` over `?0`, and its body.
fn formula(random: &mut Random) -> (String, Tree) {
    let body = put(&put(&Tree::parse(&random.expand(GRAMMAR, "$B", 2)), "?1", "!0"), "?2", "a");
    (format!("(forall ?0 {body})"), body)
}

fn instance(random: &mut Random) -> String {
    let ((forall, body), term) = (formula(random), random.expand(GRAMMAR, "$C", 1));
    format!("(instantiate ((not {forall}) {}) {forall} {term})", put(&body, "?0", &term))
}

fn counterexample(random: &mut Random) -> String {
    let (forall, body) = formula(random);
    let denial = not(&put(&body, "?0", &format!("(counter 0 {forall})")).to_string());
    format!("(witness ({forall} {denial}) {forall})")
}

#[test]
fn instantiate() {
    probe("instantiate", instance);
}

#[test]
fn witness() {
    probe("witness", counterexample);
}

#[test]
fn substitute() {
    let mut tally = Tally::default();
    for seed in 0..ROUNDS {
        let random = &mut Random::new(seed);
        let source =
            Tree::parse(&if random.one_in(2) { instance(random) } else { counterexample(random) });
        let (constant, term) = (random.alternative("a | !0"), random.expand(GRAMMAR, "$C", 1));
        let right = Tree::parse(&format!(
            "(substitute {} 0 {constant} {term})",
            put(&source.items()[1], constant, &term)
        ));
        for (step, is_right) in [(slips::slip(&right, random), false), (right, true)] {
            let complaint = complaint(&format!("{source} {step}"));
            match &complaint {
                None => World::assert_valid(step.items()[1].items(), &step),
                Some(complaint) => assert!(!is_right, "{source} {step}\n{complaint}"),
            }
            tally.count(complaint.is_none());
        }
    }
    tally.assert_balanced("substitute");
}
