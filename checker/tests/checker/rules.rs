//! For each rule: steps that hold (`ok`), and steps that do not, with a piece of the reason.

use crate::notation::{DECLARATIONS, accepts, outcome, rejects, rows};

#[track_caller]
fn steps(table: &str) {
    let problem = format!("{DECLARATIONS} (assert p) (assert (or q r)) (check-sat)");
    for (steps, expected) in rows(table) {
        let proof = format!("{steps} (unknown)");
        match expected {
            "ok" => accepts(&problem, &proof, "unknown"),
            reason => rejects(&problem, &proof, reason),
        }
    }
}

#[test]
fn records() {
    steps(
        "(resolve (i)) => i is not Boolean
        (resolve ((= (not i) j))) => i is not Boolean
        (resolve ((= i x))) => cannot take arguments of the sorts (Int Real)
        (resolve ((= i j k))) => cannot take
        (resolve ((<= a b))) => cannot take
        (resolve ((= (+) i))) => cannot take
        (resolve ((= (f a b) a))) => cannot take
        (resolve ((= (ite p i x) i))) => cannot take
        (resolve ((= (select A x) i))) => cannot take
        (resolve ((= (store A i x) A))) => cannot take
        (resolve ((= (div x y) i))) => cannot take
        (resolve ((distinct i j x))) => cannot take
        (resolve ((= (abs i j) i))) => cannot take
        (resolve ((= (abs a) a))) => cannot take
        (resolve (#99)) => undeclared#99
        (resolve ((= 1/0 x))) => denominator
        (resolve ((= 1/-2 x))) => denominator
        (resolve ((= (@ Int 0) i))) => not a declared sort
        (resolve ((= (@ (U U) 0) a))) => cannot take 1 arguments
        (resolve ((= 2/4 x) (not (= (/ 1/1 (to_real 2)) x)))) => ok",
    );
}

#[test]
fn resolve_and_assume() {
    steps(
        "(resolve (q (not q))) => ok
        (resolve (true)) => ok
        (resolve ()) => no conflict
        (resolve (false)) => no conflict
        (resolve (true)) (resolve (false)) => no conflict
        (exchange (q)) => no conflict
        (assume (p)) (resolve (p q) (from 0)) (exchange (q p) (from 1)) => ok
        (assume (p)) (resolve (q) (from 0)) => no conflict
        (assume (p q)) (resolve (r) (from 0)) => two literals
        (assume (p)) (resolve (p) (from 1)) => never derived
        (assume (p)) (delete 0 0 7) (resolve (p) (from 0)) => deleted
        (assume (p)) (resolve (true) (id 0)) (resolve (p) (from 0)) => no conflict
        (assume (p) (id 1)) => gap
        (assume ((not (and (not q) (not r))))) => ok
        (assume ((not p))) => not a live assertion
        (assume (q p)) => not a live assertion
        (assume ()) => no fact
        (assume (p)) (unsat 0) => neither asserted nor assumed",
    );
}

#[test]
fn gate() {
    steps(
        "(gate ((not (and p q)) q) (and p q) 1) => ok
        (gate ((not (and p q)) q) (and p q) 0) => do not break (and p q)
        (gate ((not (and p q)) q) (and p q) 2) => do not break
        (gate ((and p q) q) (and p q) 1) => do not break
        (gate ((and p q) q) (not (and p q)) 1) => do not break
        (gate ((and p q) (not p) (not q)) (and p q)) => ok
        (gate ((and p q) (not p)) (and p q)) => do not break
        (gate ((not (and p q)) (not p) (not q)) (and p q)) => do not break
        (gate ((distinct a b c) (= a b) (= a c) (= b c)) (distinct a b c)) => ok
        (gate ((= a b) (= a c) (= b c)) (distinct a b c)) => not a fact
        (gate ((distinct a b c) (= a b) (= b c)) (distinct a b c)) => (not (= a c)) is not a fact
        (gate ((not (distinct p q r)) p) (distinct p q r) 0) => not a gate
        (gate ((= p q) (not p) (not q)) (= p q)) => not a gate",
    );
}

#[test]
fn table() {
    steps(
        "(table ((= p q) p q) p q) => ok
        (table ((= p q) p (not q)) p q) => no fact is false in the row: (not p) q
        (table ((= (ite p q r) (ite (not p) r q))) p q r) => ok
        (table ((= (ite p q r) (ite p r q))) p q r) => no fact is false
        (table ((= (and p (and q r)) (and r q p))) p (not q) r) => ok
        (table ((not (and (and p q) r)) (and p q)) (and p q) r) => ok
        (table ((not (and p q)) p) p) => no fact is false
        (table ((= i j)) i j) => no fact is false
        (table ((= (ite p i i) i)) p i) => no fact is false
        (table ((= p true) (not p)) p) => ok
        (table ((= p p)) p) (table ((and q)) q) => no fact is false
        (table ((= p p)) p q r (P a) (P b) (P c)) => ok
        (table ((= p p)) p q r (P a) (P b) (P c) (= a b)) => at most six",
    );
}

#[test]
fn evaluate() {
    steps(
        "(evaluate ((= (div -7 2) -4))) (evaluate ((= (div 7 -2) -3))) => ok
        (evaluate ((= (div -7 -2) 4))) (evaluate ((= (mod -7 -2) 1))) => ok
        (evaluate ((= (div 7 -2) -4))) => is true
        (evaluate ((= (div 1 0) 0))) => (div 1 0) has no value
        (evaluate ((= (mod 1 0) 1))) => has no value
        (evaluate ((= (/ 1/1 0/1) 0/1))) => has no value
        (evaluate ((= (to_int -1/2) -1))) (evaluate ((not (is_int 1/2)))) => ok
        (evaluate ((= (- 10 1 2) (abs -7)))) => ok
        (evaluate ((= (* 65536 65536) 0))) => is true
        (evaluate ((= (+ 9223372036854775807 1) 9223372036854775808))) => ok
        (evaluate ((= (div -9223372036854775808 -1) 9223372036854775808))) => ok
        (evaluate ((= (* 1/9223372036854775807 1/3 3/1) 1/9223372036854775807))) => ok
        (evaluate ((distinct 1 2 3))) (evaluate ((not (distinct 1 2 1)))) => ok
        (evaluate ((= i i))) => i has no value
        (evaluate ((not (and p false)))) (evaluate ((ite true true p))) => ok
        (evaluate ((and p true))) => p has no value
        (evaluate ((not (= (@ U 0) (@ U 1))))) => has no value
        (evaluate ((= (diff (const Int 0) (const Int 1)) 0))) => has no value
        (evaluate ((= (select (store (const Int 0) 1 2) 1) 2))) => ok
        (evaluate ((= (store (store (const Bool 0) true 1) false 1) (const Bool 1)))) => ok
        (evaluate ((not (= (store (const (Array U Bool) 0) (const U true) 1) (const (Array U Bool) 1))))) => has no size",
    );
}

#[test]
fn congruence() {
    steps(
        "(congruence ((not (= a b)) (not (= b c)) (= c a))) => ok
        (congruence ((not (= a b)) (= c a))) => no contradiction
        (congruence ((= a b) (= b c) (= c a))) => no contradiction
        (congruence ((not (= a b)) (= (f a) (f b))) (f a) (f b)) => ok
        (congruence ((not (= a b)) (= (f a) (f b)))) => no contradiction
        (congruence ((not (= a b)) (= (f a) (f b))) (f a)) => no partner
        (congruence ((not (= a b)) (= b a))) (congruence ((= b a))) => no contradiction
        (congruence ((= (f a) (f b))) (f a) (f b)) => nothing shows
        (congruence ((= (f a) (h a))) (f a) (h a)) => nothing shows
        (congruence ((= (g a b) (g b a))) (g a b) (g b a)) => nothing shows
        (congruence ((= (+ i j) (+ i j k))) (+ i j) (+ i j k)) => nothing shows
        (congruence ((= (= a b) (= b a))) (= a b) (= b a)) => ok
        (congruence ((not (= a b)) (not (P a)) (P b)) (P a) (P b)) => ok
        (congruence ((not (= a b)) (not (P a)) (not (P b))) (P a) (not (P b))) => nothing shows
        (congruence (p q (= (w p) (w q))) (w p) (w q)) => ok
        (congruence ((not (= p q)) (= (w (not p)) (w (not q)))) (w (not p)) (w (not q))) => ok
        (congruence ((not (= p (not p))))) => ok
        (congruence ((not (= i 1)) (not (= i 2)))) => ok
        (congruence ((not (= i 1)) (not (= x 1/1)))) => no contradiction
        (congruence ((not (= i 1)) (not (= x 1/1))) 1 1/1) => nothing shows
        (congruence ((not (= (@ U 0) (@ U 1))))) => no contradiction
        (congruence ((not (distinct a b c)) (not (= c a)))) => ok
        (congruence ((distinct a b c) (not (= c a)))) => no contradiction
        (congruence ((not (distinct a b c)))) => no contradiction
        (congruence ((not (= p (not p))))) (congruence (p)) => no contradiction
        (congruence ((not p) (= (ite p a b) a)) (ite p a b) a) => ok
        (congruence (p (= (ite p a b) b)) (ite p a b) b) => ok
        (congruence (p (= (ite p a b) a)) (ite p a b) a) => nothing shows
        (congruence ((not p) (= (not (ite p q r)) q)) (not (ite p q r)) q) => nothing shows",
    );
}

#[test]
fn farkas() {
    steps(
        "(farkas ((not (<= (+ x y) 0/1)) (<= x 0/1) (<= y 0/1)) 1 1 1) => ok
        (farkas ((not (<= (+ x y) 0/1)) (<= x 0/1) (<= y 0/1)) 1 2 1) => the sum keeps
        (farkas ((not (<= (+ x y) 0/1)) (<= x 0/1) (<= y 0/1)) 0 0 0) => which is true
        (farkas ((not (<= (+ x y) 0/1)) (<= x 0/1) (<= y 0/1)) 1 1) => 3 facts and 2 weights
        (farkas ((not (<= x 0/1)) (not (<= x 1/1))) 1 -1) => negative weight
        (farkas ((not (<= x 0/1)) (not (<= 0/1 x))) 1 1) => which is true
        (farkas ((not (= x 1/1)) (not (<= x 0/1))) -1 1) => ok
        (farkas ((not (= x 1/1)) (not (= x 2/1))) -1 1) => ok
        (farkas ((= x 1/1) (not (<= x 0/1))) -1 1) => not a linear constraint
        (farkas ((not (= a b)) (not (= b a))) 1 1) => not a linear constraint
        (farkas (p (not (<= (* 6/1 x) 0/1)) (<= (/ x 3/1) 1/1)) 0 1 1) => ok
        (farkas ((<= i 0) (<= 1 i)) 1 1) => ok
        (farkas ((<= x 0/1) (<= 1/1 x)) 1 1) => which is true
        (farkas ((<= (+ (to_real i) x) 0/1) (<= 1/1 (+ (to_real i) x))) 1 1) => which is true
        (farkas ((not (<= (* 2 i) -1)) (not (<= -1 (* 2 i)))) 1 1) => ok
        (farkas ((not (<= (* 2 i) -1)) (not (<= -2 (* 2 i)))) 1 1) => which is true
        (farkas ((not (= (* 2 i) (+ (* 4 j) 1)))) 1) => ok
        (farkas ((not (= (* 2/1 x) 1/1))) 1) => the sum keeps
        (farkas ((not (<= (+ x 1/1) x))) 1) => ok
        (farkas ((<= (* x y) 0/1) (<= 0/1 (* y x))) 1 1) => the sum keeps
        (farkas ((<= (/ x 0/1) 0/1)) 1) => the sum keeps
        (farkas ((not (<= x y)) (<= x (+ y 0/1))) 1 1) (farkas ((<= x y) (<= x (+ y 0/1))) 1 1) => the sum keeps
        (farkas ((not (<= i 4)) (not (<= 5 i))) 9223372036854775807 9223372036854775807) => ok
        (farkas ((not (<= i -1))) 18446744073709551616) => the sum keeps",
    );
}

#[test]
fn negative_cycle_and_trichotomy() {
    steps(
        "(negative-cycle ((not (<= (- x y) 1/1)) (not (<= (- y z) 1/1)) (not (<= (- z x) -3/1)))) => ok
        (negative-cycle ((not (<= x y)) (not (<= y 0/1)) (<= x 0/1))) => ok
        (negative-cycle ((not (<= x y)) (not (<= y x)))) => which is true
        (negative-cycle ((not (<= x y)) (<= z y))) => the sum keeps
        (negative-cycle ((not (<= (+ x y) 0/1)) (<= (+ y x) 0/1))) => does not bound
        (trichotomy ((= x y) (not (<= x y)) (not (<= y x)))) => ok
        (trichotomy ((= i 3) (<= i 2) (<= 4 i))) => ok
        (trichotomy ((= x 3/1) (<= x 2/1) (<= 4/1 x))) => do not amount
        (trichotomy ((= x y) (not (<= x y)) (not (<= (- x y) 0/1)))) => do not amount
        (trichotomy ((not (= x y)) (not (<= x y)) (not (<= y x)))) => denies no equation
        (trichotomy ((= a b) p q)) => cannot take
        (trichotomy ((= x y) (not (<= x y)))) => three facts",
    );
}

#[test]
fn identity() {
    steps(
        "(identity ((= (* 2 (+ i 1) 3) (- (* i 7) i -6)))) => ok
        (identity ((= (+ i 1) i))) => differ
        (identity ((= (* 2 i) i))) => differ
        (identity ((not (= i i)))) => denies no equation
        (identity ((= a b))) => no normal form
        (identity ((= (not (<= i 2)) (<= 6 (* 2 i))))) => ok
        (identity ((= (not (<= x 2/1)) (<= 2/1 x)))) => differ
        (identity ((= (<= x y) (<= y x)))) => differ
        (identity ((= (<= x y) (= x y)))) => differ
        (identity ((= (not (= x (+ y 1/1))) (not (= (- y x) -1/1))))) => ok
        (identity ((= (not (= x y)) (= y x)))) => differ
        (identity ((= (= (* 2 i) 1) false))) (identity ((= (not (= i i)) false))) => ok
        (identity ((= (<= i i) false))) => differ
        (identity ((= (and p (and q true p)) (and q p)))) => ok
        (identity ((= (not (and p p)) (not p)))) (identity ((= (and true true) true))) => ok
        (identity ((= (and r (and p q)) (and (and p q) r)))) => ok
        (identity ((= (and p q) (and p q r)))) => differ
        (identity ((= (and p q r) (and p q)))) => differ
        (identity ((= (and p q) (not (and p q))))) => differ
        (identity ((= (and p (not (and q r))) (and p q r)))) => differ
        (identity ((= (and p (and q (not p))) false))) (identity ((= (and p false) false))) => ok
        (identity ((= (and p q) false))) => differ",
    );
}

#[test]
fn polynomial() {
    steps(
        "(polynomial ((= (* (+ i j) (+ i (* -1 j))) (+ (* i i) (* -1 j j))))) => ok
        (polynomial ((= (* 1/2 (to_real (* 2 i j))) (* (to_real j) (to_real i))))) => ok
        (polynomial ((= (* i i) i))) => differ as polynomials
        (polynomial ((= (* 2 i) 0))) => differ
        (polynomial ((= (* y (/ x y)) x))) => differ
        (polynomial ((= (to_real (to_int x)) x))) => differ
        (polynomial ((= (- i j) (+ i j)))) => differ
        (polynomial ((= (+ i j) (+ j i))) (+ i j)) => differ
        (polynomial ((not (= i i)))) => denies no equation
        (polynomial ((= p p))) => neither a number
        (polynomial ((= (= a b) (= b a)))) => neither a number
        (polynomial ((= (= (+ i 1) i) false))) => ok
        (polynomial ((= (= (+ i 0) i) true))) => ok
        (polynomial ((= (= (+ i 1) i) p))) => differ
        (polynomial ((= (= (+ i 0) i) p))) => differ
        (polynomial ((= (= (* i i) 1) false))) => differ
        (polynomial ((= (= i i) (= a b)))) => differ
        (polynomial ((= (= i j) (<= i j)))) => differ",
    );
}

#[test]
fn axioms() {
    steps(
        "(div-mod ((not (and (not (= j 0)) (not (and (= i (+ (* j (div i j)) (mod i j))) (<= 0 (mod i j)) (not (<= (abs j) (mod i j)))))))) i j) => ok
        (div-mod ((and (= i (+ (* j (div i j)) (mod i j))) (<= 0 (mod i j)) (not (<= (abs j) (mod i j))))) i j) => the instance
        (div-mod (p) x y) => cannot take
        (divide ((not (and (not (= y 0/1)) (not (= x (* y (/ x y))))))) x y) => ok
        (divide (p) i j) => cannot take
        (abs ((= (abs i) (ite (<= (- i) i) i (- i)))) i) => ok
        (abs ((not (= (abs i) (ite (<= (- i) i) i (- i))))) i) => the instance
        (abs (p) i j) => does not take 2 terms
        (to-int ((and (<= (to_real (to_int x)) x) (not (<= (+ (to_real (to_int x)) 1/1) x)))) x) => ok
        (is-int ((= (is_int x) (= (to_real (to_int x)) x))) x) => ok
        (read-written ((= (select (store A i k) i) k)) A i k) => ok
        (read-written ((= (select (store A i k) j) k)) A i k) => the instance
        (read-other ((not (and (not (= i j)) (not (= (select (store A i k) j) (select A j)))))) A i k j) => ok
        (read-other ((= (select (store A i k) j) (select A j))) A i k j) => the instance
        (read-past ((= (select (store (store A 1 k) 2 j) 3) (select A 3))) (store (store A 1 k) 2 j) A 3) => ok
        (read-past ((= (select (store (store A 1 k) 2 j) 1) (select A 1))) (store (store A 1 k) 2 j) A 1) => does not pass
        (read-past ((= (select (store A 1 k) j) (select A j))) (store A 1 k) A j) => does not pass
        (read-past ((= (select (store A i k) 3) (select A 3))) (store A i k) A 3) => does not pass
        (read-past ((= (select (store A 1 k) 3) (select B 3))) (store A 1 k) B 3) => does not pass
        (read-past (p) (store A 1 k) A 1/1) => cannot take
        (read-constant ((= (select (const U i) a) i)) i a) => ok
        (extensionality ((not (and (not (= A B)) (= (select A (diff A B)) (select B (diff A B)))))) A B) => ok
        (extensionality ((not (and (not (= A B)) (= (select A i) (select B i))))) A B) => the instance
        (extensionality (p) A R) => cannot take",
    );
}

#[test]
fn a_rejection_names_the_step_and_stays_short() {
    let doubling = "(let ((p (and p p))) ".repeat(200) + "p" + &")".repeat(200);
    let problem = format!("{DECLARATIONS} (assert {doubling}) (check-sat)");
    let message = outcome(&problem, "(sat (p false))");
    assert!(message.contains("falsifies (and (and") && message.len() < 2000, "{message}");
    rejects(&problem, "(resolve (true)) (farkas ((<= x -1/2)) 1)", "step 2 (farkas)");
    rejects(&problem, "(farkas ((<= x -1/2)) 1)", "in clause 0: ((<= x (- (/ 1 2))))");
}

#[test]
fn symmetry() {
    let declarations =
        "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
        (declare-const n Int) (declare-fun P (U) Bool)";
    let symmetric =
        format!("{declarations} (assert (P a)) (assert (and (or (= a c) (= c b)) (P b)))");
    let run = |rest: &str, proof: &str| {
        outcome(&format!("{symmetric} {rest}"), &format!("(assume ((P a))) {proof}"))
    };
    let check = |proof: &str| run("(check-sat)", &format!("{proof} (unknown)"));
    assert_eq!(check("(symmetry ((P b)) 0 a b)"), check(""));
    assert!(check("(symmetry ((P c)) 0 a b)").contains("is not false"));
    assert!(
        check("(symmetry ((P b)) 0 a b) (symmetry ((P c)) 0 a c)")
            .contains("changes the assertions")
    );
    assert!(check("(symmetry ((P b)) 0 a n)").contains("differ in sort"));
    assert!(check("(symmetry ((P b)) 0 (P a) (P b))").contains("only declared constants"));
    // A later assertion voids a swap that was tested, and a pop ends what was derived with one.
    let again = "(symmetry ((P b)) 0 a b) (unknown) (symmetry ((P b)) 0 a b) (unknown)";
    assert!(
        run("(check-sat) (assert (= a c)) (check-sat)", again).contains("changes the assertions")
    );
    let scoped = "(push) (assert (P c)) (check-sat) (pop) (check-sat)";
    let reuse = "(symmetry ((P b)) 0 a b) (unknown) (resolve ((P b)) (from 1)) (unknown)";
    assert!(run(scoped, reuse).contains("ended with its scope"));
}

#[test]
fn symmetry_reorders_only_what_commutes() {
    let table = "(and (<= i j) (and (<= j i) (<= i j))) => unknown
        (distinct i k j) => unknown
        (<= i j) => changes
        (= (- i j) k) => changes
        (and (<= i 0) (<= j 0) (<= i 1)) => changes
        (or (distinct i i k) (distinct j k k) (distinct j j k)) => changes";
    for (formula, expected) in rows(table) {
        let problem = format!("{DECLARATIONS} (assert p) (assert {formula}) (check-sat)");
        let outcome = outcome(&problem, "(assume (p)) (symmetry (p) 0 i j) (unknown)");
        assert!(outcome.contains(expected), "{formula}: {outcome}");
    }
}
