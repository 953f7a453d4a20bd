//! Bit-vectors through the trait.

use super::BitVectors;
use crate::theory::tests::Finding::{Consistent, Refuted};
use crate::theory::tests::Harness;

fn harness(width: u32) -> Harness<BitVectors> {
    let declare = |name| format!("(declare-const {name} (_ BitVec {width}))");
    Harness::new(&["x", "y", "z"].map(declare).concat())
}

#[test]
fn polynomials_and_slices_have_one_normal_form() {
    let mut it = harness(8);
    it.assert_same_form("(bvsub (bvadd x y) x)", "y");
    it.assert_same_form("((_ extract 7 0) (concat x y))", "y");
    it.assert_same_form("(bvudiv #x07 #x00)", "#xff");
    assert_ne!(it.normal("(bvsub x y)"), it.normal("(bvsub y x)"));
}

#[test]
fn circuits_refute_and_give_values() {
    let mut it = harness(8);
    let circle = ["(bvult x y)", "(bvule z #x10)", "(bvule y x)"];
    assert_eq!(it.assume(&circle), Refuted(vec![0, 2]));
    assert_eq!(it.assume(&["(bvult (bvadd x #x01) x)", "(= (bvlshr x #x04) y)"]), Consistent);
    it.assert_value("x", "#xff");
    it.assert_value("y", "#x0f");
}

#[test]
fn bits_propagate_and_are_taken_back() {
    let mut it = harness(4);
    it.mention("(bvslt x #x0)");
    assert_eq!(it.assume(&["(= x #x9)"]), Consistent);
    assert!(it.is_propagated("(bvslt x #x0)"));
    assert_eq!(it.assume(&["(= x #x7)"]), Consistent);
    assert!(it.is_propagated("(not (bvslt x #x0))"));
}

#[test]
fn a_wide_product_is_built_once_an_assignment_breaks_it() {
    let mut it = harness(32);
    let factors = [
        "(= (bvmul x y) #x0000008f)",
        "(bvult #x00000001 x)",
        "(bvult x y)",
        "(bvult y #x00000100)",
    ];
    assert_eq!(it.assume(&factors), Consistent);
    assert!(it.final_checks > 1);
    it.assert_value("x", "#x0000000b");
    it.assert_value("y", "#x0000000d");
}

#[test]
fn a_sort_has_no_more_classes_than_values() {
    assert_eq!(
        harness(1).assume(&["(distinct x y)", "(distinct y z)", "(distinct x z)"]),
        Refuted(vec![0, 1, 2])
    );
    assert_eq!(
        harness(2).assume(&["(distinct x y)", "(distinct y z)", "(distinct x z)"]),
        Consistent
    );
}
