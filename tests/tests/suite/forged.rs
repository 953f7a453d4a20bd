//! A quick seeded run over forged proofs. The `forge` example is the long one.

use beleg_tests::{Forger, LOGICS, Tally, generate};

#[test]
fn no_forgery_verifies_a_wrong_answer() {
    let generated = LOGICS
        .iter()
        .filter(|it| it.is_decided())
        .flat_map(|logic| (0..2).map(move |seed| generate(logic, seed)));
    let dimacs = ["p cnf 3 4\n1 2 0\n1 -2 3 0\n-1 0\n-2 -3 0\n", "p cnf 2 2\n1 2 0\n-1 2 0\n"];
    let mut tally = Tally::default();
    for (seed, problem) in (0..).zip(generated.chain(dimacs.map(str::to_owned))) {
        let mut forger = Forger::new(&problem, seed);
        assert!((0..100).all(|_| forger.attempt(&mut tally).is_ok()), "{problem}");
    }
    assert!(tally.harmless > 0 && tally.rejected > tally.harmless, "{tally:?}");
}
