//! Models that define functions and arrays by terms, and the closure of a finite domain.

use crate::notation::{DECLARATIONS, accepts, rejects, rows};

#[track_caller]
fn models(commands: &str, table: &str) {
    let problem = format!("{DECLARATIONS} {commands}");
    for (proof, expected) in rows(table) {
        match expected {
            "sat" | "sat sat" => accepts(&problem, proof, expected),
            reason => rejects(&problem, proof, reason),
        }
    }
}

#[test]
fn a_definition_is_put_in() {
    models(
        "(assert (= (g a b) (f b))) (check-sat)",
        "(sat (a (@ U 0)) (b (@ U 1)) (f $0) (g $1)) => sat
        (sat (a (@ U 0)) (b (@ U 1)) (f (@ U 1) (@ U 0) (@ U 1)) (g $0)) => sat
        (sat (a (@ U 0)) (b (@ U 1)) (f $0) (g $0)) => falsifies
        (sat (a (@ U 0)) (b (@ U 1)) (g $1)) => no value",
    );
}

#[test]
fn a_definition_holds_only_values_and_its_own_parameters() {
    models(
        "(assert (= (f a) (f a))) (check-sat)",
        "(sat (a (@ U 0)) (f (ite (= $0 (@ U 0)) (@ U 1) $0))) => sat
        (sat (a (@ U 0)) (f (f $0))) => definition holds
        (sat (a (@ U 0)) (f (ite p $0 $0))) => definition holds
        (sat (a (@ U 0)) (f $1)) => definition holds
        (sat (a (@ U 0)) (f (ite $p0 (@ U 0) (@ U 1)))) => definition holds
        (sat (a (@ U 0)) (f ?0)) => definition holds
        (sat (a (@ U 0)) (f (ite (= $0 !0) $0 $0))) => definition holds
        (sat (a (@ U 0)) (f (ite (forall ?0 (= ?0 $0)) $0 $0))) => definition holds
        (sat (a (@ U 0)) (f (= $0 $0))) => is not of sort
        (sat (a $0) (f $0)) => definition holds
        (sat (a (@ U 0)) (f (@ U 0) (@ U 0) $0)) => is not a value",
    );
}

#[test]
fn a_lemma_is_about_the_copy_under_the_present_definitions() {
    let (copy, refuted) = ("(forall ?0 (= ?0 ?0))", "(counter 0 (forall ?0 (= ?0 ?0)))");
    let lemma =
        format!("(congruence ((= {refuted} {refuted}))) (witness ({copy}) {copy} (from 0))");
    models(
        "(assert (forall ((v U)) (= (f v) v))) (check-sat) (check-sat)",
        &format!(
            "{lemma} (sat (f $0) (lemmas 1)) (sat (lemmas 1)) => sat sat
            {lemma} (sat (f $0)) => no value
            {lemma} (sat (f (@ U 0)) (lemmas 1)) => no value
            {lemma} (sat (f $0) (lemmas 1)) (sat) => no value
            {lemma} (sat (f $0) (lemmas 1)) (sat (f (@ U 0)) (lemmas 1)) => no value"
        ),
    );
}

#[test]
fn a_value_does_not_outlive_the_definition_that_gave_it() {
    models(
        "(assert (= (f a) a)) (check-sat) (check-sat)",
        "(sat (a (@ U 0)) (f $0)) (sat (a (@ U 1))) => sat sat
        (sat (a (@ U 0)) (f $0)) (sat (f (ite (= $0 $0) (@ U 1) $0))) => falsifies
        (sat (a (@ U 0)) (f (ite (= $0 $0) (@ U 0) $0))) (sat (a (@ U 1))) => falsifies",
    );
}

#[test]
fn a_lambda_in_a_definition_is_closed_and_holds_no_symbol() {
    models(
        "(declare-fun row (Int) (Array Int Int)) (declare-const grid (Array Int (Array Int Int)))
        (check-sat)",
        "(sat (A (lambda ?i0 (+ ?i0 1)))) => sat
        (sat (A (store (lambda ?i0 ?i0) 1 2))) => sat
        (sat (grid (lambda ?i0 (lambda ?i1 (+ ?i0 ?i1))))) => sat
        (sat (row (store (lambda ?i0 ?i0) $i0 2))) => sat
        (sat (row (lambda ?i0 $i0))) => definition holds
        (sat (A (lambda ?i0 ?i1))) => definition holds
        (sat (A (store (lambda ?i0 ?i0) ?i0 2))) => definition holds
        (sat (A (lambda ?i0 (+ (select A ?i0) 1)))) => definition holds
        (sat (A (lambda ?i0 j))) => definition holds
        (sat (A (lambda ?i0 !i0))) => definition holds
        (sat (A (lambda ?i0 (counter 0 (forall ?i1 (<= ?i1 0)))))) => definition holds
        (sat (A (lambda ?i0 (diff (const Int 0) (const Int 1))))) => definition holds
        (sat (A (lambda ?i0 (<= ?i0 0)))) => is not of sort
        (sat (A (store (const Int 0) (+ 1 1) 2))) => is not a value
        (sat (row 0 (lambda ?i0 ?i0) (const Int 0))) => is not a value",
    );
}

#[test]
fn a_formula_that_holds_a_lambda_takes_its_value_from_a_lemma() {
    let table = "READ (sat (A SAME) (lemmas 0)) (sat (lemmas 0)) => sat sat
        READ (sat (A SAME)) => no value
        READ (sat (A (lambda ?i0 (+ ?i0 1))) (lemmas 0)) => no value
        READ (sat (A SAME) (lemmas 0)) (sat) => no value
        READ (sat (A SAME) (lemmas 0)) (sat (A (const Int 0)) (lemmas 0)) => falsifies
        READ (sat (A (const Int 3))) (sat (A (lambda ?i0 4))) => no value
        (resolve ((= (select SAME 3) 3) (not (= (select SAME 3) 3)))) (sat (A SAME) (lemmas 0)) => does not falsify
        (assume ((= (select A 3) 3))) (sat (A SAME) (lemmas 0)) => rests on an assertion
        (resolve ((= (select A 3) 3) true)) (sat (A SAME) (lemmas 0)) => not quantified";
    let table = table.replace("READ", "(read-lambda ((= (select SAME 3) 3)) SAME 3)");
    models(
        "(assert (= (select A 3) 3)) (check-sat) (check-sat)",
        &table.replace("SAME", "(lambda ?i0 ?i0)"),
    );
}

/// The assertions bind `?i0` too. That is harmless just if the `lambda` is closed.
#[test]
fn a_lambda_in_a_definition_captures_no_variable_of_an_assertion() {
    let same = |index: &str| format!("(= (select (lambda ?i0 ?i0) {index}) {index})");
    let forall = format!("(forall ?i0 {})", same("?i0"));
    let witness = format!("(counter 0 {forall})");
    let lemma = format!(
        "(read-lambda ({}) (lambda ?i0 ?i0) {witness}) (witness ({forall}) {forall} (from 0))",
        same(&witness)
    );
    models(
        "(assert (forall ((v Int)) (= (select A v) v))) (check-sat)",
        &format!(
            "{lemma} (sat (A (lambda ?i0 ?i0)) (lemmas 1)) => sat
            {lemma} (sat (A (lambda ?i1 ?i0)) (lemmas 1)) => definition holds
            {lemma} (sat (A (const Int ?i0)) (lemmas 1)) => definition holds"
        ),
    );
    models(
        "(declare-fun row (Int) (Array Int Int))
        (assert (forall ((v Int)) (= (select (row v) v) v))) (check-sat)",
        &format!(
            "{lemma} (sat (row (lambda ?i0 ?i0)) (lemmas 1)) => sat
            {lemma} (sat (row (lambda ?i0 $i0)) (lemmas 1)) => definition holds
            {lemma} (sat (row (select (lambda ?i1 (lambda ?i0 $i0)) 0)) (lemmas 1)) => definition holds"
        ),
    );
}

/// It stands for some element inside, so it must never count as one more.
#[test]
fn an_element_of_a_definition_that_is_outside_its_domain_is_never_evaluated() {
    let (read, lambda) = ("(select (lambda ?i0 (@ U 1)) 0)", "(lambda ?i0 (@ U 1))");
    let lemma = format!(
        "(read-lambda ((= {read} (@ U 1))) {lambda} 0)
        (congruence ((not (= {read} (@ U 0))) (= (@ U 1) (@ U 0))) (from 0))"
    );
    let model = |size| format!("(sat (size U {size}) (a (@ U 0)) (M {lambda}) (lemmas 1))");
    let problem = format!(
        "{DECLARATIONS} (declare-const M (Array Int U)) (assert (not (= (select M 0) a))) (check-sat)"
    );
    accepts(&problem, &format!("{lemma} {}", model(2)), "sat");
    rejects(&problem, &format!("{lemma} {}", model(1)), "not in a domain of 1");
}

#[test]
fn a_lambda_that_divides_by_zero_means_what_the_model_says() {
    let (read, lambda) = ("(select (lambda ?i0 (div 1 ?i0)) 0)", "(lambda ?i0 (div 1 ?i0))");
    let lemma = format!(
        "(read-lambda ((= {read} (div 1 0))) {lambda} 0) \
        (congruence ((= {read} 3) (not (= (div 1 0) 3))) (from 0))"
    );
    models(
        "(assert (= (select A 0) 3)) (check-sat) (check-sat)",
        &format!(
            "{lemma} (sat (A {lambda}) (div 3) (lemmas 1)) (sat (lemmas 1)) => sat sat
            {lemma} (sat (A {lambda}) (lemmas 1)) => does not falsify
            {lemma} (sat (A {lambda}) (div 3) (lemmas 1)) (sat (div 4) (lemmas 1)) => does not falsify
            {lemma} (sat (A {lambda}) (div 3) (lemmas 1)) (sat (div 4)) => no value
            {lemma} (sat (A {lambda}) (div (select {lambda} 0)) (lemmas 1)) => is not a value"
        ),
    );
}

#[test]
fn a_closure_lists_the_whole_domain() {
    let case = |body: &str, size: &str, expected: &str| {
        let closure = format!("(forall ?0 {body})")
            .replace("E0", "(not (= ?0 (@ U 0)))")
            .replace("E1", "(not (= ?0 (@ U 1)))");
        models(
            "(check-sat)",
            &format!("(resolve ({closure} (not {closure}))) (sat {size} (lemmas 0)) => {expected}"),
        );
    };
    case("(not (and E0 E1))", "(size U 2)", "sat");
    case("(not (and E0 E0))", "(size U 1)", "sat");
    case("(not (and E0 E1))", "(size U 3)", "does not falsify");
    case("(not (and E0 E1))", "", "does not falsify");
    case("(not (and E0 E0))", "(size U 2)", "does not falsify");
    case("(and E0 E1)", "(size U 2)", "does not falsify");
    case("(not (and E0 (not E1)))", "(size U 2)", "does not falsify");
    case("(not (and E0 (not (= a (@ U 1)))))", "(size U 2)", "does not falsify");
}
