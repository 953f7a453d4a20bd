//! Overloaded names, recursive definitions, and z3's own operators and commands.

use crate::notation::{
    DECLARATIONS, accepts, assemble, in_version_1, outcome, outcome_of, rejects, rows,
};

/// Commands, and a term that they assert.
const READINGS: &str = "(assert (= i -5)) => (= i -5)
    (assert (= x -0.5)) => (= x -1/2)
    (assert (= (^ -2 3) i)) => (= -8 i)
    (assert (= (^ 0.5 2) (^ 3 0))) => (= 1/4 1/1)
    (assert (= (rem i j) k)) => (= (ite (<= 0 j) (mod i j) (- (mod i j))) k)
    (assert ((_ at-most 1) p q)) => (<= (+ (ite p 1 0) (ite q 1 0)) 1)
    (assert ((_ pbge 3 2) p)) => (<= 3 (ite p 2 0))
    (assert ((_ pbeq 3 2 5) p q)) => (= (+ (ite p 2 0) (ite q 5 0)) 3)
    (assert (= (bvudiv_i #b1 #b0) #b1)) => (= (bvudiv (word 1 1) (word 0 1)) (word 1 1))
    (declare-fun P (Int) Bool) (assert (and (P a) (P i))) => (and (P a) (#21 i))
    (declare-fun F (Int) Real) (assert (= (F i) (F x))) => (= (#21 i) (F x))
    (declare-fun F (U) Real) (assert (= (F i) x)) => (= (F (to_real i)) x)
    (declare-const p Int) (assert (= (as p Int) i)) => (= #21 i)
    (define-fun P ((v Int)) Bool (= v 0)) (assert (P i)) => (= i 0)
    (push) (declare-const p Int) (pop) (assert p) => p
    (define-fun-rec m ((v U)) U (f (m v))) => (forall ?0 (= (#21 ?0) (f (#21 ?0))))
    (define-funs-rec ((m () Int) (n ((v U)) U)) (m (n a))) => (forall ?0 (= (#22 ?0) (#22 a)))
    (eval (! q :named n)) (labels) (assert (! p :lblpos n)) => p";

#[test]
fn text_becomes_terms_only_in_version_2() {
    for (commands, term) in rows(READINGS) {
        let problem = format!("{DECLARATIONS} {commands} (check-sat)");
        accepts(&problem, &format!("(assume ({term})) (unknown)"), "unknown");
        let old = outcome_of(&in_version_1(assemble(&problem, "(unknown)")));
        assert!(old.starts_with("unknown failed"), "{commands}");
    }
}

#[test]
fn what_has_no_one_meaning_fails() {
    let table = "(assert (= i -5x)) => expected a term
        (assert (= (^ i 2) i)) => two numerals
        (assert (= (^ #b1 #b1) #b1)) => two numerals
        (assert (= (^ 4 0.5) x)) => whole
        (assert (= (^ 2 -1) i)) => out of range
        (assert (= (^ 2 32769) i)) => out of range
        (assert (= (^ 0 0) i)) => no value
        (assert (= (rem i) i)) => does not take 1
        (assert ((_ pble 1 2) p q)) => one weight
        (assert ((_ at-most 1) i)) => cannot take
        (declare-const p Int) (assert p) => 2 meanings
        (declare-fun P (U) Int) (assert (P a)) => 2 meanings
        (declare-fun P (Int) Bool) (assert (P p)) => 0 meanings
        (define-fun P ((v U)) Bool true) => declared already
        (declare-const true Int) => declared already
        (set-option :global-declarations true) (declare-const p Int) => declared already
        (define-fun-rec m ((v U) (v U)) U v) => bound twice
        (define-funs-rec ((m () Int) (n () Int)) (m)) => expected a term
        (define-fun-rec m () Int 0) (reset-assertions) (assert (= m 0)) => not declared";
    for (commands, reason) in rows(table) {
        let outcome = outcome(&format!("{DECLARATIONS} {commands} (check-sat)"), "(unknown)");
        assert!(outcome.starts_with("unknown failed") && outcome.contains(reason), "{outcome}");
    }
}

#[test]
fn the_equation_of_a_recursive_definition_lives_as_long_as_its_name() {
    let (definition, proof) = ("(define-fun-rec m () Int 1)", "(assume ((= #0 1))) (unknown)");
    rejects(&format!("(push) {definition} (pop) (check-sat)"), proof, "step 1");
    let global = format!("(set-option :global-declarations true) (push) {definition} (pop)");
    for later in ["", "(reset-assertions)", "(set-option :global-declarations false) (push)"] {
        accepts(&format!("{global} {later} (check-sat)"), proof, "unknown");
        rejects(&format!("{global} {later} (check-sat)"), "(sat (#0 2))", "falsifies");
    }
    rejects(&format!("{global} (reset) (check-sat)"), proof, "step 1");
}

#[test]
fn no_global_name_outlives_the_equation_of_its_function() {
    let (definition, global) =
        ("(define-fun-rec m () Int 1)", "(set-option :global-declarations true)");
    let escape = "(define-const n Int m) (pop) (assert (= n 2)) (check-sat)";
    let ended = "(push) (define-fun-rec k () Int 1) (pop)";
    let script = format!("{ended} (push) {definition} {ended} {global} {escape}");
    let outcome = outcome(&script, "(sat (#1 2))");
    assert!(outcome.starts_with("unknown failed") && outcome.contains("come before"), "{outcome}");
    accepts(&format!("{ended} {global} (check-sat)"), "(sat)", "sat");
}

#[test]
fn each_kind_of_check_has_its_own_assumptions() {
    let problem = "(check-sat false) (check-sat-using (then simplify smt))";
    let refutation = "(evaluate (true)) (unsat 0)";
    accepts(problem, &format!("{refutation} (sat)"), "unsat sat");
    rejects(problem, "(sat) (sat)", "falsifies");
    rejects(problem, &format!("{refutation} (unsat 0)"), "neither asserted nor assumed");
}
