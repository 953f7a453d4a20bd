//! `sat` answers: values, domains, arrays, and models given as changes.

use crate::notation::{DECLARATIONS, accepts, outcome, rejects, rows};
use quickcheck::{Gen, QuickCheck};

#[test]
fn models_are_checked() {
    let table = "(< i j) | (i 1) (j 2) => ok
        (< i j) | (i 2) (j 2) => falsifies
        (< i j) | (i 1) => gives j no value
        (= (* i j) 6) | (i -2) (j -3) => ok
        (< 0 i 1) | (i 1/2) => not a value of sort Int
        (= i j) | (j 1) (i j) => not a value
        (distinct (f a) (f b)) | (a (@ U 0)) (b (@ U 1)) (f (@ U 0) (@ U 1) (@ U 0)) => ok
        (P a) | (a (@ U 0)) (P (@ U 0) true) => not whole
        (P a) | (a (@ U 0)) (P 0 true true) => not a value of sort U
        (distinct a b) | (size U 1) (a (@ U 0)) (b (@ U 1)) => not in a domain of 1
        true | (size U 0) => empty
        true | (size U 1) (size U 2) => two sizes
        true | (size Int 1) => not a declared sort
        (= (+ 1 1) 3) | (+ 3) => meaning is fixed
        (distinct (div 1 0) (div 2 0) (mod 1 0)) | (div 1 5 6) (mod 7) => ok
        (distinct (div 1 0) (div (- 2 1) 0)) | (div 1 5 1 6 7) => falsifies
        (= (/ x 0) 0) | (x 1/1) => no value
        (= (/ x 0) 2) | (x 1/1) (/ 1/1 2/1 0/1) => ok
        (= (store ((as const (Array (Array Int U) Int)) 0) ((as const (Array Int U)) a) 1) ((as const (Array (Array Int U) Int)) 1)) | (size U 1) (a (@ U 0)) => ok
        (= A B) | (A (store (const Int 0) 1 0)) (B (const Int 0)) => ok
        (= A B) | (A (store (const Int 0) 1 1)) (B (const Int 1)) => falsifies
        (= (store ((as const (Array U Int)) 0) a 1) ((as const (Array U Int)) 1)) | (size U 1) (a (@ U 0)) => ok
        (= (store ((as const (Array U Int)) 0) a 1) ((as const (Array U Int)) 1)) | (a (@ U 0)) => falsifies";
    for (case, expected) in rows(table) {
        let (formula, model) = case.split_once(" | ").unwrap();
        let problem = format!("{DECLARATIONS} (assert {formula}) (check-sat)");
        match expected {
            "ok" => accepts(&problem, &format!("(sat {model})"), "sat"),
            reason => rejects(&problem, &format!("(sat {model})"), reason),
        }
    }
}

#[test]
fn a_change_reaches_old_assertions() {
    let checks = "(check-sat) ".repeat(3);
    let problem = format!("{DECLARATIONS} (assert (> (F (+ x 1)) y)) (assert (P a)) {checks}");
    let first = "(sat (x 0/1) (y 0/1) (F 1/1 1/1 0/1) (a (@ U 1)) (P true))";
    accepts(&problem, &format!("{first} (sat (y -1/1)) (sat (x 5/1))"), "sat sat sat");
    rejects(&problem, &format!("{first} (sat (y -1/1)) (sat (F -1/1))"), "answer 3");
    rejects(&problem, &format!("{first} (unknown) (sat (x 5/1))"), "falsifies");
    // In the smaller domain `a` has no value, which matters only if `P` looks at its argument.
    accepts(&problem, &format!("{first} (sat (size U 1)) (sat)"), "sat sat sat");
    for changed in ["(P (@ U 0) false true)", "(P (not (= $0 (@ U 0))))"] {
        rejects(&problem, &format!("{first} (sat (size U 1) {changed})"), "not in a domain of 1");
    }
    let again = format!(
        "{DECLARATIONS} (push) (assert p) (check-sat) (pop) (check-sat) (assert p) (check-sat)"
    );
    rejects(&again, "(sat (p true)) (sat (p false)) (sat)", "answer 3");
}

#[test]
fn many_rounds_and_long_chains() {
    let count = 10_000;
    let all = |each: &dyn Fn(usize) -> String| (0..count).map(each).collect::<String>();
    let rounds =
        all(&|n| format!("(assert (< j {n})) (push) (assert (= i {n})) (check-sat) (pop)"));
    let models = all(&|n| format!("(sat (i {n}) (j -1)) "));
    accepts(&format!("{DECLARATIONS} {rounds}"), &models, vec!["sat"; count].join(" ").as_str());
    let chain = |order: &dyn Fn(usize) -> usize| {
        "(store ".repeat(count) + "A" + &all(&|n| format!(" {0} {0})", order(n)))
    };
    let equal = format!("(assert (= {} {}))", chain(&|n| n), chain(&|n| count - 1 - n));
    accepts(&format!("{DECLARATIONS} {equal} (check-sat)"), "(sat (A (const Int 7)))", "sat");
}

/// Each round makes new terms, so many that the checker starts over and frees its pages on the way.
#[test]
fn functions_and_assertions_outlast_a_start_over() {
    let count = 25_000;
    let all = |each: &dyn Fn(usize) -> String| (0..count).map(each).collect::<String>();
    let rounds =
        all(&|n| format!("(push) (assert (< (+ i {n}) (* {n} {n} j) 1)) (check-sat) (pop)"));
    let problem = format!("{DECLARATIONS} (assert (P a)) {rounds} (check-sat)");
    let first = "(sat (a (@ U 1)) (P (@ U 1) true false) (i -99999) (j 0))";
    let models = format!("{first} {}", "(sat) ".repeat(count - 1));
    accepts(&problem, &format!("{models} (sat)"), vec!["sat"; count + 1].join(" ").as_str());
    let outcome = outcome(&problem, &format!("{models} (sat (a (@ U 0)))"));
    assert!(outcome.ends_with("answer 25001: the model falsifies (P a)"), "{outcome}");
}

/// Arrays indexed by the four arrays from Bool to Bool, each spelled in two ways.
#[test]
fn arrays_are_equal_just_if_they_agree_everywhere() {
    type Writes = (bool, Vec<(u8, bool)>);
    fn array((default, writes): &Writes) -> (String, [bool; 4]) {
        let mut text = format!("(const (Array Bool Bool) {default})");
        let mut cells = [*default; 4];
        for &(code, value) in writes {
            let [low, high, padding] = [1, 2, 4].map(|bit| code & bit != 0);
            let index = format!("(store (store (const Bool {padding}) false {low}) true {high})");
            text = format!("(store {text} {index} {value})");
            cells[usize::from(code % 4)] = value;
        }
        (text, cells)
    }
    fn property(a: Writes, b: Writes) -> bool {
        let ((a, cells), (b, others)) = (array(&a), array(&b));
        let proof = format!("(evaluate ((= (= {a} {b}) {}))) (unknown)", cells == others);
        outcome("(check-sat)", &proof) == "unknown"
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(8, 1))
        .tests(2000)
        .quickcheck(property as fn(_, _) -> _);
}

#[test]
fn an_array_over_words_has_one_value_with_either_default() {
    let filled = |default: bool, indices: std::ops::Range<u8>| {
        let constant = format!("(const (_ BitVec 3) {default})");
        indices.fold(constant, |array, n| format!("(store {array} (word {n} 3) {})", !default))
    };
    for border in 0..=8 {
        let (low, high) = (filled(false, 0..border), filled(true, border..8));
        accepts("(check-sat)", &format!("(evaluate ((= {low} {high}))) (unknown)"), "unknown");
    }
}
