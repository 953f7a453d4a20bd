//! Each technique by itself, on thin regions that the others would else decide before its turn.

use super::schedule::Technique;
use crate::{Input, Options, Run};
use std::cell::Cell;

thread_local! {
    /// The technique that goes first, while the others wait for [`LONG_WAIT`] rounds.
    pub(super) static SOLE: Cell<Option<Technique>> = const { Cell::new(None) };
}

pub(super) const LONG_WAIT: u64 = 40;

/// Slabs around a point that is no integer, over at most four unknowns, of which the first may be real.
fn slabs(mut seed: u64) -> String {
    let mut below = |bound: i64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as i64 % bound
    };
    let numeral = |n: i64| if n < 0 { format!("(- {})", -n) } else { n.to_string() };
    let sevenths: Vec<i64> = (0..2 + below(3)).map(|_| below(100) - 50).collect();
    let mut script = String::new();
    for var in 0..sevenths.len() {
        let sort = if var == 0 && below(4) == 0 { "Real" } else { "Int" };
        script += &format!("(declare-const x{var} {sort})");
    }
    for _ in 0..2 + below(3) {
        let factors: Vec<i64> = sevenths.iter().map(|_| below(25) - 12).collect();
        let middle = factors.iter().zip(&sevenths).map(|(a, x)| a * x).sum::<i64>().div_euclid(7);
        let product = |(var, &factor): (usize, &i64)| format!("(* {} x{var})", numeral(factor));
        let sum: String = factors.iter().enumerate().map(product).collect();
        let [least, most] = [middle - below(5), middle + below(5)].map(numeral);
        script += &format!(
            "(assert ({} {least} (+ {sum}) {most}))",
            if below(6) == 0 { "<" } else { "<=" }
        );
    }
    script + "(check-sat)"
}

fn certified_answer(script: &str) -> String {
    let (options, mut out) = (Options { certify: true, ..Options::default() }, Vec::new());
    let run = Run::execute(Input::bytes("slabs", script), options, &mut out, &mut Vec::new());
    assert!(run.is_ok(), "{:?} on {script}", SOLE.get());
    String::from_utf8(out).unwrap()
}

#[test]
fn every_technique_gives_the_same_certified_answers() {
    let scripts: Vec<String> = (0..150).map(slabs).collect();
    let answers = || scripts.iter().map(|script| certified_answer(script)).collect::<Vec<_>>();
    let expected = answers();
    let count = |answer: &str| expected.iter().filter(|given| given.trim() == answer).count();
    assert!(
        count("sat") > 30 && count("unsat") > 30 && count("sat") + count("unsat") == scripts.len()
    );
    for technique in Technique::ALL {
        SOLE.set(Some(technique));
        assert_eq!(answers(), expected, "{technique:?}");
    }
}
