//! Both DIMACS readers, and the SAT core between them.
#![no_main]

libfuzzer_sys::fuzz_target!(|problem: &[u8]| {
    if !problem.iter().take(64).any(|byte| b"(;".contains(byte)) {
        beleg_fuzz::solve_and_check(problem, true);
    }
});
