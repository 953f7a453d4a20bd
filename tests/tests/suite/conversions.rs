//! Conversions between integers and words.

use beleg_checker::Answer::{Sat, Unsat};
use beleg_tests::Transcript;

const DECLARATIONS: &str = "(declare-const i Int) (declare-const j Int)
    (declare-const a (_ BitVec 8)) (declare-const b (_ BitVec 8))
    (declare-const u (_ BitVec 64)) (declare-const v (_ BitVec 64))\n";

#[test]
fn the_laws_of_conversions_hold() {
    for law in [
        "(= (bv2nat a) (bv2int a) (ubv_to_int a) ((_ bv2int 8) a))",
        "(= ((_ int2bv 8) i) ((_ int_to_bv 8) i) ((_ nat2bv 8) (+ i 256)))",
        "(= (sbv_to_int #x80) (- 128))",
        "(= ((_ int_to_bv 8) (- 1)) #xff)",
        "(<= (- 128) (sbv_to_int a) 127)",
        "(= ((_ int_to_bv 64) (ubv_to_int u)) u)",
        "(= ((_ int_to_bv 64) (sbv_to_int u)) u)",
        "(= (bvult u v) (< (ubv_to_int u) (ubv_to_int v)))",
        "(= (bvsle u v) (<= (sbv_to_int u) (sbv_to_int v)))",
        "(<= (ubv_to_int (bvadd u v)) (+ (ubv_to_int u) (ubv_to_int v)))",
        "(= (ubv_to_int (concat a b)) (+ (* 256 (ubv_to_int a)) (ubv_to_int b)))",
        "(= (ubv_to_int (bvnot a)) (- 255 (ubv_to_int a)))",
        "(= (ubv_to_int ((_ extract 5 2) a)) (mod (div (ubv_to_int a) 4) 16))",
        "(<= (ubv_to_int (bvand a b)) (ubv_to_int a))",
    ] {
        let script = format!("{DECLARATIONS}(assert (not {law})) (check-sat)");
        assert_eq!(Transcript::of(&script).certified(&script), [Unsat], "{law}");
    }
}

#[test]
fn words_and_integers_agree_in_a_model() {
    for (formula, asked, values) in [
        ("(and (< 300 i 600) (= ((_ int2bv 8) i) #x05))", "i", "((i 517))"),
        ("(= (sbv_to_int a) (- 2))", "a (bv2nat a)", "((a #b11111110) ((bv2nat a) 254))"),
        ("(and (= (bvmul a #x03) #x01) (= i (bv2nat a)))", "i", "((i 171))"),
        ("(and (= (bv2nat u) (* 3 i)) (< 6 (* 3 i) 12))", "(bv2nat u)", "(((bv2nat u) 9))"),
    ] {
        let script = format!("{DECLARATIONS}(assert {formula}) (check-sat) (get-value ({asked}))");
        let run = Transcript::of(&script);
        assert_eq!(run.certified(&script), [Sat], "{formula}");
        let out = Vec::from_iter(run.out.split_whitespace()).join(" ");
        assert_eq!(out.replace("#xfe", "#b11111110"), format!("sat {values}"));
    }
}

#[test]
fn a_declaration_hides_a_conversion() {
    let script = "(declare-fun bv2int (Bool) Int) (assert (< (bv2int true) 0)) (check-sat)";
    assert_eq!(Transcript::of(script).certified(script), [Sat]);
}

#[test]
fn a_wrong_argument_is_refused() {
    for (term, complaint) in [
        ("(bv2nat i)", "must be a bit-vector"),
        ("(sbv_to_int a b)", "takes 1 argument"),
        ("(bv2nat ((_ int2bv 8) a))", "must be Int"),
        ("(bv2nat ((_ int2bv 0) i))", "the width of a bit-vector"),
    ] {
        let run = Transcript::of(format!("{DECLARATIONS}(assert (= i {term})) (check-sat)"));
        assert!(run.out.contains(complaint), "{}", run.out);
    }
}
