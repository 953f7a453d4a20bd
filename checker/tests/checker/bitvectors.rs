//! The rules about bit-vectors: steps that hold (`ok`), and steps that do not, with a piece of the reason.

use crate::notation::{accepts, rejects, rows};

const PROBLEM: &str = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const x (_ BitVec 2)) (declare-const y (_ BitVec 2)) (declare-const w (_ BitVec 4))
    (declare-const i Int) (declare-const j Int) (check-sat)";

#[track_caller]
fn steps(table: &str) {
    for (steps, expected) in rows(table) {
        let proof = format!("{steps} (unknown)");
        match expected {
            "ok" => accepts(PROBLEM, &proof, "unknown"),
            reason => rejects(PROBLEM, &proof, reason),
        }
    }
}

#[test]
fn records() {
    steps(
        "(resolve ((= (word 5 2) x) (not (= (word 1 2) x)))) => ok
        (resolve ((all p q) (not (all q p)))) => ok
        (resolve ((mux p q r) (not (mux p r q)))) => no conflict
        (resolve ((= (word 0 0) x))) => from 1 to 65536
        (resolve ((= (word 0 65537) x))) => from 1 to 65536
        (resolve ((= (concat (word 0 65536) x) x))) => from 1 to 65536
        (resolve ((= (bits) x))) => from 1 to 65536
        (resolve ((= (bits p x) x))) => cannot take
        (resolve ((= (bvadd x w) x))) => cannot take
        (resolve ((= (bvadd x x x) x))) => cannot take
        (resolve ((= (bvadd i j) i))) => cannot take
        (resolve ((= (+ x y) x))) => cannot take
        (resolve ((= (extract 2 1 x) x))) => cannot take
        (resolve ((= (extract 0 1 w) x))) => cannot take
        (resolve ((bit 2 x))) => cannot take
        (resolve ((= (bvnot x x) x))) => cannot take
        (resolve ((majority p q))) => cannot take",
    );
}

#[test]
fn blast() {
    steps(
        "(blast ((= (bvnot x) (bits (not (bit 0 x)) (not (bit 1 x)))))) => ok
        (blast ((= (bvnot x) (bits (not (bit 1 x)) (not (bit 0 x)))))) => differ in their bits
        (blast ((not (= x (bits p q))) (= (bvadd x (word 1 2)) (bits (not p) (parity p q))))) => denies no
        (blast ((= (bvadd x (word 1 2)) (bits (not p) (parity p q))) (not (= x (bits p q))))) => ok
        (blast ((= (bvadd x (word 1 2)) (bits (not p) (parity p q))) (= x (bits p q)))) => differ
        (blast ((= (bvadd x (word 1 2)) (bits (not p) q)) (not (= x (bits p q))))) => differ
        (blast ((= (bvule x (word 1 2)) (not (bit 1 x))))) => ok
        (blast ((= (bvsle x (word 1 2)) (not (bit 1 x))))) => differ
        (blast ((= (not (bvsle x (word 1 2))) false))) => ok
        (blast ((= (bvshl x (word 2 2)) (word 0 2)))) => ok
        (blast ((= (bvule (bits p q) (bits false r)) (not (majority p q (not r)))))) => ok
        (blast ((= (bvule (bits (not p) q) (bits false r)) (majority p (not q) r)))) => ok
        (blast ((= (bvudiv x (word 0 2)) (word 3 2)))) => ok
        (blast ((= (bvurem x (word 0 2)) (word 0 2)))) => differ
        (blast ((= (extract 3 2 (concat x y)) x))) => ok
        (blast ((= (extract 1 0 (concat x y)) x))) => differ
        (blast ((= (bvand (bvmul x y) (word 3 2)) (bvmul x y))) (bvmul x y)) => ok
        (blast ((= (bvnot (bvnot x)) x)) (bvnot x)) => differ
        (blast ((= (= (concat x y) (word 6 4)) (and (= x (word 1 2)) (= y (word 2 2)))))) => ok
        (blast ((= (= (concat x y) (word 6 4)) (= x (word 1 2))))) => differ
        (blast ((= (ite p x y) (ite (not p) y x)))) => ok
        (blast ((= (and (not (= x (word 3 2))) p) (all (bit 0 x) (bit 1 x) p)))) => differ
        (blast ((= (ite p i j) (ite p j i)))) => differ
        (blast ((= (= i j) true))) => differ
        (blast ()) => no fact",
    );
}

#[test]
fn polynomial() {
    steps(
        "(polynomial ((= (bvmul x (bvadd x y)) (bvadd (bvmul y x) (bvmul x x))))) => ok
        (polynomial ((= (bvmul x (word 4 2)) (word 0 2)))) => ok
        (polynomial ((= (bvmul w (word 4 4)) (word 0 4)))) => differ as polynomials
        (polynomial ((= (bvmul x x) x))) => differ
        (polynomial ((= (bvadd (bvnot x) (word 1 2)) (bvsub (word 0 2) x)))) => ok
        (polynomial ((= (bvnot x) (bvsub (word 0 2) x)))) => differ
        (polynomial ((= (bvsub x y) (bvsub y x)))) => differ
        (polynomial ((= (bvadd x y) (bvadd y x))) (bvadd x y)) => differ
        (polynomial ((= (bvmul x y) (word 0 2))) (bvmul x y)) => differ
        (polynomial ((= (bvmul x (word 1 2)) x))) => ok
        (polynomial ((= (= (word 1 2) (word 0 2)) (= (word 1 4) (word 0 4))))) => differ
        (polynomial ((= (= (bvadd x y) y) (= (word 0 2) x)))) => ok
        (polynomial ((= (= (bvadd x x) (bvadd y y)) (= x y)))) => differ
        (polynomial ((= (= (bvadd x y) y) (not (= (word 0 2) x))))) => differ
        (polynomial ((= (not (= (bvadd x y) y)) (= (word 0 2) x)))) => neither a number
        (polynomial ((= (= (bvadd x (word 1 2)) x) false))) => ok
        (polynomial ((= (= (bvadd x (word 1 2)) x) true))) => differ
        (polynomial ((= (= (bvadd x (word 4 2)) x) false))) => differ
        (polynomial ((= (= (bvadd (bvadd x (word 2 2)) (word 2 2)) x) false))) => differ
        (polynomial ((= (bvsub x y) (bvsub (word 0 2) y)))) => differ
        (polynomial ((= (= (bvadd x y) x) false))) => differ
        (polynomial ((= (= i j) (= j i)))) => ok
        (polynomial ((= (= (+ i i) j) (= i j)))) => differ",
    );
}

#[test]
fn a_polynomial_cannot_grow_without_limit() {
    let squares = (0..8).fold("(+ i j 1)".to_owned(), |base, _| format!("(* {base} {base})"));
    steps(&format!("(polynomial ((= {squares} i))) => too much work"));
}

#[test]
fn neither_rule_looks_deeper_than_its_limit() {
    let nested = |depth| "(bvnot ".repeat(depth) + "x" + &")".repeat(depth);
    for rule in ["blast", "polynomial"] {
        steps(&format!("({rule} ((= {} x))) => ok", nested(510)));
        steps(&format!("({rule} ((= {} x))) => too deep", nested(512)));
    }
}

#[test]
fn gates() {
    steps(
        "(gate ((not (all p q r)) q) q) => ok
        (gate ((not (all p q)) r) r) => do not break
        (gate ((all p q) q) q) => do not break
        (gate ((all p q) (not p) (not q)) (not (all p q))) => ok
        (gate ((all p q r) (not p) (not q)) (not (all p q r))) => do not break
        (gate ((not (all r (parity p q))) p q) (parity p q)) => ok
        (gate ((not (all r (parity p q))) p (not q)) (parity p q)) => do not break
        (gate ((not (parity p q r)) p (not q) (not r)) (parity p q r)) => ok
        (gate ((not (parity p q r)) p q) (parity p q r)) => do not break
        (gate ((not (parity p q)) p) p) => do not break
        (gate ((majority p q r) (not p) (not r)) (not (majority p q r))) => ok
        (gate ((majority p q r) (not p) r) (not (majority p q r))) => do not break
        (gate ((majority p q r) p r) (majority p q r)) => do not break
        (gate ((not (mux p q r)) (not p) q) (mux p q r)) => ok
        (gate ((not (mux p q r)) p q) (mux p q r)) => do not break
        (gate ((not (mux p q r)) (not p)) (mux p q r)) => do not break
        (gate ((not (mux p q r)) q r) (mux p q r)) => ok
        (gate ((not (mux p q r)) q (not r)) (mux p q r)) => do not break",
    );
}

#[test]
fn evaluation() {
    steps(
        "(evaluate ((= (bvashr (word 2 2) (word 3 2)) (word 3 2)))) => ok
        (evaluate ((= (bvurem (word 2 2) (word 0 2)) (word 0 2)))) => is true
        (evaluate ((bit 0 x))) => x has no value
        (evaluate ((= (bits true true) (word 3 2)))) => has no value
        (congruence ((not (= x (word 1 2))) (not (= x (word 2 2))))) => ok
        (congruence ((not (= x (word 1 2))) (not (= x (word 5 2))))) => no contradiction
        (identity ((= x y))) => no normal form",
    );
}
