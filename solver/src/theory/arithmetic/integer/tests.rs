//! Each technique by itself, on thin regions that the others would else decide before its turn.

use super::Integers;
use super::schedule::{Backoff, Technique};
use crate::base::number::Rational;
use crate::base::random::Random;
use crate::theory::arithmetic::Arithmetic;
use crate::theory::arithmetic::tuning::Turns;
use crate::theory::tests::{Finding, Harness};

/// Only the Omega test is sure to end.
const FINAL_CHECKS: usize = 20;

/// The points where a weighted sum lies between two bounds.
struct Slab {
    factors: Vec<i64>,
    bounds: [i64; 2],
    is_strict: bool,
}

/// Slabs around a point that is no integer, over at most four unknowns, of which the first may be real.
struct Region {
    is_mixed: bool,
    slabs: Vec<Slab>,
}

impl Region {
    fn new(random: &mut Random) -> Region {
        let mut below = |bound: i64| random.below(bound as _) as i64;
        let sevenths = Vec::from_iter((0..2 + below(3)).map(|_| below(100) - 50));
        let (is_mixed, count) = (below(4) == 0, 2 + below(3));
        let slab = |_| {
            let width = 1 + below(12);
            let factors = Vec::from_iter(sevenths.iter().map(|_| below(41) - 20));
            let middle = factors.iter().zip(&sevenths).map(|(a, x)| a * x).sum::<i64>() / 7;
            Slab {
                factors,
                bounds: [middle - below(width), middle + below(width)],
                is_strict: below(6) == 0,
            }
        };
        Region { is_mixed, slabs: (0..count).map(slab).collect() }
    }

    fn is_real(&self, unknown: usize) -> bool {
        self.is_mixed && unknown == 0
    }

    /// Whether it has a point, if branching and `sole` find that out, and how many final checks they take.
    /// The harness has the steps of a refutation checked, and a point is checked here.
    fn decide(&self, sole: Option<Technique>) -> (Option<bool>, usize) {
        let unknowns = 0..self.slabs[0].factors.len();
        let sort = |it| if self.is_real(it) { "Real" } else { "Int" };
        let declarations = unknowns.clone().map(|it| format!("(declare-const x{it} {})", sort(it)));
        let mut harness = Harness::<Arithmetic>::new(&String::from_iter(declarations));
        let turns = Technique::ALL.map(|technique| {
            let wait = if sole == Some(technique) { 1 } else { u64::MAX };
            (technique, Backoff::new(Turns { first_wait: wait, shortest_wait: wait }))
        });
        harness.theory.integers = Integers { turns, ..Integers::default() };
        harness.patience = FINAL_CHECKS;
        let formulas = Vec::from_iter(self.slabs.iter().map(Slab::formula));
        let answer = match harness.assume(&Vec::from_iter(formulas.iter().map(String::as_str))) {
            Finding::Open => None,
            Finding::Refuted(_) => Some(false),
            Finding::Consistent => {
                let point = Vec::from_iter(unknowns.map(|it| harness.number(&format!("x{it}"))));
                assert!(point.iter().enumerate().all(|(it, x)| self.is_real(it) || x.is_integer()));
                assert!(self.slabs.iter().all(|slab| slab.holds(&point)), "{sole:?}: {formulas:?}");
                Some(true)
            }
        };
        (answer, harness.final_checks)
    }
}

impl Slab {
    fn formula(&self) -> String {
        let numeral = |n: i64| if n < 0 { format!("(- {})", -n) } else { n.to_string() };
        let product = |(it, &factor): (usize, &i64)| format!("(* {} x{it})", numeral(factor));
        let sum = String::from_iter(self.factors.iter().enumerate().map(product));
        let [least, most] = self.bounds.map(numeral);
        format!("({} {least} (+ {sum}) {most})", if self.is_strict { "<" } else { "<=" })
    }

    fn holds(&self, point: &[Rational]) -> bool {
        let products = self.factors.iter().zip(point).map(|(&a, x)| &Rational::from(a) * x);
        let sum = products.fold(Rational::ZERO, |sum, product| &sum + &product);
        let [least, most] = self.bounds.map(Rational::from);
        if self.is_strict { least < sum && sum < most } else { least <= sum && sum <= most }
    }
}

#[test]
fn every_technique_is_right_and_shortens_some_searches() {
    let random = &mut Random(1);
    let regions = std::iter::repeat_with(|| Region::new(random));
    let regions = Vec::from_iter(regions.filter(|region| region.decide(None).1 > 2).take(100));
    let outcomes = |sole| Vec::from_iter(regions.iter().map(|region| region.decide(sole)));
    let (plain, complete) = (outcomes(None), outcomes(Some(Technique::Omega)));
    for answer in [true, false] {
        assert!(complete.iter().filter(|it| it.0 == Some(answer)).count() >= 10);
    }
    for technique in Technique::ALL {
        let own = outcomes(Some(technique));
        let mut answers = own.iter().zip(&complete).filter_map(|(a, b)| a.0.zip(b.0));
        assert!(answers.all(|(a, b)| a == b), "{technique:?}");
        let shortened = own.iter().zip(&plain).filter(|(own, plain)| own.1 < plain.1).count();
        assert!(shortened >= 3, "{technique:?} shortens only {shortened}");
    }
}
