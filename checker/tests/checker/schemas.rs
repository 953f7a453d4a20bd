//! The axioms of products, of words, of conversions and of `lambda`, and how those terms are read.

use crate::notation::{DECLARATIONS, accepts, assemble, in_version_1, outcome_of, rejects, rows};

const WORDS: &str = "(declare-const u (_ BitVec 2)) (declare-const v (_ BitVec 2))";

/// `|u|` is `(ubv_to_int u)`, and `NEXT` an array of successors.
#[track_caller]
fn steps(table: &str) {
    let problem = format!("{DECLARATIONS} {WORDS} (check-sat)");
    let table = table.replace("|u|", "(ubv_to_int u)").replace("|v|", "(ubv_to_int v)");
    for (step, expected) in rows(&table.replace("NEXT", "(lambda ?i0 (+ ?i0 1))")) {
        match expected {
            "ok" => accepts(&problem, &format!("{step} (unknown)"), "unknown"),
            reason => rejects(&problem, &format!("{step} (unknown)"), reason),
        }
    }
}

#[test]
fn product_sign() {
    let laws = |strict: &str| {
        format!(
            "(and (not (and (<= 0 i) (<= 0 j) (not (<= 0 (* i j))))) (not (and {strict} (<= (* i j) 0))))"
        )
    };
    let right = laws("(not (<= i 0)) (not (<= j 0))");
    steps(&format!(
        "(product-sign ({right}) i j) => ok
        (product-sign ((not {right})) i j) => the instance
        (product-sign ({right}) i k) => the instance
        (product-sign ({}) i j) => the instance
        (product-sign ({right}) i x) => cannot take
        (product-sign ({right}) p q) => neither a number
        (product-sign ({right}) i) => does not take 1 terms",
        laws("(<= 0 i) (not (<= j 0))")
    ));
}

#[test]
fn conversions() {
    steps(
        "(word-range ((and (<= 0 |u|) (not (<= 4 |u|)))) u) => ok
        (word-range ((and (<= 0 |u|) (not (<= 3 |u|)))) u) => the instance
        (word-range (false) i) => cannot take
        (word-comparison ((= (= u v) (= |u| |v|))) (= u v)) => ok
        (word-comparison ((= (bvule u v) (<= |u| |v|))) (bvule u v)) => ok
        (word-comparison ((= (not (bvule u v)) (<= |u| |v|))) (not (bvule u v))) => the instance
        (word-comparison ((= (bvsle u v) (<= |u| |v|))) (bvsle u v)) => the instance
        (word-comparison (false) (= i j)) => cannot take
        (word-comparison (false) (bvadd u v)) => does not compare
        (word-operation ((= (ubv_to_int (bvadd u v)) (mod (+ |u| |v|) 4))) (bvadd u v)) => ok
        (word-operation ((= (ubv_to_int (bvadd u v)) (+ |u| |v|))) (bvadd u v)) => the instance
        (word-operation ((= (ubv_to_int (int_to_bv 2 i)) (mod i 4))) (int_to_bv 2 i)) => ok
        (word-operation ((= (ubv_to_int (concat u v)) (+ (* 4 |u|) (* 1 |v|)))) (concat u v)) => ok
        (word-operation ((= (ubv_to_int (concat u v)) (+ (* 1 |u|) (* 4 |v|)))) (concat u v)) => the instance
        (word-operation (false) (bvand u v)) => no schema
        (word-operation (false) (ite p i j)) => cannot take
        (evaluate ((= (int_to_bv 2 -1) (word 3 2)))) => ok
        (evaluate ((= (ubv_to_int (word 3 2)) 3))) => ok
        (evaluate ((= (ubv_to_int (word 3 2)) -1))) => is true
        (resolve ((= u (int_to_bv 2 x)))) => cannot take
        (resolve ((= u (int_to_bv 0 i)))) => the width",
    );
}

/// The formula of `word-division`.
pub fn division(a: &str, b: &str, width: u32) -> String {
    let (zero, ones) =
        (format!("(word 0 {width})"), format!("(word {} {width})", (1 << width) - 1));
    let (q, r) = (format!("(bvudiv {a} {b})"), format!("(bvurem {a} {b})"));
    format!(
        "(and (= {r} (bvsub {a} (bvmul {q} {b}))) (bvule {q} (bvudiv {ones} {b})) (bvule {r} {a}) \
        (= (not (bvule {b} {r})) (not (= {b} {zero}))) (ite (= {b} {zero}) (= {q} {ones}) (bvule {q} {a})) \
        (= (= {q} {zero}) (not (bvule {b} {a}))))"
    )
}

pub fn shift(a: &str, k: &str, width: u32) -> String {
    format!("(= (bvshl {a} {k}) (bvmul {a} (bvshl (word 1 {width}) {k})))")
}

pub fn two_shifts(op: &str, [a, j, k]: [&str; 3], width: u32) -> String {
    let (sum, ones) = (format!("(bvadd {j} {k})"), format!("(word {} {width})", (1 << width) - 1));
    format!("(= ({op} ({op} {a} {j}) {k}) ({op} {a} (ite (not (bvule {j} {sum})) {ones} {sum})))")
}

#[test]
fn laws_of_words() {
    let (division, shift) = (division("u", "v", 2), shift("u", "v", 2));
    let [twice, summed] = ["bvlshr", "bvadd"].map(|op| two_shifts(op, ["u", "v", "u"], 2));
    steps(&format!(
        "(word-division ({division}) u v) => ok
        (word-division ({division}) v u) => the instance
        (word-division ((not {division})) u v) => the instance
        (word-division ((not (bvule v (bvurem u v)))) u v) => the instance
        (word-division (false) u (word 1 3)) => cannot take
        (word-division (false) u i) => cannot take
        (word-division (false) i j) => cannot take
        (word-division ({division}) u) => does not take 1 terms
        (word-shift ({shift}) u v) => ok
        (word-shift ({shift}) v u) => the instance
        (word-shift ((= (bvlshr u v) (bvudiv u (bvshl (word 1 2) v)))) u v) => the instance
        (word-shift (false) p u) => cannot take
        (two-shifts ({twice}) (bvlshr u v) u) => ok
        (two-shifts ({twice}) (bvashr u v) u) => the instance
        (two-shifts ((= (bvshl (bvshl u v) u) (bvshl u (bvadd v u)))) (bvshl u v) u) => the instance
        (two-shifts ({summed}) (bvadd u v) u) => is not a shift
        (two-shifts (false) (bvshl u v) (word 1 3)) => cannot take"
    ));
}

#[test]
fn the_laws_of_words_evaluate_to_true_on_all_inputs_of_widths_1_to_4() {
    for width in 1..=4 {
        let words = Vec::from_iter((0..1 << width).map(|value| format!("(word {value} {width})")));
        for (a, b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
            let mut instances = vec![
                ("word-division", division(a, b, width), format!("{a} {b}")),
                ("word-shift", shift(a, b, width), format!("{a} {b}")),
            ];
            for op in ["bvshl", "bvlshr", "bvashr"] {
                instances.extend(words.iter().map(|k| {
                    ("two-shifts", two_shifts(op, [a, b, k], width), format!("({op} {a} {b}) {k}"))
                }));
            }
            let steps = instances.iter().map(|(schema, formula, terms)| {
                format!("({schema} ({formula}) {terms}) (evaluate ({formula})) ")
            });
            accepts("(check-sat)", &format!("{}(unknown)", String::from_iter(steps)), "unknown");
        }
    }
}

#[test]
fn lambda() {
    steps(
        "(read-lambda ((= (select NEXT j) (+ j 1))) NEXT j) => ok
        (read-lambda ((= (select NEXT j) (+ k 1))) NEXT j) => the instance
        (read-lambda ((= (select NEXT ?i1) (+ ?i1 1))) NEXT ?i1) => cannot take the place
        (read-lambda (false) (lambda ?i0 ?i1) j) => has a free variable
        (read-lambda (false) NEXT x) => cannot take
        (read-lambda (false) A j) => is not a `lambda`
        (read-lambda (false) (forall ?i0 p) j) => is not a `lambda`
        (read-lambda ((= (select (lambda ?i0 NEXT) j) NEXT)) (lambda ?i0 NEXT) j) => ok
        (read-lambda ((= (select (lambda ?i0 NEXT) j) (lambda ?i0 (+ j 1)))) (lambda ?i0 NEXT) j) => the instance
        (instantiate (p) (lambda ?i0 p) j) => not a closed
        (congruence ((not (= ?i0 j)) (= (lambda ?i0 ?i0) (lambda ?i0 j))) (lambda ?i0 ?i0) (lambda ?i0 j)) => nothing shows
        (evaluate ((= (select NEXT 1) 2))) => has no value
        (resolve ((= A (lambda i i)))) => cannot take
        (resolve ((= A (lambda ?i0 ?i1 i)))) => cannot take",
    );
}

#[test]
fn version_1_reads_none_of_them() {
    for formula in [
        "(= i (bv2nat u))",
        "(= i (sbv_to_int u))",
        "(= i ((_ bv2int 2) u))",
        "(= u ((_ int2bv 2) i))",
        "(= A (lambda ((n Int)) n))",
        "(= A ((_ map +) A B))",
    ] {
        let problem = format!("{DECLARATIONS} {WORDS} (assert {formula}) (check-sat)");
        let proof = assemble(&problem, "(unknown)");
        assert_eq!(outcome_of(&proof), "unknown");
        assert!(outcome_of(&in_version_1(proof)).contains("failed"), "{formula}");
    }
}
