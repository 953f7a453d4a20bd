//! Compares the Horn clauses with the bounded search, on random programs whose loops are short.
//!
//! These keep to what integers say exactly, so the clauses have a solution just if the program is safe.

use crate::folder::Folder;
use crate::generate::Random;
use std::ops::Range;

/// Each rule is a name and its choices, in which `<name>` stands for a choice of that rule, and `#` for a new number.
const GRAMMAR: [(&str, &[&str]); 10] = [
    ("type", &["int", "int", "unsigned", "char", "unsigned char", "short", "long", "unsigned long"]),
    ("variable", &["a", "b", "c", "g"]),
    ("index", &["0", "1", "(<variable> & 1)", "(unsigned)<variable> % 2", "(unsigned)<variable> % 3"]),
    ("place", &["<variable>", "<variable>", "<variable>", "big[<index>]", "*p", "s.n", "s.items[<index>].y", "v[<index>]"]),
    ("atom", &["<place>", "<place>", "<place>", "0", "1", "-1", "255", "2147483647"]),
    ("value", &[
        "<atom>", "<atom> + <atom>", "<atom> - <atom>", "<atom> * 3", "<atom> / 2", "<atom> % 3", "<atom> >> 1",
        "<atom> & 6", "<atom> <= <atom>", "(<type>)<atom>", "<atom> ? <atom> : 2",
    ]),
    ("test", &["__VERIFIER_nondet_int()", "<atom> != <atom>", "<value>"]),
    ("step", &[
        "<place> = <value>;", "<place> = <value>;", "++<place>;", "p = &big[<index>];", "p = &s.items[<index>].y;",
        "p++;", "p = v;", "if (<test>) goto out;", "s.items[1] = s.items[<index>];", "memset(big, 0, sizeof big);",
        "if (depth > 0) <variable> = f(<value>, depth - 1);",
    ]),
    ("statement", &[
        "<step>",
        "if (<test>) { <step> } else { <step> <step> }",
        "for (int i = 0; i < 2 && (<test>); i++) { <step> if (<test>) break; <step> }",
        "{ int n = 0; if (<test>) goto in#; while (n < 2) { <step> in#: n++; } }",
        "{ int n = 0; if (<test>) back#: { <step> } if (n++ < 1) goto back#; }",
    ]),
    ("program", &["
        int big[20], *p = big, *v; struct { int n; struct { char x; int y; } items[9]; } s; <type> g = 1;
        <type> f(<type> a, int depth) { <type> b = 0, c = 1; <statement> out: return <atom>; }
        int main(void) {
          for (int round = 0; round < 2; round++);
          <type> a = __VERIFIER_nondet_int(), b = a; <type> c = 2;
          if (a < 0 || a > 2) return 0;
          int depth = 2, row[a + 2], *block = calloc(a + 2, sizeof(int));
          row[0] = row[1] = 0, v = b ? row : block;
          <statement> <statement> <statement>
          out: assert(<place> != <atom>);
        }"]),
];

fn expand(rule: &str, random: &mut Random, numbers: &mut u32) -> String {
    let (_, choices) = GRAMMAR.iter().find(|it| it.0 == rule).unwrap();
    *numbers += 1;
    let choice = choices[random.below(choices.len())].replace('#', &numbers.to_string());
    let mut pieces = choice.split('<');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        match piece.split_once('>').filter(|it| GRAMMAR.iter().any(|rule| rule.0 == it.0)) {
            Some((name, rest)) => text += &(expand(name, random, numbers) + rest),
            None => text += &format!("<{piece}"),
        }
    }
    text
}

fn compare_all(name: &str, seeds: Range<u64>) {
    let (folder, mut proved, mut refuted) = (Folder::new(name), 0, 0);
    for seed in seeds.clone() {
        let random = &mut Random(seed);
        let program = expand("program", random, &mut 0);
        let mut options = "--no-allocation-failure".to_owned();
        for check in ["overflow", "bounds", "pointer"].into_iter().filter(|_| random.below(3) > 0) {
            options += &format!(" --no-{check}-check");
        }
        let verdict = folder.report(&program, &format!("{options} --unwind 3"))["verdict"].clone();
        assert!(verdict == "safe" || verdict == "violated", "seed {seed}: {verdict}");
        // The first loop keeps the bounded search away.
        let (code, report, _) =
            folder.bmc(&format!("p.c {options} --prove --unwind 1 --timeout 2"));
        let is_refuted = report.contains("No invariants");
        assert!(
            if verdict == "safe" { !is_refuted } else { code == 3 },
            "seed {seed}: {verdict}, but {report}"
        );
        (proved, refuted) = (proved + u64::from(code == 0), refuted + u64::from(is_refuted));
    }
    println!("{proved} programs proved and {refuted} refuted");
    assert!(proved.min(refuted) > (seeds.end - seeds.start) / 8);
}

#[test]
fn the_clauses_agree_with_the_bounded_search() {
    compare_all("agreement", 0..40);
}

#[test]
#[ignore = "takes minutes"]
fn the_clauses_of_many_programs_agree_with_the_bounded_search() {
    compare_all("long agreement", 40..1040);
}
