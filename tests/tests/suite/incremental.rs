//! A check costs little more for being one of many.

use crate::techniques::{count, each, run};
use beleg_checker::Answer::{Sat, Unsat};
use beleg_tests::Random;

/// With `(= sum (bvadd a b))` this is unsatisfiable, but no search on bits would show that.
const DISTRIBUTIVE: &str = "(distinct (bvmul n sum) (bvadd (bvmul n a) (bvmul n b)))";

fn words(names: &str) -> String {
    names.split(' ').map(|name| format!("(declare-const {name} (_ BitVec 32))")).collect()
}

#[test]
fn an_equation_is_solved_wherever_it_stands() {
    let start =
        format!("{} (assert (bvult a b)) (assert (bvult a sum)) (check-sat)", words("a b n sum"));
    let equation = "(= sum (bvadd a b))";
    for rest in [
        format!("(push) (assert {equation}) (assert {DISTRIBUTIVE}) (check-sat) (pop)"),
        format!("(push) (assert {DISTRIBUTIVE}) (check-sat-assuming ({equation})) (pop)"),
    ] {
        run(&format!("{start} {rest} (check-sat)"), &[Sat, Unsat, Sat]);
    }
}

#[test]
fn a_core_from_solved_equations_has_no_idle_definition() {
    let problem = format!(
        "(set-option :produce-unsat-cores true) {}
         (assert (! (= sum (bvadd a b)) :named total)) (assert (! (= idle (bvmul a b)) :named other))
         (assert (! {DISTRIBUTIVE} :named goal)) (check-sat) (get-unsat-core)",
        words("a b n sum idle")
    );
    assert_eq!(run(&problem, &[Unsat]).out, "unsat\n(total goal)\n");
}

fn digits(count: usize) -> String {
    each(count, |n| format!("(declare-const x{n} Int) (assert (<= 0 x{n} 9))"))
}

#[test]
fn a_check_costs_only_its_slice() {
    let rounds = each(500, |n| format!("(push) (assert (> x{n} 5)) (check-sat) (pop)"));
    let transcript = run(&(digits(500) + &rounds), &[Sat; 500]);
    assert!(count(&transcript, "propagations") < 10_000);
}

#[test]
fn slices_share_functions_and_outlive_scopes() {
    let steps = [
        ("(assert (= x0 3)) (assert (= (f x0) 1))", Sat),
        ("(push) (assert (= x1 3)) (assert (= (f x1) 2))", Unsat),
        ("(pop) (assert (= (div x2 0) 4))", Sat),
        ("(declare-const late Int) (assert (= (div x3 0) late 5))", Sat),
        ("(push) (assert (= x2 x3))", Unsat),
        ("(pop) (assert (= (f x4) 2))", Sat),
    ];
    let script = each(steps.len(), |n| format!("{} (check-sat)", steps[n].0));
    let expected = Vec::from_iter([Sat].into_iter().chain(steps.map(|step| step.1)));
    run(&format!("(declare-fun f (Int) Int) {} (check-sat) {script}", digits(300)), &expected);
}

#[test]
fn random_sessions_in_a_large_context_are_certified() {
    for seed in 0..10 {
        let (mut random, mut script, mut depth) = (Random::new(seed), digits(200), 0);
        for number in 0..150 {
            let [a, b, gap, choice] = [12, 12, 6, 8].map(|bound| random.below(bound));
            let formula = format!("({} (+ x{a} {gap}) x{b})", ["=", "<=", "distinct"][number % 3]);
            script += &match choice {
                0 | 1 if depth > 0 => "(pop)".to_owned(),
                0..4 => format!("(push) (assert {formula})"),
                4 => format!("(push) (assert (! {formula} :named n{number}))"),
                5 => format!("(check-sat-assuming ({formula}))"),
                _ => "(check-sat)".to_owned(),
            };
            depth = script.matches("(push)").count() - script.matches("(pop)").count();
        }
        let answers = beleg_tests::Transcript::of(&script).certified(&script);
        assert_eq!(answers.len(), script.matches("(check-sat").count());
    }
}

#[test]
fn the_last_model_of_words_is_repaired() {
    let names = each(40, |n| format!("s{n}"));
    let link = |n: usize| {
        format!("(assert (bvult s{n} (bvadd s{} (bvlshr s{} #x00000004))))", n + 1, 7 * n % 40)
    };
    let ask = |n: usize| {
        format!(
            "(check-sat-assuming ((= ((_ extract 15 4) s{}) (_ bv{} 12))))",
            11 * n % 40,
            13 * n
        )
    };
    let problem = words(&names) + &each(39, link) + &each(300, ask);
    assert!(count(&run(&problem, &[Sat; 300]), "final-checks") < 100);
}
