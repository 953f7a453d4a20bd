//! Both SMT-LIB readers, and the solver between them.
#![no_main]

use beleg_fuzz::{mentions, solve_and_check};

libfuzzer_sys::fuzz_target!(|script: &[u8]| solve_and_check(script, !may_be_wide(script)));

/// The circuit of a wide word is built before any timeout holds, so such a script is only read.
fn may_be_wide(script: &[u8]) -> bool {
    let text = String::from_utf8_lossy(script).replace('\0', "");
    let mut numerals = text.split([' ', '\t', '\r', '\n', '(', ')']).map(str::parse::<u32>);
    ["BitVec", "bv", "#b", "#x"].iter().any(|word| mentions(script, word))
        && numerals.any(|numeral| numeral.is_ok_and(|width| width > 64))
}
