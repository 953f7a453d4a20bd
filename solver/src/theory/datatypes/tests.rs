//! Datatypes through the trait.

use super::Datatypes;
use crate::theory::tests::Finding::{Consistent, Refuted};
use crate::theory::tests::Harness;

fn harness() -> Harness<Datatypes> {
    Harness::new(
        "(declare-sort U 0) (declare-const u U) (declare-const v U)
         (declare-datatype List (nil (cons (head U) (tail List))))
         (declare-const x List) (declare-const y List) (declare-const z List)
         (declare-datatype Flag (none (some (flag Bool))))
         (declare-const a Flag) (declare-const b Flag) (declare-const c Flag) (declare-const d Flag)",
    )
}

#[test]
fn what_a_constructor_decides_is_rewritten() {
    let mut it = harness();
    it.assert_same_form("(head (cons u x))", "u");
    it.assert_same_form("((_ is nil) (cons u x))", "false");
    it.assert_same_form("((_ is nil) x)", "(= x nil)");
    it.assert_same_form("(= (cons u x) (cons v y))", "(and (= u v) (= x y))");
    it.assert_same_form("(= (some true) none)", "false");
    assert_ne!(it.normal("(tail nil)"), it.normal("nil"));
}

#[test]
fn a_merge_of_constructors_merges_their_arguments() {
    let mut it = harness();
    it.mention("(= u v)");
    assert_eq!(it.assume(&["(= x (cons u y))", "(= x (cons v z))"]), Consistent);
    assert!(it.is_propagated("(= u v)"));
    assert_eq!(it.assume(&["(= x (cons u y))", "(= y (cons v z))"]), Consistent);
    assert!(!it.is_propagated("(= u v)"));
}

#[test]
fn constructors_clash_before_any_final_check() {
    let mut it = harness();
    let clash = ["(= x (cons u z))", "(= u v)", "(= y nil)", "(= x y)"];
    assert_eq!((it.assume(&clash), it.final_checks), (Refuted(vec![0, 2, 3]), 0));
    assert_eq!(it.assume(&clash[1..]), Consistent);
}

#[test]
fn a_selector_of_another_constructor_is_any_function() {
    let mut it = harness();
    assert_eq!(it.assume(&["(= x nil)", "(= (tail x) (cons u x))"]), Consistent);
    let two_values = ["(= x nil)", "(= y nil)", "(distinct (head x) (head y))"];
    assert_eq!(it.assume(&two_values), Refuted(vec![0, 1, 2]));
}

#[test]
fn the_final_check_refutes_a_cycle() {
    let mut it = harness();
    let cycle = ["(= x (cons u y))", "(= (tail z) x)", "(= y (cons v z))", "((_ is cons) z)"];
    assert_eq!(it.assume(&cycle), Refuted(vec![0, 1, 2, 3]));
    assert_eq!(it.assume(&cycle[..3]), Consistent);
}

#[test]
fn only_a_sort_that_may_run_out_of_values_is_split() {
    let mut it = harness();
    assert_eq!(it.assume(&["(distinct x y z)"]), Consistent);
    assert_eq!(it.statistic("datatype-lemmas"), 0);
    assert_eq!(it.assume(&["(distinct a b c)"]), Consistent);
    assert_eq!(it.assume(&["(distinct x y z)", "(distinct a b c d)"]), Refuted(vec![1]));
}
