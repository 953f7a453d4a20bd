//! The response to each command.

use beleg_checker::Answer::{Sat, Unknown};
use beleg_tests::{Sexp, Transcript, verify};

#[track_caller]
fn assert_responses(script: &str, expected: &[&str]) {
    let run = Transcript::of(script);
    assert_eq!((run.out.lines().collect::<Vec<_>>(), run.exit_code), (expected.to_vec(), 0));
    run.certified(script);
}

#[test]
fn success_is_printed_on_request() {
    let script = "(set-logic ALL) (set-option :print-success true) (set-info :source |a)b|) (declare-const p Bool)
        (set-option :frobnicate (1 2)) (assert p) (check-sat) (reset) (push) (set-option :print-success true)
        (exit) (check-sat)";
    let success = "success";
    assert_responses(
        script,
        &[success, success, success, "unsupported", success, "sat", success, success, success],
    );
}

#[test]
fn options_and_information_can_be_read() {
    let script = r#"(get-option :random-seed) (set-option :random-seed 7) (get-option :random-seed)
        (get-option :nothing) (get-info :name) (push 3) (get-info :assertion-stack-levels)
        (get-info :error-behavior) (echo "sat") (echo "a""b") (get-proof)"#;
    let levels = "(:assertion-stack-levels 3)";
    let behavior = "(:error-behavior continued-execution)";
    let expected = [
        "0",
        "7",
        "unsupported",
        "(:name \"Beleg\")",
        levels,
        behavior,
        "\"sat\"",
        r#""a""b""#,
        "unsupported",
    ];
    assert_responses(script, &expected);
}

#[test]
fn responses_follow_the_output_channel() {
    let run = Transcript::of(
        r#"(set-option :regular-output-channel "stderr") (echo "a")
        (set-option :regular-output-channel "stdout") (echo "b")"#,
    );
    assert_eq!((&*run.err, &*run.out), ("\"a\"\n", "\"b\"\n"));
}

#[test]
fn a_file_that_is_told_of_continued_execution_goes_on_but_gets_no_answer() {
    let run = Transcript::of(
        "(get-info :error-behavior) (check-sat) (assert z) (echo \"on\") (check-sat)",
    );
    let expected = "(:error-behavior continued-execution)\nsat\n\
        (error \"test:1:48: unknown symbol `z`\")\n\"on\"\nunknown\n";
    assert_eq!((&*run.out, run.exit_code), (expected, 1));
    assert_eq!(verify(&run.proof).unwrap().0, [Sat, Unknown]);
}

#[test]
fn diagnostics_follow_their_channel_and_are_comments_among_responses() {
    let run = Transcript::of("(set-option :diagnostic-output-channel \"stdout\")\n(assert z)");
    let expected =
        "(error \"test:2:9: unknown symbol `z`\")\n;  2 | (assert z)\n;    |         ^\n";
    assert_eq!((&*run.out, &*run.err), (expected, ""));
}

#[test]
fn elements_of_a_model_can_be_read_back() {
    let script = "(declare-sort U 0) (declare-sort P 1) (declare-const a U) (declare-const b (P U))
        (declare-fun f (U) Int) (assert (= (f a) 7)) (check-sat) (get-value (a b))
        (get-value ((f @U_0) (= a (as @U_1 U)) (= b (as @P_0 (P U)))))\n(get-value ((as @P_0 U)))";
    let expected = [
        "sat",
        "((a (as @U_0 U))",
        " (b (as @P_0 (P U))))",
        "(((f @U_0) 7)",
        " ((= a (as @U_1 U)) false)",
        " ((= b (as @P_0 (P U))) true))",
        "(error \"test:4:17: unknown symbol `@P_0`\")",
    ];
    assert_responses(script, &expected);
}

#[test]
fn a_model_lists_the_retired_symbols_that_are_used() {
    let script = "(declare-const idle Bool) (declare-const p Bool) (declare-const q Bool)
        (declare-const r Bool) (define-const d Bool r) (reset-assertions) (declare-const r Int)
        (assert (and p d (= r 2))) (check-sat-assuming (q)) (get-model)";
    let expected = [
        "sat",
        "(",
        "  (define-fun p () Bool true)",
        "  (define-fun q () Bool true)",
        "  (define-fun @symbol3 () Bool true)",
        "  (define-fun r () Int 2)",
        ")",
    ];
    assert_responses(script, &expected);
}

#[test]
fn values_come_with_the_text_of_their_terms() {
    let script = "(declare-const x Real) (assert (= (* 3 x) (- 1))) (check-sat)
        (get-value (x ( *  x ; why not\n 6) (to_int x) (! (< x 0) :named n) (div (- 7) 2) (mod (- 7) (- 2))))
        (declare-const n Bool)";
    let expected = [
        "sat",
        "((x (/ (- 1.0) 3.0))",
        " ((* x 6) (- 2.0))",
        " ((to_int x) (- 1))",
        " ((! (< x 0) :named n) true)",
        " ((div (- 7) 2) (- 4))",
        " ((mod (- 7) (- 2)) 1))",
    ];
    assert_responses(script, &expected);
}

#[test]
fn arrays_are_compared_by_their_elements() {
    let script = "(define-fun all ((n Int)) (Array Bool Int) ((as const (Array Bool Int)) n))
        (define-const same Bool (= (store (store (all 0) true 1) false 1) (all 1)))
        (define-const a (Array Int Int) (store (store ((as const (Array Int Int)) 0) 1 2) 3 0))
        (check-sat) (get-value (same a))";
    assert_responses(
        script,
        &["sat", "((same true)", " (a (store ((as const (Array Int Int)) 0) 1 2)))"],
    );
}

#[test]
fn every_prefix_of_a_long_chain_of_stores_can_be_read() {
    const LENGTH: usize = 20_000;
    let mut script = "(define-const a0 (Array Int Int) ((as const (Array Int Int)) 0))".to_owned();
    let mut reads = String::new();
    for n in 1..=LENGTH {
        script +=
            &format!("(define-const a{n} (Array Int Int) (store a{} {} {n}))", n - 1, n % 5000);
        reads += &format!(" (select a{n} 1)");
    }
    script += &format!("(define-const sum Int (+{reads})) (check-sat) (get-value (sum))");
    let sum: usize = (1..=LENGTH).map(|n| (n - 1) / 5000 * 5000 + 1).sum();
    assert_responses(&script, &["sat", &format!("((sum {sum}))")]);
}

#[test]
fn a_model_lists_the_live_declarations() {
    let script =
        "(declare-sort U 0) (push) (declare-const gone Bool) (pop) (declare-const |p q| Bool)
        (declare-const |let| U) (define-const d Bool true) (assert |p q|) (check-sat) (get-model)";
    let expected = [
        "sat",
        "(",
        "  (define-fun |p q| () Bool true)",
        "  (define-fun |let| () U (as @U_0 U))",
        ")",
    ];
    assert_responses(script, &expected);
}

#[test]
fn a_model_reads_back_as_definitions_that_satisfy_the_assertions() {
    let assertion = "(assert (and (< x 0 (f x true) (f 1 true) (f 1 false)) (g x) (not (g 2))))";
    let script = format!(
        "(declare-const x Real) (declare-fun f (Real Bool) Real) (declare-fun g (Real) Bool)
        {assertion} (check-sat) (get-model)"
    );
    let model = Sexp::lines(Sexp::parse_all(&Transcript::of(script).out)[1].items());
    assert_responses(&format!("{model} {assertion} (check-sat)"), &["sat"]);
}

#[test]
fn assignments_and_assertions_are_those_in_scope() {
    let script = "(declare-const p Bool) (assert (or (! p :named a) (! (not p) :named b)))
        (push) (assert (! p :named gone)) (pop) (assert (not   p)) (check-sat) (get-assignment) (get-assertions)";
    let expected =
        ["sat", "((a false) (b true))", "((or (! p :named a) (! (not p) :named b))", " (not p))"];
    assert_responses(script, &expected);
}

#[test]
fn cores_leave_out_what_is_not_needed() {
    let script =
        "(set-option :produce-unsat-cores true) (declare-const p Bool) (declare-const q Bool)
        (declare-const r Bool) (assert (! (=> p q) :named first)) (assert (! r :named idle))
        (check-sat-assuming (r p (not q))) (get-unsat-assumptions) (get-unsat-core)";
    assert_responses(script, &["unsat", "(p (not q))", "(first)"]);
}

#[test]
fn a_query_that_fails_does_not_end_the_run() {
    let script = "(get-model)\n(check-sat)\n(get-value ((not z)))\n(set-option :print-success 3)\n\
        (assert false)\n(get-value (true))\n(check-sat)";
    let no_model = "there is a model only after `sat`, until the assertions change";
    let expected = [
        &format!("(error \"test:1:1: {no_model}\")"),
        "sat",
        "(error \"test:3:18: unknown symbol `z`\")",
        "(error \"test:4:1: :print-success takes `true` or `false`\")",
        &format!("(error \"test:6:1: {no_model}\")"),
        "unsat",
    ];
    assert_responses(script, &expected);
}
