//! Datatypes in scripts: what they mean, what is refused, and how their values are printed.

use beleg_checker::Answer::{self, Sat, Unsat};
use beleg_tests::{Sexp, Transcript};

const DECLARATIONS: &str = "(declare-sort U 0)
    (declare-datatype Colour (red green blue))
    (declare-datatype Unit (unit))
    (declare-datatype Nat (zero (succ (pred Nat))))
    (declare-datatype Pair (par (A B) ((pair (fst A) (snd B)))))
    (declare-datatypes (T) ((Maybe nothing (just (it T)))))
    (declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T)))))))
    (declare-datatypes ((Tree 0) (Forest 0))
        (((node (label Int) (below Forest))) ((bare) (grove (first Tree) (rest Forest)))))
    (declare-datatype Rose ((rose (shoots (List Rose)))))
    (declare-const x (List Int)) (declare-const y (List Int)) (declare-const i Int)
    (declare-const c Colour) (declare-const n Nat) (declare-const t Tree) (declare-const r Rose)\n";

#[track_caller]
fn assert_answers(script: &str, expected: &[Answer]) -> String {
    let run = Transcript::of(script);
    assert_eq!(run.exit_code, 0, "{}", run.out);
    assert_eq!(run.certified(script), expected, "{:.2000}", script);
    run.out
}

#[track_caller]
fn assert_answer(commands: &str, expected: Answer) {
    assert_answers(&format!("{DECLARATIONS}{commands} (check-sat)"), &[expected]);
}

#[test]
fn the_laws_of_datatypes_hold() {
    for law in [
        "(=> (= (cons i x) (cons 3 y)) (and (= i 3) (= x y)))",
        "(xor (is-nil x) ((_ is cons) x))",
        "(=> (is-cons x) (= x (cons (head x) (tail x))))",
        "(distinct x (cons 1 (cons i x)))",
        "(=> (is-grove (below t)) (distinct t (first (below t))))",
        "(distinct r (rose (cons r (as nil (List Rose)))))",
        "(or (= c red) (= c green) (= c blue))",
        "(= (match x ((nil 0) ((cons h _) h))) (ite (is-nil x) 0 (head x)))",
        "(= (match n (((succ m) m) (other other))) (ite (= n zero) n (pred n)))",
        "(= (cons i (as nil (List Real))) ((as cons (List Real)) (to_real i) (as nil (List Real))))",
        "(=> (<= (head x) i (head x)) (= (just (head x)) (just i)))",
        "(forall ((m Nat)) (=> (= (succ m) (succ n)) (= m n)))",
    ] {
        assert_answer(&format!("(assert (not {law}))"), Unsat);
    }
}

#[test]
fn a_selector_of_another_constructor_is_a_function_of_its_own() {
    assert_answer("(assert (= x (as nil (List Int)) (tail x))) (assert (= (head x) 7))", Sat);
    assert_answer("(assert (= (pred zero) (succ (succ zero))))", Sat);
    assert_answer("(assert (and (is-nil x) (is-nil y) (< (head x) (head y))))", Unsat);
}

#[test]
fn a_finite_sort_has_just_its_values() {
    for (sort, count) in [
        ("Unit", 1),
        ("Colour", 3),
        ("(Maybe (Maybe Bool))", 4),
        ("(Pair Bool (_ BitVec 1))", 4),
        ("(Maybe (Array Bool Bool))", 5),
        ("(Array Unit Colour)", 3),
        ("(Array Int Unit)", 1),
        ("(Array (Maybe Unit) Bool)", 4),
    ] {
        for (count, answer) in [(count, Sat), (count + 1, Unsat)] {
            let names = Vec::from_iter((0..count).map(|it| format!("k{it}")));
            let constants = names.iter().map(|name| format!("(declare-const {name} {sort})"));
            let apart = format!("(assert (distinct {}))", names.join(" "));
            assert_answer(&(String::from_iter(constants) + &apart), answer);
        }
    }
}

#[test]
fn constant_arrays_may_make_a_declared_sort_finite() {
    // Says that the sort has no values but these.
    let only = |sort: &str, values: &[&str]| {
        let constant = |element| format!("((as const (Array {sort} Bool)) {element})");
        let write = |array, index| format!("(store {array} {index} false)");
        format!("(= {} {})", values.iter().fold(constant(true), write), constant(false))
    };
    let sorts = ["U", "(Maybe U)", "(Pair U Bool)", "(Array U Bool)", "(Maybe (Array U Bool))"];
    let constants =
        |sort| ["k0", "k1", "k2", "k3"].map(|it| format!("(declare-const {it} {sort})"));
    for (sort, least) in sorts.into_iter().zip([1, 2, 2, 2, 3]) {
        let (names, constants) = (["k0", "k1", "k2", "k3"], constants(sort).concat());
        for (count, answer) in [(least - 1, Unsat), (least, Sat)] {
            assert_answer(&format!("{constants}(assert {})", only(sort, &names[..count])), answer);
        }
        for (count, answer) in [(least, Sat), (least + 1, Unsat)] {
            let (sole, names) = (only("U", &["u"]), names[..count].join(" "));
            let claims = format!("(declare-const u U) (assert (and {sole} (distinct {names})))");
            assert_answer(&(constants.clone() + &claims), answer);
        }
    }
    let lists = constants("(List U)").concat() + "(declare-const u U)";
    assert_answer(&format!("{lists}(assert {})", only("(List U)", &["k0", "k1", "k2"])), Unsat);
    assert_answer(
        &format!("{lists}(assert (and {} (distinct k0 k1 k2 k3)))", only("U", &["u"])),
        Sat,
    );
}

#[test]
fn a_bad_declaration_or_term_is_refused_at_its_place() {
    // `^` marks the place.
    for (command, message) in [
        ("(declare-datatype ^S ((more (next S))))", "the datatype `S` has no finite value"),
        ("(declare-datatype ^E ())", "the datatype `E` has no finite value"),
        (
            "(declare-datatype ^D (e (mk (f (Array Int D)))))",
            "the datatype `D` holds itself in an array",
        ),
        ("(declare-datatype ^D (e (mk (f (Array (List D) Int)))))", "holds itself in an array"),
        (
            "(declare-datatype ^N (par (T) (e (mk (f (N (List T)))))))",
            "holds a parameter but is not one",
        ),
        ("(declare-datatype D (a (^a (b Int))))", "`a` is already declared"),
        ("(declare-datatype D (^not))", "`not` is already declared"),
        ("(declare-datatype ^Nat (one))", "the sort `Nat` is already declared"),
        ("(declare-datatypes ((D 1)) (^(a)))", "the datatype `D` has arity 1, not 0"),
        ("(declare-const z ^List)", "the sort `List` has arity 1, not 0"),
        ("(^declare-codatatypes () ())", "codatatypes are not supported"),
        ("(assert (= x ^nil))", "the sort of `nil` is ambiguous; give it with `as`"),
        ("(assert (= i ^(head n)))", "must be a datatype with that selector"),
        ("(assert ^(is-zero x))", "the sort (List Int) has no constructor `zero`"),
        ("(assert ^(match c ((red true) (blue false))))", "`match` has no case for `green`"),
        ("(assert ^(match i ((k true))))", "`match` needs a term of a datatype"),
        ("(assert (match x (((cons h ^h) true) (nil false))))", "`h` is bound twice"),
    ] {
        let run = Transcript::of(format!("{DECLARATIONS}{} (check-sat)", command.replace('^', "")));
        let (line, column) = (DECLARATIONS.lines().count() + 1, command.find('^').unwrap() + 1);
        let is_placed = run.out.starts_with(&format!("(error \"test:{line}:{column}: "));
        assert!(is_placed && run.out.contains(message), "{command}: {}", run.out);
        assert_eq!((run.exit_code, run.answers()), (1, vec![]));
    }
}

#[test]
fn a_datatype_ends_with_its_scope() {
    let script = "(push) (declare-datatype D (a b)) (declare-const d D) (assert (distinct d a b)) (check-sat) (pop)
        (declare-datatype D (b c a)) (declare-const d D) (assert (distinct d a b)) (check-sat) (get-value (d))";
    assert!(assert_answers(script, &[Unsat, Sat]).ends_with("((d c))\n"));
}

#[test]
fn printed_values_read_back() {
    let problem = format!(
        "{DECLARATIONS}(declare-datatype Light (red |not lit|))
         (declare-const l (Pair Light Light)) (declare-const m (Array Colour (Maybe (List Real))))
         (assert (and (distinct (fst l) (snd l)) (distinct (select m c) (select m green) (select m blue))))
         (assert (and (is-cons x) (is-nil y) (< (head x) (head y) 0) (is-grove (below t)) (is-succ n)))"
    );
    let query = "(check-sat) (get-value (x y c n t r l m (head y) (pred zero) (pair y 1.5)))";
    let out = assert_answers(&format!("{problem}{query}"), &[Sat]);
    assert!(out.contains("(y (as nil (List Int)))") && out.contains("(as red Light)"), "{out}");
    let pairs = Sexp::parse_all(&out.replace("|not lit|", "|not_lit|")).remove(1);
    let equations =
        pairs.items().iter().map(|it| format!("(assert (= {}))", Sexp::lines(it.items())));
    let equations = String::from_iter(equations).replace("|not_lit|", "|not lit|");
    assert_answers(&format!("{problem}{equations}(check-sat)"), &[Sat]);
}

#[test]
fn a_value_may_be_deep() {
    let tower = |base: &str| format!("{}{base}{}", "(succ ".repeat(100_000), ")".repeat(100_000));
    let script = format!(
        "{DECLARATIONS}(declare-const m Nat) (push) (assert (= n {})) (check-sat) (get-value (n)) (pop)
         (assert (= m {})) (assert (or (= m n) (= n (succ m)))) (check-sat)",
        tower("zero"),
        tower("n")
    );
    assert!(assert_answers(&script, &[Sat, Unsat]).contains(&tower("zero")));
}

#[test]
fn a_datatype_leads_through_at_most_2000_others() {
    let chain = |length: usize| {
        let link = |it| format!("(declare-datatype D{it} (e{it} (c{it} (s{it} D{}))))\n", it - 1);
        let links = String::from_iter((1..length).map(link));
        let constants = ["a", "b", "c"].map(|it| format!("(declare-const {it} D{})", length - 1));
        format!(
            "(declare-datatype D0 (e0))\n{links}{} (assert (distinct a b c)) (check-sat)",
            constants.concat()
        )
    };
    assert_answers(&chain(2000), &[Sat]);
    assert!(Transcript::of(chain(2001)).out.contains("may lead through at most 2000 others"));
}
