//! Products and quotients of unknowns.

use beleg_checker::Answer::{Sat, Unknown, Unsat};
use beleg_tests::{Transcript, verify};

const DECLARATIONS: &str = "(declare-const a Int) (declare-const b Int) (declare-const c Int)
    (declare-const x Real) (declare-const y Real) (declare-const z Real)
    (declare-fun same (Int) Int) (declare-fun times (Int Int) Int)\n";

const AXIOMS: &str = "(set-option :smt.mbqi false)
    (assert (forall ((i Int)) (! (= (same i) i) :pattern ((same i)))))
    (assert (forall ((i Int) (j Int)) (! (= (times i j) (* i j)) :pattern ((times i j)))))\n";

#[track_caller]
fn assert_laws(axioms: &str, laws: &[&str]) {
    for law in laws {
        let script = format!("{DECLARATIONS}{axioms}(assert (not {law})) (check-sat)");
        assert_eq!(Transcript::of(&script).certified(&script), [Unsat], "{law}");
    }
}

#[test]
fn the_laws_of_ordered_rings_hold() {
    assert_laws(
        "",
        &[
            "(= (* (+ a b) (- a b)) (- (* a a) (* b b)))",
            "(= (* x a b) (* (to_real (* b a)) x))",
            "(<= 0 (* x x))",
            "(=> (and (< x 0) (< y 0)) (< 0 (* x y)))",
            "(=> (= (* a b c) 0) (or (= a 0) (= b 0) (= c 0)))",
            "(=> (and (<= a b) (<= 0 c)) (<= (* a c) (* b c)))",
            "(=> (and (< x y) (< z 0)) (> (* x z) (* y z)))",
            "(=> (<= 0 a b) (<= (* a a) (* b b)))",
            "(=> (and (<= 0 x 10) (<= 0 y 7)) (<= (* x y) 70))",
            "(=> (and (< 0 a) (<= 0 b)) (<= b (* a b)))",
            "(=> (<= (+ a 1) b (+ a 1)) (= (* b b b) (+ (* a a a) (* 3 a a) (* 3 a) 1)))",
            "(distinct (* a a) 2)",
            "(=> (and (< 0 y) (<= (* 3 y) x)) (<= (* 8 y y) (* x x)))",
            "(=> (and (<= (+ x y) 0) (<= 0 z)) (<= (+ (* x z) (* y z)) 0))",
            "(=> (<= (- 1) a 1) (<= (* a a x x) (* x x)))",
        ],
    );
}

#[test]
fn the_laws_of_division_hold() {
    assert_laws(
        "",
        &[
            "(=> (distinct b 0) (< (mod a b) (abs b)))",
            "(=> (and (<= 0 a) (< a b)) (= (mod a b) a))",
            "(=> (< 0 b) (= (div (* a b) b) a))",
            "(=> (and (<= 0 a) (< 0 b)) (<= 0 (div a b) a))",
            "(=> (and (< 0 x) (< 0 y)) (< 0 (/ x y)))",
        ],
    );
}

#[test]
fn a_factor_may_be_only_equal_to_a_numeral() {
    assert_laws(
        AXIOMS,
        &[
            "(= (times (same 2) a) (+ a a))",
            "(=> (<= 0 a) (<= (times (div a (same 2)) (same 2)) a))",
            "(=> (= b (+ a 1)) (= (times (times b b) b) (+ (times (times a a) a) (times (times 3 a) b) 1)))",
        ],
    );
}

#[test]
fn a_model_is_right_about_every_product() {
    for (formula, asked, values) in [
        ("(and (= (* a b) 91) (< 1 a b))", "a b", "((a 7) (b 13))"),
        ("(and (= (* a a a) (- 27)) (= b (* a a)))", "a b", "((a (- 3)) (b 9))"),
        ("(and (distinct a 0) (= (div 17 a) 3) (= (mod 17 a) 2))", "a", "((a 5))"),
        ("(and (= (* x y) 6) (= (+ y y) 4))", "x", "((x 3.0))"),
        ("(and (= (* 49 x x) 100) (< 0 x))", "x", "((x (/ 10.0 7.0)))"),
        ("(and (= (* a b) 1022117) (< 1 a b))", "a b", "((a 1009) (b 1013))"),
    ] {
        let script = format!("{DECLARATIONS}(assert {formula}) (check-sat) (get-value ({asked}))");
        let run = Transcript::of(&script);
        assert_eq!(run.certified(&script), [Sat], "{formula}");
        assert_eq!(Vec::from_iter(run.out.split_whitespace()).join(" "), format!("sat {values}"));
    }
}

#[test]
fn models_are_found_where_tangents_do_not_lead() {
    for formula in [
        "(and (= (* x x x y) (+ 1 (* z z z z z))) (< 3 (* y z z) (* x y) (* x x z)) (< 1 z))",
        "(and (= (+ (* a a a) (* b b b) (* c c c)) 29) (< a 0))",
        "(and (= (+ (* x x) (* y y)) 1) (< 0 x) (< (* z z z) x (* 2 z)) (<= 0 y))",
        "(and (= (* (same a) (same b) c) 30) (< 1 (same a) (same b) c) (< 100 (* a b)))",
    ] {
        let script = format!("{DECLARATIONS}(assert {formula}) (check-sat)");
        assert_eq!(Transcript::of(&script).certified(&script), [Sat], "{formula}");
    }
}

#[test]
fn refinement_ends_where_no_lemma_helps() {
    for (axioms, formula, reason) in
        [("", "(= (* x x) 2)", "irrational"), (AXIOMS, "(= (* x x) (same 2))", "incomplete")]
    {
        let query = "(check-sat) (get-info :reason-unknown)";
        let run = Transcript::of(format!("{DECLARATIONS}{axioms}(assert {formula}) {query}"));
        assert_eq!(verify(&run.proof).unwrap().0, [Unknown]);
        assert!(run.out.contains(reason), "{}", run.out);
    }
}

#[test]
fn a_trigger_passes_over_a_quotient_by_a_numeral() {
    let axiom =
        "(assert (forall ((i Int) (j Int)) (! (<= (div i j) (times i j)) :pattern ((div i j)))))";
    assert_laws(axiom, &["(or (= (same (div a 2)) c) (<= (div a b) (times a b)))"]);
}
