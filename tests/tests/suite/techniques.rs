//! Each technique does its work, and leaves the steps that the docs promise.

use beleg_checker::Answer::{Sat, Unsat};
use beleg_checker::{Answer, Checker};
use beleg_tests::Transcript;

#[track_caller]
pub(crate) fn run(problem: &str, expected: &[Answer]) -> Transcript {
    let transcript = Transcript::of(problem);
    assert_eq!(transcript.certified(problem), expected);
    transcript
}

pub(crate) fn steps(transcript: &Transcript, rule: &str) -> u64 {
    let mut checker = Checker::new(&transcript.proof[..]).unwrap();
    while checker.next_answer().unwrap().is_some() {}
    checker.steps().find(|step| step.0 == rule).unwrap().1
}

pub(crate) fn count(transcript: &Transcript, name: &str) -> u64 {
    transcript.statistics.iter().find(|count| count.0 == name).unwrap().1
}

pub(crate) fn conflicts(transcript: &Transcript) -> u64 {
    count(transcript, "conflicts")
}

pub(crate) fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" ")
}

/// Pigeons that differ pairwise, each equal to one of the holes.
fn pigeons(pigeons: usize, holes: usize) -> String {
    let choices = |pigeon| each(holes, |hole| format!("(= p{pigeon} h{hole})"));
    [
        "(declare-sort U 0)".to_owned(),
        each(holes, |hole| format!("(declare-const h{hole} U)")),
        each(pigeons, |pigeon| {
            format!("(declare-const p{pigeon} U) (assert (or {}))", choices(pigeon))
        }),
        format!("(assert (distinct {}))", each(pigeons, |pigeon| format!("p{pigeon}"))),
    ]
    .concat()
}

#[test]
fn textbook_cases_use_the_rules_they_call_for() {
    for (problem, rule) in [
        (include_str!("../../cases/textbook/resolution.cnf"), "resolve"),
        (include_str!("../../cases/textbook/congruence.smt2"), "congruence"),
        (include_str!("../../cases/textbook/negative-cycle.smt2"), "negative-cycle"),
        (include_str!("../../cases/textbook/farkas.smt2"), "farkas"),
        (include_str!("../../cases/textbook/convex-exchange.smt2"), "exchange"),
        (include_str!("../../cases/textbook/nonconvex-split.smt2"), "exchange"),
    ] {
        assert!(steps(&run(problem, &[Unsat]), rule) > 0, "no {rule} step for {problem}");
    }
}

#[test]
fn symmetry_makes_pigeons_easy() {
    let transcript = run(&(pigeons(15, 14) + "(check-sat)"), &[Unsat]);
    assert!(steps(&transcript, "symmetry") > 0 && conflicts(&transcript) < 100);
}

#[test]
fn a_broken_symmetry_does_not_outlive_its_check() {
    // The first check may put p0 in h0.
    let last = "(assert (= p0 h3)) (assert (distinct h0 h3)) (check-sat)";
    run(&format!("{} (check-sat) {last}", pigeons(4, 4)), &[Sat, Sat]);
    run(&format!("(push) {} (check-sat) (pop) (check-sat)", pigeons(5, 4)), &[Unsat, Sat]);
    let again = format!("{} (assert (distinct h0 p0)) (check-sat)", pigeons(5, 4));
    run(&format!("{} (check-sat) (reset) {again}", pigeons(4, 4)), &[Sat, Unsat]);
}

#[test]
fn diamonds_need_no_search() {
    let declarations = each(41, |n| {
        format!("(declare-const x{n} U) (declare-const y{n} U) (declare-const z{n} U)")
    });
    let side = |via: &str, n: usize| format!("(and (= x{n} {via}{n}) (= {via}{n} x{}))", n + 1);
    let diamonds = each(40, |n| format!("(assert (or {} {}))", side("y", n), side("z", n)));
    let problem = format!(
        "(declare-sort U 0) {declarations} {diamonds} (assert (distinct x0 x40)) (check-sat)"
    );
    assert_eq!(conflicts(&run(&problem, &[Unsat])), 0);
}

#[test]
fn what_was_learned_survives_pops_and_garbage_collection() {
    let holes = |pigeon| each(5, |hole| format!("q{pigeon}_{hole}"));
    let declarations = each(30, |n| format!("(declare-const q{}_{} Bool)", n / 5, n % 5));
    let apart = |n: usize| {
        each(n / 5, |other| {
            format!("(assert (not (and q{}_{hole} q{other}_{hole})))", n / 5, hole = n % 5)
        })
    };
    let somewhere = each(6, |pigeon| format!("(assert (or off {}))", holes(pigeon)));
    let base = format!("(declare-const off Bool) {declarations} {somewhere} {}", each(30, apart));
    let ask = "(push) (assert (not off)) (check-sat) (pop)";
    let garbage = each(300, |n| {
        format!("(push) (declare-const x Real) (assert (< {n} x (* 2 x))) (check-sat) (pop)")
    });

    let once = run(&format!("{base} {ask}"), &[Unsat]);
    let expected = [vec![Unsat], vec![Sat; 300], vec![Unsat]].concat();
    let twice = run(&format!("{base} {ask} {garbage} {ask}"), &expected);
    assert!(conflicts(&once) > 50 && 2 * conflicts(&twice) < 3 * conflicts(&once));
}

#[test]
fn solved_equations_may_be_cyclic_or_scoped() {
    let declarations = "(declare-const x Int) (declare-const y Int) (declare-fun f (Int) Int)";
    let cyclic =
        "(assert (= x (f y))) (assert (= y (+ (f x) 1))) (check-sat) (assert (= x y)) (check-sat)";
    run(&format!("{declarations} {cyclic}"), &[Sat, Unsat]);
    let scoped = "(push) (assert (= x 5)) (assert (< (- x) 0)) (check-sat) (pop) (assert (> (- x) 0)) (check-sat)";
    run(&format!("{declarations} {scoped}"), &[Sat, Sat]);
}

#[test]
fn constant_arrays_differ_unless_every_index_is_written() {
    let ask = |sort: &str, count: usize| {
        let constant = |element| format!("((as const (Array {sort} Int)) {element})");
        let written = (0..count).fold(constant(0), |array, n| format!("(store {array} i{n} 1)"));
        let indices = each(count, |n| format!("(declare-const i{n} {sort})"));
        format!("(declare-sort U 0) {indices} (assert (= {written} {})) (check-sat)", constant(1))
    };
    run(&ask("Int", 3), &[Unsat]);
    run(&ask("Bool", 1), &[Unsat]);
    run(&ask("Bool", 2), &[Sat]);
    run(&ask("U", 2), &[Sat]);
    run(&ask("(Array Bool Bool)", 3), &[Unsat]);
    run(&ask("(Array Bool Bool)", 4), &[Sat]);
}

#[test]
fn a_function_tells_apart_only_as_many_arrays_as_there_are() {
    let ask = |count: usize| {
        let arrays = each(count, |n| format!("(declare-const a{n} (Array Bool Bool))"));
        let images = each(count, |n| format!("(f a{n})"));
        format!(
            "(declare-fun f ((Array Bool Bool)) Int) {arrays} (assert (distinct {images})) (check-sat)"
        )
    };
    run(&ask(4), &[Sat]);
    run(&ask(5), &[Unsat]);
}
