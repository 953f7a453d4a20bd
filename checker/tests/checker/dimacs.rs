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
fn gates() {
    let factored = "(term and 1 -1) (gate (-3 1) 3 0 (id 4)) (gate (-3 -1) 3 1)
        (gate (3 2) 3 (from 0 1)) (gate (3 -2) 3 (from 2 3))
        (resolve (3) (from 6 7)) (resolve () (from 8 4 5)) (unsat 9)";
    accepts(SQUARE, factored, "unsat");
    accepts(&SQUARE.replace("cnf 2", "cnf 9"), factored, "unsat");
    accepts(&SQUARE.replace("cnf 2", "cnf 1"), factored, "unsat");
    for (proof, complaint) in [
        ("(term and 1 -2) (gate (-3 -2) 3 1)", None),
        ("(term and 1 -2) (gate (3 -1 2) -3)", None),
        ("(term and) (term and -3 2) (gate (3) 3) (gate (-4 -3) 4 0)", None),
        ("(term and 1 -2) (gate (-3 -2) 3 0)", Some("do not break gate 3")),
        ("(term and 1 -2) (gate (-3 -2) 3 2)", Some("do not break")),
        ("(term and 1 -2) (gate (3 -2) -3 1)", Some("do not break")),
        ("(term and 1 -2) (gate (3 -1) 3)", Some("do not break")),
        ("(term and 1 -2) (gate (-3 -1 2) 3)", Some("do not break")),
        ("(term and 1 -2) (resolve (-3 1))", Some("no conflict")),
        ("(term and) (gate (2) 2)", Some("variable 2 is not a gate")),
        ("(term and) (gate (4) 4)", Some("variable 4 is not a gate")),
        ("(gate (3) 3) (term and)", Some("variable 3 is not a gate")),
        ("(term and -3)", Some("gate 3 takes itself")),
        ("(term and 4) (term and -3)", Some("gate 3 takes itself or a greater")),
        ("(term = 1 2)", Some("the only term")),
        ("(term all 1 2)", Some("the only term")),
    ] {
        let (problem, proof) = ("p cnf 7 1 \n 1 2 0", format!("{proof} (unknown)"));
        match complaint {
            None => accepts(problem, &proof, "unknown"),
            Some(complaint) => rejects(problem, &proof, complaint),
        }
    }
}

#[test]
fn a_gate_is_no_variable_of_the_input() {
    // The header has too few, and the last clause has no zero.
    rejects("p cnf 1 2\n1 0 -2", "(term and) (gate (2) 2)", "not a gate");
    rejects("1 0 -3 0", "(delete 1) (term and) (gate (2) 2)", "not a gate");
    accepts("2147483646 0", "(term and) (gate (2147483647) 2147483647) (unknown)", "unknown");
    rejects("-2147483647 0", "(term and) (gate (2147483647) 2147483647)", "not a gate");
    rejects("-2147483647 0", "(term and) (term and) (gate (1) 1)", "not a gate");
    // A model need not give a gate its value, and gains nothing by one.
    accepts("1 0", "(term and 1) (assignment 1 -2)", "sat");
    rejects("1 0", "(term and 1) (assignment 2)", "falsifies clause 0");
}

#[test]
fn a_gate_is_not_confused_with_a_renumbered_variable() {
    // The variable and the gate both get numbers below 20.
    let (problem, gate) = ("-2000000000 0", "(term and)");
    accepts(problem, &format!("{gate} (gate (2000000001) 2000000001) (unknown)"), "unknown");
    for variable in (1..20).chain([2000000000]) {
        rejects(problem, &format!("{gate} (gate ({variable}) {variable})"), "not a gate");
        rejects(problem, &format!("{gate} (gate ({variable}) 2000000001)"), "do not break");
    }
}

#[test]
fn version_1_has_no_gates() {
    for (proof, complaint) in [("(term and 1)", "only term"), ("(gate (1 -1) 1)", "only rules")] {
        let proof = assemble(SQUARE, &format!("{proof} (unknown)"));
        assert_eq!(outcome_of(&proof), "unknown");
        let outcome = outcome_of(&in_version_1(proof));
        assert!(outcome.starts_with("rejected") && outcome.contains(complaint), "{outcome}");
    }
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
