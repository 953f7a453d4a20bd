//! Options, files and the words of the report.

use crate::folder::Folder;
use beleg_solver::{Input, Options, Run};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

const BMC: &str = env!("CARGO_BIN_EXE_bmc");
const EMPTY: &str = "int main(void) {}";

#[test]
fn a_counterexample_shows_its_inputs_and_its_path() {
    let folder = Folder::new("text");
    let program = "\
#include <assert.h>
struct box { int items[2]; } box;
int *slot(int n) { return &box.items[n]; }
int main(void) {
  signed char step;
  assume(step == -4 || step == 3);
  for (int i = 0; i < 2; i++)
    *slot(i) = step * i;
  assert(box.items[1] >= 0);
}";
    folder.write("p.c", program);
    let report = "\
violated: p.c:9: the assertion `box.items[1] >= 0` fails

inputs:
  p.c:6  step = -4

path:
  p.c:6  main
  p.c:7  main  i = 0
  p.c:8  main
  p.c:3  slot  n = 0, slot() = &box.items[0]
  p.c:8  main  box.items[0] = 0
  p.c:7  main  i = 1
  p.c:8  main
  p.c:3  slot  n = 1, slot() = &box.items[1]
  p.c:8  main  box.items[1] = -4
  p.c:7  main  i = 2
  p.c:9  main
";
    assert_eq!(folder.bmc("p.c"), (10, report.to_owned(), String::new()));
    let report = "undecided: no violation up to bound 1, but the loop at p.c:7 needs more unwinding
This is not a proof of safety.\n";
    assert_eq!(folder.bmc("p.c --unwind 1"), (3, report.to_owned(), String::new()));
}

#[test]
fn the_script_gets_the_same_answers_and_runs_repeat() {
    let folder = Folder::new("script");
    let program = "int main(void) { unsigned n, i = 0; while (i < n % 3) i++; assert(i < 3); }";
    let scripts = [(); 2].map(|()| {
        assert_eq!(folder.report(program, "--emit-smt2 script --proof proof")["verdict"], "safe");
        folder.read("script")
    });
    assert_eq!(scripts[0], scripts[1]);
    let (input, mut out) = (Input::bytes("script", &*scripts[0]), Vec::new());
    Run::execute(input, Options::default(), &mut out, &mut Vec::new()).unwrap();
    assert_eq!(out, b"unsat\nsat\nunsat\nunsat\n");
    assert_eq!(folder.answers().len(), 4);
}

#[test]
fn folders_and_macros_reach_the_preprocessor_as_they_are() {
    let (folder, headers) = (Folder::new("preprocessor"), Folder::new("$(headers) \"a\""));
    headers.write("limit.h", b"// caf\xe9\nvoid limit(int n) { assert(n < LIMIT + '\xe9'); }");
    folder.write("-p; q.c", "#include <limit.h>\nint main(void) { limit(4); }");
    let run = |definition: &str| {
        folder.run(
            Command::new(BMC).arg("-I").arg(&headers.0).args(["-D", definition, "--", "-p; q.c"]),
        )
    };
    assert_eq!(run("LIMIT=(20 + 8)").0, 0);
    let (code, out, _) = run("LIMIT=27");
    assert!(code == 10 && out.contains("$(headers) \"a\"/limit.h:2: the assertion"), "{out}");
    assert_eq!(run("").0, 2);
}

#[test]
fn what_is_missing_is_named() {
    let folder = Folder::new("missing");
    folder.write("empty.c", "");
    folder.write("header.c", "#include <absent.h>");
    for (arguments, words) in [
        ("absent.c", "cannot read absent.c"),
        (".", "cannot read ."),
        ("empty.c", "does not define `main`"),
        ("header.c", "absent.h"),
        ("empty.c --proof absent/proof", "cannot write absent/proof"),
    ] {
        let (code, out, err) = folder.bmc(arguments);
        assert!(code == 1 && out.is_empty() && err.contains(words), "{arguments}: {err}");
    }
    let (code, _, err) = folder.run(Command::new(BMC).arg("empty.c").env("PATH", &folder.0));
    assert!(code == 1 && err.contains("cannot run the C preprocessor `cc`"), "{err}");
    for arguments in ["", "empty.c --unwind 0", "empty.c --timeout 0", "empty.c --timeout nan"] {
        assert_eq!(folder.bmc(arguments).0, 2, "{arguments}");
    }
    assert!(folder.bmc("--help").1.contains("Examples:"));
}

#[test]
fn outputs_overwrite_no_program() {
    let folder = Folder::new("overwrite");
    folder.write("program", EMPTY);
    folder.write("p.c", EMPTY);
    for arguments in [
        "program --proof ./program",
        "program --emit-smt2 program",
        "proof --proof p.c",
        "program --harness p.c",
        "p.c --proof out --emit-smt2 ./out",
    ] {
        assert_eq!(folder.bmc(arguments).0, 1, "{arguments}");
        assert_eq!([folder.read("program"), folder.read("p.c")], [EMPTY; 2]);
    }
}

#[test]
fn a_timeout_ends_a_search_that_never_would() {
    let endless = "int main(void) { unsigned n; while (__VERIFIER_nondet_bool()) n++; }";
    assert_eq!(Folder::new("timeout").report(endless, "--timeout 0.2")["reason"], "timeout");
}

#[test]
fn an_interrupt_reports_the_bound_that_was_cleared() {
    let folder = Folder::new("interrupt");
    folder.write("p.c", "int main(void) { unsigned n; while (__VERIFIER_nondet_bool()) n++; }");
    let mut bmc = Command::new(BMC);
    bmc.args(["p.c", "--emit-smt2", "script", "--proof", "proof", "--timeout", "100"]);
    let child = bmc.current_dir(&folder.0).stdout(Stdio::piped()).spawn().unwrap();
    while !folder.0.join("script").exists()
        || folder.read("script").matches("check-sat").count() < 4
    {
        thread::sleep(Duration::from_millis(10));
    }
    assert_eq!(
        folder.run(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())])).0,
        0
    );
    let output = child.wait_with_output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(report.starts_with("undecided: no violation up to bound "), "{report}");
    assert!(
        report.contains("the run was interrupted") && output.status.code() == Some(3),
        "{report}"
    );
    assert!(folder.answers().len() >= 4);
}
