//! Binders, their three rules, models with lemmas, and `get-qe`.

use crate::notation::{DECLARATIONS, accepts, outcome, rejects, rows};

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
fn a_variable_is_bound_only_below_its_binder() {
    proofs(
        "(check-sat)",
        "(instantiate (p) (forall ?1 (and ALL (P ?0))) a) => not a closed
        (instantiate (p) (forall ?1 (and (P ?0) ALL)) a) => not a closed
        (instantiate (p) (forall ?1 (forall ?2 (not (= ?0 ?2)))) a) => not a closed
        (instantiate (p) (forall ?p0 (P ?0)) a) => not a closed
        (instantiate (p) (forall ?0 ?1 (forall ?2 ?1 (= (g ?0 ?2) ?1))) a b) => cannot take
        (instantiate (p) (forall ?0 ?1 (and (P ?1) (forall ?1 (= ?0 ?1)))) a b) => free variable
        (instantiate ((not (forall ?p0 (not ?p0))) p) (forall ?p0 (not ?p0)) (not p)) => ok
        (instantiate ((not (forall ?p0 (not ?p0))) (not p)) (forall ?p0 (not ?p0)) (not p)) => is not a fact
        (instantiate ((not (forall ?0 (= ?0 (counter 0 ALL)))) (= a (counter 0 ALL))) (forall ?0 (= ?0 (counter 0 ALL))) a) => ok
        (instantiate ((not (forall ?0 ?0 (P ?0))) (P b)) (forall ?0 ?0 (P ?0)) a b) => ok
        (instantiate (p)) => no formula is named",
    );
}

#[test]
fn other_rules_do_not_look_inside() {
    proofs(
        "(check-sat)",
        "(congruence ((not (= (P ?0) p)) (not (forall ?0 p)) ALL) ALL (forall ?0 p)) => nothing shows
        (congruence ((not ALL) (not TWO) (= (counter 0 ALL) (counter 0 TWO))) (counter 0 ALL) (counter 0 TWO)) => nothing shows
        (congruence ((not (= (P ?0) (P a))) (not (forall ?0 (P a))) ALL) ALL (forall ?0 (P a))) => nothing shows
        (congruence ((not (= ALL (forall ?0 p))) (= (counter 0 ALL) (counter 0 (forall ?0 p)))) \
            (counter 0 ALL) (counter 0 (forall ?0 p))) => nothing shows
        (congruence ((= ?0 ?1)) ?0 ?1) => nothing shows
        (congruence ((= ?0 !0)) ?0 !0) => nothing shows
        (table ((not (P ?0)) ALL) (P ?0)) => no fact is false
        (farkas ((<= ?i0 ?i1)) 1) => the sum keeps
        (evaluate ((= ?i0 ?i0))) => has no value
        (evaluate ((counter 0 (forall ?p0 true)))) => has no value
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
fn substitute_and_symmetry_reach_into_witnesses() {
    let lemma = |constant: &str| {
        let forall = format!("(forall ?0 (= ?0 {constant}))");
        format!("({forall} (not (= (counter 0 {forall}) {constant})))")
    };
    let (first, image) = (format!("(witness {} (forall ?0 (= ?0 a)))", lemma("a")), lemma("b"));
    let stale = "((forall ?0 (= ?0 b)) (not (= (counter 0 (forall ?0 (= ?0 a))) b)))";
    let own = "(counter 0 (forall ?0 (= ?0 a)))";
    proofs(
        "(check-sat)",
        &format!(
            "{first} (substitute {image} 0 a b) => ok
            {first} (substitute {} 0 a {own}) => ok
            {first} (substitute {image} 0 {own} b) => only constants
            {first} (substitute {image} 0 ?0 b) => only constants
            {first} (symmetry {image} 0 a b) => ok
            {first} (symmetry {stale} 0 a b) => is not false
            {first} (symmetry {image} 0 {own} b) => only declared constants
            {first} (symmetry {image} 0 ?0 b) => only declared constants",
            lemma(own)
        ),
    );
    proofs(
        "(assert (forall ((v U)) (= (f v) a))) (check-sat)",
        "(assume ((forall ?0 (= (f ?0) a)))) (symmetry ((forall ?0 (= (f ?0) b))) 0 a b) => changes the assertions",
    );
}

#[test]
fn what_rests_on_an_assertion_is_never_valid() {
    let all = "(assume (ALL))";
    proofs(
        "(assert (forall ((v U)) (P v))) (check-sat)",
        &format!(
            "{all} (instantiate ((P a)) ALL a (from 0)) (substitute ((P b)) 1 a b) => rests on an assertion
            {all} (instantiate ((not ALL) (P a)) ALL a) (substitute ((P b)) 1 a b (from 0)) => ok
            {all} (instantiate ((not ALL) (P a)) ALL a) (substitute ((P b)) 1 a b (from 0)) \
                (substitute ((P c)) 2 b c) => rests on an assertion
            {all} (symmetry (ALL) 0 a b) (sat (lemmas 1)) => rests on an assertion
            (resolve (ALL (not ALL))) (delete 0) (sat (lemmas 0)) => was deleted"
        ),
    );
}

#[test]
fn a_definition_inside_itself_captures_nothing() {
    let inner = "(forall ?0 (= (w (P ?1)) ?0))";
    let outer = format!("(forall ?0 (= (w {inner}) ?0))");
    let instance = outer.replace("?1", "a");
    proofs(
        "(define-fun D ((s Bool)) Bool (forall ((v U)) (= (w s) v)))
        (define-fun E ((s Bool)) Bool (D (D s))) (assert (forall ((v U)) (E (P v)))) (check-sat)",
        &format!(
            "(assume ((forall ?1 {outer}))) (instantiate ({instance}) (forall ?1 {outer}) a (from 0)) \
                (instantiate ((= (w {}) b)) {instance} b (from 1)) => ok",
            inner.replace("?1", "a")
        ),
    );
}

#[test]
fn a_bound_name_ends_with_its_quantifier() {
    for (commands, failure) in [
        ("(assert (forall ((v U)) (! (P v) :named n)))", "must be closed"),
        (
            "(assert (forall ((v U)) (let ((u v)) (! (exists ((v U)) (= u v)) :named n))))",
            "must be closed",
        ),
        ("(define-fun D ((u U)) Bool (! (forall ((v U)) (= u v)) :named n))", "must be closed"),
        ("(assert (and (forall ((v U)) (P v)) (P v)))", "`v` is not declared"),
        ("(assert (forall ((v U) (v U)) (P v)))", "bound twice"),
        ("(assert (forall () p))", "cannot take"),
    ] {
        let outcome = outcome(&format!("{DECLARATIONS} {commands}"), "");
        assert!(
            outcome.starts_with("failed") && outcome.contains(failure),
            "{commands}: {outcome}"
        );
    }
    proofs(
        "(assert (exists ((u U) (v U)) (and (! (forall ((v U)) (P v)) :named n) (= u v))))
        (assert n) (check-sat)",
        "(assume ((forall ?2 (P ?2)))) => ok
        (assume ((not (forall ?0 ?1 (not (and (forall ?2 (P ?2)) (= ?0 ?1))))))) => ok",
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
    rejects(&problem, &format!("{first} (sat (P true) (lemmas 0))"), "does not falsify");
}

#[test]
fn a_model_gives_no_value_to_witnesses_variables_or_placeholders() {
    proofs(
        "(assert (forall ((v U)) (P v))) (check-sat)",
        "(witness (ALL (not (P (counter 0 ALL)))) ALL) (sat (size U 1) (P true) (lemmas 0)) => does not falsify
        (instantiate ((not ALL) (P !0)) ALL !0) (sat (P false) (lemmas 0)) => does not falsify
        (resolve (ALL (P ?0) (not (P ?0)))) (sat (P false) (lemmas 0)) => does not falsify
        (instantiate ((not ALL) (P a)) ALL a) (sat (a (@ U 0)) (P false) (lemmas 0)) => the model falsifies",
    );
    // An element outside the domain is no counterexample.
    let lemma = "(instantiate ((not ALL) (P (@ U 1))) ALL (@ U 1))";
    proofs(
        "(assert (not (forall ((v U)) (P v)))) (check-sat)",
        &format!(
            "{lemma} (sat (size U 2) (P (@ U 0) true false) (lemmas 0)) => sat
            {lemma} (sat (size U 1) (P (@ U 0) true false) (lemmas 0)) => not in a domain"
        ),
    );
}

#[test]
fn lemmas_and_assertions_share_one_division_by_zero() {
    let forall = "(forall ?i0 (= (div 1 ?i0) 5))";
    let lemma = format!("(instantiate ((not {forall}) (= (div 1 0) 5)) {forall} 0)");
    proofs(
        "(assert (not (forall ((n Int)) (= (div 1 n) 5)))) (assert (<= 5 (div 1 0))) (check-sat)",
        &format!(
            "{lemma} (sat (div 6) (lemmas 0)) => sat
            {lemma} (sat (div 5) (lemmas 0)) => does not falsify
            {lemma} (sat (div 4) (lemmas 0)) => the model falsifies
            {lemma} (sat (lemmas 0)) => does not falsify"
        ),
    );
}

#[test]
fn a_unit_lemma_needs_no_values() {
    proofs(
        "(assert (forall ((v U)) true)) (check-sat)",
        "(witness ((forall ?0 true)) (forall ?0 true)) (sat (lemmas 0)) => sat",
    );
}

#[test]
fn a_lemma_may_rest_on_those_before_it() {
    let (one, other) = ("(and q (forall ?0 (P ?0)))", "(forall ?1 (and q (forall ?0 (P ?0))))");
    let steps = format!(
        "(instantiate ((not ALL) (P a)) ALL a) (instantiate ((not {other}) {one}) {other} a)"
    );
    proofs(
        "(define-const n Bool (forall ((v U)) (P v))) (assert (not (forall ((v U)) (and q n)))) (check-sat)",
        &format!(
            "{steps} (sat (a (@ U 0)) (P false) (q true) (lemmas 0 1)) => sat
            {steps} (sat (a (@ U 0)) (P false) (q true) (lemmas 1 0)) => does not falsify"
        ),
    );
    // The first lemma has the conjunction evaluated while it has no value.
    proofs(
        "(assert (not (and q (forall ((v U)) (P v))))) (check-sat)",
        &format!(
            "(instantiate ((not ALL) (P a) (and p {one})) ALL a) \
                (sat (a (@ U 0)) (P false) (p false) (q true) (lemmas 0)) => sat"
        ),
    );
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

#[test]
fn a_result_holds_nothing_that_a_problem_cannot() {
    let result = |atom: &str| format!("(table ((= p (ite {atom} p p))) p {atom}) (qe 0)");
    let problem = format!("{DECLARATIONS} (get-qe p)");
    accepts(&problem, &result("(P a)"), "qe");
    for atom in [
        "(P ?0)",
        "(P !0)",
        "(P $0)",
        "(P (@ U 0))",
        "(<= (diff A B) 0)",
        "(forall ?0 q)",
        "(P (counter 0 (forall ?0 q)))",
    ] {
        rejects(&problem, &result(atom), "the result holds");
    }
    proofs(
        "(get-qe p)",
        "(resolve ((= p q) (not (= p q)))) (qe 0) => not an equation for
        (table ((not (= p (not p)))) p) (qe 0) => not an equation for
        (table ((= (not p) (not p))) p) (qe 0) => not an equation for
        (sat) => does not fit",
    );
    // The formula counts for its own command only.
    let (problem, first) = (problem + "(check-sat)", "(congruence ((= p p))) (qe 0)");
    accepts(&problem, &format!("{first} (sat)"), "qe sat");
    rejects(&problem, &format!("{first} (qe 0)"), "does not fit");
}
