//! Models that define functions by terms, and the closure of a finite domain.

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
