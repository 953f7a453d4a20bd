//! The axioms of products, of conversions and of `lambda`, and how those terms are read.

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
        (product-sign ({right}) p q) => cannot take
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
