//! The `solve` program: arguments, files, pipes and exit codes.

use crate::folder::{Folder, REFUTED};
use beleg_checker::Answer;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn exit_codes_follow_the_language() {
    for (problem, code, out, err) in [
        (REFUTED, 0, "unsat\n", ""),
        (
            "(assert z)",
            1,
            "(error \"problem:1:9: unknown symbol `z`\")\n",
            " 1 | (assert z)\n   |         ^\n",
        ),
        ("p cnf 1 1\n-1 0\n", 10, "s SATISFIABLE\nv -1 0\n", ""),
        ("p cnf 1 2\n1 0 -1 0\n", 20, "s UNSATISFIABLE\n", ""),
        ("p cnf 1 5\n1 0 -1 0\n", 20, "s UNSATISFIABLE\n", "warning: problem: "),
        (
            "p cnf 1 1\n1 x 0\n",
            1,
            "",
            "error: problem:2:3: expected a literal, found `x`\n 2 | 1 x 0\n   |   ^\n",
        ),
    ] {
        for arguments in ["problem", "--certify --timeout 1000.5 problem"] {
            let run = Folder::new("codes", problem).solve(arguments);
            assert_eq!((run.0, &*run.1), (code, out));
            assert!(run.2.starts_with(err) && run.2.is_empty() == err.is_empty(), "{}", run.2);
        }
    }
}

#[test]
fn a_file_and_standard_input_give_a_proof() {
    for arguments in ["--proof proof problem", "--proof proof -", "--proof proof --certify"] {
        let folder = Folder::new("proof", REFUTED);
        assert_eq!(folder.solve(arguments), (0, "unsat\n".into(), String::new()));
        assert_eq!(folder.verdicts(), [Answer::Unsat]);
    }
}

#[test]
fn statistics_go_to_standard_error() {
    let (_, out, err) = Folder::new("statistics", "p cnf 1 2\n1 0 -1 0\n").solve("--stats problem");
    assert_eq!(out, "s UNSATISFIABLE\n");
    assert!(err.contains("conflicts") && err.contains("seconds"));
}

#[test]
fn bad_usage_is_refused() {
    for arguments in [
        "--timeout soon",
        "--timeout=-1",
        "--no-such-flag",
        "problem other",
        "--memory 0",
        "-T:soon",
    ] {
        assert_eq!(Folder::new("usage", REFUTED).solve(arguments).0, 2);
    }
}

#[test]
fn each_reply_comes_before_the_next_command_and_exit_does_not_wait() {
    let folder = Folder::new("session", "");
    let mut command = folder.command("--certify --proof proof");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut commands = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    for (command, reply) in [
        ("(set-option :print-success true)", "success"),
        ("(declare-const p Bool)", "success"),
        ("(check-sat-assuming (p))", "sat"),
        ("(get-value (p))", "((p true))"),
        ("(exit)", "success"),
    ] {
        commands.write_all(command.as_bytes()).unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), reply);
    }
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.verdicts(), [Answer::Sat]);
}

#[test]
#[cfg(unix)]
fn a_proof_never_overwrites_the_problem() {
    let folder = Folder::new("overwrite", REFUTED);
    fs::hard_link(folder.0.join("problem"), folder.0.join("link")).unwrap();
    for arguments in [
        "--proof problem ./problem",
        "--proof link problem",
        "--proof problem",
        "--proof problem absent",
    ] {
        assert_eq!(folder.solve(arguments).0, 1);
        assert_eq!(folder.read("problem"), REFUTED.as_bytes());
    }
}

#[test]
fn swapped_paths_do_not_destroy_a_problem() {
    let folder = Folder::new("swapped", REFUTED);
    folder.solve("--proof proof problem");
    folder.write("other.smt2", REFUTED);
    for (arguments, file) in
        [("--proof problem proof", "problem"), ("--proof other.smt2", "other.smt2")]
    {
        assert_eq!((folder.solve(arguments).0, folder.read(file)), (1, REFUTED.into()));
    }
}

#[test]
fn utf16_gives_the_proof_of_the_clean_file() {
    for problem in [
        "(declare-const |é𝔹| Bool) (assert (not |é𝔹|)) (check-sat) (get-model)",
        "p cnf 1 1\r\n-1 0",
    ] {
        for arguments in ["--proof proof problem", "--proof proof"] {
            let folder = Folder::new("wide", problem);
            let expected = (folder.solve(arguments), folder.read("proof"));
            for (mark, bytes) in ["", "\u{feff}"]
                .into_iter()
                .flat_map(|mark| [u16::to_le_bytes, u16::to_be_bytes].map(|it| (mark, it)))
            {
                folder.write(
                    "problem",
                    format!("{mark}{problem}").encode_utf16().flat_map(bytes).collect::<Vec<_>>(),
                );
                assert_eq!((folder.solve(arguments), folder.read("proof")), expected);
            }
        }
    }
}

#[test]
fn what_is_no_problem_is_named() {
    for (bytes, cause) in [
        (&b"\x89BELEG\r\n\x01\0\0\0"[..], "a proof, not a problem"),
        (b"(benchmark old :logic QF_UF)", "SMT-LIB 1"),
        (b"\xff\xfe\0\0(\0\0\0", "UTF-32"),
        (b"\xff\xfe(\0)", "UTF-16"),
        (b"BZh91AY", "bzip2"),
        (b"\0\0\0\0", "no text"),
        (b"p wcnf 1 1 2\n2 1 0\n", "WCNF"),
        (b"c\nh 1 0\n", "WCNF"),
        (b"p cnf 1 1\ne 1 0\n1 0\n", "QDIMACS"),
    ] {
        for arguments in ["problem", "-"] {
            let (code, out, err) = Folder::new("foreign", bytes).solve(arguments);
            assert!(code == 1 && (out + &err).contains(cause), "{cause}");
        }
    }
}
