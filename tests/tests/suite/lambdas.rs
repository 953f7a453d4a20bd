//! Arrays that `lambda` and `(_ map f)` define.

use beleg_checker::Answer::{Sat, Unknown, Unsat};
use beleg_tests::{Transcript, verify};

const DECLARATIONS: &str = "(declare-sort U 0) (declare-const u U)
    (declare-const i Int) (declare-const j Int) (declare-fun f (Int) Int)
    (declare-const a (Array Int Int)) (declare-const b (Array Int Int))
    (declare-const s (Array U Bool)) (declare-const t (Array U Bool))
    (declare-fun size ((Array U Bool)) Int)
    (define-fun all () (Array U Bool) ((as const (Array U Bool)) true))
    (define-fun shift ((c (Array Int Int)) (by Int)) (Array Int Int)
        (lambda ((k Int)) (select c (+ k by))))\n";

#[test]
fn the_laws_of_lambdas_hold() {
    for law in [
        "(= (select (lambda ((k Int)) (+ k 1)) i) (+ i 1))",
        "(= (select (shift (shift a 1) 2) i) (select a (+ i 3)))",
        "(= (shift a 0) a)",
        "(=> (and (= a (store (shift b 1) i 0)) (< i j)) (= (select a j) (select b (+ j 1))))",
        "(= (select (select (lambda ((k Int)) (lambda ((l Int)) (- k l))) i) j) (- i j))",
        "(= (select ((_ map f) a) i) (f (select a i)))",
        "(= ((_ map (+ (Int Int) Int)) a b) ((_ map +) b a))",
        "(= ((_ map not) ((_ map not) s)) s)",
        "(distinct ((_ map not) s) s)",
        "(=> (and (= ((_ map =>) s t) all) (select s u)) (select t u))",
        "(= (size ((_ map or) s t)) (size ((_ map or) t s)))",
        "(=> (forall ((n Int)) (= (f n) (select (shift a n) 1))) (= (f 2) (select a 3)))",
        "(=> (forall ((n Int)) (< 0 (f n))) (< 0 (select ((_ map f) a) i)))",
        "(=> (select (lambda ((k Int)) (forall ((n Int)) (< k (f n)))) i) (< i (f j)))",
    ] {
        let script = format!("{DECLARATIONS}(assert (not {law})) (check-sat)");
        assert_eq!(Transcript::of(&script).certified(&script), [Unsat], "{law}");
    }
}

#[test]
fn a_model_gives_a_lambda_its_value() {
    for formula in [
        "(= (select (shift a 1) 0) 5)",
        "(and (= a (lambda ((k Int)) (+ k i))) (= (select a 3) 10) (distinct a b))",
        "(and (= a (store ((_ map f) b) i 0)) (< (select a 1) (select a 2) (f 7)))",
        "(and (= t ((_ map not) s)) (select s u) (distinct s t all))",
        "(and (= ((_ map =>) s t) all) (select s u))",
        "(= (select (select (lambda ((k Int)) (lambda ((l Int)) (- k l))) i) j) 4)",
    ] {
        let script = format!("{DECLARATIONS}(assert {formula}) (check-sat)");
        assert_eq!(Transcript::of(&script).certified(&script), [Sat], "{formula}");
    }
}

#[test]
fn an_array_that_is_defined_by_itself_may_be_unknown() {
    let formula = "(and (= a (shift a 1)) (= (select a 0) 1))";
    let run = Transcript::of(format!("{DECLARATIONS}(assert {formula}) (check-sat)"));
    assert_eq!(verify(&run.proof).unwrap().0, [Unknown]);
    assert_eq!(run.answers(), [Unknown]);
}

/// Each `let` doubles the size of the body as a tree.
#[test]
fn a_lambda_is_printed_with_its_shared_parts_and_can_be_read_back() {
    let body = format!("{}k{}", "(let ((k (+ k k))) ".repeat(40), ")".repeat(40));
    let assertion = format!("(assert (= a (lambda ((k Int)) {body})))");
    let run = Transcript::of(format!("{DECLARATIONS}{assertion} (check-sat) (get-model)"));
    let definition = run.out.lines().find(|line| line.contains("define-fun a ")).unwrap();
    let script =
        format!("{definition} (assert (distinct (select a 1) {})) (check-sat)", 1u64 << 40);
    assert_eq!(Transcript::of(&script).certified(&script), [Unsat]);
}

#[test]
fn a_read_forgets_the_equations_of_a_scope_that_has_ended() {
    let check = |value: i32| {
        format!(
            "(push) (assert (= i {value})) (assert (= a (shift b i)))
            (assert (distinct (select a 0) (select b {value}))) (check-sat) (pop)"
        )
    };
    let script = format!("{DECLARATIONS}{} {} (check-sat)", check(1), check(2));
    assert_eq!(Transcript::of(&script).certified(&script), [Unsat, Unsat, Sat]);
}

#[test]
fn a_declaration_hides_lambda() {
    let script = "(declare-fun lambda (Int) Int) (assert (< (lambda 1) 0)) (check-sat)";
    assert_eq!(Transcript::of(script).certified(script), [Sat]);
}

#[test]
fn what_is_no_array_is_refused() {
    for (term, complaint) in [
        ("(lambda ((k Int) (l Int)) k)", "has one variable"),
        ("((_ map f) i)", "arrays with one index sort"),
        ("((_ map =) a s)", "arrays with one index sort"),
        ("((_ map not) a)", "must be Bool"),
        ("((_ map shift) a a)", "a defined function"),
    ] {
        let run = Transcript::of(format!("{DECLARATIONS}(assert (= a {term})) (check-sat)"));
        assert!(run.out.contains(complaint), "{}", run.out);
    }
}
