//! A limit may strike in any phase. The proof stays whole, and the session goes on as if nothing had happened.
//!
//! `:rlimit` counts work and not time, so these tests stop at the same places in every run.

use beleg_checker::Answer::{self, Sat, Unknown, Unsat};
use beleg_tests::{Transcript, verify};

/// Each keeps another phase busy: rewriting, symmetry, the simplex, integers, arrays, blasting, datatypes,
/// matching and projection.
const PROBLEMS: [(&str, Answer); 10] = [
    ("(declare-const a Int) (declare-const b Int) (declare-const c Int) (assert (= a (+ b 1)))
      (assert (= c (ite (< a b) (div a 3) (* 2 (abs b))))) (assert (not (distinct a b c (+ a c))))
      (assert (> b 5))", Unsat),
    ("(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-fun f (U) U)
      (assert (distinct a b c)) (assert (distinct (f a) (f b) (f c) (f (f a))))
      (assert (or (= (f a) a) (= (f a) b) (= (f a) c)))", Unsat),
    ("(declare-const x Real) (declare-const y Real) (declare-const z Real) (assert (< (+ x y z) 1))
      (assert (> (- (* 3 x) y) 2)) (assert (or (> (+ y (* 2 z)) 7) (> (- y z) 9))) (assert (> (+ x z) (- 2)))", Sat),
    ("(declare-const x Int) (declare-const y Int) (assert (<= 27 (+ (* 11 x) (* 13 y)) 45))
      (assert (<= (- 10) (- (* 7 x) (* 9 y)) 4))", Unsat),
    ("(declare-const a (Array Int Int)) (declare-const i Int) (declare-const j Int)
      (assert (distinct (store (store a i (select a j)) j (select a i)) (store (store a j (select a i)) i (select a j))))", Unsat),
    ("(declare-const a (_ BitVec 24)) (declare-const b (_ BitVec 24)) (assert (= (bvmul a b) #x000f0f))
      (assert (bvult (bvlshr a b) (bvudiv b #x000003)))", Sat),
    ("(declare-datatype L ((nil) (cons (head Bool) (tail L)))) (declare-const x L) (declare-const y L)
      (assert (distinct x nil y)) (assert (= (tail x) y)) (assert (= (tail y) x))", Unsat),
    ("(declare-fun f (Int) Int) (assert (forall ((x Int)) (> (f x) x))) (assert (< (f (f 0)) 2))", Unsat),
    ("(declare-const c Int) (assert (forall ((x Int)) (exists ((y Int)) (<= c (- (* 3 y) x) 2))))", Sat),
    ("(declare-const c Real) (assert (forall ((x Real)) (=> (< 0 x 1) (< x c)))) (assert (< c 1))", Unsat),
];

fn verified(script: &str) -> Vec<Answer> {
    let run = Transcript::of(script);
    assert_eq!(run.exit_code, 0, "{}", run.out);
    let (verdicts, _) = verify(&run.proof).unwrap_or_else(|error| panic!("{error:?} on {script}"));
    assert_eq!(verdicts, run.answers(), "{script}");
    verdicts
}

#[test]
fn a_check_may_stop_anywhere() {
    for (problem, answer) in PROBLEMS {
        let mut effort = 1;
        loop {
            let stopped = format!(
                "(push) {problem} (set-option :rlimit {effort}) (check-sat) (set-option :rlimit 0)"
            );
            let again = verified(&format!("{stopped} (check-sat)"));
            if again[0] != Unknown {
                assert!(effort > 10 && again == [answer; 2], "{stopped}");
                break;
            }
            assert_eq!(again[1], answer, "{stopped}");
            let easy =
                "(pop) (declare-const q Int) (assert (> q 3)) (set-option :rlimit 200) (check-sat)";
            assert_eq!(verified(&format!("{stopped} {easy}")), [Unknown, Sat], "{stopped}");
            effort += 1 + effort / 8;
        }
    }
}

#[test]
fn elimination_may_stop_anywhere() {
    let results = Vec::from_iter((0..60).map(|step| {
        let script = format!(
            "(declare-const c Real) (set-option :rlimit {}) (get-qe (exists ((x Real) (y Real)) (< 0 x y (- c x))))
             (set-option :rlimit 0) (assert (< c 0)) (check-sat)", 1 + step * step * step);
        let verdicts = verify(&Transcript::of(&script).proof).unwrap().0;
        assert_eq!(verdicts[1], Sat);
        verdicts[0]
    }));
    assert_eq!([results[0], results[59]], [Unknown, Answer::Qe]);
}

#[test]
fn a_popped_circuit_costs_later_checks_nothing() {
    let script = "(declare-const n (_ BitVec 128)) (declare-const d (_ BitVec 128)) (assert (bvugt d (_ bv1 128)))
        (push) (assert (bvult d n)) (assert (= (bvurem n d) (_ bv0 128)))
        (assert (bvule (_ bv170141183460469231731687303715884105727 128) n))
        (assert (bvule n (_ bv170141183460469231731687303715884105727 128)))
        (set-option :reproducible-resource-limit 300) (check-sat) (get-info :reason-unknown) (pop)
        (set-option :rlimit 10000) (assert (bvult n d)) (check-sat)";
    assert_eq!(Transcript::of(script).out, "unknown\n(:reason-unknown resourceout)\nsat\n");
}

#[test]
fn a_quantifier_that_is_gone_leaves_equations_to_be_solved() {
    let problem = "(declare-const a (_ BitVec 32)) (declare-const b (_ BitVec 32)) (declare-const c (_ BitVec 32))
        (assert (= a b)) (assert (distinct (bvmul a c) (bvmul c b))) (set-option :rlimit 500) (check-sat)";
    let quantified = "(forall ((x Int)) (<= x x))";
    for before in [
        format!("(push) (assert {quantified}) (pop)"),
        format!("(assert {quantified}) (reset)"),
        format!("(define-const unused Bool {quantified})"),
    ] {
        assert_eq!(verified(&format!("{before} {problem}")), [Unsat], "{before}");
    }
}

#[test]
fn a_long_history_is_forgotten_with_no_harm() {
    let round = |i: usize| {
        let claim = ["(forall ((y Int)) (=> (> y x) (> y t)))", "(< (f x) (f t) x 0)"][i % 2];
        format!(
            "(push) (declare-const t Int) (assert (= (f t) (+ x {i}))) (assert {claim}) (check-sat) (pop)"
        )
    };
    let rounds = String::from_iter((0..1500).map(round));
    let verdicts = verified(&format!(
        "(declare-const x Int) (declare-fun f (Int) Int) (assert (> x 0)) {rounds}"
    ));
    assert_eq!(verdicts, [Sat, Unsat].repeat(750));
}
