//! What text means. The checker has a reader of its own, so a certified answer shows that both agree.

use beleg_checker::Answer::{self, Sat, Unsat};
use beleg_tests::{Transcript, verify};

#[track_caller]
fn assert_answers(script: impl AsRef<[u8]>, expected: &[Answer]) {
    let run = Transcript::of(&script);
    assert_eq!(run.exit_code, 0, "{}", run.out);
    assert_eq!(run.certified(&script), expected);
}

const DECLARATIONS: &str = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const i Int) (declare-const j Int) (declare-const x Real) (declare-fun f (Real) Real)
    (declare-const a (Array Real Real)) (define-fun half ((y Real)) Real (/ y 2))
    (define-fun minus ((i Int) (j Int)) Int (- i j)) (define-fun one () Real 1)\n";

#[test]
fn derived_forms_mean_what_the_standard_says() {
    for (left, right) in [
        ("(and)", "true"),
        ("(or)", "false"),
        ("(distinct i)", "true"),
        ("(xor p)", "p"),
        ("(as i Real)", "((as + Real) i)"),
        ("(or p)", "(and p)"),
        ("(=> p q r)", "(implies p (=> q r))"),
        ("(xor p q r)", "(distinct (xor p q) r)"),
        ("(= p q r)", "(and (= p q) (= q r))"),
        ("(< i j x)", "(and (> (to_real j) i) (not (>= j x)))"),
        ("(+ i)", "(* i)"),
        ("(/ x 2 3)", "(half (/ x 3))"),
        ("(div i 2 3)", "(div (div i 2) 3)"),
        ("((_ divisible 3) i)", "(= (mod i 3) 0)"),
        ("(f i)", "(f (to_real (to_real i)))"),
        ("(half 3)", "1.50"),
        ("one", "(- (- 1.0))"),
        ("(ite p i x)", "(ite p (to_real i) x)"),
        ("(store a 1 i)", "(store a 1.0 (to_real i))"),
        ("((as const (Array Int Real)) 0)", "((as const (Array Int Real)) 0.0)"),
        ("(minus j i)", "(- j i)"),
        ("(minus (minus i j) (minus j i))", "(- (- i j) (- j i))"),
        ("(let ((p q) (q p)) (=> p q))", "(=> q p)"),
        ("(and (! p :weight 3 :flag :named n :hint (a (b))) n)", "(and (as |p| Bool) p)"),
        ("((as f Real) x)", "(f x)"),
        ("0.00000000000000000005", "(/ 1 20000000000000000000)"),
    ] {
        let script = format!("{DECLARATIONS}(assert (distinct {left} {right})) (check-sat)");
        assert_answers(script, &[Unsat]);
    }
}

#[test]
fn a_declaration_hides_a_builtin_until_its_scope_ends() {
    let script = "(push) (declare-sort Int 0) (declare-fun abs (Int) Bool) (declare-const -5 Int)
        (assert (abs -5)) (check-sat) (pop) (assert (< (abs 3) 0)) (check-sat)";
    assert_answers(script, &[Sat, Unsat]);
}

#[test]
fn sorts_take_parameters() {
    let script = "(declare-sort Pair 2) (define-sort Twin (T) (Pair T T)) (define-sort Flags () (Twin Bool))
        (declare-const a Flags) (declare-const b (Pair Bool Bool)) (assert (distinct a b)) (check-sat)";
    assert_answers(script, &[Sat]);
}

#[test]
fn scopes_may_be_many() {
    let script = "(push 1000000000000) (declare-const p Bool) (assert false) (check-sat) (pop 1)
        (declare-const p Bool) (check-sat) (assert false) (push 0) (pop 0) (check-sat) (pop 999999999999)
        (check-sat)";
    assert_answers(script, &[Unsat, Sat, Unsat, Sat]);
}

#[test]
fn global_names_outlive_all_but_reset() {
    let script = "(declare-const q Bool) (set-option :global-declarations true)
        (push) (declare-const p Bool) (assert (! (not p) :named n)) (pop) (assert (and p n)) (check-sat)
        (reset-assertions) (declare-const q Bool) (assert (and p q)) (check-sat)
        (reset) (push) (declare-const p Bool) (pop) (declare-const p Bool) (assert p) (check-sat)";
    assert_answers(script, &[Unsat, Sat, Sat]);
}

#[test]
fn retired_names_last_until_they_are_declared_again() {
    let start = "(declare-sort U 0) (define-sort V () U) (declare-const p Bool) (declare-fun abs (Int) Int)
        (push) (declare-fun f (U) Bool) (define-fun g ((u V)) Bool (f u)) (assert (! (not p) :named n))
        (reset-assertions) (reset-assertions)";
    for (rest, expected) in [
        (
            "(declare-const u V) (assert (and p (f u))) (check-sat) (assert (not (g u)))",
            &[Sat, Unsat][..],
        ),
        ("(assert (and p n))", &[Unsat]),
        ("(declare-const p Bool) (assert (and p n))", &[Sat]),
        ("(define-const p Bool (not p)) (assert (distinct p n))", &[Unsat]),
        ("(assert (let ((p false)) p))", &[Unsat]),
        ("(assert (< (abs 3) 0))", &[Unsat]),
    ] {
        assert_answers(format!("{start} {rest} (check-sat)"), expected);
    }
    for (rest, message) in [
        ("(push) (declare-const p Int) (pop) (assert p)", "unknown symbol `p`"),
        ("(push) (declare-sort U 0) (pop) (declare-const u U)", "unknown sort `U`"),
        ("(reset) (assert n)", "unknown symbol `n`"),
    ] {
        let run = Transcript::of(format!("{start} {rest} (check-sat)"));
        assert!(run.exit_code == 1 && run.out.contains(message), "{}", run.out);
    }
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let script = b"\xef\xbb\xbf; caf\xe9\r\r\n(declare-const |a\nb| Bool)\r\t(assert |a\nb|)(check-sat)(exit) );\rjunk";
    assert_answers(script, &[Sat]);
    assert_answers("; old\r(assert false) ; Mac\r(check-sat)\r", &[Unsat]);
    assert_answers(
        "(echo \";\r\\|\") ; \\|\n(declare-const |\\;\r| Bool) (check-sat) ;\r\r",
        &[Sat],
    );
    assert_answers("", &[]);
}

#[test]
fn a_query_or_option_that_is_refused_changes_nothing_for_the_checker() {
    for refused in
        ["(get-value\0 (p))", "(get-model,)", "(set-option :global-declarations true true)"]
    {
        let script = format!(
            "{refused} (push) (declare-const p Bool) (pop) (declare-const p Bool) (check-sat)"
        );
        assert_answers(script, &[Sat]);
    }
}

#[test]
fn a_million_levels_of_nesting_work() {
    const DEPTH: usize = 1_000_000;
    let closing = ")".repeat(DEPTH);
    for opening in ["(not ", "(let ((p (not p))) "] {
        let term = format!("{}p{closing}", opening.repeat(DEPTH));
        assert_answers(
            format!("(declare-const p Bool) (assert (xor p {term})) (check-sat)"),
            &[Unsat],
        );
    }
    let (sum, list) = ("(+ 1 ".repeat(DEPTH), "(".repeat(DEPTH));
    let script = format!(
        "(set-info :notes {list}{closing}) (define-fun far ((n Int)) Int {sum}n{closing})
        (check-sat) (get-value ((far 1)))"
    );
    assert_eq!(Transcript::of(script).out, "sat\n(((far 1) 1000001))\n");
}

#[test]
fn errors_name_their_place_and_end_the_run() {
    for (command, expected) in [
        ("(assert z)", "9: unknown symbol `z`"),
        ("(assert i)", "9: expected a term of sort Bool, found one of sort Int"),
        ("(assert (and p x))", "9: argument 2 of `and` must be Bool, not Real"),
        ("(assert (= i (div x 2)))", "14: argument 1 of `div` must be Int, not Real"),
        ("(assert (select p 1))", "9: argument 1 of `select` must be an array, not Bool"),
        ("(assert (= x (f x x)))", "14: `f` takes 1 argument, not 2"),
        ("(assert (= p))", "9: `=` takes at least 2 arguments, not 1"),
        ("(assert (p q))", "9: `p` takes no arguments"),
        ("(assert (= f f))", "12: `f` needs arguments"),
        ("(assert (< 1x 2))", "12: expected a numeral, found `1x`"),
        ("(assert p q)", "11: expected `)`, found `q`"),
        ("(assert (let ((b p) (b q)) b))", "22: `b` is bound twice in one list"),
        ("(assert (! p :named q))", "21: `q` is already declared"),
        (
            "(define-fun g ((b Bool)) Bool (! b :named n))",
            "43: a named term cannot mention a parameter or a bound variable",
        ),
        ("(declare-const and Bool)", "16: `and` is already declared"),
        ("(declare-sort Bool 0)", "15: the sort `Bool` is already declared"),
        ("(declare-const |é\"| U)", "21: unknown sort `U`"),
        ("(assert |\"|)", "9: unknown symbol `\"\"`"),
        ("(declare-const b (Array Int))", "18: the sort `Array` has arity 2, not 1"),
        ("(pop 1)", "1: cannot pop 1 from a stack of depth 0"),
        (
            "; note\r(assert false)",
            "7: this comment holds a lone carriage return, though lines end in line feeds; remove it, or make it a line feed",
        ),
        (
            "(set-info :a |b\\|)",
            "16: a quoted symbol cannot end in a backslash, since solvers disagree on where it stops",
        ),
        (
            "(get-value (z |\\|))",
            "16: a quoted symbol cannot end in a backslash, since solvers disagree on where it stops",
        ),
        ("\u{feff}(assert p)", "1: a byte-order mark may stand only once, at the very start"),
        ("(assert (= @U_0 @U_0))", "12: unknown symbol `@U_0`"),
        ("(simplify p)", "2: unknown command `simplify`"),
        ("(echo \"open)", "7: this string is never closed"),
        (")", "1: expected `(` to start a command, found `)`"),
    ] {
        let script = format!("{DECLARATIONS}{command}\n(check-sat)");
        let run = Transcript::of(&script);
        assert_eq!((run.out, run.exit_code), (format!("(error \"test:5:{expected}\")\n"), 1));
        assert_eq!(verify(&run.proof).unwrap(), (vec![], script.into_bytes()));
    }
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let deep =
        format!("(declare-const a {}Int{})", "(Array Int ".repeat(100_000), ")".repeat(100_000));
    let doubling = (0..64).map(|n| format!("(define-sort S{} () (Array S{n} S{n}))", n + 1));
    let wide = format!("(declare-sort S0 0){}", doubling.collect::<String>());
    let long = format!("(assert (< 0 {}))", "9".repeat(100_001));
    let many = "(push 99999999999999999999)".to_owned();
    for (script, limit) in
        [(deep, "200 parts"), (wide, "200 parts"), (long, "100000 digits"), (many, "too large")]
    {
        assert!(Transcript::of(script).out.contains(limit));
    }
}

#[test]
fn every_prefix_of_a_script_is_answered_or_refused() {
    let script = format!(
        "{DECLARATIONS}(assert (let ((b (! p :named |n|))) ((as or Bool) b q))) (echo \"a\"\"\")"
    );
    for length in 0..script.len() {
        let run = Transcript::of(&script[..length]);
        assert_eq!(run.exit_code == 1, run.out.starts_with("(error"), "{}", &script[..length]);
    }
}
