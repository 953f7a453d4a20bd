//! Scopes, assumptions, and the pairing of checks with answers.

use crate::notation::{accepts, assemble, check, in_version_1, outcome, outcome_of, rejects, rows};

const REFUTE: &str = "(assume (false)) (unsat 0)";

#[test]
fn a_clause_ends_with_its_scope() {
    for (open, end) in [
        ("(push)", "(pop)"),
        ("(push 3)", "(pop 1)"),
        ("(push 10000000000000000000) (push 0)", "(pop 9999999999999999999)"),
        ("", "(reset)"),
        ("", "(reset-assertions)"),
        ("(push 1)", "(reset-assertions)"),
        ("", "(push) (push) (reset-assertions)"),
        ("(reset-assertions)", "(reset-assertions)"),
    ] {
        let problem = format!("{open} (assert false) (check-sat) {end} (check-sat)");
        accepts(&problem, &format!("{REFUTE} (sat)"), "unsat sat");
        rejects(&problem, &format!("{REFUTE} (unsat 0)"), "ended with its scope");
        rejects(&problem, &format!("{REFUTE} (assume (false))"), "not a live assertion");
        let derived = "(assume (false)) (resolve () (from 0)) (unsat 1) (unsat 1)";
        rejects(&problem, derived, "ended with its scope");
    }
}

#[test]
fn outer_and_valid_clauses_live_on() {
    let twice = "(assert false) (push) (assert false) (check-sat) (pop) (check-sat)";
    accepts(twice, &format!("{REFUTE} (unsat 0)"), "unsat unsat");
    rejects("(assert false) (push) (pop) (check-sat)", "(sat)", "falsifies");
    let nested = "(push) (assert false) (push) (pop)";
    rejects(&format!("{nested} (check-sat)"), "(sat)", "falsifies");
    accepts(&format!("{nested} (pop) (check-sat)"), "(sat)", "sat");
    let problem = "(check-sat) (reset) (assert (= 1 2)) (check-sat)";
    accepts(problem, "(evaluate ((not (= 1 2)))) (sat) (unsat 0)", "sat unsat");
}

#[test]
fn declarations_end_with_their_scope_unless_global() {
    let global = "(set-option :global-declarations true)";
    let survives = |option: &str, end: &str| {
        let problem = format!("{option} (push) (assert (! true :named n)) {end} (assert n)");
        outcome(&problem, "").is_empty()
    };
    assert!(!survives("", "(pop)") && !survives("", "(reset)"));
    assert!(survives(global, "(pop)") && survives(global, "(reset-assertions)"));
    assert!(!survives(global, "(reset)") && !survives(&format!("{global} (reset)"), "(pop)"));
    let again = "(push) (declare-const p Bool) (pop) (declare-const p Bool) (assert p) (check-sat)";
    accepts(again, "(sat (#1 true))", "sat");
    rejects(again, "(sat (#0 true))", "no value");
}

#[test]
fn names_that_reset_assertions_ends_are_retired_since_version_2() {
    let table = "(declare-const p Bool) END (assert p) => p
        (push) (declare-const p Bool) END (push) (pop) END (assert p) => p
        (declare-const p Bool) (define-fun m ((v Bool)) Bool (and v p)) END (assert (m p)) => (and p p)
        (declare-const p Bool) (assert (! (not p) :named n)) END (assert n) => (not p)
        (declare-sort U 0) (define-sort S () U) END (declare-const a S) (assert (= a (as a U))) => (= a a)";
    for (commands, term) in rows(table) {
        let problem = commands.replace("END", "(reset-assertions)") + "(check-sat)";
        let proof = assemble(&problem, &format!("(assume ({term})) (unknown)"));
        assert_eq!(outcome_of(&proof), "unknown", "{commands}");
        assert!(outcome_of(&in_version_1(proof)).contains("is not declared"), "{commands}");
    }
}

#[test]
fn a_retired_name_yields_to_every_other_meaning() {
    let retired = "(declare-const p Bool) (declare-fun abs (Int) Int) (reset-assertions)";
    let table = "(declare-const p Bool) (assert p) => #2
        (assert (let ((p false)) p)) => false
        (assert (= (abs 1) 1)) => (= (abs 1) 1)
        (declare-const p Bool) (reset-assertions) (assert p) => #2";
    for (commands, term) in rows(table) {
        // The escape keeps the assembler from taking `abs` for the declared function.
        let problem = format!("{retired} {commands} (check-sat)").replacen("abs", "|abs|", 1);
        accepts(&problem, &format!("(assume ({term})) (unknown)"), "unknown");
    }
    for end in ["(push) (declare-const p Bool) (pop)", "(reset)"] {
        assert!(outcome(&format!("{retired} {end} (assert p)"), "").contains("not declared"));
    }
    let popped = "(push) (declare-const p Bool) (pop) (reset-assertions) (assert p)";
    assert!(outcome(popped, "").contains("not declared"));
}

#[test]
fn assumptions_hold_for_one_check() {
    let problem = "(check-sat-assuming ((= 1 2))) (check-sat)";
    let refute = "(evaluate ((not (= 1 2)))) (unsat 0)";
    accepts(problem, &format!("{refute} (sat)"), "unsat sat");
    rejects(problem, &format!("{refute} (unsat 0)"), "neither asserted nor assumed");
    rejects(problem, "(assume ((= 1 2)))", "not a live assertion");
    rejects(problem, "(sat)", "falsifies");
}

#[test]
fn an_unsat_names_what_it_rests_on() {
    let problem = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
        (assert (! (and p q) :named |the pair|)) (assert (! r :named idle))
        (check-sat-assuming (r (not  q)))";
    let proof = "(assume ((and p q))) (gate (q) (and p q) 1 (from 0)) (unsat 1)";
    let (verdicts, _) = check(&assemble(problem, proof)).unwrap();
    assert_eq!(verdicts[0].assertions, ["the pair"]);
    assert_eq!(verdicts[0].assumptions, ["(not  q)"]);
}

#[test]
fn names_follow_scopes_and_symmetry() {
    let names = |commands: &str, proof: &str| {
        let problem =
            format!("(declare-const p Bool) (declare-const q Bool) {commands} (check-sat)");
        check(&assemble(&problem, proof)).unwrap().0.pop().unwrap().assertions
    };
    let pair = "(assert (! p :named one)) (assert (! q :named other)) (assert (not (and p q)))";
    let proof =
        "(assume (p)) (symmetry (q) 0 p q) (gate ((and p q)) (and p q) (from 0 1)) (unsat 2)";
    assert_eq!(names(pair, proof), ["one", "other"]);
    let popped = "(push) (assert (! p :named old)) (check-sat) (pop) (assert (! q :named idle))";
    let proof = "(assume (p)) (unknown) (assume (false)) (unsat 1)";
    assert!(names(&format!("{popped} (assert false)"), proof).is_empty());
    assert!(names("(assert (or p (! false :named part))) (assert false)", REFUTE).is_empty());
}

#[test]
fn the_end_and_a_rejection_are_final() {
    for (proof, is_whole) in [("(sat)", true), ("(unsat 0) (sat)", false)] {
        let bytes = assemble("(check-sat)", proof);
        let mut checker = beleg_checker::Checker::new(&bytes[..]).unwrap();
        assert_eq!(checker.next_answer().is_ok(), is_whole);
        for _ in 0..2 {
            assert_eq!(checker.next_answer().ok(), is_whole.then_some(None));
        }
    }
}

#[test]
fn each_check_has_one_answer() {
    rejects("(check-sat) (check-sat)", "(sat)", "check 2 has no answer");
    rejects("(check-sat)", "(resolve (true))", "check 1 has no answer");
    rejects("(check-sat)", "(sat) (sat)", "follows the last");
    accepts(
        "(check-sat) (check-sat)",
        "(delete 0) (resolve (true)) (delete 0) (sat) (sat)",
        "sat sat",
    );
    rejects("(check-sat) (assert false)", REFUTE, "not a live assertion");
    rejects("(check-sat)", "(assignment)", "does not fit");
}

#[test]
fn a_proof_cannot_shed_checks_by_making_a_command_fail() {
    let problem = "(assert false) (check-sat) (re✂set) (check-sat)";
    accepts(problem, &format!("{REFUTE} (input) (sat)"), "unsat sat");
    rejects(problem, &format!("{REFUTE} (resolve ()) (input)"), "check 2 has no answer");
    // Only the budget that this script earns by its length pays for its quotients.
    let (long, quotients) = ("9".repeat(99_990), " (/ c 0)".repeat(45));
    let costly =
        format!("(define-const c Real {long}) (define-const d Real (+{quotients})) {problem}");
    rejects(&costly, &format!("{REFUTE} (resolve ()) (input)"), "check 2 has no answer");
    let flawed = outcome("(assert false) (check-sat) (flaw) (check-sat)", REFUTE);
    assert!(flawed.starts_with("unsat failed"), "{flawed}");
}
