//! The `prf` program. What it makes of a proof must verify as the proof does.

use crate::folder::{Folder, dimacs, pigeons};
use beleg_checker::Answer;
use beleg_tests::{LOGICS, Transcript, generate, verify};

fn assert_survives(name: &str, problem: &[u8]) {
    let (folder, proof) = (Folder::new(name, ""), Transcript::of(problem).proof);
    folder.write("proof", &proof);
    for tool in [
        "print proof -o text",
        "assemble text -o again",
        "trim proof -o trimmed",
        "trim trimmed -o twice",
    ] {
        assert_eq!(folder.prf(tool), (0, String::new(), String::new()));
    }
    for file in ["again", "trimmed"] {
        let outcome = verify(&folder.read(file)).map_err(|error| error.to_string());
        assert_eq!(outcome, Ok(verify(&proof).unwrap()), "{}", problem.escape_ascii());
    }
    assert!(folder.read("trimmed") == folder.read("twice"));
}

#[test]
fn the_cases_survive_assembly_and_trimming() {
    let cases = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases");
    for line in std::fs::read_to_string(cases.join("INDEX.tsv")).unwrap().lines().skip(1) {
        assert_survives(
            "cases",
            &std::fs::read(cases.join(line.split_once('\t').unwrap().0)).unwrap(),
        );
    }
}

#[test]
fn generated_scripts_survive_assembly_and_trimming() {
    for (logic, seed) in LOGICS.iter().flat_map(|logic| (0..8).map(move |seed| (logic, seed))) {
        assert_survives("generated", generate(logic, seed).as_bytes());
    }
}

#[test]
fn the_gates_of_a_dimacs_proof_survive_assembly_and_trimming() {
    let problem = dimacs(&pigeons(8)).replace("p cnf 72", "p cnf 99");
    assert_survives("gates", problem.as_bytes());
    let text = |number| {
        format!(
            "beleg-proof 2\ninput \"1 0 -1 0\"\nterm 2 (and)\nterm {number} (and 1)\nterm 4 (and -3 1)
            step 2 (-4 1) gate 4 1\nstep 3 () resolve :from 0 2 1\nunsat 3\nend"
        )
    };
    let folder = Folder::new("gates", text(3));
    folder.prf("assemble problem -o proof");
    folder.prf("trim proof -o proof");
    let trimmed = folder.prf("print proof").1;
    assert!(trimmed.contains("\"\nterm 2 (and 1)\nterm 3 (and -2 1)\nstep 2 (-3 1) gate 3 1\n"));
    folder.write("problem", text(5));
    assert!(folder.prf("assemble problem -o proof").2.contains("line 4: expected `3`"));
}

#[test]
fn opaque_symbols_and_recursive_definitions_survive_assembly() {
    let script =
        "(declare-const s (Seq Float32)) (define-funs-rec ((n () Int) (m () Int)) ((seq.len s) n))
        (declare-const m String) (assert (= (as m String) \"a |b\"\"; (%\"))
        (check-sat (< n (as m Int))) (check-sat (distinct (as m String) \"a |b\"\"; (%\"))";
    assert_survives("opaque", script.as_bytes());
}

#[test]
fn floats_survive_assembly() {
    let script = "(declare-const x (_ FloatingPoint 2 3)) (declare-const m RoundingMode)
        (check-sat (distinct (fp.min x (fp.neg x)) (fp.min (fp.neg x) x)))
        (check-sat (fp.isNaN ((_ to_fp 2 3) m ((_ fp.to_ubv 2) RTZ x))))";
    assert_survives("floats", script.as_bytes());
}

#[test]
fn awkward_names_survive_assembly() {
    let names = [
        "|a (b;|", "|#t1|", "abs", "|7|", "-5", "all", "|\n|", "|:from|", "||", "@0", "bv3",
        "|\"\\|", "All",
    ];
    let mut problem = b"(declare-sort |Int #1| 0) (declare-const |\xe9| |Int #1|) (declare-const |\xe8| |Int #1|)".to_vec();
    problem.extend(b"(assert (distinct |\xe9| |\xe8|))");
    for name in names {
        problem.extend(format!("(declare-const {name} Int) (assert (< 0 {name}))").bytes());
    }
    problem
        .extend(format!("(check-sat) (assert (< (+ {}) 3)) (check-sat)", names.join(" ")).bytes());
    assert_survives("names in text", &problem);
}

#[test]
fn datatypes_are_printed_with_the_names_of_the_script() {
    let problem = "(declare-datatypes (T) ((List nil (cons (head T) (tail List)))))
        (declare-datatype Nat ((succ (pred Nat)) zero)) (declare-const x (List Nat))
        (assert (is-cons x)) (assert (is-succ (head x))) (assert (= (pred (head x)) (head x))) (check-sat)";
    assert_survives("datatype names", problem.as_bytes());
    let folder = Folder::new("datatype names", "");
    folder.write("proof", Transcript::of(problem).proof);
    let text = folder.prf("print proof").1;
    for part in [
        "((_ is cons (List Nat)) x)",
        "((_ is succ) ((_ field head (List Nat)) x))",
        "(succ (pred ",
        "axiom acyclic",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert!(folder.prf("graph proof").1.contains("fillcolor=\"#fccde5\""));
    assert!(folder.prf("stats proof").1.contains("\naxiom "));
}

#[test]
fn awkward_names_of_datatypes_survive_assembly() {
    let names =
        ["|a (b;|", "|#1|", "abs", "?0", "@0", "!0", "|\n|", "is", "field", "All", "x", "all"];
    let constructors = names.join(" ");
    let problem = format!(
        "(push) (declare-sort D 0) (declare-const x D) (assert (distinct x x)) (check-sat) (pop)
         (declare-datatype D (par (T) ({constructors}))) (declare-const d (D Int))
         (declare-datatypes ((Array 0) (|#d0| 0)) (((|par|) (box (select |#d0|))) ({constructors})))
         (declare-const e Array) (assert (= (select e) (as x |#d0|))) (check-sat)
         (assert (or (and {}) (and {}))) (check-sat)",
        names.map(|name| format!("(not ((_ is {name}) d))")).concat(),
        names.map(|name| format!("(not ((_ is {name}) (select e)))")).concat(),
    );
    assert_eq!(Transcript::of(&problem).answers(), [Answer::Unsat, Answer::Sat, Answer::Unsat]);
    assert_survives("awkward datatypes", problem.as_bytes());
}

const WRITTEN_ELSEWHERE: &str = r#"beleg-proof 1
input "(declare-const x Real) (assert (< x 0.5)) (assert (< 1 x)) (check-sat)"

term low (<= 0.5 x) ; a name may be any word
step 0 ((not low)) assume
step 1 ((not (<= x 1.0))) assume
step 2 (true) resolve
step 3 (low (<= x 1.0)) farkas 1 1
step 0 () resolve :from 0 1 3
unsat 0
end
"#;

#[test]
fn text_from_elsewhere_is_assembled_counted_and_trimmed() {
    let folder = Folder::new("elsewhere", WRITTEN_ELSEWHERE);
    assert_eq!(folder.prf("assemble - -o proof").0, 0);
    let resolutions = || {
        let table = folder.prf("stats proof").1;
        let row = table.lines().find(|line| line.starts_with("resolve")).unwrap();
        row.split_whitespace().skip(1).take(4).collect::<Vec<_>>().join(" ")
    };
    assert_eq!((folder.verdicts(), resolutions()), (vec![Answer::Unsat], "2 1 1 3".into()));
    folder.prf("trim proof -o proof");
    assert_eq!((folder.verdicts(), resolutions()), (vec![Answer::Unsat], "1 1 0 3".into()));
}

#[test]
fn bad_text_is_refused_with_its_line_and_leaves_no_file() {
    for (from, to, expected) in [
        ("farkas", "magic", "line 8: expected a rule, found `magic`"),
        ("(not low)", "(not y)", "line 5: expected a term, found `y`"),
        ("unsat 0", "unsat 0 1", "line 10: expected the end of the line, found `1`"),
        ("end\n", "", "the text is cut short: its last line must be `end`"),
    ] {
        let folder = Folder::new("bad text", WRITTEN_ELSEWHERE.replace(from, to));
        assert_eq!(
            folder.prf("assemble problem -o proof"),
            (1, String::new(), format!("prf: problem: {expected}\n"))
        );
        assert_eq!(folder.0.read_dir().unwrap().count(), 1);
    }
}

#[test]
fn a_graph_colours_theories_and_keeps_names_as_text() {
    let folder = Folder::new("graph", "");
    let script = r#"(declare-const |x"| Real) (declare-const y Real) (declare-fun f (Real) Real)
        (assert (<= |x"| y)) (assert (<= y |x"|)) (assert (distinct (f |x"|) (f y))) (check-sat)"#;
    folder.write("proof", Transcript::of(script).proof);
    let dot = folder.prf("graph proof").1;
    assert!(
        dot.contains("exchange: arithmetic to equality") && dot.contains("\"#fdb462:#80b1d3\""),
        "{dot}"
    );
    assert!(dot.contains(r#"|x\"|"#) && !dot.contains("folded"), "{dot}");
    assert_eq!(folder.prf("graph proof --answer 2").0, 1);
}

#[test]
fn folds_hold_all_that_is_not_drawn() {
    let folder = Folder::new("folds", dimacs(&pigeons(4)));
    folder.solve("--proof proof problem");
    let counts = |steps| {
        let dot = folder.prf(&format!("graph proof --steps {steps}")).1;
        let labels: Vec<_> = dot.split("[label=\"").skip(1).collect();
        let folds: Vec<usize> =
            labels.iter().filter_map(|it| it.split_once(" folded")?.0.parse().ok()).collect();
        (labels.len() - folds.len(), folds.iter().sum::<usize>())
    };
    let (all, none) = counts(100_000);
    assert_eq!((none, counts(10)), (0, (10, all - 10)));
}

#[test]
fn a_proof_keeps_its_format_version() {
    let folder = Folder::new("format version", WRITTEN_ELSEWHERE);
    folder.prf("assemble problem -o proof");
    folder.prf("trim proof -o proof");
    assert!(folder.prf("print proof").1.starts_with("beleg-proof 1\n"));
    folder.write("problem", "beleg-proof 999\nend");
    assert!(
        folder.prf("assemble problem -o proof").2.contains("line 1: expected a version from 1")
    );
}

#[test]
fn products_conversions_and_lambdas_survive_assembly() {
    let problem = "(declare-const i Int) (declare-const a (Array Int Int))
        (assert (< (select ((_ map *) a a) i) 0)) (check-sat) (reset-assertions)
        (assert (< (select (lambda ((k Int)) (bv2nat ((_ int2bv 4) k))) i) 0)) (check-sat)";
    assert_survives("lambdas", problem.as_bytes());
}

#[test]
fn interpolants_survive_assembly_and_trimming() {
    assert_survives("interpolants", include_bytes!("../../../docs/examples/interpolants.smt2"));
}
