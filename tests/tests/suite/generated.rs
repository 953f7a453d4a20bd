//! A quick seeded run over generated scripts. The `fuzz` example is the long one.

use beleg_checker::Answer;
use beleg_tests::{Judge, Logic, PATIENCE, generate};

/// A script that is not decided runs until its effort is spent, so there are fewer of those.
const SCRIPTS: u64 = 60;
const UNDECIDED_SCRIPTS: u64 = 10;

fn certifies_every_answer(logic: &str) {
    let (logic, judge) = (
        Logic::named(&logic.to_uppercase()).unwrap(),
        Judge { timeout: Some(PATIENCE), asks_z3: false },
    );
    let mut answers = Vec::new();
    for seed in 0..if logic.is_decided() { SCRIPTS } else { UNDECIDED_SCRIPTS } {
        let script = generate(logic, seed);
        match judge.judge(&script) {
            Ok(certified) => answers.extend(certified),
            Err(fault) => panic!("seed {seed}: {fault:?}\n{}", judge.shrink(&script, fault.kind)),
        }
    }
    // Where `unknown` is allowed, only refutations are demanded.
    for answer in [Answer::Unsat].into_iter().chain(logic.is_decided().then_some(Answer::Sat)) {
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

logics!(qf_uf qf_idl qf_rdl qf_lra qf_uflra qf_lia qf_lira qf_uflia qf_ax qf_auflia qf_bv qf_ufbv qf_abv all qf_aufbv lra lia auflia);
logics!(qf_dt qf_ufdt qf_ufdtlira qf_aufbvdt qf_aufdtlia ufdtlia);
logics!(qf_bvfp qf_aufbvfpdt uffp);
