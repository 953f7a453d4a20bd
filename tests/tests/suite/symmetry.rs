//! Random problems that are symmetric by construction keep their answers when the symmetry is broken.

use beleg_checker::Answer;
use beleg_tests::Transcript;
use quickcheck::{Arbitrary, Gen, QuickCheck};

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

/// Only the first check breaks a symmetry, so the second is an independent answer.
fn both_checks_agree(schemas: Schemas) -> Answer {
    let problem = schemas.problem() + "(check-sat) (check-sat)";
    let answers = Transcript::of(&problem).certified(&problem);
    assert_eq!(answers[0], answers[1]);
    answers[0]
}

#[test]
fn breaking_a_symmetry_keeps_the_answer() {
    let property: fn(Schemas) = |schemas| _ = both_checks_agree(schemas);
    QuickCheck::new().rng(Gen::from_size_and_seed(16, 1)).tests(200).quickcheck(property);
    let g = &mut Gen::from_size_and_seed(16, 2);
    let answers: Vec<Answer> = (0..40).map(|_| both_checks_agree(Schemas::arbitrary(g))).collect();
    assert!(answers.contains(&Answer::Sat) && answers.contains(&Answer::Unsat));
}
