//! Integer problems: bounded ones against enumeration, and those that plain branching never ends on.

use beleg_checker::Answer::{self, Sat, Unsat};
use beleg_tests::Transcript;
use quickcheck::{Arbitrary, Gen, QuickCheck};

/// Each unknown lies between minus this and this.
const REACH: i64 = 5;

fn answers(script: &str) -> Vec<Answer> {
    Transcript::of(script).certified(script)
}

/// The answer to assertions over the integers `x`, `y` and `z` and the real `r`.
fn answer(assertions: &str) -> Answer {
    let integers = "(declare-const x Int) (declare-const y Int) (declare-const z Int)";
    answers(&format!("{integers} (declare-const r Real) (assert (and {assertions})) (check-sat)"))
        [0]
}

fn numeral(n: i64) -> String {
    if n < 0 { format!("(- {})", -n) } else { n.to_string() }
}

/// A sum, or its remainder by `modulus`, lies inside a range or outside it.
#[derive(Clone, Debug)]
struct Slab {
    factors: [i64; 3],
    modulus: Option<i64>,
    range: [i64; 2],
    is_inside: bool,
}

impl Arbitrary for Slab {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut between = |low: i64, high: i64| *g.choose(&Vec::from_iter(low..=high)).unwrap();
        let modulus = (between(0, 3) == 0).then(|| between(2, 9));
        let least = modulus.map_or(between(-20, 20), |modulus| between(0, modulus - 1));
        Slab {
            factors: [(); 3].map(|()| between(-12, 12)),
            modulus,
            range: [least, least + between(0, 6) / 2],
            is_inside: between(0, 4) > 0,
        }
    }
}

impl Slab {
    fn holds(&self, point: [i64; 3]) -> bool {
        let sum: i64 = self.factors.iter().zip(point).map(|(factor, value)| factor * value).sum();
        let value = self.modulus.map_or(sum, |modulus| sum.rem_euclid(modulus));
        (self.range[0]..=self.range[1]).contains(&value) == self.is_inside
    }

    fn formula(&self) -> String {
        let ([a, b, c], [least, most]) = (self.factors.map(numeral), self.range.map(numeral));
        let sum = format!("(+ (* {a} x) (* {b} y) (* {c} z))");
        let term = self.modulus.map_or(sum.clone(), |modulus| format!("(mod {sum} {modulus})"));
        let inside = if least == most {
            format!("(= {term} {most})")
        } else {
            format!("(<= {least} {term} {most})")
        };
        if self.is_inside { inside } else { format!("(not {inside})") }
    }
}

#[test]
fn slabs_agree_with_enumeration_and_end_without_bounds() {
    fn property(slabs: Vec<Slab>) {
        let axis = || -REACH..=REACH;
        let mut points =
            axis().flat_map(|x| axis().flat_map(move |y| axis().map(move |z| [x, y, z])));
        let has_point = points.any(|point| slabs.iter().all(|slab| slab.holds(point)));
        let formulas: String = slabs.iter().map(Slab::formula).collect();
        let cube = ["x", "y", "z"].map(|var| format!("(<= (- {REACH}) {var} {REACH})")).concat();
        assert_eq!(answer(&(cube + &formulas)), if has_point { Sat } else { Unsat });
        assert!(answer(&formulas) == Sat || !has_point);
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(7, 1)).tests(300).quickcheck(property as fn(_));
}

#[test]
fn equations_without_an_integer_solution() {
    assert_eq!(answer("(= (+ (* 6 x) (* 10 y) (* 15 z)) 1)"), Sat);
    assert_eq!(answer("(= (+ x (* 2 y)) 1) (= (+ (* 3 x) (* 4 z)) 2)"), Unsat);
}

#[test]
fn a_prism_along_no_axis() {
    let prism = |limit: i64| {
        format!(
            "(<= 1 (- (* 3 x) y (* 2 z))) (<= 1 (- (* 3 y) x (* 2 z))) (<= (- (+ (* 5 x) (* 4 y)) (* 9 z)) {limit})"
        )
    };
    assert_eq!(answer(&prism(8)), Unsat);
    assert_eq!(answer(&prism(9)), Sat);
}

#[test]
fn a_real_between_multiples() {
    assert_eq!(answer("(= r (- (* 3 x) (* 6 y) (* 9 z))) (< 0 r 3)"), Unsat);
    assert_eq!(answer("(= r (- (* 3 x) (* 6 y) (* 9 z))) (< 0 r) (<= r 3)"), Sat);
}

/// It spans millions of values of either unknown.
#[test]
fn a_long_thin_rhombus() {
    let slab = |a: i64, b: i64, least: i64| {
        format!("(<= {least} (- (* {a} x) (* {b} y)) {})", least + 9_999_999)
    };
    assert_eq!(
        answer(&(slab(3_110_000_000, 1_970_000_001, 0) + &slab(3_110_000_001, 1_970_000_000, 1))),
        Unsat
    );
}

#[test]
fn branches_of_a_popped_scope_may_be_asserted_later() {
    let script = "(declare-const x Int) (declare-const y Int)
        (push) (assert (<= 27 (+ (* 11 x) (* 13 y)) 45)) (assert (<= (- 10) (- (* 7 x) (* 9 y)) 4))
        (check-sat) (pop)
        (assert (<= 0 x 1)) (assert (<= 2 (+ x y) 2)) (check-sat) (assert (<= y 0)) (check-sat)";
    assert_eq!(answers(script), [Unsat, Sat, Unsat]);
}

/// A program counter that steps through forty states, written as model checkers write it.
#[test]
fn a_large_switch_over_numerals() {
    let mut script =
        "(declare-const start Bool) (define-fun pc0 () Int (ite start 0 20))".to_owned();
    for step in 0..30 {
        let cases: String =
            (0..39).map(|state| format!("(ite (= pc{step} {state}) {} ", state + 1)).collect();
        script += &format!("(define-fun pc{} () Int {cases}0{})", step + 1, ")".repeat(39));
    }
    script += "(assert (< pc30 30)) (check-sat) (assert (distinct pc30 10)) (check-sat)";
    assert_eq!(answers(&script), [Sat, Unsat]);
}

/// The ranges alone refute it, where the cases are 2^60.
#[test]
fn a_sum_of_switches() {
    let declarations: String = (0..60).map(|i| format!("(declare-const p{i} Bool)")).collect();
    let sum: String = (0..60).map(|i| format!("(ite p{i} {} 1)", i + 2)).collect();
    assert_eq!(answers(&format!("{declarations} (assert (< (+ {sum}) 60)) (check-sat)")), [Unsat]);
}
