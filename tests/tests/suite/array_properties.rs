//! The array property fragment, whose models may define arrays by `lambda`s.

use beleg_checker::Answer::{Sat, Unsat};
use beleg_tests::{Random, Transcript};

const DECLARATIONS: &str = "(declare-const k Int) (declare-const l Int)
    (declare-const a (Array Int Int)) (declare-const b (Array Int Int))
    (declare-const grid (Array Int (Array Int Int))) (declare-const memory (Array (_ BitVec 32) Int))
    (declare-fun sum ((Array Int Int)) Int)
    (define-fun sorted ((c (Array Int Int))) Bool
        (forall ((i Int) (j Int)) (=> (<= i j) (<= (select c i) (select c j)))))\n";

#[test]
fn an_array_need_not_be_constant_far_out() {
    for formula in [
        "(and (sorted a) (< (select a 0) (select a 5)))",
        "(and (forall ((i Int)) (=> (<= i 0) (= (select a i) 0)))
            (forall ((i Int)) (=> (> i 0) (= (select a i) 1))))",
        "(and (sorted a) (= b (store a k l)) (not (sorted b)) (< (select a 0) (select b 5)))",
        "(and (sorted a) (sorted b) (< (select a 0) (select a k)) (< (sum a) (sum b)))",
        "(and (< 1000 k) (forall ((i Int)) (=> (< 0 i k) (= (select a i) (* 2 i)))))",
        "(forall ((i Int) (j Int)) (= (select (select grid i) j) (ite (< i 0) 1 (ite (< j k) 2 3))))",
        "(forall ((i (_ BitVec 32))) (= (select memory i) (ite (bvult i #x00100000) 1 2)))",
    ] {
        let script = format!("{DECLARATIONS}(assert {formula}) (check-sat)");
        assert_eq!(Transcript::of(&script).certified(&script), [Sat], "{formula}");
    }
}

#[test]
fn such_an_array_is_printed_read_and_compared() {
    let run = Transcript::of(format!(
        "{DECLARATIONS}(assert (forall ((i Int)) (= (select a i) (ite (<= i 0) 0 1)))) (check-sat)
        (eval a) (eval (select (store a 1 7) 1000)) (eval (= a (store a 9 1))) (eval (= a (store a 0 1)))"
    ));
    assert_eq!(run.out, "sat\n(lambda ((?i0 Int)) (ite (<= ?i0 0) 0 1))\n1\ntrue\nfalse\n");
}

fn index(random: &mut Random) -> &'static str {
    random.pick(&["k", "l", "0", "5", "100", "(+ k 1)"])
}

fn array(random: &mut Random) -> String {
    let base = random.pick(&["a", "b"]);
    match random.percent(30) {
        true => format!("(store {base} {} {})", index(random), index(random)),
        false => base.to_owned(),
    }
}

/// A comparison of a read at `left` with one at `right`, or with a number.
fn comparison(random: &mut Random, left: &str, right: &str) -> String {
    let relation = random.pick(&["<=", "<", "=", ">=", "distinct"]);
    let other = match random.percent(60) {
        true => format!("(select {} {right})", array(random)),
        false => index(random).to_owned(),
    };
    format!("({relation} (select {} {left}) {other})", array(random))
}

fn assertion(random: &mut Random) -> String {
    let guard = format!("({} i {})", random.pick(&["<=", "<", ">", "distinct"]), index(random));
    let [left, right] = [(); 2].map(|()| index(random));
    let formula = match random.below(6) {
        0 => format!("({} {} {})", random.pick(&["=", "distinct"]), array(random), array(random)),
        1 | 2 => comparison(random, left, right),
        3 | 4 => format!("(forall ((i Int)) (=> {guard} {}))", comparison(random, "i", "i")),
        _ => {
            let body = comparison(random, "i", "j");
            format!("(forall ((i Int) (j Int)) (=> {guard} (<= i j) {body}))")
        }
    };
    format!("(assert {formula})\n")
}

#[test]
fn generated_properties_are_decided() {
    let mut answers = Vec::new();
    for seed in 0..100 {
        let random = &mut Random::new(seed);
        let assertions = String::from_iter((0..4).map(|_| assertion(random)));
        let script = format!("{DECLARATIONS}{assertions}(check-sat)");
        answers.extend(Transcript::of(&script).certified(&script));
    }
    assert!(answers.iter().all(|answer| [Sat, Unsat].contains(answer)));
    assert!(answers.contains(&Sat) && answers.contains(&Unsat));
}
