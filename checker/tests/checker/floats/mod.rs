//! Floating point: its reading, its axiom and its models here; its definitions against [`exact`] arithmetic and
//! against the [`hardware`].

mod exact;
mod hardware;
mod oracle;

use crate::notation::{accepts, outcome, rejects, rows};

const DECLARATIONS: &str = "(define-sort Tiny () (_ FloatingPoint 2 3))
    (declare-const x Tiny) (declare-const y Tiny) (declare-const h Float16) (declare-const m RoundingMode)
    (declare-const n RoundingMode) (declare-const w (_ BitVec 5)) (declare-const r Real) (declare-const i Int)";

fn problem(commands: &str) -> String {
    format!("{DECLARATIONS} {commands} (check-sat)")
}

/// What the checker says of a model that lists nothing, for a formula that has no symbol.
fn evaluate(formula: &str) -> String {
    outcome(&format!("(assert {formula}) (check-sat)"), "(sat)")
}

#[track_caller]
fn assert_holds(formula: &str) {
    assert_eq!(evaluate(formula), "sat", "{formula}");
}

#[test]
fn text_becomes_terms() {
    let table = "(= m RNE) => (= m (encoded Mode 0))
        (= m roundTowardZero) => (= m (encoded Mode 4))
        (= x (_ -zero 2 3)) => (= x (encoded Tiny 16))
        (= x (_ -oo 2 3)) => (= x (encoded Tiny 28))
        (= x (_ NaN 2 3)) => (= x (encoded Tiny 14))
        (= x (fp #b1 #b01 #b10)) => (= x (to_fp/bits@5,Tiny (concat (word 1 1) (word 1 2) (word 2 2))))
        (= x (fp.add m x y)) => (= x (fp.add@Mode,Tiny,Tiny,Tiny m x y))
        (fp.gt x y x) => (and (fp.lt@Tiny,Tiny,Bool y x) (fp.lt@Tiny,Tiny,Bool x y))
        (fp.geq x y) => (fp.leq@Tiny,Tiny,Bool y x)
        (= x ((_ to_fp 2 3) m h)) => (= x (to_fp/float@Mode,Half,Tiny m h))
        (= x ((_ to_fp 2 3) m w)) => (= x (to_fp/signed@Mode,5,Tiny m w))
        (= x ((_ to_fp 2 3) m i)) => (= x (to_fp/real@Mode,Real,Tiny m (to_real i)))
        (= x ((_ to_fp 2 3) m r (- 2))) => (= x (to_fp/real@Mode,Real,Tiny m (* r 1/4)))
        (= ((_ fp.to_sbv 5) m h) (fp.to_ieee_bv x)) => (= (fp.to_sbv@Mode,Half,5 m h) (fp.to_ieee_bv@Tiny,5 x))";
    for (formula, term) in rows(table) {
        let proof = format!("(assume ({term})) (unknown)");
        accepts(&problem(&format!("(assert {formula})")), &proof, "unknown");
    }
}

#[test]
fn applications_are_well_sorted() {
    let table = "(fp.lt x) => cannot take
        (fp.lt x x h) => cannot take
        (fp.isNaN w) => cannot take
        (= (fp.add x x x) x) => cannot take
        (= (fp.abs m) m) => cannot take
        (= ((_ to_fp 2 3) #x00) x) => cannot take
        (= ((_ to_fp 2 3) m m) x) => cannot take
        (= ((_ to_fp 2 3) m r i) x) => must be a whole numeral
        (= ((_ to_fp 2 3) m r 0.5) x) => must be a whole numeral
        (= ((_ to_fp 2 3) m r #b1) x) => must be a whole numeral
        (= ((_ to_fp 2 3) m r 65537) x) => must be a whole numeral
        (= ((_ to_fp_unsigned 2 3) m r) x) => cannot take
        (= ((_ fp.to_ubv 16385) m x) w) => cannot take
        (= (fp.to_ubv m x) w) => cannot take
        (= (fp #b00 #b00 #b0) x) => one bit
        (= (fp #b0 i #b0) x) => above 1
        (= (RNE m) m) => cannot take
        (= (bits x) w) => not declared
        (= (to_fp m h) x) => not declared
        (= (_ NaN 1 5) x) => above 1
        (= (_ NaN 16383 2) x) => at most 16384";
    for (formula, reason) in rows(table) {
        let outcome = outcome(&problem(&format!("(assert {formula})")), "(unknown)");
        assert!(
            outcome.starts_with("unknown failed") && outcome.contains(reason),
            "{formula}: {outcome}"
        );
    }
}

/// Else a schema at other sorts might make a second NaN.
#[test]
fn a_record_names_only_an_operator_or_a_value_that_there_is() {
    let table = "(fp.add@Mode,Tiny,Half,Tiny m x h) => cannot take
        (fp.abs@Tiny,Half x) => cannot take
        (fp.to_ieee_bv@Mode,3 m) => cannot take
        (bits@Tiny,4 x) => cannot take
        (absolute@Tiny,Tiny x) => cannot take
        (open:bvneg@5,5 w) => cannot take
        (fp.abs@Tiny,Tiny h) => cannot take
        (encoded Tiny 13) => no value
        (encoded Tiny 30) => no value
        (encoded Tiny 32) => no value
        (encoded Tiny -1) => no value
        (encoded Mode 5) => no value
        (encoded Bool 0) => no value
        (encoded 5 0) => no value";
    for (term, reason) in rows(table) {
        rejects(&problem(""), &format!("(evaluate ((= {term} {term})))"), reason);
    }
}

#[test]
fn the_axiom_equates_a_term_with_its_definition() {
    let [m, n] = ["m", "n"].map(|mode| format!("(bits@Mode,3 {mode})"));
    let same = format!("(not (and (not (= {m} {n})) (not (and (bit 2 {m}) (bit 2 {n})))))");
    let (abs, magnitude) = ("(fp.abs@Tiny,Tiny x)", "(extract 3 0 (bits@Tiny,5 x))");
    let table = format!(
        "(float ((= (= m n) {same})) (= m n)) => ok
        (float ((= (= m n) {same})) (not (= m n))) => ok
        (float ((= (not (= m n)) {same})) (not (= m n))) => the instance
        (float ((= (= m n) (= {m} {n}))) (= m n)) => the instance
        (float ((= (bits@Tiny,5 {abs}) (concat (word 0 1) {magnitude}))) {abs}) => ok
        (float ((= (bits@Tiny,5 {abs}) (concat (word 1 1) {magnitude}))) {abs}) => the instance
        (float ((= (bits@Tiny,5 x) (concat (word 0 1) {magnitude}))) {abs}) => the instance
        (float (false) x) => no definition
        (float (false) (open:fp.min@Tiny,Tiny,Tiny x y)) => no definition
        (float (false) (bits@Tiny,5 x)) => does not take
        (float (false) (= w w)) => the width
        (float (false) (to_fp/real@Mode,Real,Tiny m r)) => only a numeral
        (float (false) {abs} {abs}) => does not take"
    );
    for (step, said) in rows(&table) {
        let proof = format!("{step} (unknown)");
        if said == "ok" {
            accepts(&problem(""), &proof, "unknown")
        } else {
            rejects(&problem(""), &proof, said)
        }
    }
}

#[test]
fn what_is_unspecified_is_a_function_that_the_model_lists() {
    let (min, max) = ("open:fp.min@Tiny,Tiny,Tiny", "open:fp.max@Tiny,Tiny,Tiny");
    let [plus, minus, one] = [0, 16, 4].map(|bits| format!("(encoded Tiny {bits})"));
    let zeros = format!("(x {plus}) (y {minus})");
    let differ = problem("(assert (distinct (fp.min x y) (fp.min y x)))");
    accepts(&differ, &format!("(sat {zeros} ({min} {plus} {minus} {minus} {plus}))"), "sat");
    rejects(&differ, &format!("(sat {zeros} ({min} {minus}))"), "falsifies");
    rejects(&differ, &format!("(sat {zeros} ({max} {minus}))"), "no value");
    rejects(&differ, &format!("(sat {zeros} (fp.min@Tiny,Tiny,Tiny {minus}))"), "fixed");
    // It is one of the zeros, whatever the model says.
    let is_other = problem("(assert (not (fp.isZero (fp.min x y))))");
    rejects(&is_other, &format!("(sat {zeros} ({min} {one}))"), "falsifies");
    let least = format!("(fp.min@Tiny,Tiny,Tiny {plus} {minus})");
    rejects(&problem(""), &format!("(evaluate ((= {least} {minus})))"), "no value");
}

#[test]
fn the_encoding_of_nan_is_one_of_nan() {
    let encoding =
        |bits: u32| problem(&format!("(assert (= (fp.to_ieee_bv (_ NaN 2 3)) (_ bv{bits} 5)))"));
    let model = |bits: u32| format!("(sat (open:fp.to_ieee_bv@Tiny,5 (word {bits} 5)))");
    accepts(&encoding(31), &model(31), "sat");
    accepts(&encoding(14), &model(3), "sat");
    rejects(&encoding(3), &model(3), "falsifies");
}

#[test]
fn a_change_to_what_is_unspecified_reaches_the_older_assertions() {
    let twice = problem("(assert (= ((_ fp.to_ubv 5) RNE (_ NaN 2 3)) #b00001)) (check-sat)");
    let model = |value: u32| format!("(sat (open:fp.to_ubv@Mode,Tiny,5 (word {value} 5)))");
    accepts(&twice, &format!("{} {}", model(1), model(1)), "sat sat");
    rejects(&twice, &format!("{} {}", model(1), model(2)), "falsifies");
}

/// An array that is written at every index has lost its default.
#[test]
fn both_sorts_are_finite_with_one_nan() {
    let modes = Vec::from_iter(oracle::MODES.map(str::to_owned));
    let format = oracle::Format::new(2, 3);
    let floats = Vec::from_iter(
        (0..=28).filter(|&bits| bits != 13 && bits != 15).map(|it| format.spell(it)),
    );
    for (sort, values) in [("RoundingMode", modes), ("(_ FloatingPoint 2 3)", floats)] {
        let constant = |element: &str| format!("((as const (Array {sort} Bool)) {element})");
        let write = |array: String, index: &String| format!("(store {array} {index} true)");
        let filled = |indices: &[String]| indices.iter().fold(constant("false"), write);
        assert_holds(&format!("(= {} {})", filled(&values), constant("true")));
        assert_holds(&format!("(distinct {} {})", filled(&values[1..]), constant("true")));
    }
}
