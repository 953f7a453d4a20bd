//! DIMACS problems and their proofs.

use crate::notation::{accepts, assemble, check, in_version_1, outcome, outcome_of, rejects};

const SQUARE: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
const REFUTATION: &str = "(resolve (2) (from 0 1) (id 4)) (resolve () (from 4 2 3)) (unsat 5)";

#[test]
fn spellings() {
    for problem in [
        SQUARE,
        "\u{FEFF}c é\rp cnf 9 1\r1 2 0 c note 0\r-1\r2 0 1 -2 0\t-1 -2",
        "1 2 1 0 -1 2 2 0 1 -2 0 -1 -2 0\n%\n0\n",
    ] {
        accepts(problem, REFUTATION, "unsat");
    }
    accepts(SQUARE, &REFUTATION.replace("(id 4))", "(id 4)) (delete 0 1)"), "unsat");
    accepts("0", "(unsat 0)", "unsat");
    accepts("1 -1 0\n%\n0\n", "(assignment)", "sat");
    accepts("2147483647 0 -2147483647 0", "(resolve () (from 0 1) (id 2)) (unsat 2)", "unsat");
    accepts("2147483647 0 -2000000000 0", "(assignment 2147483647 -2000000000)", "sat");
    // The second variable is the first that is renumbered.
    accepts("2000000000 0 -19 0", "(assignment 2000000000 -19)", "sat");
    accepts("p cnf 2 1 c note\n1 2", "(assignment 2)", "sat");
    let headers = ["p wcnf 1 1\n0", "p cnf 1 1 1 0\n0", "p cnf 1 x\n0", "0 p cnf 1 1"];
    for bad in headers.into_iter().chain(["p cnf 1 1\ne 1 0", "4294967297 0", "1 - 0", "1x 0"]) {
        assert!(outcome(bad, "(unsat 0)").starts_with("unknown failed"), "{bad}");
    }
}

#[test]
fn damaged_and_foreign_files_are_refused() {
    for (problem, cause) in [
        ("p cnf 2 5\n1 0\n-1 2 0\n-2", "4:1: the file is cut short inside clause 3 of 5"),
        ("p cnf 2 2\n1 2\n%\n0\n", "cut short"),
        ("p cnf 2 99999999999999999999999\n1 0 2", "cut short"),
        ("p cnf 2 1\n1 2\n-1\n", "no clause is closed"),
        ("1\r-1", "no clause is closed"),
        ("1 0\n% note\n-1 0\n", "3:1: `%` has ended the clauses"),
        ("1 0\n%\n0\n0\n", "has ended the clauses"),
        ("c note\n% note\np cnf 1 1\n1 0\n", "none has come"),
        ("%\n", "none has come"),
        ("% File\n  fof(a, axiom, p).\n", "TPTP"),
        ("1 0\n%\ncnf(a, axiom, p).\n", "TPTP"),
        ("cnf(a, axiom, p).\ncnf(b, axiom, ~p).\n", "TPTP"),
        ("include('a.ax').\n", "TPTP"),
    ] {
        let outcome = outcome_of(&in_version_1(assemble(problem, "(unknown)")));
        assert!(outcome.starts_with("unknown failed") && outcome.contains(cause), "{outcome}");
    }
}

#[test]
fn loose_files_are_read() {
    for problem in [
        "p cnf 2 2\n1 0\n-1\n2\n",
        "p cnf 2 5\n1 0\n-1 2 0\n",
        "p cnf 2\n1 2\n",
        "c note\n1 2\nc note\n",
        "p cnf 2 1\n1 2 0\n% note 0\nc note\n%\n0\n\n",
        "p cnf 0 0\n%\n",
    ] {
        accepts(problem, "(assignment 1 2)", "sat");
    }
}

#[test]
fn wrong_proofs() {
    rejects(SQUARE, "(resolve () (id 4))", "no conflict");
    rejects(SQUARE, "(resolve (-2) (from 2) (id 4))", "in clause 4: -2 0");
    rejects(SQUARE, &format!("(delete 1) {REFUTATION}"), "deleted");
    rejects(SQUARE, "(table (1 -1))", "only rule");
    rejects(SQUARE, "(unsat 0)", "not empty");
    rejects(SQUARE, "(assignment 1 2)", "falsifies clause 3");
    rejects(SQUARE, "(delete 3) (assignment 1 2)", "falsifies clause 3");
    rejects(SQUARE, "(assignment 1 -1 2 -2)", "both values");
    rejects(SQUARE, "(sat)", "no place");
    rejects(SQUARE, "", "no answer");
    rejects(SQUARE, "(unknown) (unknown)", "follows the last");
    rejects("1 -1 0", "(resolve () (from 0))", "two literals");
    rejects("1 0 -1", "(assignment 1)", "falsifies clause 1");
    rejects("1 0 ✂-1 0", "(resolve (1) (from 0)) (input) (assignment 1)", "must come before");
}

#[test]
fn live_clauses_outlast_the_sweeping_of_dead_ones() {
    let long = format!("(resolve (2 {}) (from 1) (id 3)) ", "3 ".repeat(1000)).repeat(70);
    accepts(
        "1 0 2 0 -2 0",
        &format!("(delete 0) {long} (resolve () (from 1 2)) (unsat 4)"),
        "unsat",
    );
}

#[test]
fn a_file_cut_or_damaged_at_any_byte_is_rejected() {
    let whole = assemble(SQUARE, REFUTATION);
    assert!(check(&whole).is_ok() && check(&[&whole[..], &[0]].concat()).is_err());
    for place in 0..whole.len() {
        assert!(check(&whole[..place]).is_err(), "cut at {place}");
        for bit in 0..8 {
            let mut damaged = whole.clone();
            damaged[place] ^= 1 << bit;
            assert!(check(&damaged).is_err(), "bit {bit} of byte {place}");
        }
    }
}
