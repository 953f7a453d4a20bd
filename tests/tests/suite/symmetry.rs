//! Random problems that are symmetric by construction keep their answers when the symmetry is broken.

use beleg_checker::{Answer, Checker};
use beleg_tests::Transcript;
use quickcheck::{Arbitrary, Gen};

const PERMUTATIONS: [[usize; 3]; 6] =
    [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
/// `X`, `Y` and `Z` stand for the three constants in some order.
const TERMS: [&str; 9] = ["X", "Y", "Z", "s", "t", "(f X)", "(f s)", "(f (f Y))", "(g X Y)"];

#[derive(Clone, Debug)]
struct Schemas(Vec<String>);

impl Arbitrary for Schemas {
    fn arbitrary(g: &mut Gen) -> Self {
        let literal = |g: &mut Gen| {
            let [left, right] = [(); 2].map(|()| *g.choose(&TERMS).unwrap());
            format!("({} {left} {right})", g.choose(&["=", "distinct"]).unwrap())
        };
        let schema =
            |g: &mut Gen| format!("(or {} (or {} {}))", literal(g), literal(g), literal(g));
        Schemas((0..*g.choose(&[2, 4, 6, 9]).unwrap()).map(|_| schema(g)).collect())
    }
}

impl Schemas {
    fn problem(&self) -> String {
        let mut text =
            "(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U U) U)".to_owned();
        text.extend(["s", "t", "c0", "c1", "c2"].map(|name| format!("(declare-const {name} U)")));
        let ranges = ["s", "t", "(f X)", "(g X Y)"]
            .map(|it| format!("(or (= {it} X) (or (= Y {it}) (= {it} Z)))"));
        for (schema, [x, y, z]) in
            self.0.iter().chain(&ranges).flat_map(|it| PERMUTATIONS.map(|order| (it, order)))
        {
            let names = [("X", x), ("Y", y), ("Z", z)];
            let instance = names
                .iter()
                .fold(schema.clone(), |it, (name, n)| it.replace(name, &format!("c{n}")));
            text += &format!("(assert {instance})\n");
        }
        text + "(assert (distinct c0 c1 c2))"
    }
}

/// The certified answer, and whether its proof breaks a symmetry.
fn decide(problem: &str) -> (Answer, bool) {
    let run = Transcript::of(problem);
    let mut checker = Checker::new(&run.proof[..]).unwrap();
    while checker.next_answer().unwrap().is_some() {}
    let is_broken = checker.steps().any(|(rule, count)| rule == "symmetry" && count > 0);
    (run.certified(problem)[0], is_broken)
}

/// Assertions about a new predicate tell the constants apart, and leave the answer as it is.
const MARKS: &str = "(declare-fun marked (U) Bool) (declare-fun chosen (U) Bool)
    (assert (marked c0)) (assert (chosen c1))";

#[test]
fn breaking_a_symmetry_keeps_the_answer() {
    let (g, mut outcomes) = (&mut Gen::from_size_and_seed(16, 1), Vec::new());
    for _ in 0..200 {
        let problem = Schemas::arbitrary(g).problem();
        let (answer, is_broken) = decide(&format!("{problem}(check-sat)"));
        assert_eq!(decide(&format!("{problem}{MARKS}(check-sat)")), (answer, false), "{problem}");
        outcomes.push((answer, is_broken));
    }
    let count = |outcome| outcomes.iter().filter(|&&it| it == outcome).count();
    let counts = [count((Answer::Sat, false)), count((Answer::Unsat, true))];
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}
