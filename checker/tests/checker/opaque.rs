//! Opaque sorts have no known size, and opaque symbols no value.

use crate::notation::{accepts, assemble, in_version_1, outcome, outcome_of, rejects, rows};

const DECLARATIONS: &str = "(declare-const s String) (declare-const t String) (declare-const i Int)
    (declare-const m RegLan)
    (declare-const q (Seq Int)) (declare-const A (Array RegLan Bool))";

fn problem(commands: &str) -> String {
    format!("{DECLARATIONS} {commands} (check-sat)")
}

#[test]
fn text_becomes_terms() {
    let table = r#"(= (str.len "a""b") i) => (= ($str.len Int ($"a""b" $String)) i)
        (= (str.++ s t s) (_ char #x41)) => (= ($str.++ $String s t s) ($char_#x41 $String))
        (str.in_re s ((_ re.loop 1 02) re.all)) => ($str.in_re Bool s ($re.loop_1_2 $RegLan ($re.all $RegLan)))
        (= q (as seq.empty (Seq Int))) => (= q ($seq.empty ($Seq Int)))
        (= (seq.nth (seq.unit i) 0) i) => (= ($seq.nth Int ($seq.unit ($Seq Int) i) 0) i)"#;
    for (formula, term) in rows(table) {
        let proof = format!("(assume ({term})) (unknown)");
        accepts(&problem(&format!("(assert {formula})")), &proof, "unknown");
    }
}

#[test]
fn applications_are_well_sorted() {
    let table = "(assert (= (str.len q) i)) => cannot take
        (assert (= (str.len s s) i)) => cannot take
        (assert (= (seq.++ q s) q)) => cannot take
        (assert (= (re.loop m) m)) => not declared
        (assert (= (_re.loop m) m)) => not declared
        (assert (= s (as seq.empty Int))) => sort Int
        (declare-const v (RegEx Int)) => only `String`
        (declare-const v (Seq Int Int)) => cannot take 2";
    for (commands, reason) in rows(table) {
        let outcome = outcome(&problem(commands), "(unknown)");
        assert!(outcome.starts_with("unknown failed") && outcome.contains(reason), "{outcome}");
    }
}

#[test]
fn a_model_gives_them_no_value() {
    accepts(&problem("(assert (= i 0))"), "(sat (i 0))", "sat");
    let length = problem("(assert (= (str.len \"a\") 0))");
    rejects(&length, "(sat)", "no value");
    let languages = problem("(assert (= m m))");
    rejects(&languages, "(sat (m (@ $RegLan 0)))", "not a declared sort");
    rejects(&languages, "(sat (size $RegLan 7))", "not a declared sort");
    rejects(&languages, "(sat (m ($re.all $RegLan)))", "not a value");
}

/// No set holds a sequence of each of its own subsets.
#[test]
fn a_sequence_hides_no_recursion_through_an_array() {
    let declaring = |field: &str| {
        let boxed = "(declare-datatype Box (par (T) ((box (all (Seq (Array T Bool)))))))";
        outcome(&problem(&format!("{boxed} (declare-datatype V ((v (it {field}))))")), "(sat)")
    };
    for field in ["(Seq V)", "(Seq (Seq V))", "(Seq (Array Int Bool))", "(Box Int)"] {
        assert_eq!(declaring(field), "sat");
    }
    for field in ["(Seq (Array V Bool))", "(Array (Seq V) Bool)", "(Box V)"] {
        assert!(declaring(field).contains("recursive through"), "{field}");
    }
}

#[test]
fn literals_are_not_known_to_differ() {
    let equation = r#"(= ($"a" $String) ($"\u{61}" $String))"#;
    rejects(&problem(""), &format!("(evaluate ((not {equation})))"), "step 1");
    rejects(&problem(""), &format!("(congruence ((not {equation})))"), "step 1");
}

#[test]
fn a_name_at_other_sorts_is_another_function() {
    let [a, b] = ["Int", "Real"].map(|sort| format!("($seq.len Int ($seq.empty ($Seq {sort})))"));
    rejects(&problem(""), &format!("(congruence ((= {a} {b})) {a} {b})"), "step 1");
}

#[test]
fn only_declared_constants_are_swapped_or_replaced() {
    let (all, none) = ("($re.all $RegLan)", "($re.none $RegLan)");
    let swap = format!("(evaluate (true)) (symmetry ((= m {all})) 0 {all} {none})");
    rejects(&problem(""), &swap, "only declared constants");
    let replace = format!("(evaluate (true)) (substitute ((= m {all})) 0 {all} {none})");
    rejects(&problem(""), &replace, "only constants");
}

#[test]
fn version_1_has_none() {
    for command in [
        "(declare-const m RoundingMode)",
        "(declare-const x (_ FloatingPoint 8 24))",
        "(assert (= RNE RNE))",
        "(assert (= \"\" \"\"))",
        "(assert (= (_ NaN 8 24) (_ NaN 8 24)))",
    ] {
        let proof = assemble(&format!("{command} (check-sat)"), "(unknown)");
        assert_eq!(outcome_of(&proof), "unknown");
        assert!(outcome_of(&in_version_1(proof)).starts_with("unknown failed"), "{command}");
    }
}
