//! Whatever befalls a run, it ends in an error, and what it leaves at the proof's path is not accepted.

use crate::folder::{Folder, REFUTED, dimacs, pigeons, script};
use beleg_tests::verify;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

impl Folder {
    fn has_verified_answer(&self) -> bool {
        verify(&self.read("proof")).is_ok_and(|(verdicts, _)| !verdicts.is_empty())
    }
}

#[test]
fn an_earlier_proof_does_not_survive_a_run_that_fails() {
    let folder = Folder::new("stale", REFUTED);
    folder.write("cut.gz", b"\x1f\x8b\x08");
    folder.write("bad.cnf", "p cnf 1 1\n1 x 0\n");
    folder.write("bad.smt2", "(assert z) (check-sat)");
    for (problem, certify, cause) in [
        ("absent", "0", "error: cannot read absent: "),
        (".", "0", "error: cannot read .: "),
        ("cut.gz", "0", "cannot unpack the gzip data: it is cut short"),
        ("bad.cnf", "0", "expected a literal"),
        ("bad.smt2", "0", "unknown symbol"),
        ("problem", "perhaps", "BELEG_CERTIFY must be"),
    ] {
        folder.solve("--proof proof problem");
        assert!(folder.has_verified_answer());
        let mut command = folder.command(&format!("--proof proof {problem}"));
        let (code, out, err) = folder.run(command.env("BELEG_CERTIFY", certify));
        assert!(code == 1 && (out + &err).contains(cause), "{problem}: {err}");
        assert!(!folder.has_verified_answer(), "{problem}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::new("full", dimacs(&pigeons(3)));
    for arguments in
        ["--proof /dev/full", "--proof /dev/full --certify", "problem /dev/full --lrat"]
    {
        let (code, out, err) = folder.solve(arguments);
        assert!(
            code == 1 && out.is_empty() && err.starts_with("error: cannot write the "),
            "{err}"
        );
    }
    let output = folder.command("--proof proof problem").stdout(full()).output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && output.stderr.starts_with(b"error: cannot write the output")
    );
    let (code, _, err) = folder.prf("print proof -o /dev/full");
    assert!(code == 1 && err.contains("No space"), "{err}");

    fn full() -> std::fs::File {
        std::fs::File::create("/dev/full").unwrap()
    }
}

#[test]
#[cfg(unix)]
fn a_limit_on_the_size_of_files_is_an_error() {
    let folder = Folder::new("size", dimacs(&pigeons(7)));
    let mut shell = folder.start("sh", "-c");
    shell.args([r#"ulimit -f 8 && exec "$0" --proof proof problem"#, env!("CARGO_BIN_EXE_solve")]);
    let (code, out, err) = folder.run(&mut shell);
    assert!(
        code == 1 && out.is_empty() && err.starts_with("error: cannot write the proof: "),
        "{err}"
    );
    assert_eq!(verify(&folder.read("proof")).unwrap_err().to_string(), "the proof is cut short");
}

#[test]
#[cfg(target_os = "linux")]
fn a_closed_stream_is_an_error_and_a_silenced_one_is_not() {
    let folder = Folder::new("streams", REFUTED);
    for (arguments, code, complaint) in [
        ("problem >&-", 1, "error: cannot write the output: standard output is closed\n"),
        ("<&-", 1, "error: standard input is closed\n"),
        ("problem <&- 1<>/dev/null", 0, ""),
    ] {
        let mut shell = folder.start("sh", "-c");
        shell.args([&format!("exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_solve")]);
        assert_eq!(folder.run(&mut shell), (code, String::new(), complaint.into()));
    }
}

#[test]
fn a_closed_pipe_is_an_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::new("closed", REFUTED).command("problem").stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"error: cannot write the output: "));
}

#[test]
#[cfg(target_os = "linux")]
fn a_pipe_that_closes_in_mid_proof_is_an_error() {
    let folder = Folder::new("midway", dimacs(&pigeons(30)));
    let mut command = folder.command("--proof /dev/stdout problem");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 12]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"error: cannot write the proof: "));
}

#[test]
fn a_kill_in_mid_proof_leaves_one_that_is_cut_short() {
    let endless = format!("(check-sat) {} (check-sat)", script(&pigeons(13)));
    for source in ["problem", "-"] {
        let folder = Folder::new("killed", &endless);
        let mut command = folder.command(&format!("--proof proof {source}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut commands = child.stdin.take().unwrap();
        if source == "-" {
            commands.write_all(endless.as_bytes()).unwrap();
        }
        let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(replies.next().unwrap().unwrap(), "sat");
        while folder.read("proof").len() < 100_000 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(
            verify(&folder.read("proof")).unwrap_err().to_string(),
            "the proof is cut short"
        );
    }
}

#[test]
fn a_proof_that_is_cut_at_any_byte_is_rejected() {
    let scoped = format!("(check-sat) {} (check-sat) (reset) (check-sat)", script(&pigeons(2)));
    for problem in [scoped, dimacs(&pigeons(3))] {
        let folder = Folder::new("cut", problem);
        folder.solve("--proof proof");
        assert!(folder.has_verified_answer());
        let proof = folder.read("proof");
        for length in 0..proof.len() {
            assert_eq!(verify(&proof[..length]).unwrap_err().to_string(), "the proof is cut short");
        }
    }
}
