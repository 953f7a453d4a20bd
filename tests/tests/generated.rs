//! A quick seeded run over generated scripts. The `fuzz` example is the long one.

use beleg_checker::Answer;
use beleg_tests::{Judge, Logic, PATIENCE, generate};

const SCRIPTS: u64 = 150;

fn certifies_every_answer(logic: &str) {
    let (logic, judge) = (
        Logic::named(&logic.to_uppercase()).unwrap(),
        Judge { timeout: Some(PATIENCE), asks_z3: false },
    );
    let mut answers = Vec::new();
    for seed in 0..SCRIPTS {
        let script = generate(logic, seed);
        match judge.judge(&script) {
            Ok(certified) => answers.extend(certified),
            Err(fault) => panic!("seed {seed}: {fault:?}\n{}", judge.shrink(&script, fault.kind)),
        }
    }
    for answer in [Answer::Sat, Answer::Unsat] {
        let count = answers.iter().filter(|&&given| given == answer).count();
        assert!(
            8 * count > answers.len(),
            "only {count} of {} answers are {answer}",
            answers.len()
        );
    }
}

macro_rules! logics {
    ($($logic:ident)*) => {$(
        #[test]
        fn $logic() {
            certifies_every_answer(stringify!($logic));
        }
    )*};
}

logics!(qf_uf qf_idl qf_rdl qf_lra qf_uflra qf_lia qf_lira qf_uflia qf_ax qf_auflia qf_bv qf_ufbv qf_abv all);
