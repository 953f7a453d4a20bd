//! The answer to `get-interpolants`.

use crate::notation::{
    DECLARATIONS, accepts, assemble, check, in_version_1, outcome, outcome_of, rejects, rows,
};

/// `$A`, `$B` and `$C` say that `p` holds, that it implies `q`, and that `q` does not hold.
fn spelled(text: &str) -> String {
    text.replace("$A", "(and r p)").replace("$B", "(not (and p (not q)))").replace("$C", "(not q)")
}

/// The links of the interpolants `p` and `q`.
const LINKS: &str = "(table (p (not $A)) p r) (table (q (not p) (not $B)) p q)
    (resolve (false (not q) (not $C)))";
const NAMED: &str = "(assert (! $A :named n1)) (assert (! $B :named n2)) (assert (! $C :named n3))";

#[track_caller]
fn proofs(commands: &str, table: &str) {
    let problem = spelled(&format!("{DECLARATIONS} {commands}"));
    for (proof, expected) in rows(table) {
        let proof = spelled(&format!("{LINKS} {proof}"));
        match expected {
            "ok" => accepts(&problem, &proof, "interpolants"),
            reason => rejects(&problem, &proof, reason),
        }
    }
}

#[test]
fn each_part_has_its_link_in_its_place() {
    proofs(
        &format!("{NAMED} (get-interpolants n1 n2 n3)"),
        "(interpolants 0 1 2) => ok
        (interpolants 1 0 2) => no premise
        (interpolants 0 2 1) => no premise
        (interpolants 0 1) => one link for each part
        (interpolants 0 1 2 2) => one link for each part
        (interpolants 0 1 7) => never derived
        (resolve (q (not q))) (interpolants 0 1 3) => does not end in
        (table (false (not p) (not $B) (not $C)) p q) (interpolants 0 1 3) => no premise
        (resolve (true)) (table (q (not $A) (not $B)) p q r) (interpolants 3 4 2) => no premise
        (assume ($A)) (table (p) p r (from 3)) (interpolants 4 1 2) => rests on an assertion
        (unsat 2) => does not fit
        (sat) => does not fit
        (qe 0) => does not fit",
    );
    proofs(&format!("{NAMED} (check-sat)"), "(interpolants 0 1 2) => does not fit");
    proofs("(get-qe p)", "(interpolants 0 1 2) => does not fit");
}

#[test]
fn a_symbol_occurs_on_both_sides() {
    proofs(
        "(get-interpolants $A $B $C)",
        "(interpolants 0 1 2) => ok
        (resolve ($A (not $A))) (table (q (not $A) (not $B)) p q r) (interpolants 3 4 2) => r is not shared
        (table ((and p q) (not p) (not $B)) p q) (table (false (not (and p q)) q) p q) (interpolants 0 3 4) => p is not shared
        (table ((ite q p p) (not $A)) p q r) (table (q (not (ite q p p)) (not $B)) p q) (interpolants 3 4 2) => q is not shared",
    );
    for (atom, reason) in [
        ("(P a)", "is not shared"),
        ("(forall ?0 p)", "the result holds"),
        ("(= !0 !0)", "the result holds"),
        ("($made-up Bool)", "the result holds"),
    ] {
        let links = "(table (I (not $A)) p r ATOM) (table (q (not I) (not $B)) p q ATOM)";
        let links = links.replace('I', "(ite ATOM p p)").replace("ATOM", atom);
        proofs("(get-interpolants $A $B $C)", &format!("{links} (interpolants 3 4 2) => {reason}"));
    }
}

#[test]
fn the_background_is_what_no_part_lists() {
    let through_b = "(table (false (not p) (not $B) (not $C)) p q) (interpolants 0 3)";
    let with = |commands: &str, expected: &str| {
        proofs(&format!("{NAMED} {commands}"), &format!("{through_b} => {expected}"))
    };
    with("(get-interpolants n1 n3)", "ok");
    with("(get-interpolant n1 n3)", "no premise");
    with("(get-interpolants n1 (and n3 (and n2 n3)))", "no premise");
    proofs(
        "(push 1) (assert $B) (pop 1) (get-interpolants $A $C)",
        &format!("{through_b} => no premise"),
    );
    // Its symbols are shared.
    let with_r = "(resolve ($A (not $A))) (table (q (not $A) (not $B)) p q r) (interpolants 3 4 2)";
    proofs("(assert (= r r)) (get-interpolants $A $B $C)", &format!("{with_r} => ok"));
}

#[test]
fn the_command_is_a_check_since_version_2() {
    let problem = format!("{DECLARATIONS} (get-interpolants p (not p)) (check-sat)");
    let proof = "(resolve (p (not p))) (resolve (false (not p) p)) (interpolants 0 1)";
    accepts(&problem, &format!("{proof} (sat)"), "interpolants sat");
    rejects(&problem, proof, "check 2 has no answer");
    // The checks before a failure are counted with no answer in between, and other commands are none.
    let failing = problem.replace("(check-sat)", "(assert q) (assert nobody)");
    assert!(outcome(&failing, proof).starts_with("interpolants failed"));
    assert!(outcome_of(&in_version_1(assemble(&problem, proof))).starts_with("unknown failed"));
    for command in ["(get-interpolants)", "(get-interpolants p i)", "(get-interpolant p q r)"] {
        assert!(outcome(&format!("{DECLARATIONS} {command}"), "").starts_with("failed"));
    }
}

#[test]
fn the_verdict_shows_the_formulas_whole() {
    let shown = |formula: &str| {
        let problem = format!("{DECLARATIONS} (get-interpolant {formula} (not {formula}))");
        let proof = "(resolve (X (not X))) (resolve (false (not X) X)) (interpolants 0 1)";
        check(&assemble(&problem, &proof.replace('X', formula))).unwrap().0.remove(0).interpolants
    };
    assert_eq!(shown("(not (and p (not (<= i 3))))"), ["(not (and p (not (<= i 3))))"]);
    let long = (0..6).fold("a".to_owned(), |term, _| format!("(g {term} {term})"));
    assert_eq!(
        shown(&format!("(P (g {long} {long}))")),
        [format!("(let ((@0 {long})) (P (g @0 @0)))")]
    );
}
