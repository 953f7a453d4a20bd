//! `--prove`, on loops and recursion that no bound covers.

use crate::folder::Folder;
use beleg_checker::Answer;
use serde_json::Value;

const PRELUDE: &str = "#include <assert.h>\n#include <stdlib.h>
    int __VERIFIER_nondet_int(void); void __VERIFIER_assume(int);
    #define ANY __VERIFIER_nondet_int()\n";

/// The declarations, the body of `main`, and what stands for its `@` in a safe and in a faulty program.
/// `HEAD` is at the head of the only loop, if C can say its invariant.
const CASES: [(&str, &str, &str, &str); 16] = [
    ("", "int n = ANY, i = 0; while (HEAD, i < n) i++; assert(n < @ || i == n);", "0", "-1"),
    ("", "int i = 0; while (HEAD, ANY) if (i < @) i++;", "2147483647", "2147483648"),
    ("", "unsigned x = ANY, y = x; while (HEAD, ANY) x++, y++; assert(x == y + @);", "0", "1"),
    ("", "unsigned char c = 250; while (HEAD, ANY) c++; assert(c @);", "<= 255", ">= 250"),
    ("", "unsigned x = 0; while (HEAD, ANY) x += @; assert(x % 2 == 0);", "2", "3"),
    ("", "unsigned x = 1, m = ANY; while (HEAD, ANY) x @= m; assert(x & 1);", "|", "^"),
    ("", "int a[50], i = 0; while (HEAD, ANY) a[i] = i, i = i < @ ? i + 1 : 0;", "49", "50"),
    ("", "int a[50] = {0}; while (HEAD, ANY) a[@] = 1; assert(a[7] == 0);", "8", "7"),
    ("", "int a[9], *p = a; while (HEAD, ANY) if (p < a + @) *p++ = 1;", "9", "9 || p == a + 9"),
    ("", "int x = 0, y = 0, *p = &x; while (ANY) *p = 1, p = @; assert(y == 0);", "&x", "&y"),
    (
        "",
        "int n = ANY; if (n < 1) return 0; int a[n]; for (int i = 0; i @ n; i++) a[i] = 0;",
        "<",
        "<=",
    ),
    (
        "",
        "int *p = 0; while (ANY) { int *q = malloc(4); if (q) *q = 1; free(q); @; }",
        "p = q",
        "free(q)",
    ),
    (
        "",
        "int n = 0; again: if (ANY) { n = n < 5 ? n + 1 : 0; goto again; } assert(n < @);",
        "6",
        "5",
    ),
    (
        "",
        "int n = 1; if (ANY) { n = @; goto in; } while (ANY) { n = 2; in:; } assert(n);",
        "3",
        "0",
    ),
    (
        "int count(int n) { return n <= 0 ? 0 : 1 + count(n - 1); }",
        "int n = ANY; assert(n < @ || count(n) == n);",
        "0",
        "-1",
    ),
    (
        "int g; void up(int n) { if (n > 0) { up(n - 1); while (ANY) g = n; } }",
        "int n = ANY; up(n); assert(g == 0 || g @ n);",
        "<=",
        "==",
    ),
];

fn report(folder: &Folder, declarations: &str, body: &str, arguments: &str) -> Value {
    let program = format!("{PRELUDE}{declarations} int main(void) {{ {body} }}");
    folder.report(&program, &format!("--prove -D HEAD=0 {arguments}"))
}

#[test]
fn invariants_are_found_verified_and_hold_when_compiled() {
    let folder = Folder::new("invariants");
    for (declarations, body, safe, _) in CASES {
        let body = body.replace('@', safe);
        let found = report(&folder, declarations, &body, "--proof proof --timeout 100");
        assert_eq!(found["verdict"], "safe", "{body}: {found}");
        assert_eq!(folder.answers(), [Answer::Sat], "{body}");
        assert_eq!(found["invariants"][0]["line"], 5, "{body}: {found}");
        if body.contains("HEAD") {
            let invariant = found["invariants"][0]["holds"].as_str().unwrap();
            let body = body.replace("HEAD", &format!("assert({invariant})"));
            folder.write("p.c", format!("{PRELUDE} int main(void) {{ {body} }}"));
            folder.compile();
            for first in [-5, 0, 1, 60, 1000] {
                let inputs = Vec::from_iter((first..first + 300).map(|it| it.to_string()));
                assert_eq!(folder.execute(&inputs), (0, String::new(), String::new()), "{body}");
            }
        }
    }
}

#[test]
fn a_fault_just_beyond_each_is_found_and_never_proved_away() {
    let folder = Folder::new("unprovable");
    for (declarations, body, _, faulty) in CASES {
        let body = body.replace('@', faulty);
        // The first loop keeps the bounded search away.
        let hidden = format!("for (int round = 0; round < 2; round++); {body}");
        let found = report(&folder, declarations, &hidden, "--unwind 1 --timeout 1");
        assert!(found["verdict"] == "undecided", "{body}: {found}");
        // That takes 2^31 rounds.
        if faulty != "2147483648" {
            assert_eq!(report(&folder, declarations, &body, "")["verdict"], "violated", "{body}");
        }
    }
}

#[test]
fn an_invariant_is_short_and_names_what_the_program_does() {
    let folder = Folder::new("spelling");
    for (declarations, body, invariant) in [
        (
            "",
            "unsigned n = ANY, x = n, y = 0; while (x) x--, y++; assert(y == n);",
            "(long long)x + y",
        ),
        (
            "struct { int n; struct { int a, b; } rows[50]; } s;",
            "while (ANY) s.rows[3].b = !s.rows[3].b; assert(s.rows[3].b < 2);",
            "s.rows[3].b",
        ),
        ("void up(int *p) { while (ANY) *p = 1; }", "int n = 0; up(&n); assert(n < 2);", "main::n"),
        (
            "int same(int n) { return n > 0 ? same(n - 1) + 1 : n; }",
            "int n = ANY; assert(same(n) == n);",
            "__old(n)",
        ),
    ] {
        let found = report(&folder, declarations, body, "--timeout 100");
        let text =
            found["invariants"].as_array().unwrap().last().unwrap()["holds"].as_str().unwrap();
        assert!(text.contains(invariant) && text.len() < 100, "{body}: {text}");
    }
}

#[test]
fn the_proof_holds_just_what_the_verdict_rests_on() {
    let folder = Folder::new("grounds");
    for (body, arguments, verdict, answers) in [
        (
            "for (int i = 0; i < 9; i++) assert(ANY % 9 < 9);",
            "--unwind 9",
            "safe",
            &[Answer::Unsat; 2][..],
        ),
        ("int n = 0; while (ANY) assert(++n < 20);", "", "violated", &[Answer::Sat]),
        ("int n = 0; while (ANY) assert(++n < 20);", "--unwind 2", "undecided", &[Answer::Unknown]),
    ] {
        let found = report(&folder, "", body, &format!("{arguments} --proof proof"));
        assert_eq!(
            (found["verdict"].as_str(), &folder.answers()[..]),
            (Some(verdict), answers),
            "{body}"
        );
    }
}

#[test]
fn a_pointer_that_is_lost_track_of_proves_nothing() {
    let folder = Folder::new("untracked");
    for (arguments, declarations, body) in [
        (
            "",
            "",
            "int *p = 0; for (int i = 0; i < 3; i++) { if (p) *p = 1; p = malloc(4); free(p); }",
        ),
        (
            "--no-pointer-check",
            "",
            "int x = 0, n = 2, *a[n]; for (int i = 0; i < 3; i++) if (i) *a[0] = i; else a[0] = &x; assert(x < 2);",
        ),
        (
            "--no-pointer-check",
            "void f(int n, int *p) { int own = 0; if (n < 3) f(n + 1, &own); if (n == 3) *p = 1; assert(!own); }",
            "f(0, 0);",
        ),
        (
            "--leak-check",
            "",
            "for (int i = 0; i < 3; i++) { int *p = malloc(4); if (i != 1) free(p); }",
        ),
    ] {
        let found =
            report(&folder, declarations, body, &format!("{arguments} --unwind 1 --timeout 5"));
        assert_eq!(found["verdict"], "undecided", "{body}");
        assert_eq!(report(&folder, declarations, body, arguments)["verdict"], "violated", "{body}");
    }
}
