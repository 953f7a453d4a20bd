//! A quick seeded run over forged proofs. The `forge` example is the long one.

use beleg_tests::{Forger, LOGICS, Tally, generate, verify};

/// Forges the proof of each formula many times. None may verify a wrong answer, and most must be rejected.
fn forge_each(declarations: &str, formulas: &[&str]) {
    let mut tally = Tally::default();
    for (seed, formula) in (0..).zip(formulas) {
        let mut forger =
            Forger::new(&format!("{declarations} (assert {formula}) (check-sat)"), seed);
        assert!((0..300).all(|_| forger.attempt(&mut tally).is_ok()), "{formula}");
    }
    assert!(tally.harmless > 0 && tally.rejected > tally.harmless, "{tally:?}");
}

#[test]
fn no_forgery_verifies_a_wrong_answer() {
    let generated = LOGICS
        .iter()
        .filter(|it| it.is_decided())
        .flat_map(|logic| (0..2).map(move |seed| generate(logic, seed)));
    let dimacs = ["p cnf 3 4\n1 2 0\n1 -2 3 0\n-1 0\n-2 -3 0\n", "p cnf 2 2\n1 2 0\n-1 2 0\n"];
    let mut tally = Tally::default();
    for (seed, problem) in (0..).zip(generated.chain(dimacs.map(str::to_owned))) {
        let mut forger = Forger::new(&problem, seed);
        assert!((0..100).all(|_| forger.attempt(&mut tally).is_ok()), "{problem}");
    }
    assert!(tally.harmless > 0 && tally.rejected > tally.harmless, "{tally:?}");
}

#[test]
fn no_forgery_about_added_variables_verifies_a_wrong_answer() {
    let proof = include_bytes!("../../stored/2/factored.unsat.prf");
    let (answers, problem) = verify(proof).unwrap();
    let mut forger = Forger::of_proof(str::from_utf8(&problem).unwrap(), proof, answers, 0);
    let mut tally = Tally::default();
    assert!((0..2000).all(|_| forger.attempt(&mut tally).is_ok()));
    assert!(tally.harmless > 0 && tally.rejected > tally.harmless, "{tally:?}");
}

#[test]
fn no_forgery_about_datatypes_verifies_a_wrong_answer() {
    let declarations =
        "(declare-datatypes ((L 0)) (((nil) (cons (head Bool) (tail L)) (skip (rest L)))))
        (declare-const x L) (declare-const y L) (declare-const p Bool)";
    let mut tally = Tally::default();
    for (seed, formula) in (0..).zip([
        "(and (= x (cons p y)) (= y (skip x)))",
        "(and (= x (cons p y)) (not (= (head x) p)))",
        "(not (or ((_ is nil) x) ((_ is cons) x) ((_ is skip) x)))",
        "(and ((_ is skip) x) ((_ is skip) y) (= (rest x) (rest y)) (distinct x y))",
        "(and (= x nil) (head x) (distinct (tail x) (rest x) y))",
    ]) {
        let mut forger =
            Forger::new(&format!("{declarations} (assert {formula}) (check-sat)"), seed);
        assert!((0..400).all(|_| forger.attempt(&mut tally).is_ok()), "{formula}");
    }
    assert!(tally.harmless > 0 && tally.rejected > tally.harmless, "{tally:?}");
}

#[test]
fn no_forgery_about_products_conversions_or_lambdas_verifies_a_wrong_answer() {
    let declarations = "(declare-const i Int) (declare-const j Int) (declare-const w (_ BitVec 2))
        (declare-const a (Array Int Int))";
    let formulas = [
        "(and (< 1 i) (< 0 j) (< (* i j) j))",
        "(and (< 1 i j 4) (= (* i j) 6))",
        "(and (= w ((_ int2bv 2) i)) (< 1 i 4) (bvult w #b10))",
        "(and (= (sbv_to_int (bvadd w #b01)) (- 1)) (< i (bv2nat w)))",
        "(and (= a (lambda ((k Int)) (+ k 1))) (< (select a i) (+ i 1)))",
    ];
    forge_each(declarations, &formulas);
}

#[test]
fn no_forgery_of_an_array_that_a_model_defines_verifies_a_wrong_answer() {
    let declarations = "(declare-const a (Array Int Int)) (declare-const b (Array Int Int))";
    let formulas = [
        "(and (= a (lambda ((k Int)) (+ k 1))) (< (select a 1) (select a 2)))",
        "(and (= a (lambda ((k Int)) (- k))) (= b (store a 1 1)) (distinct a b))",
        "(and (forall ((k Int)) (= (< k 1) (< (select a k) 1))) (< 1 (select a 2)))",
    ];
    forge_each(declarations, &formulas);
}

#[test]
fn no_forgery_about_the_laws_of_words_verifies_a_wrong_answer() {
    let declarations = "(declare-const a (_ BitVec 24)) (declare-const b (_ BitVec 24))";
    let mut tally = Tally::default();
    for (seed, formula) in (0..).zip([
        "(and (distinct b #x000000) (bvuge (bvurem a b) b))",
        "(distinct (bvurem a b) (bvsub a (bvmul (bvudiv a b) b)))",
        "(distinct (bvmul a (bvshl #x000001 b)) (bvshl a b))",
        "(and (= ((_ extract 23 1) b) (_ bv1 23)) (bvuge (bvlshr (bvlshr a b) b) #x100000))",
    ]) {
        let mut forger =
            Forger::new(&format!("{declarations} (assert {formula}) (check-sat)"), seed);
        assert!((0..200).all(|_| forger.attempt(&mut tally).is_ok()), "{formula}");
    }
    assert!(tally.harmless > 0 && tally.rejected > tally.harmless, "{tally:?}");
}

#[test]
fn no_forgery_about_floats_verifies_a_wrong_answer() {
    let declarations =
        "(declare-const x (_ FloatingPoint 2 3)) (declare-const y (_ FloatingPoint 2 3))
        (declare-const m RoundingMode)";
    let formulas = [
        "(and (fp.lt x y) (fp.lt y (fp.neg (fp.abs x))))",
        "(and (fp.eq x y) (distinct x y) (not (fp.isZero x)))",
        "(and (fp.isPositive y) (fp.lt (fp.add RNE x y) x))",
        "(and (= m RNE) (fp.lt x (fp.mul m x x)) (fp.isNormal x))",
        "(distinct (fp.min x y) (fp.min y x))",
        "(and (fp.isNaN x) (= ((_ fp.to_ubv 2) m x) #b10))",
    ];
    forge_each(declarations, &formulas);
}
