//! What program verifiers send beyond the decided theories. A certified answer shows that both readers agree.

use beleg_checker::Answer::{self, Sat, Unknown, Unsat};
use beleg_tests::{Transcript, verify};

/// Returns the output.
#[track_caller]
fn assert_answers(script: &str, expected: &[Answer]) -> String {
    let run = Transcript::of(script);
    assert_eq!((run.exit_code, &run.answers()[..]), (0, expected), "{script}\n{}", run.out);
    let mut checker = beleg_checker::Checker::new(&run.proof[..]).unwrap();
    while checker.next_answer().unwrap().is_some() {}
    assert_eq!(checker.failure(), None, "{script}");
    assert_eq!(verify(&run.proof).unwrap().0, expected, "{script}");
    run.out
}

const OPAQUE: &str =
    "(declare-const s String) (declare-const t String) (declare-const e (RegEx String))
    (declare-const q (Seq Int)) (declare-sort U 0) (declare-const u U) (declare-const i Int)\n";

#[test]
fn both_readers_know_each_opaque_symbol() {
    let rows = [
        ("\"\" \"a\"\"~b\" (_~char~#x41) seq.empty", "", "s"),
        ("str.++ seq.++ str.replace str.replace_all", "s t s", "s"),
        ("str.len seq.len str.to_int str.to.int str.to_code", "s", "i"),
        ("str.from_int int.to.str str.from_code", "i", "s"),
        ("str.< str.<= str.prefixof str.suffixof str.contains", "s t", "true"),
        ("str.is_digit", "s", "true"),
        ("str.rev", "s", "s"),
        ("str.at", "s i", "s"),
        ("str.substr", "s i i", "s"),
        ("str.update", "s i t", "s"),
        ("str.indexof", "s t i", "i"),
        ("str.to_re str.to.re", "s", "e"),
        ("str.in_re str.in.re", "s e", "true"),
        ("str.replace_re str.replace_re_all", "s e t", "s"),
        ("re.none re.nostr re.all re.allchar", "", "e"),
        ("re.range", "s t", "e"),
        ("re.++ re.union re.inter re.diff", "e e e", "e"),
        ("re.* re.+ re.opt re.comp re.complement (_~re.loop~1~2) (_~re.^~3)", "e", "e"),
        ("(as~seq.empty~(Seq~Int))", "", "q"),
        ("seq.unit", "i", "q"),
        ("seq.++ seq.rev", "q", "q"),
        ("seq.len", "q", "i"),
        ("seq.nth", "q i", "i"),
        ("seq.at", "q i", "q"),
        ("seq.extract", "q i i", "q"),
        ("seq.update", "q i q", "q"),
        ("seq.indexof", "q q", "i"),
        ("seq.prefixof seq.suffixof seq.contains", "q q", "true"),
        ("seq.replace seq.replace_all", "q q q", "q"),
    ];
    for (names, arguments, other) in rows {
        // A `~` stands for a space within a name.
        for name in names.split(' ').map(|name| name.replace('~', " ")) {
            let term = if arguments.is_empty() { name } else { format!("({name} {arguments})") };
            let script = format!(
                "{OPAQUE}(assert (= {term} {other})) (check-sat) (check-sat (distinct {other} {term}))"
            );
            assert_answers(&script, &[Unknown, Unsat]);
        }
    }
}

#[test]
fn sat_is_given_only_where_opaque_sorts_do_not_matter() {
    let script = format!(
        "{OPAQUE}(declare-datatype D (none (some (text String)))) (declare-const d D)
        (declare-fun f (RegLan) Int) (declare-const v U) (assert (distinct u v)) (check-sat)
        (get-value ((str.len \"a\")))
        (check-sat (= \"a\" \"b\")) (check-sat (distinct \"a\" \"\\u{{61}}\")) (check-sat (= d none))
        (check-sat (distinct e re.all re.none)) (check-sat (> i 0))"
    );
    let out = assert_answers(&script, &[Sat, Unknown, Unknown, Unknown, Unknown, Sat]);
    assert!(out.contains("have no value"), "{out}");
}

#[test]
fn opaque_constants_are_not_taken_for_symmetric() {
    let script = "(declare-const a RegLan) (declare-const b RegLan) (declare-const c RegLan)
        (assert (distinct a b c)) (assert (or (= a re.all) (= a re.none))) (assert (or (= b re.all) (= b re.none)))
        (assert (or (= c re.all) (= c re.none))) (check-sat)";
    assert_answers(script, &[Unsat]);
}

#[test]
fn a_script_may_declare_these_names_itself() {
    let script = "(declare-sort String 0) (declare-sort Seq 0) (declare-fun str.len (Seq) String)
        (declare-fun rem (Int Int) Int) (declare-const q Seq) (declare-const -1 String) (reset-assertions)
        (assert (and (= (str.len q) -1) (= (rem 1 1) 5))) (check-sat)";
    assert_answers(script, &[Sat]);
}

#[test]
fn operators_have_the_values_that_z3_gives_them() {
    for (term, value) in [
        ("-7", "(- 7)"),
        ("-0.25", "(- (/ 1 4))"),
        ("(^ -2 (^ 3 2))", "(- 512)"),
        ("(^ 1.5 2)", "2.25"),
        ("(^ 7 0)", "1"),
        ("(rem 7 3)", "1"),
        ("(rem -7 3)", "2"),
        ("(rem 7 -3)", "-1"),
        ("(rem -7 -3)", "-2"),
        ("((_ at-most 1) true false true)", "false"),
        ("((_ at-least 2) true false true)", "true"),
        ("((_ pble 4 2 9 3) true false ((_ pbeq 7 7) true))", "false"),
        ("((_ pbge 5 2 9 3) true false true)", "true"),
        ("(bvudiv_i #x7 #x2)", "#x3"),
        ("(bvurem_i #x7 #x0)", "#x7"),
        ("(bvsdiv_i #x9 #x2)", "#xd"),
        ("(bvsrem_i #x9 #x2)", "#xf"),
        ("(bvsmod_i #x9 #x2)", "#x1"),
    ] {
        assert_answers(&format!("(assert (distinct {term} {value})) (check-sat)"), &[Unsat]);
    }
}

#[test]
fn products_are_in_range_just_if_the_numbers_are() {
    let mut script = String::new();
    for (a, b) in (0..8).flat_map(|a| (0..8).map(move |b| (a, b))) {
        let product: i32 = [a, b].map(|it| if it < 4 { it } else { it - 8 }).iter().product();
        for (name, holds) in [
            ("umul_noovfl", a * b < 8),
            ("smul_noovfl", product < 4),
            ("smul_noudfl", product >= -4),
        ] {
            script += &format!("(assert (= (bv{name} (_ bv{a} 3) (_ bv{b} 3)) {holds}))");
        }
    }
    assert_answers(&(script + "(check-sat)"), &[Sat]);
}

#[test]
fn sorts_choose_among_the_meanings_of_a_name() {
    let script = "(declare-datatypes ((A 0) (B 0)) (((c (c Int)) (n)) ((c (d Bool)) (n))))
        (declare-fun c (Real) Int) (declare-const n Int) (define-fun n ((x Int)) Int (+ x 1))
        (assert (= (c (c 1)) (c 0.5) (n (as n Int)))) (assert (d (c true))) (check-sat)
        (get-value ((as n Int) (c 2) (as n B))) (get-model)
        (push) (declare-const n Bool) (assert (as n Bool)) (pop) (check-sat (is-c (as n A)))";
    let out = assert_answers(script, &[Sat, Unsat]);
    assert!(out.contains("((as n Int) 0)\n ((c 2) ((as c A) 2))\n ((as n B) (as n B))"), "{out}");
    assert!(
        out.contains("(define-fun c ((x0 Real)) Int") && out.contains("(define-fun n () Int 0)")
    );
}

#[test]
fn recursive_definitions_unfold() {
    let script = "(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool))
          ((ite (<= n 0) true (odd (- n 1))) (ite (<= n 0) false (even (- n 1)))))
        (define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))
        (check-sat (odd 4)) (check-sat (distinct (sum 4) 10)) (get-assertions)";
    assert!(assert_answers(script, &[Unsat, Unsat]).ends_with("()\n"));
}

#[test]
fn a_recursive_definition_lives_as_long_as_its_name() {
    let script = "(push) (define-fun-rec p () Bool (not p)) (check-sat) (pop) (check-sat)
        (set-option :global-declarations true) (push) (define-fun-rec n () Int (- 2 n))
        (check-sat (> n 1)) (pop) (push) (check-sat (> n 1)) (pop) (check-sat (> n 1))
        (reset-assertions) (check-sat (> n 1)) (check-sat) (reset) (declare-const n Int) (check-sat (> n 1))";
    assert_answers(script, &[Unsat, Sat, Unsat, Unsat, Unsat, Unsat, Sat, Sat]);
}

#[test]
fn z3_has_commands_of_its_own() {
    let script =
        "(declare-const n Int) (assert (= (* 3 n) 36)) (check-sat-using (then simplify smt) :x 1)
        (eval (- n 13) :completion true) (check-sat (> n 0) (< n 5))";
    assert_eq!(assert_answers(script, &[Sat, Unsat]), "sat\n(- 1)\nunsat\n");
}

#[test]
fn labels_name_the_path_to_the_failing_assertion() {
    let condition = "(declare-const x Int) (declare-const l1 Bool) (declare-const l2 Bool)
        (declare-const l3 Bool) (declare-const l4 Bool) (declare-const l5 Bool)
        (assert (not (and
          (=> (! (and l1 true) :lblpos +1) (< x 0) (! (or l2 (< x 1)) :lblneg @2))
          (=> (! (and l3 true) :lblpos +3) (>= x 0)
            (and (! (or l4 (> x 5)) :lblneg @4) (=> (> x 5) (! (or l5 (> x 9)) :lblneg @5)))))))
        (assert (and l1 (not l2) (not l5) (< x 3))) (check-sat) (labels)";
    assert_eq!(assert_answers(condition, &[Sat]), "sat\n(labels +3 @4)\n");
    let opaque = format!("(declare-const s String) (assert (= s \"\")) {condition}");
    assert_eq!(assert_answers(&opaque, &[Unknown]), "unknown\n(labels +3 @4)\n");
    let ended = "(declare-const p Bool) (push) (assert (! p :lblpos a)) (pop) (assert p) (check-sat) (labels)";
    assert_eq!(assert_answers(ended, &[Sat]), "sat\n(labels)\n");
}

#[test]
fn both_readers_refuse_what_has_no_one_meaning() {
    for (commands, message) in [
        ("(assert (= (str.len q) i))", "`str.len` cannot take arguments of the sorts ((Seq Int))"),
        ("(assert (= seq.unit q))", "`seq.unit` cannot take"),
        ("(assert (= i -1x))", "expected a numeral"),
        ("(assert (= i |-1|))", "unknown symbol"),
        ("(assert (= (^ i 2) i))", "only numerals"),
        ("(assert (= (^ 0 0) i))", "from 1 to"),
        ("(assert (= (^ 2 32769) i))", "from 0 to 32768"),
        ("(assert ((_ pble 1 1 1) true))", "takes 2 arguments, not 1"),
        ("(assert ((_ at-most 1)))", "at least 1 argument"),
        ("(declare-const i Bool) (assert i)", "the sort of `i` is ambiguous"),
        ("(declare-const i Bool) (assert (= (as i U) u))", "no declaration of `i` fits"),
        ("(define-const i Int 0)", "already declared"),
        ("(declare-datatype T ((make (of (Seq (Array T Bool))))))", "array"),
        ("(define-fun-rec n () Int 0) (set-option :global-declarations true)", "must come before"),
        ("(declare-const true Int)", "already declared"),
        ("(set-option :global-declarations true) (declare-const i Bool)", "already declared"),
        ("(define-fun-rec n () Int 0) (reset-assertions) (assert (> n 0))", "unknown symbol `n`"),
    ] {
        let run = Transcript::of(format!("{OPAQUE}{commands} (check-sat)"));
        assert!(run.exit_code == 1 && run.out.contains(message), "{commands}: {}", run.out);
        let mut checker = beleg_checker::Checker::new(&run.proof[..]).unwrap();
        while checker.next_answer().unwrap().is_some() {}
        assert!(checker.failure().is_some(), "{commands}");
    }
}
