//! `ite`s over numerals, and numbers that can take few values.

use crate::techniques::{conflicts, count, each, run, steps};
use beleg_checker::Answer::{Sat, Unsat};
use beleg_tests::Random;

/// A counter that starts at 0, and in each of `frames` steps may move from a value `n` to `2n + 1` or `2n + 2`
/// modulo `values`.
fn counter(sort: &str, values: usize, frames: usize) -> String {
    let frame = |now: usize| {
        let moves = each(values, |n| {
            let [left, right] = [1, 2].map(|step| (2 * n + step) % values);
            format!("(ite (= pc{now} {n}) (ite go{now} {left} {right})")
        });
        let next = format!("{moves} pc{now} {}", ")".repeat(values));
        format!("(declare-const go{now} Bool) (define-fun pc{} () {sort} {next})", now + 1)
    };
    let logic = if sort == "Int" { "QF_LIA" } else { "QF_LRA" };
    format!("(set-logic {logic}) (define-fun pc0 () {sort} 0) {}", each(frames, frame))
}

#[test]
fn a_program_counter_becomes_boolean_structure() {
    for sort in ["Int", "Real"] {
        // After 7 steps it is among 127 to 254.
        let ask = |value| format!("{} (assert (= pc7 {value})) (check-sat)", counter(sort, 300, 7));
        for unreached in [126, 255, 1000] {
            let transcript = run(&ask(unreached), &[Unsat]);
            assert!(count(&transcript, "merges") == 0 && conflicts(&transcript) < 500);
        }
        for reached in [127, 200, 254] {
            assert_eq!(count(&run(&ask(reached), &[Sat]), "merges"), 0);
        }
    }
}

#[test]
fn shared_switches_take_just_the_values_that_they_can() {
    const FLAGS: usize = 6;
    for seed in 0..20 {
        let mut random = Random::new(seed);
        // For each term: its text, and its value for each assignment of the flags.
        let mut terms =
            Vec::from_iter((0..12).map(|n| ((3 * n).to_string(), vec![3 * n; 1 << FLAGS])));
        let mut script = each(FLAGS, |flag| format!("(declare-const p{flag} Bool)"));
        for number in 0..40 {
            let mut pick =
                |span: usize| terms[terms.len() - 1 - random.below(span.min(terms.len()))].clone();
            let (then, otherwise, tested) = (pick(3), pick(50), pick(4));
            let (flag, value) = (random.below(FLAGS + 2), 3 * random.below(12));
            let condition =
                if flag < FLAGS { format!("p{flag}") } else { format!("(= {} {value})", tested.0) };
            let holds = |row: usize| {
                if flag < FLAGS { row >> flag & 1 == 1 } else { tested.1[row] == value }
            };
            let values =
                (0..1 << FLAGS).map(|row| if holds(row) { then.1[row] } else { otherwise.1[row] });
            script += &format!(
                "(define-fun s{number} () Int (ite {condition} {} {}))",
                then.0, otherwise.0
            );
            terms.push((format!("s{number}"), values.collect()));
        }
        let (last, values) = terms.pop().unwrap();
        script += &each(36, |value| format!("(check-sat-assuming ((= {last} {value})))"));
        let expected = (0..36).map(|value| if values.contains(&value) { Sat } else { Unsat });
        run(&script, &Vec::from_iter(expected));
    }
}

#[test]
fn branches_that_agree_modulo_a_number_need_no_cases() {
    let wrapped = |n| format!("(ite (< x{n} 16) x{n} (ite (< x{n} 32) (- x{n} 16) (- x{n} 32)))");
    let problem = format!(
        "(declare-const k Int) {} (assert (= (+ {}) (+ {} (* 16 k) 1))) (check-sat)",
        each(20, |n| format!("(declare-const x{n} Int)")),
        each(20, wrapped),
        each(20, |n| format!("x{n}")),
    );
    assert_eq!(conflicts(&run(&problem, &[Unsat])), 0);
}

#[test]
fn a_choice_of_numerals_bounds_its_unknown() {
    let choice =
        |n| format!("(declare-const x{n} Int) (assert (or (= x{n} 0) (= x{n} 7) (= x{n} 50)))");
    let (choices, sum) = (each(25, choice), each(25, |n| format!("x{n}")));
    let transcript = run(&format!("{choices} (assert (> (+ {sum}) 1250)) (check-sat)"), &[Unsat]);
    assert!(count(&transcript, "decisions") == 0 && steps(&transcript, "farkas") > 0);
    run(&format!("{choices} (assert (= (+ {sum}) 1207)) (check-sat)"), &[Sat]);
}
