//! Binders, the fragments that are decided, and quantifier elimination.

use beleg_checker::Answer::{self, Qe, Sat, Unknown, Unsat};
use beleg_tests::{Logic, Sexp, Transcript, generate, verify};

const DECLARATIONS: &str = "(declare-sort U 0) (declare-const u U) (declare-fun P (U) Bool)
    (declare-const x Int) (declare-const y Int) (declare-const r Real) (declare-const s Real)
    (declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-const a (Array Int Int))";

#[track_caller]
fn answers(commands: &str) -> Vec<Answer> {
    let run = Transcript::of(format!("{DECLARATIONS} {commands}"));
    assert_eq!(verify(&run.proof).unwrap().0, run.answers(), "{commands}");
    assert_eq!(run.exit_code, 0, "{}", run.out);
    run.answers()
}

#[track_caller]
fn decides(table: &[(&str, Answer)]) {
    for (commands, expected) in table {
        assert_eq!(answers(&format!("{commands} (check-sat)")), [*expected], "{commands}");
    }
}

#[test]
fn no_variable_is_captured() {
    let differs = "(define-fun differs ((z Int)) Bool (exists ((x Int)) (distinct x z)))";
    let above = "(define-fun above ((z Int) (p Bool)) Bool (exists ((x Int)) (and p (> x z))))";
    decides(&[
        ("(assert (let ((z x)) (exists ((x Int)) (< x z))))", Sat),
        ("(assert (forall ((x Int)) (let ((z x)) (forall ((x Int)) (= x z)))))", Unsat),
        ("(assert (forall ((x Int)) (let ((x 0)) (= x 0))))", Sat),
        ("(assert (and (= x 1) (exists ((x Int)) (and (= x 2) (exists ((x Int)) (= x 3))))))", Sat),
        ("(assert (exists ((f Int) (P Bool)) (and P (= f 2))))", Sat),
        ("(define-fun own () Int x) (assert (= x 0)) (assert (forall ((x Int)) (= own 0)))", Sat),
        (
            "(define-fun d ((p Bool)) Bool (exists ((q Bool) (z Real)) (forall ((w Real)) (= (ite p 0 z) 0))))
            (assert (exists ((z Real)) (d (d (= 0 z)))))",
            Sat,
        ),
        (&format!("{differs} (assert (not (forall ((x Int)) (differs x))))"), Unsat),
        (&format!("{above} (assert (forall ((x Int)) (above x (above x (above 0 true)))))"), Sat),
        (
            &format!("{above} (assert (exists ((x Int)) (not (above x (above (+ x 1) true)))))"),
            Unsat,
        ),
    ]);
}

#[test]
fn linear_arithmetic_is_decided_under_any_alternation() {
    decides(&[
        (
            "(assert (forall ((a Real)) (exists ((b Real)) (forall ((c Real)) (=> (< c a) (< c b r))))))",
            Unsat,
        ),
        (
            "(assert (forall ((a Int)) (exists ((b Int)) (and (<= (* 7 b) a) (< a (+ (* 7 b) x))))))",
            Sat,
        ),
        (
            "(assert (< x 7)) (assert (forall ((a Int)) (exists ((b Int)) (< (- a x) (* 7 b) (+ a 1)))))",
            Unsat,
        ),
        (
            "(assert (forall ((a Int)) (distinct (mod (* 6 a) 4294967296) x 1))) (assert (= x 2))",
            Unsat,
        ),
        ("(assert (forall ((b Int)) (or (< b (f x)) (> b (select a y)))))", Sat),
        ("(assert (forall ((a Int)) (or (< a r) (> a s)))) (assert (< (+ r 1) s))", Unsat),
        ("(assert (forall ((p Bool)) (= p (and p (not (distinct 3 x 0))))))", Sat),
        ("(assert (forall ((a Int)) (= (ite (exists ((b Int)) (< a b a)) 7 x) 1)))", Sat),
        (
            "(assert (forall ((a Int)) (exists ((b Int)) (forall ((c Int)) (= 0 (div (ite (> b a) 1 a) 12))))))",
            Sat,
        ),
        ("(assert (= (f (ite (exists ((a Int)) (< x a y)) 0 1)) x (+ (f 1) 1)))", Sat),
    ]);
}

#[test]
fn functions_and_arrays_get_their_instances() {
    decides(&[
        (
            "(assert (forall ((z Int)) (! (> (f z) (g z)) :pattern ((g z))))) (assert (> (g 1) (f 1)))",
            Unsat,
        ),
        // A pattern that is of no use, or cannot be read, does no harm.
        (
            "(assert (forall ((z Int)) (! (> (f z) 0) :pattern ((g z)) :pattern ((h z) 1)))) (assert (= (f x) 0))",
            Unsat,
        ),
        ("(assert (forall ((z Int)) (> (f (+ z 1)) z))) (assert (< (f x) (- x 1)))", Unsat),
        ("(assert (forall ((z Int)) (< (f z) (f (g z))))) (assert (= (g (g (g x))) x))", Unsat),
        ("(assert (forall ((v U)) (P v))) (assert (forall ((v U)) (not (P v))))", Unsat),
        (
            "(assert (forall ((z Int)) (= (select (store a x 1) z) 1))) (assert (forall ((z Int)) (= (select (store a y 2) z) 2)))",
            Unsat,
        ),
        ("(assert (exists ((v U)) (and (P v) (exists ((w U)) (not (P w))))))", Sat),
        // The matching loop ends.
        (
            "(assert (forall ((z Int)) (! (< (f z) (f (g z))) :pattern ((f z))))) (set-option :smt.mbqi false) (assert (= (f x) 0))",
            Unknown,
        ),
    ]);
}

#[test]
fn merges_and_solved_equations_lead_to_matches() {
    let inverse = "(set-option :smt.mbqi false) (assert (forall ((z Int)) (! (= (f (g z)) z) :pattern ((f (g z))))))";
    let pair = "(set-option :smt.mbqi false) (assert (forall ((z Int)) (! (< (f z) (g z)) :pattern ((f z) (g z)))))";
    let pinned = "(set-option :smt.mbqi false) (assert (forall ((z Int)) (! (> (select (store a x 0) z) 0) :pattern ((f z) (g x)))))";
    decides(&[
        (&format!("{inverse} (assert (or (= x (g 1)) (= x (g 2)))) (assert (> (f x) 2))"), Unsat),
        (&format!("{inverse} (assert (= x (g 1))) (assert (> (f x) 2))"), Unsat),
        (&format!("{inverse} (assert (> (f x) 2))"), Unknown),
        (
            &format!(
                "{pair} (assert (<= x y x)) (assert (or (P u) (= x y))) (assert (or (not (P u)) (= x y))) (assert (> (f x) (g y)))"
            ),
            Unsat,
        ),
// The atom is relevant before its argument, and only a pattern of the goal holds it.
("(set-option :smt.mbqi false) (declare-fun next (U) U) (declare-fun hint (Bool) Bool) (declare-fun Q (U) Bool)
            (assert (forall ((v U)) (! (Q v) :pattern ((P (next v))))))
            (assert (not (forall ((v U)) (! (Q v) :pattern ((hint (P (next v))))))))", Unsat),
        (&format!("{pinned} (assert (= x (+ y 1))) (assert (> (f x) (g x)))"), Unsat),
    ]);
}

#[test]
fn a_constructor_is_matched_and_solved_for() {
    let nat = "(declare-datatype Nat ((zero) (succ (pred Nat)))) (declare-const n Nat) (declare-fun size (Nat) Int)";
    decides(&[
        (
            "(declare-datatype Box ((box (item U)))) (declare-const b Box) (assert (forall ((v U)) (distinct b (box v))))",
            Unsat,
        ),
        (
            &format!(
                "{nat} (assert (forall ((m Nat)) (distinct n (succ m)))) (assert (distinct n zero))"
            ),
            Unsat,
        ),
        (
            &format!(
                "{nat} (assert (forall ((m Nat)) (< (size m) (size (succ m))))) (assert ((_ is succ) n)) (assert (= (size n) (size (pred n))))"
            ),
            Unsat,
        ),
    ]);
}

#[test]
fn models_have_finite_domains_and_defined_functions() {
    let two =
        "(declare-sort V 0) (declare-fun to (U) V) (declare-fun from (V) U) (declare-const w U)";
    decides(&[
        (
            "(assert (forall ((v U) (w U)) (=> (and (P v) (P w)) (= v w)))) (assert (P u)) (assert (exists ((v U)) (not (P v))))",
            Sat,
        ),
        ("(assert (forall ((v U)) (exists ((w U)) (distinct (P v) (P w)))))", Sat),
// The counterexample is a list, whose elements must lie in the one-element domain.
("(declare-datatype L ((nil) (cons (head U) (tail L)))) (assert (forall ((v U)) (= v u)))
            (assert (forall ((z Int)) (exists ((k L)) (and (P u) ((_ is cons) k) ((_ is cons) (tail k))))))", Sat),
        (
            &format!(
                "{two} (assert (forall ((v U)) (= (from (to v)) v))) (assert (forall ((v V)) (= (to (from v)) v))) (assert (distinct u w))"
            ),
            Sat,
        ),
        (
            &format!(
                "{two} (assert (forall ((v U)) (= (from (to v)) v))) (assert (forall ((v V) (t V)) (= v t))) (assert (distinct u w))"
            ),
            Unsat,
        ),
        ("(assert (forall ((z Int)) (= (f z) (+ (g z) z)))) (assert (> (g 3) (f 4) 7))", Sat),
        ("(assert (forall ((z Int)) (> (f z) z))) (assert (= (f 3) 100))", Sat),
        (
            "(assert (forall ((z Int) (t Int)) (=> (<= z t) (<= (f z) (f t))))) (assert (< (f 1) (f 5) (f 9)))",
            Sat,
        ),
        ("(assert (forall ((z Int)) (> (select a z) x))) (assert (= (select a 1) (+ x 17)))", Sat),
    ]);
}

#[test]
fn no_step_names_an_element_of_an_opaque_sort() {
    decides(&[
        (
            "(declare-fun Q (String) Bool) (assert (forall ((t String)) (Q t))) (assert (forall ((t String)) (not (Q t))))",
            Unsat,
        ),
        (
            "(declare-fun Q (String) Bool) (assert (forall ((t String)) (exists ((v String)) (distinct (Q t) (Q v)))))",
            Unknown,
        ),
        ("(assert (exists ((t String) (v String)) (distinct t v)))", Unknown),
    ]);
}

#[test]
fn a_recursive_definition_is_unfolded_only_where_it_is_applied() {
    let endless = "(define-fun-rec h ((z Int)) Int (ite (<= z 0) 0 (+ (h z) z)))";
    decides(&[(endless, Unknown), (&format!("{endless} (assert (= (h 1) 5))"), Unsat)]);
}

#[test]
fn a_trigger_sees_a_read_through_a_store() {
    let positive = "(set-option :smt.mbqi false) (declare-const b (Array Int Int)) (assert (forall ((z Int)) (! (> (select b z) 0) :pattern ((select b z)))))";
    let goal = "(assert (distinct x y)) (assert (< (select a y) 0))";
    decides(&[
        (
            &format!("{positive} (assert (or (= a (store b x 1)) (= a (store b x 2)))) {goal}"),
            Unsat,
        ),
        (
            &format!("{positive} (assert (or (= b (store a x 1)) (= b (store a x 2)))) {goal}"),
            Unsat,
        ),
    ]);
}

#[test]
fn a_trigger_sees_that_arithmetic_makes_two_numbers_equal() {
    let preamble = "(set-option :smt.mbqi false) (declare-fun at (Int Int) Int)
        (assert (<= 0 (f x) 0))";
    for (trigger, read) in [("(at n 0)", "(at y (- (f x)))"), ("(at n n)", "(at y (+ y (f x)))")] {
        let axiom = format!("(forall ((n Int)) (! (= {trigger} n) :pattern ({trigger})))");
        decides(&[(&format!("{preamble} (assert {axiom}) (assert (distinct {read} y))"), Unsat)]);
    }
}

/// The first axiom has 40,000 matches, and the refutation needs none of them.
#[test]
fn a_trigger_of_several_terms_does_not_crowd_out_the_others() {
    let reads = String::from_iter((0..200).map(|n| format!("(assert (< 0 (f {n})))")));
    let formulas = format!(
        "(set-option :rlimit 1000000) {reads}
        (assert (forall ((m Int) (n Int)) (=> (<= m n) (<= (f m) (+ (f n) x)))))
        (assert (forall ((n Int)) (! (=> (<= 0 n 5) (< (g n) (g (+ n 1)))) :pattern ((g n)))))
        (assert (< (g 5) (g 0)))"
    );
    decides(&[(&formulas, Unsat)]);
}

#[test]
fn one_equation_gives_each_field_its_term() {
    let formulas = "(declare-datatype Pair ((pair (left U) (right U)))) (declare-const p Pair)
        (assert (forall ((v U) (w U)) (distinct p (pair v w))))";
    decides(&[(formulas, Unsat)]);
}

#[test]
fn words_are_solved_for() {
    let mask = "(declare-const m (_ BitVec 32))";
    decides(&[
        (
            "(assert (not (forall ((v (_ BitVec 32))) (exists ((w (_ BitVec 32))) (= (bvadd v (bvnot w)) #x0000beef)))))",
            Unsat,
        ),
        (
            &format!(
                "{mask} (assert (forall ((v (_ BitVec 32))) (= (bvand m v) (bvlshr (bvshl v #x00000005) #x00000005))))"
            ),
            Sat,
        ),
        (&format!("{mask} (assert (forall ((v (_ BitVec 32))) (bvult v m)))"), Unsat),
        (&format!("{mask} (assert (forall ((v (_ BitVec 32))) (bvsle v m)))"), Sat),
    ]);
}

#[test]
fn a_defined_function_is_evaluated_and_printed() {
    let script = "(declare-fun f (Int) Int) (assert (forall ((z Int)) (= (f z) (* 2 z)))) (check-sat) (get-value ((f 21))) (get-model)";
    let run = Transcript::of(script);
    assert_eq!(run.out, "sat\n(((f 21) 42))\n(\n  (define-fun f ((x0 Int)) Int (* 2 x0))\n)\n");
    let script = "(declare-fun f ((_ BitVec 4)) Int) (assert (forall ((v (_ BitVec 4))) (= (f v) (bv2nat (bvnot v))))) (check-sat) (get-model)";
    assert!(Transcript::of(script).out.contains("Int (ubv_to_int (bvnot x0)))"));
}

#[test]
fn a_guess_does_not_disturb_the_next_model() {
    let script = "(assert (> (f x) 3)) (check-sat) (push) (set-option :smt.mbqi false)
        (assert (forall ((z Int)) (> (f z) 9))) (check-sat) (pop) (assert (> (f x) 9)) (check-sat)";
    assert_eq!(answers(script), [Sat, Unknown, Sat]);
}

#[test]
fn instances_follow_their_scopes() {
    let script = "(push) (assert (= x 3)) (check-sat)
        (assert (forall ((z Int)) (> (f z) x))) (push) (assert (< (f y) 4)) (check-sat) (pop)
        (check-sat-assuming ((< (f y) 4))) (pop) (assert (< (f y) 4)) (check-sat)
        (get-value ((forall ((z Int)) (> z x)))) (assert (forall ((z Int)) (or (> z x) (< z y)))) (check-sat)";
    assert_eq!(answers(script), [Sat, Unsat, Unsat, Sat, Sat]);
}

/// The result of `get-qe`, after checking its proof.
fn eliminated(preamble: &str, method: &str, formula: &str) -> String {
    let run =
        Transcript::of(format!("{preamble} (set-option :qe-method {method}) (get-qe {formula})"));
    assert_eq!(verify(&run.proof).unwrap().0, [Qe], "{formula}: {}", run.out);
    run.out.trim().to_owned()
}

#[test]
fn results_of_elimination_are_simple() {
    for method in ["virtual-substitution", "fourier-motzkin"] {
        for (formula, expected) in [
            ("(exists ((t Real)) (< r t s))", "(< (+ r (* (- 1.0) s)) 0.0)"),
            ("(forall ((t Real)) (=> (< 0 t 1) (< t r)))", "(>= r 1.0)"),
            ("(exists ((k Int)) (= x (+ (* 2 k) 1)))", "(= (mod x 2) 1)"),
            ("(forall ((k Int)) (exists ((m Int)) (< k m)))", "true"),
            ("(and (> x 0) (exists ((k Int)) (< 4 k x)))", "(> x 5)"),
        ] {
            assert_eq!(eliminated(DECLARATIONS, method, formula), expected);
        }
    }
    let run = Transcript::of(format!(
        "{DECLARATIONS} (get-qe (forall ((v U)) (P v))) (get-info :reason-unknown)"
    ));
    assert_eq!(run.out, "unknown\n(:reason-unknown incomplete)\n");
    assert_eq!(verify(&run.proof).unwrap().0, [Unknown]);
}

/// The printed result is read again, so this also holds the printer to its word.
#[test]
fn each_method_gives_an_equivalent_with_no_quantifier() {
    for (logic, method) in [
        ("LRA", "virtual-substitution"),
        ("LRA", "fourier-motzkin"),
        ("LIA", "virtual-substitution"),
    ] {
        let mut quantified = 0;
        for seed in 0..100 {
            let commands = Sexp::parse_all(&generate(Logic::named(logic).unwrap(), seed));
            let first = commands.iter().position(|command| command.head() == "assert").unwrap();
            let (preamble, formula) =
                (Sexp::lines(&commands[..first]), commands[first].items()[1].to_string());
            let result = eliminated(&preamble, method, &formula);
            assert!(!result.contains("forall") && !result.contains("exists"), "{result}");
            let script = format!("{preamble} (assert (distinct {formula} {result})) (check-sat)");
            assert_eq!(Transcript::of(&script).certified(&script), [Unsat], "{script}");
            quantified += usize::from(formula.contains("forall") || formula.contains("exists"));
        }
        assert!(quantified > 50);
    }
}
