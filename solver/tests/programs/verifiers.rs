//! What program verifiers ask for when a goal fails or holds. `.ci/verifiers` runs the verifiers themselves.
#![cfg(unix)]

use crate::drop_in::link;
use crate::folder::{Folder, Outcome, pigeons, script};
use beleg_checker::Answer::{Unknown, Unsat};
use beleg_tests::Sexp;

/// The trigger gives `(f a) > a`, which refutes nothing.
const WRONG_GOAL: &str = "(declare-fun f (Int) Int) (declare-const a Int)
    (assert (forall ((x Int)) (! (> (f x) x) :pattern ((f x)) :qid grows)))
    (assert (= a 3)) (assert (< (f a) 5)) (check-sat)";

fn run_as(name: &str, flags: &str, folder: &Folder) -> Outcome {
    std::fs::remove_file(folder.0.join(name)).ok();
    folder.run(&mut folder.start(link(folder, name), flags))
}

#[test]
fn exhausted_triggers_give_unknown_and_a_candidate_model() {
    let queries = "(get-info :reason-unknown) (get-value ((f a))) (get-model)
        (assert (distinct (f a) 4)) (check-sat)";
    for (flags, option) in [("smt.mbqi=false", ""), ("", "(set-option :smt.MBQI false)")] {
        let folder = Folder::new("candidate", format!("{option} {WRONG_GOAL} {queries}"));
        let (code, out, _) = run_as("z3", &format!("-in --proof proof {flags}"), &folder);
        assert!(
            out.starts_with("unknown\n(:reason-unknown incomplete)\n(((f a) 4))\n(\n"),
            "{out}"
        );
        assert!(out.contains("(define-fun a () Int 3)") && out.ends_with(")\nunsat\n"), "{out}");
        assert_eq!((code, folder.verdicts()), (0, vec![Unknown, Unsat]));
    }
}

#[test]
fn a_model_comes_as_tables_on_request() {
    let script = r#"(set-option :MODEL.V2 true) (declare-sort U 0) (declare-const |u#0| U)
        (declare-const |a "b| Int) (declare-fun f (Int U) Int)
        (assert (= |a "b| (- 2))) (assert (= (f 1 |u#0|) 4))
        (check-sat) (get-model) (get-value ((f 1 U!val!0)))"#;
    let (code, out, _) = run_as("z3", "-in", &Folder::new("tables", script));
    let tables = "\"u#0 -> U!val!0\n|a \"\"b| -> (- 2)\nf -> {\n  1 U!val!0 -> 4\n  else -> ";
    assert!(out.starts_with(&format!("sat\n{tables}")), "{out}");
    assert!(code == 0 && out.ends_with("\n}\"\n(((f 1 U!val!0) 4))\n"), "{out}");
}

#[test]
fn a_model_names_the_elements_of_a_finite_sort() {
    let script = |sort| {
        format!(
            "(declare-sort {sort} 0) (declare-const a {sort}) (declare-const b {sort})
            (assert (distinct a b)) (assert (forall ((x {sort})) (or (= x a) (= x b))))
            (check-sat) (get-model)"
        )
    };
    for (sort, flags, comment) in [
        ("U", "", "U: @U_0 @U_1"),
        ("U", "model.compact=false", "U: U!val!0 U!val!1"),
        ("|U\nV|", "", "|U?V|: |@U?V_0| |@U?V_1|"),
    ] {
        let out = Folder::new("universe", script(sort)).solve(flags).1;
        assert!(out.starts_with(&format!("sat\n(\n  ; universe for {comment}\n")), "{out}");
    }
}

#[test]
fn a_client_of_z3_finds_the_words_that_it_looks_for() {
    let queries = "(check-sat) (get-info :reason-unknown) (get-info :rlimit) (get-model)
        (get-unsat-core) (reset) (check-sat) (get-info :reason-unknown)";
    let folder = Folder::new("words", script(&pigeons(12)) + queries);
    let (_, out, err) = run_as("z3", "-in -st rlimit=9000", &folder);
    let lines = Vec::from_iter(out.lines());
    assert_eq!(lines[..2], ["unknown", "(:reason-unknown \"max. resource limit exceeded\")"]);
    let work = lines[2].strip_prefix("(:rlimit ").unwrap().trim_end_matches(')');
    assert!(work.parse::<u64>().unwrap() >= 9000);
    assert!(lines[3].contains("model is not available"));
    assert!(lines[4].contains("unsat core is not available"));
    assert_eq!(lines[5..], ["sat", "(:reason-unknown \"\")"]);
    assert!(err.lines().last().unwrap().starts_with("(:rlimit-count "));
}

#[test]
fn a_minimal_core_needs_each_of_its_members() {
    let formulas =
        ["p", "(=> p q)", "(=> q r)", "(> x 0)", "(=> r (< x 0))", "(and p q r (> x 5))"];
    let problem = |members: &[usize]| {
        let assertion = |&at: &usize| format!("(assert (! {} :named n{at}))", formulas[at]);
        let assertions: String = members.iter().map(assertion).collect();
        format!(
            "(set-option :produce-unsat-cores true) (declare-const x Int) (declare-const p Bool)
            (declare-const q Bool) (declare-const r Bool) {assertions} (check-sat)"
        )
    };
    let answer = |members: &[usize]| Folder::new("core", problem(members)).solve("--certify").1;
    for (name, flags, option) in [
        ("solve", "", "(set-option :minimal-unsat-cores true)"),
        ("z3", "-in", "(set-option :smt.core.minimize true)"),
        ("z3", "-in", "(set-option :sat.core.minimize true)"),
        ("z3", "-in smt.core.minimize=true", ""),
        ("cvc5", "--minimal-unsat-cores", ""),
    ] {
        let queries = "(get-unsat-core) (get-option :minimal-unsat-cores)";
        let script = format!("{option} {} {queries}", problem(&[0, 1, 2, 3, 4, 5]));
        let out = run_as(name, &format!("--certify {flags}"), &Folder::new("core", script)).1;
        assert!(out.starts_with("unsat\n") && out.ends_with("\ntrue\n"), "{out}");
        let position = |name: &Sexp| name.to_string()[1..].parse::<usize>().unwrap();
        let core = Vec::from_iter(Sexp::parse_all(&out)[1].items().iter().map(position));
        assert_eq!(answer(&core), "unsat\n");
        for dropped in &core {
            let rest = Vec::from_iter(core.iter().copied().filter(|it| it != dropped));
            assert_eq!(answer(&rest), "sat\n", "{name} {flags} {option}: {core:?}");
        }
    }
}

#[test]
fn statistics_name_the_quantifiers_with_the_most_instances() {
    let script = "(declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-const a Int)
        (assert (forall ((x Int)) (! (> (f x) x) :pattern ((f x)) :qid grows)))
        (assert (forall ((y Int)) (! (< (g y) y) :pattern ((g y)))))
        (assert (< (f (f a)) (g a))) (check-sat)";
    let (_, out, err) = Folder::new("instances", script).solve("--stats smt.mbqi=false");
    let counts = err.lines().filter_map(|line| line.strip_prefix("instances of "));
    let counts = Vec::from_iter(counts.flat_map(str::split_whitespace));
    assert_eq!((&*out, &counts[..]), ("unsat\n", &["grows", "2", "#1", "1"][..]));
}

#[test]
fn labels_pass_over_assertions_that_only_look_false_in_a_guess() {
    let script = "(set-option :smt.mbqi false) (declare-fun f (Int) Int) (declare-const a Int)
        (declare-const l1 Bool) (declare-const l2 Bool) (declare-const l3 Bool)
        (assert (forall ((x Int)) (! (> (f x) 0) :pattern ((f x)))))
        (assert (not (and
          (! (or l1 (forall ((y Int)) (>= (f y) 0))) :lblneg @1)
          (! (or l2 (> (f (f a)) 0)) :lblneg @2)
          (! (or l3 (> a 0)) :lblneg @3))))
        (check-sat) (labels) (assert l3) (check-sat)";
    assert_eq!(Folder::new("labels", script).solve("").1, "unknown\n(labels @3)\nunsat\n");
}
