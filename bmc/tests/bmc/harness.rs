//! The file that `--harness` writes, compiled as its heading says.

use crate::folder::Folder;
use std::process::Command;

#[test]
fn a_harness_leads_the_compiled_program_to_the_violation() {
    let folder = Folder::new("harness");
    // The body of `main`, and what the compiled program complains of.
    for (body, complaint) in [
        ("long a = __VERIFIER_nondet_long(); char b = __VERIFIER_nondet_char();
          __VERIFIER_assume(b < -100); if (a == -(1L << 40)) reach_error();", "reach_error fails"),
        ("float a = __VERIFIER_nondet_float(); double b = __VERIFIER_nondet_double();
          if (a == -0.1f && b != b) reach_error();", "reach_error fails"),
        ("return __VERIFIER_nondet_double();", "outside the range"),
        ("int a[3] = {0}; return a[rand() % 4];", "out of bounds"),
        ("int *p = malloc(4); if (!p) return 0; int *q = calloc(1, 4); *q = 1;", "null pointer"),
        ("short a; long b; char c;
          if (scanf(\"%hd%% %ld %c\", &a, &b, &c) == 3) assert(a != -2 || b != 1L << 33 || c != 'x');", "Assertion"),
        ("char line[4]; if (getchar() == 'a' && fgets(line, 4, stdin)) assert(strcmp(line, \"ok\\n\"));", "Assertion"),
    ] {
        let headers = ["assert", "stdio", "stdlib", "string"].map(|it| format!("#include <{it}.h>\n"));
        let declarations = "long __VERIFIER_nondet_long(void); char __VERIFIER_nondet_char(void);
            float __VERIFIER_nondet_float(void); double __VERIFIER_nondet_double(void);
            void __VERIFIER_assume(int), reach_error(void);";
        let program = format!("{}{declarations}\nint main(void) {{ {body} }}", headers.concat());
        assert_eq!(folder.report(&program, "--harness replay.c")["verdict"], "violated", "{body}");
        let harness = folder.read("replay.c");
        // The sanitizer of addresses does not start on every system.
        let options = harness.lines().nth(1).unwrap().replace("//", "").replace("address,", "");
        let mut cc = Command::new("cc");
        cc.args(["-w", "p.c", "replay.c", "-o", "p"]).args(options.split_whitespace());
        assert_eq!(folder.run(&mut cc), (0, String::new(), String::new()), "{harness}");
        let (code, _, words) = folder.execute(&[]);
        assert!(code != 0 && words.contains(complaint), "{harness}\n{words}");
    }
}

#[test]
fn what_a_harness_cannot_set_is_named_in_a_comment() {
    let folder = Folder::new("uninitialised");
    folder.report(
        "#line 7 \"a\\nb\\\\\"\nint main(void) { int n; assert(n != 3); }",
        "--harness replay.c",
    );
    assert!(
        folder
            .read("replay.c")
            .contains("\n  // a_b_:7: n = 3, which cannot be set from outside\n")
    );
}
