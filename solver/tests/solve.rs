//! The `solve` program as a process: arguments, files, pipes and exit codes. What it answers is
//! tested through the library, in the workspace's `tests`.

use beleg_checker::{Answer, Checker};
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

const REFUTED: &str = "(assert false) (check-sat)";

/// A fresh folder that holds the file `problem`.
struct Folder(PathBuf);

impl Folder {
    fn new(name: &str, problem: &str) -> Folder {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("solve é {name}"));
        fs::remove_dir_all(&path).ok();
        fs::create_dir_all(&path).unwrap();
        fs::write(path.join("problem"), problem).unwrap();
        Folder(path)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_solve"));
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command
    }

    /// The exit code, standard output and standard error, with the problem on standard input.
    fn solve(&self, arguments: &str) -> (i32, String, String) {
        let problem = fs::File::open(self.0.join("problem")).unwrap();
        let output = self.command(arguments).stdin(problem).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    fn read(&self, file: &str) -> Vec<u8> {
        fs::read(self.0.join(file)).unwrap()
    }

    fn verdicts(&self) -> Vec<Answer> {
        let proof = self.read("proof");
        let mut checker = Checker::new(&proof[..]).unwrap();
        std::iter::from_fn(|| checker.next_answer().unwrap())
            .map(|verdict| verdict.answer)
            .collect()
    }
}

#[test]
fn exit_codes_follow_the_language() {
    for (problem, code, out, err) in [
        (REFUTED, 0, "unsat\n", ""),
        ("(assert z)", 1, "(error \"problem:1:9: unknown symbol `z`\")\n", ""),
        ("p cnf 1 1\n-1 0\n", 10, "s SATISFIABLE\nv -1 0\n", ""),
        ("p cnf 1 2\n1 0 -1 0\n", 20, "s UNSATISFIABLE\n", ""),
        ("p cnf 1 5\n1 0 -1 0\n", 20, "s UNSATISFIABLE\n", "warning: problem: "),
        ("p cnf 1 1\n1 x 0\n", 1, "", "error: problem:2:3: "),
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
    for arguments in ["--timeout soon", "--timeout=-1", "--no-such-flag"] {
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
fn an_earlier_proof_does_not_survive_a_run_that_cannot_start() {
    let folder = Folder::new("stale", REFUTED);
    folder.solve("--proof proof problem");
    let (code, _, err) = folder.solve("--proof proof absent");
    assert!(code == 1 && err.starts_with("error: cannot read absent: "));
    assert!(folder.read("proof").is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let (code, out, err) = Folder::new("full", REFUTED).solve("--proof /dev/full problem");
    assert!(code == 1 && out.is_empty() && err.starts_with("error: cannot write the proof: "));
}

#[test]
fn a_closed_pipe_is_an_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::new("closed", REFUTED).command("problem").stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"error: cannot write the output: "));
}
