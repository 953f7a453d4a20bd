//! The `check` program: its output and its exit status.

use crate::notation::assemble;
use lzma_rust2::{XzOptions, XzWriter};
use std::io::Write;
use std::process::{Command, Stdio};

const PROBLEM: &str = "(check-sat) (assert (! false :named |\"no\"|)) (check-sat)";
const PROOF: &str = "(sat) (assume (false)) (unsat 0)";

/// Runs `check -` and returns the status and standard output.
fn run(proof: &[u8], options: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_check"));
    command.arg("-").args(options).stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // On bad usage the program ends without reading.
    let _ = child.stdin.take().unwrap().write_all(proof);
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn exit_status() {
    let proof = assemble(PROBLEM, PROOF);
    assert_eq!(run(&proof, &["--stats"]), (0, "verified sat\nverified unsat\n".into()));
    assert_eq!(run(&proof[..proof.len() - 1], &[]), (1, String::new()));
    assert_eq!(run(PROBLEM.as_bytes(), &[]), (1, String::new()));
    assert_eq!(run(&assemble(PROBLEM, "(sat) (sat)"), &[]), (1, String::new()));
    assert_eq!(run(&proof, &["--expect", "sat"]).0, 1);
    assert_eq!(run(&assemble("(check-sat)", "(sat)"), &["--expect", "sat"]).0, 0);
    assert_eq!(run(&assemble("(exit)", ""), &["--expect", "sat"]).0, 1);
    assert_eq!(run(&proof, &["--expect", "maybe"]).0, 2);
    assert_eq!(run(&proof, &[env!("CARGO_TARGET_TMPDIR")]).0, 2);
    assert_eq!(run(&proof, &["--problem", "no such file"]).0, 2);
    assert_eq!(run(&assemble("(check-sat)", "(unknown)"), &[]), (3, "unknown\n".into()));
    assert_eq!(run(&assemble("(exit)", ""), &[]), (3, String::new()));
}

#[test]
fn json() {
    let (status, text) = run(&assemble(PROBLEM, PROOF), &["--json"]);
    let start = r#"{"answers": [{"answer": "sat", "verified": true}, {"answer": "unsat", "verified": true, "assertions": ["\"no\""], "assumptions": []}], "steps": {"resolve": 0, "assume": 1, "#;
    assert!(status == 0 && text.starts_with(start) && text.ends_with("}}\n"), "{text}");
    let (status, text) = run(&assemble(PROBLEM, "(sat) (sat)"), &["--json"]);
    assert!(status == 1 && text.starts_with(r#"{"answers": [], "steps": {}, "error": "#), "{text}");
}

#[test]
fn the_problem_is_compared_after_decompression() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/problem");
    for (text, status) in [(PROBLEM, 0), (&format!("{PROBLEM} "), 1), (&PROBLEM[..11], 1)] {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        let mut xz = XzWriter::new(Vec::new(), XzOptions::with_preset(0)).unwrap();
        xz.write_all(text.as_bytes()).unwrap();
        for bytes in [text.into(), gzip.finish().unwrap(), xz.finish().unwrap()] {
            std::fs::write(path, bytes).unwrap();
            assert_eq!(run(&assemble(PROBLEM, PROOF), &["--problem", path]).0, status);
        }
    }
}

/// Writes a file for one test, and returns its path.
fn saved(name: &str, bytes: &[u8]) -> String {
    let path = format!("{}/check é {name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn many_files_give_the_worst_status() {
    let proof = assemble(PROBLEM, PROOF);
    let open = saved("open", &assemble("(check-sat)", "(unknown)"));
    let (cut, absent) = (saved("cut", &proof[..20]), open.clone() + " absent");
    let lines = format!("-: verified sat\n-: verified unsat\n{open}: unknown\n");
    assert_eq!(run(&proof, &[&open]), (3, lines.clone()));
    assert_eq!(run(&proof, &[&absent, &open]), (2, lines.clone()));
    assert_eq!(run(&proof, &[&cut, &absent, &open]), (1, lines));
    let objects = run(&proof, &[&cut, "--json"]).1;
    assert!(objects.lines().count() == 2 && objects.contains(r#""file": "-"}"#), "{objects}");
}

#[test]
fn what_is_no_proof_is_named() {
    let mut newer = assemble(PROBLEM, PROOF);
    newer[8] += 1;
    for (bytes, cause) in [(PROBLEM.as_bytes(), "not a Beleg proof"), (&newer, "format version 3")]
    {
        let output = Command::new(env!("CARGO_BIN_EXE_check"))
            .arg(saved("foreign", bytes))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{cause}");
    }
}

#[test]
fn a_command_that_fails_after_the_last_answer_is_reported() {
    let path = saved("flawed", &assemble("(check-sat) (flaw) (check-sat)", "(sat)"));
    let output = Command::new(env!("CARGO_BIN_EXE_check")).arg(path).output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(3), &b"verified sat\n"[..]));
    assert!(output.stderr.starts_with(b"check: nothing is verified past this point: 1:14"));
    let (status, text) = run(&assemble("(check-sat) (flaw)", "(sat)"), &["--json", "--expect=sat"]);
    assert!(status == 3 && text.contains(r#""failure": "1:14: `flaw` is not"#), "{text}");
}

#[test]
fn the_theories_of_a_proof_are_named() {
    let pair = "(declare-const p Bool) (declare-const q Bool) (assert p) (assert q) (check-sat)";
    for (problem, proof, theories) in [
        (pair, "(assume (p))", ""),
        (pair, "(assume (p)) (symmetry (q) 0 p q)", "symmetry"),
        (pair, "(blast ((= (and p p) p)))", "bitvectors"),
        (pair, "(polynomial ((= (+ 1 1) 2)))", "arithmetic polynomials"),
        ("(declare-const a (Array Bool (_ BitVec 1))) (check-sat)", "", "arrays bitvectors"),
        ("(assert (forall ((x Int)) true)) (check-sat)", "", "arithmetic quantifiers"),
        ("1 0", "", "dimacs"),
    ] {
        let path = saved("theories", &assemble(problem, &format!("{proof} (unknown)")));
        let mut command = Command::new(env!("CARGO_BIN_EXE_check"));
        let output = command.args([&path, "--stats", "--json"]).output().unwrap();
        let names = Vec::from_iter(theories.split_whitespace());
        let json = String::from_utf8(output.stdout).unwrap();
        assert_eq!(
            json.contains(&format!(r#""theories": {names:?}"#)),
            !names.is_empty(),
            "{json}"
        );
        let statistics = String::from_utf8(output.stderr).unwrap();
        let line = statistics.lines().find_map(|line| line.strip_prefix("theories")).unwrap();
        assert_eq!(line.trim(), if names.is_empty() { "none" } else { theories });
    }
}

#[test]
fn hidden_builtins_are_named() {
    let problem = "(push) (declare-fun + (Int) Int) (pop) (reset) (define-sort Real () Int)
        (assert (! true :named abs)) (assert (let ((div true)) div)) (check-sat) (flaw)";
    let path = saved("hiding", &assemble(problem, "(sat)"));
    let output =
        Command::new(env!("CARGO_BIN_EXE_check")).args([&path, "--json"]).output().unwrap();
    assert!(
        output.stderr.starts_with(b"check: the script declares `+`, which hides the builtin\n")
    );
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains(r#""hidden": ["+", "Real", "abs"]"#), "{text}");
}

#[test]
fn zeros_may_follow_the_last_member_of_gzip() {
    let member = |text: &str| {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        gzip.finish().unwrap()
    };
    let padded = [member(&PROBLEM[..11]), member(&PROBLEM[11..]), vec![0; 10_000]].concat();
    for (rest, status) in [(Vec::new(), 0), (vec![1], 2), (member("(assert false)"), 2)] {
        let path = saved("padded", &[&padded[..], &rest].concat());
        assert_eq!(run(&assemble(PROBLEM, PROOF), &["--problem", &path]).0, status);
    }
}

#[test]
fn the_file_alone_decides_its_encoding() {
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let file = [&b";\0\n(assert false)(check-sat)(exit)"[..], &wide("\n(check-sat)\n")].concat();
    let units = Vec::from_iter(file.as_chunks().0.iter().copied().map(u16::from_le_bytes));
    let decoded = assemble(&String::from_utf16(&units).unwrap(), "(sat)");
    let raw = assemble(str::from_utf8(&file).unwrap(), "(assume (false)) (unsat 0)");
    let path = saved("two readings", &file);
    assert_eq!(run(&decoded, &["--problem", &path]), (0, "verified sat\n".into()));
    assert_eq!(run(&raw, &["--problem", &path]), (1, String::new()));
    // With no mark and no zero in its first character, a file is bytes.
    let path = saved("bytes", &wide("\u{283b}\n"));
    assert_eq!(run(&assemble("\u{283b}\n", "(unknown)"), &["--problem", &path]).0, 1);
}

#[test]
fn a_closed_pipe_is_an_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_check"));
    let output =
        command.arg(saved("closed", &assemble(PROBLEM, PROOF))).stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"check: cannot write the answers: "));
}

#[test]
#[cfg(unix)]
fn an_endless_problem_is_another_problem() {
    assert_eq!(run(&assemble(PROBLEM, PROOF), &["--problem", "/dev/zero"]).0, 1);
}

#[test]
fn the_problem_may_be_saved_in_utf16() {
    let proof = assemble(PROBLEM, PROOF);
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        for (before, after, status) in
            [("\u{feff}", "", 0), ("", "", 0), ("", " ", 1), ("\u{feff}", " ", 1)]
        {
            let text = format!("{before}{PROBLEM}{after}");
            let path = saved("wide", &text.encode_utf16().flat_map(bytes).collect::<Vec<_>>());
            assert_eq!(run(&proof, &["--problem", &path]).0, status);
        }
    }
}
