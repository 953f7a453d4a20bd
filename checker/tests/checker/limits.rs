//! A few bytes of proof cannot stand for much work. Without the budget, none of these would end.

use crate::notation::{DECLARATIONS, accepts, assemble, outcome, rejects};
use beleg_checker::{Answer, Checker};

const OVER_BUDGET: &str = "too much work";
const WIDE: &str =
    "(declare-const x (_ BitVec 65536)) (declare-const y (_ BitVec 65536)) (check-sat)";

/// A formula in which `i` has been squared so many times.
fn after_squaring(times: usize, formula: &str) -> String {
    let (opening, closing) = ("(let ((i (* i i))) ".repeat(times), ")".repeat(times));
    format!("{DECLARATIONS} (assert {opening}{formula}{closing}) (check-sat)")
}

#[test]
fn definitions_do_not_expand_without_end() {
    let first = format!("(define-fun f0 ((p Bool)) Bool (and{}))", " p".repeat(1000));
    let double = |n| format!("(define-fun f{} ((p Bool)) Bool (f{n} (f{n} p)))", n + 1);
    let script = first + &(0..60).map(double).collect::<String>() + "(check-sat)";
    let outcome = outcome(&script, "(sat)");
    assert!(outcome.starts_with("unknown failed") && outcome.contains(OVER_BUDGET), "{outcome}");
}

#[test]
fn each_binder_pays_for_the_open_terms_below_it() {
    let (shared, binders) = (" v".repeat(20_000), " (forall ((u Bool)) t)".repeat(2000));
    let script = format!("(assert (forall ((v Bool)) (let ((t (and{shared}))) (and{binders}))))");
    assert!(outcome(&script, "").contains(OVER_BUDGET));
}

#[test]
fn each_model_pays_for_the_closures_that_it_reads() {
    let (checks, conjuncts) = (8000, " true".repeat(500_000));
    let closure = format!("(forall ?0 (not (and (not (= ?0 (@ U 0))){conjuncts})))");
    let models = "(sat (size U 1) (lemmas 0)) ".repeat(checks);
    let proof = format!("(resolve ({closure} (not {closure}))) {models}");
    rejects(&format!("{DECLARATIONS} {}", "(check-sat)".repeat(checks)), &proof, OVER_BUDGET);
}

#[test]
fn sorts_and_counts_have_the_limits_of_the_solver() {
    let double = |n| format!("(define-sort S{} () (Array S{n} S{n}))", n + 1);
    let sorts = format!("(declare-sort S0 0) {}", (0..7).map(double).collect::<String>());
    for (script, limit) in [
        (&*sorts, "more than 200 parts"),
        (&format!("(assert (< 0 {}))", "9".repeat(100_001)), "more than 100000 digits"),
        ("(push 18446744073709551616)", "too large"),
        ("(push 18446744073709551615) (push)", "too many scopes"),
        ("(declare-sort S 18446744073709551616)", "too large"),
    ] {
        assert!(outcome(script, "").contains(limit), "{limit}");
    }
}

#[test]
fn long_numbers_are_paid_for_wherever_they_are_used() {
    let many = |text: &str| text.repeat(5000);
    for formula in [format!("(< 0 (+{}))", many(" i")), format!("(distinct{})", many(" (- i)"))] {
        rejects(&after_squaring(18, &formula), "(sat (i 3))", OVER_BUDGET);
    }
    let (long, script) = ("7".repeat(50_000), format!("{DECLARATIONS} (check-sat)"));
    rejects(&script, &format!("(identity ((= j (* {long} (+{})))))", many(" i")), OVER_BUDGET);
    let step = format!("(farkas ((not (<= (* {long} i) j)) (not (<= j (* {long} i)))) 1 1)");
    rejects(&script, &step, "which is true");
}

#[test]
fn wide_words_are_paid_for_by_the_bit() {
    let power = (0..8).fold("(bvadd x y)".to_owned(), |it, _| format!("(bvmul {it} {it})"));
    rejects(WIDE, &format!("(polynomial ((= {power} x)))"), OVER_BUDGET);
    let negated = format!("{}x{}", "(bvnot ".repeat(500), ")".repeat(500));
    rejects(
        WIDE,
        &format!("(blast ((= {negated} (bvnot {}))))", negated.replace('x', "y")),
        "goes through more than",
    );
    let quotient = "(bvudiv (word 1 65536) (word 1 65536))";
    rejects(WIDE, &format!("(blast ((= {quotient} x)))"), OVER_BUDGET);
    rejects(WIDE, &format!("(blast ((= (and{}) true)))", " (= x y)".repeat(5000)), OVER_BUDGET);
}

#[test]
fn a_longer_proof_or_the_user_allows_more() {
    let script = after_squaring(18, &format!("(< 0 (+{}))", " i".repeat(20)));
    rejects(&script, "(sat (i 3))", OVER_BUDGET);
    accepts(&(script.clone() + &" ".repeat(1 << 20)), "(sat (i 3))", "sat");
    let proof = assemble(&script, "(sat (i 3))");
    let mut checker = Checker::new(&proof[..]).unwrap();
    checker.allow_unbounded_work();
    assert_eq!(checker.next_answer().unwrap().unwrap().answer, Answer::Sat);
}
