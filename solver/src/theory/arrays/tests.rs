//! Arrays through the trait.

use super::Arrays;
use crate::theory::tests::Finding::{Consistent, Refuted};
use crate::theory::tests::Harness;

fn harness() -> Harness<Arrays> {
    Harness::new(
        "(declare-sort U 0) (declare-const a (Array U U)) (declare-const b (Array U U))
         (declare-const i U) (declare-const j U) (declare-const v U) (declare-const w U)",
    )
}

#[test]
fn a_read_of_what_was_just_written_is_rewritten() {
    let mut it = harness();
    it.assert_same_form("(select (store a i v) i)", "v");
    it.assert_same_form("(select ((as const (Array U U)) v) j)", "v");
    assert_ne!(it.normal("(select (store a i v) j)"), it.normal("(select a j)"));
}

#[test]
fn a_write_is_read_back_with_no_lemma_on_demand() {
    let mut it = harness();
    it.mention("(= (select b j) v)");
    assert_eq!(it.assume(&["(= b (store a i v))", "(= i j)"]), Consistent);
    assert!(it.is_propagated("(= (select b j) v)"));
    assert_eq!(it.statistic("array-lemmas"), 0);
}

#[test]
fn the_final_check_carries_a_read_past_a_write() {
    let mut it = harness();
    let differ = [
        "(= b (store a i v))",
        "(distinct (select a j) (select b j))",
        "(= v w)",
        "(distinct i j)",
    ];
    assert_eq!(it.assume(&differ), Refuted(vec![0, 1, 3]));
    assert!(it.statistic("array-lemmas") > 0);
    assert_eq!(it.assume(&differ[..3]), Consistent);
}

#[test]
fn arrays_that_differ_do_so_at_some_index() {
    let mut it = harness();
    let swapped =
        ["(distinct (store (store a i v) j w) (store (store a j w) i v))", "(distinct i j)"];
    assert_eq!(it.assume(&swapped), Refuted(vec![0, 1]));
    assert_eq!(it.assume(&swapped[..1]), Consistent);
}

#[test]
fn a_constant_array_holds_its_element_past_writes() {
    let mut it = harness();
    let stray = [
        "(= a (store ((as const (Array U U)) v) i w))",
        "(distinct (select a j) v)",
        "(distinct i j)",
    ];
    assert_eq!(it.assume(&stray), Refuted(vec![0, 1, 2]));
    assert_eq!(it.assume(&stray[..2]), Consistent);
}
