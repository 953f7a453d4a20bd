//! What is not supported, or is not C, is refused with its name and its line.

use crate::folder::Folder;

/// Each case is the declarations, the body of `main`, and words of the message. Both are on line 2.
fn expect(name: &str, cases: &[(&str, &str, &str)]) {
    let folder = Folder::new(name);
    for (declarations, body, words) in cases {
        let report =
            folder.report(&format!("\n{declarations} int main(int n, char **v) {{ {body} }}"), "");
        let message = report["message"].as_str().unwrap_or_default();
        let is_right =
            report["verdict"] == "error" && report["file"] == "p.c" && report["line"] == 2;
        assert!(is_right && message.contains(words), "{words}: {report}");
    }
}

#[test]
fn unsupported_constructs_are_named() {
    expect(
        "unsupported",
        &[
            ("", "int größe = 1;", "the name `größe` is not supported, since it is not in ASCII"),
            ("int \\u00e4b;", "", "the name `äb` is not supported"),
            ("", "long double d;", "the type `long double` is not supported"),
            ("", "n = 1.5L;", "`long double`"),
            ("double long f(void) { return 0; }", "f();", "`long double`"),
            ("", "double _Complex z;", "the type `_Complex`"),
            ("", "float f; int *p = (int *)&f;", "from `float *` to `int *`"),
            ("", "float f; memcmp(&f, &f, 4);", "`memcmp` on `float`"),
            ("", "unsigned __int128 w;", "`__int128`"),
            ("union u { int a; } g;", "g.a = 1;", "a union"),
            ("struct s { int a : 3; };", "struct s x;", "a bit-field"),
            ("struct s { int a, b[]; };", "struct s x;", "a flexible array member"),
            ("struct s { int a; } __attribute__((packed));", "struct s x;", "`packed`"),
            ("struct __attribute__((__packed__)) s { int a; };", "struct s x;", "`packed`"),
            ("enum __attribute__((packed)) e { A };", "enum e x;", "`packed`"),
            ("_Pragma(\"pack(1)\") struct s { int a; };", "struct s x;", "`#pragma pack`"),
            ("typedef int b __attribute__((mode(QI)));", "b x;", "`mode`"),
            ("__attribute__((constructor)) void f(void) {}", "", "`constructor`"),
            ("struct s { int a __attribute__((aligned(8))); };", "struct s x;", "`aligned`"),
            ("void f(int **p) {}", "int *__attribute__((cleanup(f))) p;", "`cleanup`"),
            ("", "main(-1, 0);", "a call of `main`"),
            ("", "_Atomic int a;", "`_Atomic`"),
            ("", "struct s { int a[n]; } x;", "this use of a variable-length array"),
            ("", "int a[1 << 30];", "an object of over"),
            ("", "int a[] = {[1L << 60] = 1};", "an object of over"),
            ("", "n = ({ again: n--; ({ if (n) goto again; 1; }); });", "a backward `goto`"),
            ("", "int (*f)() = main;", "a function pointer"),
            ("int (*f)(void);", "f();", "a function pointer"),
            ("void f(int n, ...) {}", "f(1, 2);", "the variadic function `f`"),
            ("int f(a) int a; { return a; }", "f(1);", "an old-style list"),
            ("", "fopen(\"f\", \"r\");", "`fopen`, which the program does not define"),
            ("", "fputs(\"\", 0);", "a stream other than"),
            ("", "printf(\"%n\", &n);", "this `%n` in the format of `printf`"),
            ("", "char *f = \"\"; printf(f);", "a format that is not a string literal"),
            ("", "memset(&n, 0, 3);", "a count of bytes that ends inside an element"),
            ("", "void *p = malloc(8); int *a = p; long *b = p;", "to another type"),
            ("struct s { int a; } x;", "memcmp(&x, &x, 4);", "`memcmp` on `struct s`"),
            ("", "__VERIFIER_nondet_pointer();", "gives no number"),
            ("", "char *c = (char *)&n;", "from `int *` to `char *`"),
            ("", "long a = (long)&n;", "from `int *` to `long`"),
            ("", "void *p = &n; short *s = p;", "from `void *` to another type"),
            ("", "void *p = &n; p++;", "arithmetic on `void *`"),
            ("", "__asm__(\"\");", "inline assembly"),
            ("", "n = _Generic(n, int: 1);", "`_Generic`"),
            ("", "n = !v;", "the command line (`v`)"),
        ],
    );
}

#[test]
fn errors_are_placed() {
    expect(
        "errors",
        &[
            ("", "n = 1 +* ;", "syntax error at `;`"),
            ("", "{", "syntax error at the end"),
            ("", "m = 1;", "`m` is not declared"),
            ("extern int e;", "n = e;", "`e` is declared but not defined"),
            ("", "int a, a;", "`a` is defined twice"),
            ("int g; long g;", "", "declared as `int` before"),
            ("", "(n + 1) = 2;", "is not an object"),
            ("", "int a[1], b[1]; a = b;", "cannot become"),
            ("", "n = 1.5 % 2;", "an integer is expected, not `double`"),
            ("", "int *p = 0.0;", "`double` cannot become `int *`"),
            ("", "unsigned float f;", "make no type"),
            ("", "*n = 1;", "a pointer is expected"),
            ("struct s { int a; } x;", "x.b = 1;", "has no member `b`"),
            ("struct s { int a; } x;", "if (x);", "a number or a pointer is expected"),
            ("struct s;", "struct s x;", "incomplete"),
            ("void f(void) {}", "n = f();", "`void` cannot become `int`"),
            ("void f(int a) {}", "f();", "takes 1 argument, not 0"),
            ("", "int a[1] = {1, 2};", "outside the object"),
            ("", "static int s = n;", "must be constant"),
            ("", "n = 18446744073709551616;", "too large"),
            ("", "n = '\\x100';", "out of range"),
            ("", "printf(\"%d %d\", n);", "too few arguments for its format"),
            ("", "printf(\"%\");", "malformed"),
            ("", "strlen();", "takes 1 argument, not 0"),
            ("", "break;", "`break`"),
            ("", "goto nowhere;", "not defined"),
            ("", "switch (n) { case 1: case 0 + 1:; }", "this case twice"),
            ("_Static_assert(sizeof(int) == 2, \"small\");", "", "\"small\""),
        ],
    );
}

#[test]
fn deep_nesting_is_taken_or_refused_but_never_crashes() {
    let folder = Folder::new("nesting");
    for (opening, closing, taken) in [
        ("n = (", ")", 200),
        ("n ^ ", "", 9000),
        ("!", "", 19_000),
        ("n = ", "", 9000),
        ("if (0) ; else ", "", 3000),
        ("{", ";}", 400),
    ] {
        for (depth, verdict) in [(taken, "safe"), (30_000, "error")] {
            let body = format!("{}n{};", opening.repeat(depth), closing.repeat(depth));
            let report = folder.report(&format!("int main(void) {{ int n = 0; {body} }}"), "");
            assert_eq!(report["verdict"], verdict, "{opening}: {report}");
        }
    }
}
