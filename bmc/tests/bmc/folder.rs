//! A fresh folder in which C programs are checked, compiled and run.

use beleg_checker::{Answer, Checker};
use serde_json::Value;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

/// The exit code (-1 after a signal), standard output and standard error.
pub(crate) type Outcome = (i32, String, String);

/// For a compiled program: the inputs are its arguments, and an assumption that fails ends it.
const HARNESS: &str = r#"
#include <stdio.h>
#include <stdlib.h>
static char **inputs;
__attribute__((constructor)) static void start(int count, char **words) { inputs = words + 1; }
#define NONDET(name, type) \
  type __VERIFIER_nondet_##name(void) { return *inputs ? strtoull(*inputs++, 0, 10) : 0; }
NONDET(bool, _Bool) NONDET(char, char) NONDET(uchar, unsigned char) NONDET(short, short)
NONDET(ushort, unsigned short) NONDET(int, int) NONDET(uint, unsigned) NONDET(long, long)
NONDET(ulong, unsigned long)
float __VERIFIER_nondet_float(void) { return *inputs ? strtof(*inputs++, 0) : 0; }
double __VERIFIER_nondet_double(void) { return *inputs ? strtod(*inputs++, 0) : 0; }
void __VERIFIER_assume(int holds) { if (!holds) exit(77); }
void show(unsigned long value) { printf("%lu\n", value); fflush(stdout); }
"#;

pub(crate) struct Folder(pub(crate) PathBuf);

impl Folder {
    pub(crate) fn new(name: &str) -> Folder {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("bmc é {name}"));
        fs::remove_dir_all(&path).ok();
        fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    pub(crate) fn write(&self, file: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(file), bytes).unwrap();
    }

    pub(crate) fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.join(file)).unwrap()
    }

    pub(crate) fn run(&self, command: &mut Command) -> Outcome {
        let output = command.current_dir(&self.0).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        (output.status.code().unwrap_or(-1), text(&output.stdout), text(&output.stderr))
    }

    pub(crate) fn bmc(&self, arguments: &str) -> Outcome {
        self.run(Command::new(env!("CARGO_BIN_EXE_bmc")).args(arguments.split_whitespace()))
    }

    /// The JSON report on `program`, which becomes `p.c`.
    pub(crate) fn report(&self, program: &str, arguments: &str) -> Value {
        self.write("p.c", program);
        let (code, out, err) = self.bmc(&format!("p.c --json {arguments}"));
        let report: Value =
            serde_json::from_str(&out).unwrap_or_else(|_| panic!("{program}\n{err}"));
        let codes = [("safe", 0), ("error", 1), ("undecided", 3), ("violated", 10)];
        assert!(codes.contains(&(report["verdict"].as_str().unwrap(), code)), "{code}: {report}");
        report
    }

    /// Compiles `p.c`, so that undefined behaviour ends it.
    pub(crate) fn compile(&self) {
        let mut cc = Command::new("cc");
        cc.args(["-w", "-std=gnu11", "-fsigned-char"]);
        if !self.0.join("harness.o").exists() {
            self.write("harness.c", HARNESS);
            assert_eq!(self.run(Command::new("cc").args(["-w", "-c", "harness.c"])).0, 0);
        }
        cc.args([
            "-fsanitize=undefined,float-cast-overflow",
            "-fno-sanitize-recover=all",
            "p.c",
            "harness.o",
            "-lm",
            "-o",
            "p",
        ]);
        let (code, _, complaint) = self.run(&mut cc);
        assert_eq!(code, 0, "{complaint}");
    }

    pub(crate) fn execute(&self, inputs: &[String]) -> Outcome {
        self.run(Command::new(self.0.join("p")).args(inputs))
    }

    /// Runs the compiled program on the inputs of a counterexample. It must fail on the same line.
    /// Returns what it has printed.
    pub(crate) fn replay(&self, report: &Value) -> String {
        let inputs = report["inputs"].as_array().unwrap().iter();
        let inputs: Vec<_> = inputs.map(|it| it["value"].as_str().unwrap().to_owned()).collect();
        let (code, out, complaint) = self.execute(&inputs);
        let signs: &[&str] = match report["check"].as_str().unwrap() {
            "assertion" => &["Assertion"],
            "bounds" => &["out of bounds"],
            "pointer" => &["null pointer"],
            "division" => &["division by zero"],
            "shift" => &["shift"],
            "conversion" => &["outside the range"],
            _ => &["overflow", "negation of", "division of"],
        };
        let is_same = complaint.contains(&format!("p.c:{}:", report["line"]))
            && signs.iter().any(|sign| complaint.contains(sign));
        let (path, message) = (self.0.display(), &report["message"]);
        assert!(code != 0 && is_same, "{path}: {message} on {inputs:?}, but {code}: {complaint}");
        out
    }

    /// What the checker makes of the file `proof`.
    pub(crate) fn answers(&self) -> Vec<Answer> {
        let mut checker = Checker::new(File::open(self.0.join("proof")).unwrap()).unwrap();
        std::iter::from_fn(|| checker.next_answer().unwrap()).map(|it| it.answer).collect()
    }
}
