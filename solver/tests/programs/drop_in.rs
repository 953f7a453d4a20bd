//! `solve` in the place of another solver. `.ci/clients` drives it with the tools that are no crates.
#![cfg(unix)]

use crate::folder::{Folder, REFUTED};
use beleg_checker::Answer::{Sat, Unsat};
use beleg_tests::verify;
use easy_smt::{ContextBuilder, Response};
use std::fs;
use std::path::PathBuf;

pub(crate) fn link(folder: &Folder, name: &str) -> PathBuf {
    let path = folder.0.join(name);
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_solve"), &path).unwrap();
    path
}

#[test]
fn each_name_takes_its_flags_and_has_its_manners() {
    let script = "(set-option :pp.decimal true) (echo \"a\"\"b\") (check-sat)";
    for (name, flags, expected) in [
        ("solve", "", "unsupported\n\"a\"\"b\"\nsat\n"),
        ("solve", "-smt2 -in", "\"a\"\"b\"\nsat\n"),
        ("z3", "-nw -in -smt2 -T:900 model.compact=false", "a\"b\nsat\n"),
        ("z3", "-in smtlib2_compliant=true", "success\n\"a\"\"b\"\nsat\n"),
        ("cvc5", "--incremental --lang smt2 --tlimit=900000", "\"a\"\"b\"\nsat\n"),
        ("yices-smt2", "--incremental --smt2-model-format -t 900", "\"a\"\"b\"\nsat\n"),
        ("yices-smt2", "--interactive", "success\n\"a\"\"b\"\nsat\n"),
    ] {
        let folder = Folder::new("names", script);
        let outcome = folder.run(&mut folder.start(link(&folder, name), flags));
        assert_eq!(outcome, (0, expected.into(), String::new()), "{name} {flags}");
    }
    let folder = Folder::new("version", "");
    let version = folder.run(&mut folder.start(link(&folder, "z3"), "--version")).1;
    assert!(version.starts_with("Z3 version ") && version.contains("Beleg"));
}

#[test]
fn flags_and_options_mean_what_they_mean_to_their_solver() {
    let word = "(declare-const w (_ BitVec 2)) (assert (= w #b10)) (check-sat)";
    let model = |value| format!("(\n  (define-fun w () (_ BitVec 2) {value})\n)\n");
    let core =
        "(set-option :produce-unsat-cores true) (declare-const p Bool) (declare-const q Bool)
        (assert (! p :named n)) (check-sat-assuming (q (not p))) (get-unsat-core)";
    let kept = "(set-option :TIMEOUT 900000) (reset) (get-option :timeout)";
    let twice = format!("{word} (check-sat)");
    for (name, flags, script, expected) in [
        ("z3", "-model problem", &*twice, format!("sat\nsat\n{}", model("#b10"))),
        ("z3", "-in dump_models=true", &twice, format!("sat\n{0}sat\n{0}", model("#b10"))),
        ("z3", "-in", core, "unsat\n(n (not p))\n".into()),
        ("cvc5", "-v -s 3 --lang smtlib", core, "unsat\n(n)\n".into()),
        ("z3", "-in", kept, "900000\n".into()),
        ("solve", "", kept, "unsupported\n0\n".into()),
        ("z3", "-in", "(set-option :smtlib2_compliant true)", "success\n".into()),
        ("yices-smt2", "--interactive problem", word, "sat\n".into()),
        (
            "yices-smt2",
            "--timeout=0 --bvconst-in-decimal",
            &format!("{word} (get-model)"),
            format!("sat\n{}", model("(_ bv2 2)")),
        ),
    ] {
        let folder = Folder::new("meanings", script);
        let outcome = folder.run(&mut folder.start(link(&folder, name), flags));
        assert_eq!(outcome, (0, expected, String::new()), "{name} {flags}");
    }
}

#[test]
fn an_option_that_would_change_the_meaning_is_refused() {
    for option in [":rewriter.hi_div0 false", ":numeral-as-real true", ":Global-Declarations true"]
    {
        let folder = Folder::new("departures", format!("(set-option {option})"));
        let reply = folder.run(&mut folder.start(link(&folder, "z3"), "-in")).1;
        assert!(reply.starts_with("(error ") && reply.contains("is not supported: "), "{reply}");
    }
}

#[test]
fn statistics_follow_the_diagnostic_channel() {
    let folder = Folder::new("log", "(set-option :diagnostic-output-channel \"log\") (check-sat)");
    assert_eq!(folder.solve("-st"), (0, "sat\n".into(), String::new()));
    assert!(String::from_utf8(folder.read("log")).unwrap().contains("conflicts"));
}

#[test]
fn the_environment_keeps_a_proof_of_each_run() {
    let folder = Folder::new("environment", REFUTED);
    for arguments in ["problem", "-", "problem", "--proof proof"] {
        let outcome = folder.run(folder.command(arguments).env("BELEG_PROOF_DIR", "kept/here"));
        assert_eq!(outcome, (0, "unsat\n".into(), String::new()));
    }
    let verdicts = |entry: fs::DirEntry| verify(&fs::read(entry.path()).unwrap()).unwrap().0;
    let kept = fs::read_dir(folder.0.join("kept/here")).unwrap().flatten().map(verdicts);
    assert_eq!(kept.collect::<Vec<_>>(), [[Unsat]; 3]);
}

#[test]
fn the_environment_turns_on_certification() {
    // Only a certified run withholds the answer after a command has failed.
    let folder = Folder::new("certify", "(assert z) (check-sat)");
    let run = |value| folder.run(folder.command("").env("BELEG_CERTIFY", value));
    assert!(run("1").1.ends_with("\nunknown\n") && run("0").1.ends_with("\nsat\n"));
    assert_eq!(run("yes please").2, "error: BELEG_CERTIFY must be 1 or 0\n");
}

#[test]
fn easy_smt_leaves_a_whole_proof_though_it_kills_the_solver() -> std::io::Result<()> {
    let folder = Folder::new("easy-smt", "");
    let flags = ["-smt2", "-in", "-v:0", "--certify", "--proof"].map(PathBuf::from);
    let mut smt = ContextBuilder::new()
        .solver(link(&folder, "z3"))
        .solver_args(flags.into_iter().chain([folder.0.join("proof")]))
        .build()?;
    let x = smt.declare_const("x", smt.bit_vec_sort(smt.numeral(8)))?;
    let n = smt.define_const("n", smt.int_sort(), smt.numeral(3))?;
    smt.assert(smt.eq(smt.bvmul(x, smt.binary(8, 3)), smt.binary(8, 1)))?;
    smt.push()?;
    smt.assert(smt.bvult(x, smt.binary(8, 100)))?;
    assert_eq!(smt.check()?, Response::Unsat);
    smt.pop()?;
    assert_eq!(smt.check_assuming([])?, Response::Sat);
    let values = smt.get_value(vec![x, n])?;
    assert_eq!([0, 1].map(|index| smt.get_u8(values[index].1)), [Some(171), Some(3)]);
    drop(smt);
    assert_eq!(folder.verdicts(), [Unsat, Sat]);
    Ok(())
}
