//! A proof that goes to a file loses its steps if the only answer is `sat`, and in no other case.

use beleg_checker::{Answer, Checker};
use beleg_solver::{Input, Options};
use beleg_tests::{LOGICS, Sexp, Transcript, generate, verify};
use std::fs::File;
use std::path::Path;

/// The verified answers, and the count of steps.
fn solve_to_file(name: &str, problem: &str) -> (Vec<Answer>, u64) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut options = Options::default();
    options.proof_file = Some(File::create(&path).unwrap());
    Transcript::with_options(Input::bytes(name, problem), options).unwrap();
    let proof = std::fs::read(path).unwrap();
    let (answers, carried) = verify(&proof).unwrap();
    assert_eq!(carried, problem.as_bytes());
    let mut checker = Checker::new(&proof[..]).unwrap();
    while checker.next_answer().unwrap().is_some() {}
    (answers, checker.steps().map(|step| step.1).sum())
}

fn chain(length: usize) -> String {
    let link =
        |n: usize| format!("(declare-const x{} Real) (assert (> x{} (+ x{n} 1)))\n", n + 1, n + 1);
    "(declare-const x0 Real)".to_owned() + &(0..length).map(link).collect::<String>()
}

#[test]
fn a_lone_model_needs_no_steps() {
    // The long proof has reached the file by the time of the answer; the short one has not.
    for length in [3, 3000] {
        let problem = chain(length) + "(check-sat) (get-value (x0)) (exit) what follows";
        assert_eq!(solve_to_file("lone.prf", &problem), (vec![Answer::Sat], 0));
    }
    assert_eq!(
        solve_to_file("lone.prf", "p cnf 2 3\n1 0\n-1 2 0\n1 2 0\n"),
        (vec![Answer::Sat], 0)
    );
}

#[test]
fn steps_stay_if_a_check_follows() {
    let problem = chain(3000) + "(check-sat) (check-sat-assuming ((< x3000 x0)))";
    assert_eq!(solve_to_file("two.prf", &problem).0, [Answer::Sat, Answer::Unsat]);
}

#[test]
fn a_lone_refutation_keeps_only_the_steps_that_it_needs() {
    let (answers, steps) =
        solve_to_file("trimmed.prf", &(chain(3000) + "(assert (< x2 x0)) (check-sat)"));
    assert!(answers == [Answer::Unsat] && (1..30).contains(&steps), "{steps} steps");
}

#[test]
fn generated_refutations_survive_trimming() {
    let mut refutations = 0;
    for (logic, seed) in LOGICS.iter().flat_map(|logic| (0..12).map(move |seed| (logic, seed))) {
        let commands = Sexp::parse_all(&generate(logic, seed));
        let is_kept = |it: &&Sexp| {
            ["set-logic", "declare-", "define-", "assert"]
                .iter()
                .any(|head| it.head().starts_with(head))
        };
        let first_pop =
            commands.iter().position(|it| it.head() == "pop" || it.head().starts_with("reset"));
        let problem =
            Sexp::lines(commands[..first_pop.unwrap_or(commands.len())].iter().filter(is_kept));
        let (answers, _) = solve_to_file(
            "generated.prf",
            &format!("(set-option :rlimit 100000) {problem} (check-sat)"),
        );
        refutations += usize::from(answers == [Answer::Unsat]);
    }
    assert!(refutations > 20, "{refutations} refutations");
}
