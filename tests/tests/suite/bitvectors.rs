//! What the operators on bit-vectors mean, against machine integers, in both programs.

use beleg_checker::Answer::{self, Sat, Unsat};
use beleg_tests::Transcript;

#[track_caller]
fn assert_answers(script: &str, expected: &[Answer]) {
    let run = Transcript::of(script);
    assert_eq!(run.exit_code, 0, "{}", run.out);
    assert_eq!(run.certified(script), expected, "{script:.400}");
}

const UNARY: &str = "bvnot bvneg bvnego";
const BINARY: &str = "concat bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvadd bvsub bvmul bvudiv \
    bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvule bvult bvuge bvugt bvsle bvslt bvsge bvsgt \
    bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo =";

fn word(value: i64, width: u32) -> String {
    format!("(_ bv{} {width})", value.rem_euclid(1 << width))
}

/// The standard's value of an operator, as text.
fn meaning(operator: &str, a: i64, b: i64, width: u32) -> String {
    let signed = |n: i64| n - (n >> (width - 1) << width);
    let (s, t) = (signed(a), signed(b));
    let overflows = |exact: i64| signed(exact.rem_euclid(1 << width)) != exact;
    let number = |value: i64| word(value, width);
    match operator {
        "concat" => word(a << width | b, 2 * width),
        "bvcomp" => word((a == b).into(), 1),
        "bvnot" => number(!a),
        "bvneg" => number(-a),
        "bvand" => number(a & b),
        "bvor" => number(a | b),
        "bvxor" => number(a ^ b),
        "bvnand" => number(!(a & b)),
        "bvnor" => number(!(a | b)),
        "bvxnor" => number(!(a ^ b)),
        "bvadd" => number(a + b),
        "bvsub" => number(a - b),
        "bvmul" => number(a * b),
        "bvudiv" => number(a.checked_div(b).unwrap_or(-1)),
        "bvurem" => number(a.checked_rem(b).unwrap_or(a)),
        "bvsdiv" => number(s.checked_div(t).unwrap_or(if s < 0 { 1 } else { -1 })),
        "bvsrem" => number(s.checked_rem(t).unwrap_or(s)),
        "bvsmod" => number(if t == 0 { s } else { (s % t + t) % t }),
        "bvshl" => number(a << b),
        "bvlshr" => number(a >> b),
        "bvashr" => number(s >> b),
        predicate => match predicate {
            "=" => a == b,
            "bvule" => a <= b,
            "bvult" | "bvusubo" => a < b,
            "bvuge" => a >= b,
            "bvugt" => a > b,
            "bvsle" => s <= t,
            "bvslt" => s < t,
            "bvsge" => s >= t,
            "bvsgt" => s > t,
            "bvnego" => overflows(-s),
            "bvuaddo" => (a + b) >> width > 0,
            "bvumulo" => (a * b) >> width > 0,
            "bvsaddo" => overflows(s + t),
            "bvssubo" => overflows(s - t),
            "bvsmulo" => overflows(s * t),
            "bvsdivo" => s.checked_div(t).is_some_and(overflows),
            _ => panic!("no operator {predicate}"),
        }
        .to_string(),
    }
}

/// The first check evaluates the operator on all inputs. The second finds that its circuit never leaves that table.
#[test]
fn circuits_and_evaluators_agree_on_all_inputs_of_widths_1_to_5() {
    for width in 1..=5 {
        let arities = UNARY.split(' ').map(|it| (it, 1)).chain(BINARY.split(' ').map(|it| (it, 2)));
        for (operator, arity) in arities {
            let apply = |args: [&str; 2]| format!("({operator} {})", args[..arity].join(" "));
            let (mut values, mut exceptions) = (String::new(), String::new());
            for code in 0..1 << (width * arity as u32) {
                let (a, b) = (code % (1 << width), code >> width);
                let (x, y, result) =
                    (word(a, width), word(b, width), meaning(operator, a, b, width));
                values += &format!("(assert (= {} {result}))", apply([&x, &y]));
                exceptions +=
                    &format!("(and (= x {x}) (= y {y}) (distinct {} {result}))", apply(["x", "y"]));
            }
            let constants =
                ["x", "y"].map(|name| format!("(declare-const {name} (_ BitVec {width}))"));
            let script = format!(
                "{}{values}(check-sat)(assert (or {exceptions}))(check-sat)",
                constants.concat()
            );
            assert_answers(&script, &[Sat, Unsat]);
        }
    }
}

const WORDS: &str = "(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
    (declare-const z (_ BitVec 64)) (declare-const v (_ BitVec 64)) (declare-fun f ((_ BitVec 64)) Bool)
    (declare-const m (Array (_ BitVec 64) (_ BitVec 64)))";

#[test]
fn indexed_operators_and_numerals() {
    for (left, right) in [
        ("((_ extract 4 1) #b011010)", "#xD"),
        ("((_ repeat 3) #b10)", "#b101010"),
        ("((_ zero_extend 2) #b10)", "(_ bv2 4)"),
        ("((_ sign_extend 2) #b10)", "#xe"),
        ("((_ sign_extend 0) x)", "((_ repeat 1) x)"),
        ("((_ rotate_left 6) #b10011)", "#b00111"),
        ("((_ rotate_right 6) #b10011)", "#b11001"),
        ("((_ rotate_right 128) x)", "x"),
        ("(concat #b1 #b00 #b1)", "(_ bv25 4)"),
        ("(bvsub #x9 #x2 #x3)", "#x4"),
        ("(bvshl #xffffffffffffffffff #x010000000000000000)", "(_ bv0 72)"),
        ("(bvashr #x800000000000000000 #xffffffffffffffffff)", "(bvnot (_ bv0 72))"),
        ("((_ extract 65535 65535) (bvnot (_ bv0 65536)))", "#b1"),
    ] {
        let script = format!(
            "{WORDS} (check-sat-assuming ((= {left} {right}))) (assert (distinct {left} {right})) (check-sat)"
        );
        assert_answers(&script, &[Sat, Unsat]);
    }
}

/// Each of these is far too hard for a search over the bits.
#[test]
fn identities_are_proved_on_words() {
    for (left, right) in [
        ("(bvmul x (bvmul y z))", "(bvmul (bvmul z x) y)"),
        ("(bvmul x (bvadd y z))", "(bvadd (bvmul y x) (bvmul x z))"),
        ("(bvmul (bvadd x y) (bvsub x y))", "(bvsub (bvmul x x) (bvmul y y))"),
        ("(bvudiv (bvadd x y z v) x)", "(bvudiv (bvsub (bvadd v z) (bvneg (bvadd y x))) x)"),
        ("(bvmul y (concat ((_ extract 63 8) x) ((_ extract 7 0) x)))", "(bvmul x y)"),
        (
            "(bvmul y (select (store m x v) (bvadd x (_ bv1 64))))",
            "(bvmul (select m (bvsub x (bvnot (_ bv0 64)))) y)",
        ),
    ] {
        assert_answers(
            &format!("{WORDS} (assert (distinct {left} {right})) (check-sat)"),
            &[Unsat],
        );
    }
}

/// The answer is certified, and this counts the circuits that were put off and then built after all.
#[track_caller]
fn late_circuits(formula: &str, answer: Answer) -> u64 {
    let script = format!("{WORDS} (assert {formula}) (check-sat)");
    let run = Transcript::of(&script);
    assert_eq!(run.certified(&script), [answer], "{formula}");
    run.statistics.iter().find(|it| it.0 == "late-circuits").expect("it is counted").1
}

#[test]
fn wide_operators_are_refuted_by_their_laws() {
    for formula in [
        "(distinct (bvmul x (bvshl y z)) (bvshl (bvmul y x) z))",
        "(distinct (bvmul (bvshl x z) (bvmul x (bvshl (_ bv1 64) z))) (bvshl (bvmul x (bvmul x (bvshl (_ bv1 64) z))) z))",
        "(distinct ((_ extract 63 0) (bvmul ((_ sign_extend 64) y) ((_ sign_extend 64) x))) (bvmul x y))",
        "(distinct ((_ extract 15 0) (bvmul x y)) (bvmul ((_ extract 15 0) y) ((_ extract 15 0) x)))",
        "(distinct x (bvadd (bvurem x y) (bvmul y (bvudiv x y))))",
        "(and (bvsgt y (_ bv0 64)) (bvsge (bvsrem x y) y))",
        "(and (distinct y (_ bv0 64)) (bvugt (bvudiv x y) x))",
        "(and (bvult x y) (distinct (bvudiv x y) (_ bv0 64)))",
        "(distinct (bvurem (bvurem x y) y) (bvurem x y))",
        "(and (bvule x z) (bvule z x) (distinct (bvmul x y) (bvmul y z)))",
        "(and (bvule (bvadd x z) (_ bv0 64)) (distinct (bvmul x y) (bvneg (bvmul y z))))",
        "(and (bvule y (_ bv1 64)) (bvugt (bvmul x y) x))",
        "(and (bvult (bvor y z) (_ bv32 64)) (distinct (bvashr (bvashr x y) z) (bvashr x (bvadd z y))))",
        "(and (bvult x (_ bv9999 64)) (distinct (bvudiv ((_ zero_extend 64) (bvmul x (_ bv10 64))) (_ bv10 128)) ((_ zero_extend 64) x)))",
    ] {
        assert_eq!(late_circuits(formula, Unsat), 0, "{formula}");
    }
}

#[test]
fn local_search_finds_models_with_no_circuit() {
    for formula in [
        "(and (= (bvmul x y) #x123456789abcdef1) (bvugt x #x00000000ffffffff) (bvugt y x))",
        "(and (= (bvudiv x y) (_ bv12345 64)) (= (bvurem z y) (_ bv77 64)) (bvslt v (bvashr z y)))",
        "(= (bvmul (concat x y z) (concat v v #x0000000000000001)) (bvnot (_ bv4 192)))",
    ] {
        let script = format!("{WORDS} (assert {formula}) (check-sat)");
        let run = Transcript::of(&script);
        assert_eq!(run.certified(&script), [Sat]);
        assert!(run.statistics.contains(&("propagations", 0)), "{formula}");
    }
}

#[test]
fn a_wide_product_gets_its_circuit_when_it_matters() {
    let script = format!(
        "{WORDS} (assert (= (bvmul x y) (_ bv391 64))) (assert (bvult (_ bv1 64) x)) (assert (bvult x y))
        (assert (bvult y (_ bv256 64))) (check-sat) (get-value (x (bvurem y x)))
        (assert (distinct x (_ bv17 64))) (check-sat)"
    );
    assert_answers(&script, &[Sat, Unsat]);
    let out = Transcript::of(&script).out;
    assert!(out.contains(&format!("(x #b{:064b})", 17)), "{out}");
    assert!(out.contains(&format!("((bvurem y x) #b{:064b})", 6)), "{out}");
}

#[test]
fn a_sort_has_only_so_many_values() {
    for (count, answer) in [(4, Sat), (5, Unsat)] {
        let constants: String = (0..count).map(|n| format!("(declare-const i{n} Int)")).collect();
        let each = |wrap: fn(usize) -> String| (0..count).map(wrap).collect::<String>();
        let functions = "(declare-fun w (Int) (_ BitVec 2)) (declare-fun g ((_ BitVec 2)) Real)
            (declare-fun a (Int) (Array (_ BitVec 1) (_ BitVec 1)))";
        for terms in [
            each(|n| format!("(w i{n})")),
            each(|n| format!("(g (w i{n}))")),
            each(|n| format!("(a i{n})")),
        ] {
            assert_answers(
                &format!("{functions}{constants}(assert (distinct {terms}))(check-sat)"),
                &[answer],
            );
        }
    }
}

#[test]
fn what_has_no_width_or_too_much_is_refused_by_both_programs() {
    for term in [
        "(_ bv0 0)",
        "(_ bv0 65537)",
        "(_ bv0 18446744073709551617)",
        "((as const (Array (_ BitVec 4294967297) Bool)) true)",
        "((_ zero_extend 65473) x)",
        "((_ sign_extend 4294967295) x)",
        "((_ repeat 67108865) x)",
        "((_ repeat 0) x)",
        "(concat (_ bv0 65536) #b1)",
        "(bvumulo (_ bv0 32769) (_ bv0 32769))",
        "((_ extract 64 0) x)",
        "((_ extract 65536 0) x)",
        "((_ extract 0 1) x)",
        "(bvadd x #b1)",
        "(bvult x true)",
        "(bvneg x x)",
        "#b",
        "#b12",
        "#x1_0",
        "(_ bv1x 8)",
    ] {
        let script = format!("{WORDS} (assert (let ((t {term})) true)) (check-sat)");
        let run = Transcript::of(&script);
        assert!(run.exit_code == 1 && run.out.starts_with("(error"), "{term}: {}", run.out);
        let mut checker = beleg_checker::Checker::new(&run.proof[..]).unwrap();
        while checker.next_answer().unwrap().is_some() {}
        assert!(checker.failure().is_some(), "{term}");
    }
}

#[test]
fn words_nest_without_limit() {
    const DEPTH: usize = 20_000;
    for (before, after) in [
        ("(bvmul (bvadd ", " b) a)"),
        ("(bvadd (bvxor a b) (bvneg ", "))"),
        ("(bvnot ((_ rotate_left 1) ", "))"),
        ("(ite (bvult a b) (bvand b ", ") a)"),
    ] {
        let term = format!("{}a{}", before.repeat(DEPTH), after.repeat(DEPTH));
        let constants = "(declare-const a (_ BitVec 2)) (declare-const b (_ BitVec 2))";
        assert_answers(
            &format!("{constants} (assert (bvule {term} (bvadd a a b b))) (check-sat)"),
            &[Sat],
        );
    }
}

#[test]
fn opaque_words_get_bits_when_their_sort_runs_out_of_values() {
    let chain = |count: usize| {
        let constants: String = (0..count).map(|n| format!(" (select m {n})")).collect();
        format!("(declare-const m (Array Int (_ BitVec 8))) (assert (distinct{constants}))")
    };
    assert_answers(&format!("{} (check-sat)", chain(256)), &[Sat]);
    let numerals: String = (0..256).map(|n| format!(" (distinct x (_ bv{n} 8))")).collect();
    assert_answers(
        &format!("(declare-const x (_ BitVec 8)) (assert (and{numerals})) (check-sat)"),
        &[Unsat],
    );
}

#[test]
fn slices_that_are_only_compared_need_no_search_over_their_bits() {
    let script = "(declare-const x (_ BitVec 4000)) (declare-const y (_ BitVec 4000))
        (declare-const s (_ BitVec 1000))
        (assert (or (= x y) (= (concat s ((_ extract 3999 1000) x)) (concat ((_ extract 2999 0) y) s))))
        (assert (distinct x y)) (check-sat)
        (assert (= ((_ extract 3999 1000) y) ((_ extract 2999 0) y)))
        (assert (= ((_ extract 999 0) x) s)) (check-sat)";
    assert_answers(script, &[Sat, Unsat]);
    let script = script.replacen("(check-sat)", "", 1);
    let run = Transcript::of(&script);
    assert_eq!(run.certified(&script), [Unsat]);
    assert!(run.statistics.iter().any(|&(name, count)| name == "propagations" && count < 100));
}

#[test]
fn a_masked_choice_of_opaque_words_needs_no_circuit() {
    let script =
        "(declare-const p Bool) (declare-const a (_ BitVec 16)) (declare-const b (_ BitVec 16))
        (define-const mask (_ BitVec 16) ((_ repeat 16) (ite p #b1 #b0)))
        (assert (distinct a b (bvor (bvand a mask) (bvand b (bvnot mask))))) (check-sat)";
    let run = Transcript::of(script);
    assert_eq!(run.certified(script), [Unsat]);
    assert!(run.statistics.iter().any(|&(name, count)| name == "propagations" && count < 16));
}
