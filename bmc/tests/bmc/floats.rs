//! Floats that the solver must work out, against the compiled program.

use crate::folder::Folder;
use beleg_checker::Answer::Sat;

const PRELUDE: &str = "#include <assert.h>\n#include <math.h>\n#include <stdio.h>
float __VERIFIER_nondet_float(void); double __VERIFIER_nondet_double(void);
long __VERIFIER_nondet_long(void); int __VERIFIER_nondet_int(void); void __VERIFIER_assume(int);";

/// `f`, `d` and `n` are inputs.
fn program(body: &str) -> String {
    format!(
        "{PRELUDE}\nint main(void) {{
        float f = __VERIFIER_nondet_float(); double d = __VERIFIER_nondet_double();
        long n = __VERIFIER_nondet_long();\n{body}\n}}"
    )
}

#[test]
fn each_operator_gives_what_the_compiled_program_does() {
    let folder = Folder::new("float operators");
    let expressions = [
        "f + 0.1f",
        "d - f",
        "f * 3",
        "f / 7",
        "-d",
        "(float)d",
        "(float)n",
        "(double)(unsigned long)n",
        "(short)f",
        "(unsigned char)fabsf(f)",
        "sqrtf(fabsf(f))",
        "f < d",
        "f >= d",
        "!f",
    ];
    for [f, d, n] in [["0.3f", "0.1", "-0x4000004000000001"], ["-77.7f", "-1e-40", "16777217"]] {
        let prints = expressions.map(|it| format!("printf(\"%a\\n\", (double)({it}));"));
        folder.write("p.c", program(&format!("f = {f}, d = {d}, n = {n}; {}", prints.concat())));
        folder.compile();
        let (_, values, _) = folder.execute(&[]);
        assert_eq!(values.lines().count(), expressions.len());
        let claims = expressions.iter().zip(values.lines());
        let claims =
            Vec::from_iter(claims.map(|(it, value)| format!("assert(({it}) == {value});\n")));
        let folded = format!("f = {f}, d = {d}, n = {n};");
        let solved = format!("__VERIFIER_assume(f == {f} && d == {d} && n == {n});");
        for inputs in [folded, solved] {
            let body = format!("{inputs}\n{}{}", claims.concat(), prints.concat());
            let report = folder.report(&program(&body), "");
            assert_eq!(report["verdict"], "safe", "{report}");
        }
    }
}

#[test]
fn counterexamples_fail_in_the_compiled_program() {
    let folder = Folder::new("float counterexamples");
    for body in [
        "assert(f == f);",
        "assert(f < d || f >= d);",
        "assert(!isinf(d) || d > 0);",
        "if (f == 0) assert(1 / f > 0);",
        "if (f > 0 && f < 1e9) assert(f + 1 > f);",
        "if (d > 0) assert((float)d > 0);",
        "if (n > 0 && n < 1 << 30) assert((long)(float)n == n);",
        "float a[2] = {1, f}; assert(a[n & 1] != 0.1f);",
        "if (n > 0 && n < 3) { double a[n]; a[n - 1] = -d; assert(a[n - 1] != 0.1); }",
    ] {
        let report = folder.report(&program(body), "--proof proof");
        assert_eq!(report["verdict"], "violated", "{body}: {report}");
        assert_eq!(folder.answers().last(), Some(&Sat));
        folder.compile();
        folder.replay(&report);
    }
}

#[test]
fn a_conversion_fails_just_beyond_its_border_unless_its_check_is_off() {
    let folder = Folder::new("float borders");
    for (code, safe, faulty) in [
        ("if (f >= -0x1p31f && f @ 0x1p31f) n = (int)f;", "<", "<="),
        ("if (f >= @ && f < 0) n = (int)f;", "-0x1p31f", "-0x1.000002p31f"),
        ("if (d @ -2147483649. && d < 0) n = (int)d;", ">", ">="),
        ("if (d @ -1 && d < 0x1p64) n = (unsigned long)d;", ">", ">="),
        ("if (@) n = (char)f;", "fabsf(f) < 128", "!(fabsf(f) >= 128)"),
    ] {
        let [safe, faulty] = [safe, faulty].map(|it| program(&code.replace('@', it)));
        assert_eq!(folder.report(&safe, "")["verdict"], "safe", "{code}");
        assert_eq!(folder.report(&faulty, "--no-conversion-check")["verdict"], "safe", "{code}");
        let report = folder.report(&faulty, "");
        assert_eq!(report["check"], "conversion", "{code}");
        folder.compile();
        folder.replay(&report);
    }
}

#[test]
fn invariants_assume_nothing_of_floats() {
    let folder = Folder::new("float invariants");
    let run = |body| folder.report(&program(body), "--prove --timeout 60");
    let report = run(
        "int i = 0; while (__VERIFIER_nondet_int()) { if (f > d && i < 9) i++; f = -f; } assert(i <= 9);",
    );
    assert!(report["verdict"] == "safe" && report["invariants"].is_array(), "{report}");
    for body in [
        "f = 0; while (__VERIFIER_nondet_int()) { f += 1; assert(f < 3); }",
        "f = 1; while (__VERIFIER_nondet_int()) { f *= 1e4f; n = (int)f; }",
    ] {
        assert_eq!(run(body)["verdict"], "violated", "{body}");
    }
}
