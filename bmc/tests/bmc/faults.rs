//! Each check at its border, what turning it off means, and the bound.

use crate::folder::Folder;
use serde_json::{Value, json};

const PRELUDE: &str =
    "struct pair { int items[2], last; }; int *escape(void) { int n = 1; return &n; }";

/// `i`, `j` and `u` hold any values.
fn report(folder: &Folder, body: &str, arguments: &str) -> Value {
    let variables = "int i, j; unsigned u; int a[3] = {0}, *p = a; struct pair s[2] = {0};";
    folder.report(&format!("{PRELUDE} int main(void) {{ {variables}\n{body} }}"), arguments)
}

#[test]
fn each_fault_is_found_just_beyond_its_border_unless_its_check_is_off() {
    let folder = Folder::new("borders");
    // The check, the code with `@` in it, and what stands there in a safe and in a faulty program.
    for (check, code, safe, faulty) in [
        ("overflow", "if (i < @) i++;", "2147483647", "2147483648"),
        ("overflow", "if (i > @) j = -i;", "-2147483648", "-2147483649"),
        ("overflow", "if (i >= @) j = 2147483647 - i;", "0", "-1"),
        ("overflow", "if (i >= 0 && i <= @) j = i * -3;", "715827882", "715827883"),
        ("overflow", "j = (@)i * (@)j;", "short", "unsigned short"),
        ("overflow", "long n = (long)i * (@)j;", "int", "long)u * (long"),
        ("overflow", "if (j != 0 && j != @) i %= j;", "-1", "-2"),
        ("division", "if (u > @) u = 7 / (u - 1);", "1", "0"),
        ("division", "j = i @ 5 % i;", "&&", "||"),
        ("shift", "if (i >= 0 && i < @) u >>= i;", "32", "33"),
        ("shift", "if (i >= @ && i < 9) u <<= i;", "0", "-1"),
        ("shift", "u <<= (long)(u & @) << 32;", "0", "1"),
        ("shift", "if (u < @) j = 1 << u;", "31", "32"),
        ("shift", "if (i >= @ && i < 9) j = i << 1;", "0", "-1"),
        ("bounds", "if (u < @) a[u] = 1;", "3", "4"),
        ("bounds", "if (i >= @ && i < 1) j = (p + 1)[i];", "-1", "-2"),
        ("bounds", "if (u < @) p += u;", "4", "5"),
        ("bounds", "p = s[i & 1].items; if (u < @) p[u] = 1;", "2", "3"),
        ("bounds", "p = &s[0].last; j = p[@];", "0", "1"),
        ("bounds", "int m[2][2] = {0}; j = m[0][u % @];", "2", "3"),
        ("pointer", "p = i ? a : 0; if (@) *p = 1;", "p", "j"),
        ("pointer", "int *q @; if (q) *q = 1;", "= 0", ""),
        ("pointer", "p = escape(); if (@) j = *p;", "0", "i"),
        ("pointer", "for (;;) { @ int n = 1; p = &n; break; } j = *p;", "static", ""),
        ("pointer", "for (j = 0; j < 2; j++) { @ int n = 1; i = *p; p = &n; }", "static", ""),
        ("pointer", "j = p < (i ? a : @);", "a + 1", "&j"),
        ("pointer", "j = p - @;", "&a[3]", "s[0].items"),
        ("pointer", "char t[] = \"x\", *c = @; *c = 0;", "t", "\"x\""),
        ("bounds", "if (i > @ && i < 9) { int v[i]; }", "0", "-1"),
        ("bounds", "if (i > 0) { int v[i]; if (j >= 0 && j @ i) v[j] = 1; }", "<", "<="),
        ("bounds", "i = 3; int v[2][i]; v[0][u % @] = 1;", "3", "4"),
        ("bounds", "i = 3; int v[2][i]; v[u % @][0] = 1;", "2", "3"),
        ("bounds", "p = malloc(u); if (p && u >= @) p[1] = 1;", "8", "7"),
        ("bounds", "p = calloc(2, sizeof(int)); if (p) j = p[u % @];", "2", "3"),
        ("bounds", "char t[4]; strcpy(t, @);", "\"abc\"", "\"abcd\""),
        ("bounds", "memset(a, 0, @);", "12", "16"),
        ("bounds", "char t[4]; snprintf(t, @, \"%d\", 1234);", "4", "5"),
        ("pointer", "p = malloc(4); if (@) *p = 1;", "p", "1"),
        ("pointer", "p = calloc(1, 4); if (i) free(p); if (p && @) j = *p;", "!i", "j"),
        ("pointer", "p = malloc(4); if (i) free(p); if (@) free(p);", "!i", "j"),
        ("pointer", "p = malloc(8); if (p) free(p + @);", "0", "1"),
        ("pointer", "free(@);", "0", "a"),
        ("pointer", "p = malloc(4); int *q = realloc(p, 8); if (p && @q) *p = 1;", "!", ""),
        ("pointer", "memcpy(a, a + 1, @);", "4", "8"),
        ("pointer", "if (u < 9) { int *v[u + 1]; v[u] = a; *v[@] = 1; }", "u", "0"),
    ] {
        let (safe, faulty) = (code.replace('@', safe), code.replace('@', faulty));
        assert_eq!(report(&folder, &safe, "")["verdict"], "safe", "{safe}");
        let found = report(&folder, &faulty, "");
        assert_eq!((&found["check"], &found["line"]), (&json!(check), &json!(2)), "{faulty}");
        let waived = report(&folder, &faulty, &format!("--no-{check}-check"));
        assert_eq!(waived["verdict"], "safe", "{faulty}");
    }
}

#[test]
fn with_a_check_off_the_result_wraps_or_is_any_value() {
    let folder = Folder::new("waived");
    for (check, code, verdict) in [
        ("overflow", "i = 2147483647; assert(i + 1 == -i - 1);", "safe"),
        ("shift", "assert(-1 << 31 < 0);", "safe"),
        ("shift", "assert(1u << 32 != 77);", "violated"),
        ("division", "assert(1 / 0 != 77);", "violated"),
        ("bounds", "assert(a[3] != 77);", "violated"),
        ("bounds", "s[0].items[u] = 1; assert(s[0].last == 0);", "safe"),
        ("pointer", "p = 0; assert(*p != 77);", "violated"),
    ] {
        let found = report(&folder, code, &format!("--no-{check}-check"));
        assert_eq!(found["verdict"], verdict, "{code}");
        if verdict == "violated" {
            let input = json!({"file": "p.c", "line": 2, "name": "(undefined)", "value": "77"});
            assert_eq!(found["inputs"], json!([input]), "{code}");
        }
    }
}

#[test]
fn specifications_have_their_meanings() {
    let folder = Folder::new("specifications");
    for (code, verdict) in [
        ("assume(i > 0); assert(i != 0);", "safe"),
        ("assert(i != 0); assume(i > 0);", "violated"),
        ("if (j) __VERIFIER_assume(i > 0); __VERIFIER_assert(i != 0);", "violated"),
        ("if (i) abort(); if (j) exit(1); assert(!i && !j);", "safe"),
        ("if (i == 5) __VERIFIER_error();", "violated"),
        ("assert(i == i);", "safe"),
        ("assert(__VERIFIER_nondet_int() == __VERIFIER_nondet_int());", "violated"),
        ("assert(__VERIFIER_nondet_bool() < 2 && __VERIFIER_nondet_ushort() >= 0);", "safe"),
        ("assert(__VERIFIER_nondet_long() != 1L << 40);", "violated"),
        ("for (j = 0; j < 2; j++) { int n; if (j) assert(n == i); i = n; }", "violated"),
        ("goto on; int n = 1; on: assert(n == 1);", "violated"),
        ("j = 0; on:; int n; if (j) assert(n == i); i = n; if (!j++) goto on;", "violated"),
        ("p = malloc(8); if (p) assert(p[0] == p[1]);", "violated"),
        ("p = calloc(u, 4); if (p && u) assert(p[u - 1] == 0);", "safe"),
        ("p = calloc(1, 4); if (p && (p = realloc(p, 8))) assert(p[1] == 0);", "violated"),
        ("assert(!calloc(1ul << 62, 8));", "safe"),
        ("i = getchar(); assert(i >= -1 && i < 256 && rand() >= 0);", "safe"),
        ("i = 0; if (scanf(\"%d\", &i) < 1) assert(i == 0);", "safe"),
        ("assert(strcmp(\"a\", \"c\") == -2);", "violated"),
        ("void *v = i ? (void *)a : &s; if (i) *(int *)v = 1; assert(a[0] == !!i);", "safe"),
    ] {
        assert_eq!(report(&folder, code, "")["verdict"], verdict, "{code}");
    }
    let defined = "void reach_error(void) {} void assume(int n) {}
        int main(void) { assume(0); reach_error(); }";
    assert_eq!(folder.report(defined, "")["verdict"], "violated");
}

#[test]
fn allocation_may_fail_and_a_leak_is_a_fault_on_request() {
    let folder = Folder::new("allocation");
    let verdict = |code, arguments| report(&folder, code, arguments)["verdict"].clone();
    assert_eq!(verdict("assert(malloc(1));", ""), "violated");
    assert_eq!(verdict("assert(malloc(1));", "--no-allocation-failure"), "safe");
    assert_eq!(verdict("free(malloc(1));", "--leak-check"), "safe");
    let found = report(&folder, "p = malloc(4);\nif (i) free(p);", "--leak-check");
    assert_eq!((&found["check"], &found["line"]), (&json!("leak"), &json!(2)));
}

#[test]
fn a_fault_in_the_programs_own_assertion_is_reported_at_its_caller() {
    let program = "void __VERIFIER_assert(int holds) { if (!holds) reach_error(); }
        int main(void) { int n;\n__VERIFIER_assert(n != 5); }";
    let found = Folder::new("caller").report(program, "");
    assert_eq!(found["message"], "the assertion `n != 5` fails");
    assert_eq!((&found["line"], &found["function"]), (&json!(3), &json!("main")));
}

#[test]
fn the_data_model_sets_the_widths() {
    let program = "#include <limits.h>\n#include <stdint.h>\n#include <stdlib.h>
        struct s { char c; long long n; void *p; };
        int main(void) {
          assert(sizeof(long) == WORD && sizeof(size_t) == WORD && sizeof(int64_t) == 8);
          assert(sizeof(struct s) == 8 + 2 * WORD && sizeof 1L == WORD && sizeof 1LL == 8);
          assert((-1L < 1u) == (WORD == 8) && __VERIFIER_nondet_ulong() <= ULONG_MAX);
          int a[3], *p = a + 2;
          assert(p - 2u == a && a - p == -2 && sizeof(a - p) == WORD);
        }";
    let folder = Folder::new("model");
    assert_eq!(folder.report(program, "-D WORD=8")["verdict"], "safe");
    if cfg!(all(target_os = "linux", target_arch = "x86_64")) {
        assert_eq!(folder.report(program, "-D WORD=4 --data-model ILP32")["verdict"], "safe");
        assert_eq!(folder.report(program, "-D WORD=8 --data-model ILP32")["verdict"], "violated");
    }
}

#[test]
fn the_bound_counts_rounds_and_nested_calls() {
    let folder = Folder::new("bound");
    for program in [
        "int main(void) { unsigned n, i = 0; while (i < n % 4) i++; }",
        "int main(void) { unsigned n; for (int i = 0; i < 3 && (i < 2 || n); i++); }",
        "int main(void) { int i = 0; do i++; while (i < 3); }",
        "int main(void) { for (int i = 0; i < 3; i++) for (int j = 0; j < 3; j++); }",
        "int main(void) { int i = 0; again: if (++i < 3) goto again; }",
        "int main(void) { char text[4]; text[3] = 0; strlen(\"a long literal\"); strlen(text); }",
        "void down(unsigned n) { if (n) down(n - 1); } int main(void) { unsigned n; down(n % 4); }",
    ] {
        assert_eq!(folder.report(program, "--unwind 2")["reason"], "bound", "{program}");
        assert_eq!(folder.report(program, "--unwind 3")["verdict"], "safe", "{program}");
        assert_eq!(folder.report(program, "")["bound"], 3, "{program}");
    }
    let endless = "void down(void) { down(); } int main(void) { down(); }";
    assert_eq!(folder.report(endless, "--unwind 1000000")["reason"], "size");
    let early = "void down(int n) { assert(n); down(1); } int main(void) { int n; down(n); }";
    assert_eq!(folder.report(early, "--unwind 1000000")["verdict"], "violated");
}
