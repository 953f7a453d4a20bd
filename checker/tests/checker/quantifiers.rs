//! Binders, their three rules, models with lemmas, and `get-qe`.

use crate::notation::{DECLARATIONS, accepts, rejects, rows};

/// `ALL` says that `P` holds everywhere, and `TWO` that it holds for `g` of any two.
#[track_caller]
fn proofs(commands: &str, table: &str) {
    let problem = format!("{DECLARATIONS} {commands}");
    let table =
        table.replace("ALL", "(forall ?0 (P ?0))").replace("TWO", "(forall ?0 ?1 (P (g ?0 ?1)))");
    for (proof, expected) in rows(&table) {
        match expected {
            "sat" | "unsat" | "qe" => accepts(&problem, proof, expected),
            "ok" => accepts(&problem, &format!("{proof} (unknown)"), "unknown"),
            reason => rejects(&problem, &format!("{proof} (unknown)"), reason),
        }
    }
}

#[test]
fn records() {
    proofs(
        "(check-sat)",
        "(resolve ((forall (P a)))) => cannot take
        (resolve ((forall a (P a)))) => cannot take
        (resolve ((forall (not ?p0) p))) => cannot take
        (resolve ((forall ?0 a))) => cannot take
        (resolve ((P (counter 1 ALL)))) => cannot take
        (resolve ((P (counter 0 (not ALL))))) => cannot take
        (resolve ((P (counter 0 ALL ALL)))) => cannot take
        (resolve ((P (counter 0 (P a))))) => cannot take
        (resolve ((P (counter 0 (forall ?0 (= ?0 ?1)))))) => cannot take",
    );
}

#[test]
fn instantiate_and_witness() {
    proofs(
        "(check-sat)",
        "(instantiate ((not ALL) (P (f a))) ALL (f a)) => ok
        (instantiate ((not TWO) (P (g b a))) TWO b a) => ok
        (instantiate ((not TWO) (P (g a b))) TWO b a) => is not a fact
        (instantiate (ALL (P a)) ALL a) => is not a fact
        (instantiate ((not ALL) (not (P a))) ALL a) => is not a fact
        (instantiate (ALL (P a)) (not ALL) a) => not a closed
        (instantiate ((not (and p q)) q) (and p q) p) => not a closed
        (instantiate ((not TWO) (P (g a ?1))) TWO a) => a term for each
        (instantiate ((not ALL) (P a)) ALL a b) => a term for each
        (instantiate ((not (forall ?i0 (= ?i0 ?i0))) (= x x)) (forall ?i0 (= ?i0 ?i0)) x) => take the place
        (instantiate ((not (forall ?0 (= ?0 ?1))) (= a ?1)) (forall ?0 (= ?0 ?1)) a) => not a closed
        (instantiate (p) (forall ?0 (not (forall ?1 (not (= ?0 ?1))))) ?1) => take the place
        (instantiate ((not (forall ?0 (and (P ?0) ALL))) (and (P a) ALL)) (forall ?0 (and (P ?0) ALL)) a) => ok
        (instantiate (p) (forall ?0 (forall ?1 ?2 (= ?0 ?2))) a) => is not a fact
        (instantiate (p) (forall ?0 ?2 (forall ?1 ?0 (= ?0 ?2))) a b) => cannot take
        (instantiate (p) (forall ?0 ?1 (forall ?0 (= ?0 ?1))) a b) => free variable
        (witness (ALL (not (P (counter 0 ALL)))) ALL) => ok
        (witness (TWO (not (P (g (counter 0 TWO) (counter 1 TWO))))) TWO) => ok
        (witness (TWO (not (P (g (counter 0 TWO) (counter 0 TWO))))) TWO) => is not a fact
        (witness (ALL (not (P a))) ALL) => is not a fact
        (witness ((not ALL) (not (P (counter 0 ALL)))) ALL) => is not a fact
        (witness (p) p) => not a closed",
    );
}

#[test]
fn other_rules_do_not_look_inside() {
    proofs(
        "(check-sat)",
        "(congruence ((not (= (P ?0) p)) (not (forall ?0 p)) ALL) ALL (forall ?0 p)) => nothing shows
        (congruence ((not ALL) (not TWO) (= (counter 0 ALL) (counter 0 TWO))) (counter 0 ALL) (counter 0 TWO)) => nothing shows
        (evaluate ((forall ?0 true))) => has no value
        (evaluate ((= !0 !0))) => has no value",
    );
}

#[test]
fn substitute() {
    proofs(
        "(assert (P a)) (check-sat)",
        "(instantiate ((not ALL) (P !0)) ALL !0) (substitute ((not ALL) (P (f b))) 0 !0 (f b)) => ok
        (congruence ((not (= a b)) (= b a))) (substitute ((not (= b c)) (= c b)) 0 a b b c) => ok
        (congruence ((not (= a b)) (= b a))) (substitute ((not (= b c))) 0 a b b c) => is not a fact
        (assume ((P a))) (substitute ((P b)) 0 a b) => rests on an assertion
        (congruence ((= (f a) (f a)))) (substitute ((= b b)) 0 (f a) b) => only constants
        (congruence ((= a a))) (substitute ((= b b)) 0 a b a) => only constants
        (evaluate ((<= 0 1))) (substitute ((<= 2 1)) 0 0 2) => only constants
        (resolve (p (not p))) (substitute (q) 0 (not p) q) => only constants
        (congruence ((= i i))) (substitute ((= x x)) 0 i x) => take the place
        (congruence ((= a a))) (substitute ((= ?0 ?0)) 0 a ?0) => take the place
        (witness ((forall ?0 (= ?0 a)) (not (= (counter 0 (forall ?0 (= ?0 a))) a))) (forall ?0 (= ?0 a))) \
            (substitute ((forall ?0 (= ?0 b)) (not (= (counter 0 (forall ?0 (= ?0 a))) b))) 0 a b) => is not a fact",
    );
}

#[test]
fn each_quantifier_of_the_text_has_its_own_variables() {
    proofs(
        "(define-fun D ((v U)) Bool (exists ((a U)) (= a v)))
        (get-value ((forall ((v U)) p))) (assert (forall ((a U) (b U)) (let ((c a)) (forall ((a U)) (D c)))))
        (assert (P a)) (check-sat)",
        "(assume ((forall ?1 ?2 (forall ?3 (not (forall ?0 (not (= ?0 ?1)))))))) (assume ((P a))) => ok",
    );
}

#[test]
fn a_model_needs_a_valid_lemma_for_each_quantifier() {
    let lemma = "(instantiate ((not ALL) (P a)) ALL a)";
    proofs(
        "(assert (not (forall ((v U)) (P v)))) (check-sat)",
        &format!(
            "{lemma} (sat (a (@ U 0)) (P false) (lemmas 0)) => sat
            {lemma} (sat (a (@ U 0)) (P false)) => no value
            {lemma} (sat (a (@ U 0)) (P true) (lemmas 0)) => does not falsify
            {lemma} (sat (P false) (lemmas 0)) => does not falsify
            (assume ((not ALL))) (sat (lemmas 0)) => rests on an assertion
            (resolve (ALL (not ALL))) (sat (lemmas 0)) => does not falsify
            (resolve (p (not p))) (sat (p true) (lemmas 0)) => not quantified"
        ),
    );
    // A lemma's worth ends with the model that it was checked under.
    let problem =
        format!("{DECLARATIONS} (assert (not (forall ((v U)) (P v)))) (check-sat) (check-sat)");
    let first = format!("{lemma} (sat (a (@ U 0)) (P false) (lemmas 0))")
        .replace("ALL", "(forall ?0 (P ?0))");
    accepts(&problem, &format!("{first} (sat (lemmas 0))"), "sat sat");
    rejects(&problem, &format!("{first} (sat (P true))"), "no value");
}

#[test]
fn elimination_is_a_valid_equation_with_a_plain_result() {
    let steps = "(instantiate ((not F) p) F a) (witness (F (not p)) F) (table ((= F p) F) F p (from 1)) (table ((= F p)) F p (from 2 0))";
    proofs(
        "(assert (= q p)) (get-qe (forall ((v U)) p))",
        &format!(
            "{steps} (qe 3) => qe
            {steps} (qe 2) => not an equation for
            {steps} (unsat 3) => does not fit
            (congruence ((= F F))) (qe 0) => the result holds
            (congruence ((= p p))) (qe 0) => not an equation for
            {steps} (assume ((= q p))) (congruence ((= F q)) (from 3 4)) (qe 5) => rests on an assertion"
        )
        .replace('F', "(forall ?0 p)"),
    );
    proofs("(check-sat)", "(congruence ((= p p))) (qe 0) => does not fit");
}
