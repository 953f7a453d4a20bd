//! Compares `bmc` with the compiler on random programs.
//!
//! Each program has three inputs of two values each, which only the solver resolves. So eight runs of the
//! compiled program show all that it can do, and `bmc` must find just that.

use crate::folder::Folder;
use crate::generate::{Program, Random, generate};
use std::ops::Range;

/// Returns whether the program has undefined behaviour.
fn compare(folder: &Folder, seed: u64) -> bool {
    let Program { text, inputs } = generate(seed, seed % 2 == 1);
    let ending = |end: &str| text.replace("END", end);
    folder.write("p.c", ending("show(sum); assert(0)"));
    folder.compile();
    let run = |choice: usize| {
        let values =
            inputs.iter().enumerate().map(|(bit, pair)| pair[choice >> bit & 1].to_string());
        let (_, sum, complaint) = folder.execute(&values.collect::<Vec<_>>());
        (!complaint.contains("runtime error")).then(|| sum.trim().parse::<u64>().unwrap())
    };
    let runs: Vec<_> = (0..1 << inputs.len()).map(run).collect();
    let sums: Vec<_> = runs.iter().flatten().collect();
    let is_undefined = sums.len() < runs.len();
    assert!(seed % 2 == 1 || !is_undefined, "seed {seed} should be free of undefined behaviour");

    let bound = ["", "--unwind 2", "--prove"][seed as usize % 3];
    let bound = &format!("--no-allocation-failure {bound}");
    let among: String = sums.iter().map(|sum| format!("sum == {sum}u || ")).collect();
    let program = ending(&format!("assert({among}0)"));
    let report = folder.report(&program, bound);
    if is_undefined {
        assert!(
            report["verdict"] == "violated" && report["check"] != "assertion",
            "seed {seed}: {report}"
        );
        folder.replay(&report);
        assert_has_no_proof(folder, &program, seed);
        return true;
    }
    assert_eq!(report["verdict"], "safe", "seed {seed}: {report}");

    let sum = sums[Random(seed).below(sums.len())];
    let program = ending(&format!("assert(sum != {sum}u)"));
    let report = folder.report(&program, bound);
    assert_eq!(report["check"], "assertion", "seed {seed}: {report}");
    assert_eq!(folder.replay(&report).trim(), sum.to_string(), "seed {seed}");
    assert_has_no_proof(folder, &program, seed);
    false
}

/// A loop at the start keeps the bounded search away, so the search for invariants has all of the time.
fn assert_has_no_proof(folder: &Folder, program: &str, seed: u64) {
    let program =
        program.replace("int main(void) {", "int main(void) { for (int i = 0; i < 2; i++);");
    let report =
        folder.report(&program, "--no-allocation-failure --prove --unwind 1 --timeout 0.5");
    assert_eq!(report["verdict"], "undecided", "seed {seed}: {report}");
}

fn compare_all(name: &str, seeds: Range<u64>) {
    let (folder, count) = (Folder::new(name), seeds.end - seeds.start);
    let undefined = seeds.filter(|&seed| compare(&folder, seed)).count();
    println!("{count} programs agree, {undefined} of them with undefined behaviour");
    assert!(undefined > 0);
}

#[test]
fn a_few_programs_agree_with_the_compiler() {
    compare_all("few", 0..10);
}

#[test]
#[ignore = "takes minutes"]
fn many_programs_agree_with_the_compiler() {
    compare_all("many", 10..510);
}
