//! Arithmetic through the trait.

use super::Arithmetic;
use crate::theory::tests::Finding::{Consistent, Refuted};
use crate::theory::tests::Harness;

fn harness(sort: &str) -> Harness<Arithmetic> {
    let declare = |name| format!("(declare-const {name} {sort})");
    Harness::new(&["x", "y", "z", "w"].map(declare).concat())
}

#[test]
fn sums_have_one_normal_form() {
    let mut it = harness("Int");
    it.assert_same_form("(+ x (* 2 (- y x)) x)", "(* 2 y)");
    it.assert_same_form("(< (* 2 x) 5)", "(<= x 2)");
    it.assert_same_form("(= (* 2 x) (+ (* 4 y) 1))", "false");
    assert_ne!(it.normal("(<= x 2)"), it.normal("(< x 2)"));
}

#[test]
fn a_negative_cycle_is_refuted_by_its_edges_alone() {
    let mut it = harness("Real");
    assert_eq!(it.assume(&["(<= x y)", "(<= w x)", "(<= y z)", "(< z x)"]), Refuted(vec![0, 2, 3]));
    assert_eq!(it.assume(&["(<= x y)", "(<= w x)", "(<= y z)", "(<= z x)"]), Consistent);
    assert!(it.value("x").is_some() && it.value("x") == it.value("z"));
    assert_eq!(it.statistic("pivots"), 0);
}

#[test]
fn a_sum_hands_the_atoms_over_to_the_simplex() {
    let mut it = harness("Real");
    assert_eq!(it.assume(&["(<= 1 x)", "(<= x y)"]), Consistent);
    let crowded = ["(<= 1 x)", "(<= z 0)", "(<= x y)", "(< (+ x (* 2 y)) 3)"];
    assert_eq!(it.assume(&crowded), Refuted(vec![0, 2, 3]));
    assert_eq!(it.assume(&["(= (+ x (* 2 y)) 3)", "(= (- (* 3 x) y) 1)"]), Consistent);
    it.assert_value("x", "(/ 5 7)");
    it.assert_value("y", "(/ 8 7)");
    assert!(it.statistic("pivots") > 0);
}

#[test]
fn bounds_are_implied_and_taken_back() {
    let mut it = harness("Real");
    it.mention("(<= (+ x y) 5)");
    assert_eq!(it.assume(&["(<= x 2)", "(<= y 3)"]), Consistent);
    assert!(it.is_propagated("(<= (+ x y) 5)"));
    assert_eq!(it.assume(&["(<= x 2)", "(<= y 4)"]), Consistent);
    assert!(!it.is_propagated("(<= (+ x y) 5)"));
    assert_eq!(it.assume(&["(<= x 2)", "(<= y 3)", "(> (+ x y) 5)"]), Refuted(vec![0, 1, 2]));
}

#[test]
fn the_final_check_tells_integers_from_reals() {
    let gap = ["(<= 1 (+ (* 3 x) (* 5 y)) 2)", "(<= 0 x)", "(<= 0 y)"];
    assert_eq!(harness("Real").assume(&gap), Consistent);
    let mut it = harness("Int");
    assert_eq!(it.assume(&gap), Refuted(vec![0, 1, 2]));
    assert_eq!(it.assume(&["(= (+ (* 3 x) (* 5 y)) 11)", "(<= 0 x)", "(<= 0 y)"]), Consistent);
    it.assert_value("x", "2");
}

#[test]
fn denied_equations_and_division_are_heeded() {
    let mut it = harness("Int");
    assert_eq!(it.assume(&["(<= 0 x 2)", "(distinct x 0)", "(distinct x 2)"]), Consistent);
    it.assert_value("x", "1");
    assert_eq!(it.assume(&["(= (div y 4) (- 2))", "(= (mod y 4) 3)"]), Consistent);
    it.assert_value("y", "(- 5)");
}
