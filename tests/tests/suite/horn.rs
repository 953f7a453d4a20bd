//! Horn clauses, by each method and by all together.

use beleg_checker::Answer::{self, Sat, Unknown, Unsat};
use beleg_proof_format::{Reader, Record, Writer};
use beleg_solver::{Horn, Input, Options};
use beleg_tests::{HORN_SORTS, SharedBytes, Transcript, generate_horn, verify};

const COUNTERS: &str = include_str!("../../../docs/examples/counters.smt2");

fn options(method: Horn, effort: u64) -> Options {
    let mut options = Options::default();
    (options.procedure.horn, options.effort) = (method, Some(effort));
    options
}

/// The answer, which the checker has verified unless it is `unknown`.
#[track_caller]
fn answer(script: &str, method: Horn, effort: u64) -> Answer {
    let run =
        Transcript::with_proof(Input::bytes("test", script), options(method, effort)).unwrap();
    assert_eq!(
        (run.exit_code, verify(&run.proof).unwrap().0),
        (0, run.answers()),
        "{}\n{script}",
        run.out
    );
    run.answers()[0]
}

#[track_caller]
fn solve(clauses: &str, methods: &[Horn], expected: Answer) {
    for &method in methods {
        let script = format!("(set-logic HORN) {clauses} (check-sat)");
        assert_eq!(answer(&script, method, 20_000_000), expected, "{method:?}\n{clauses}");
    }
}

/// A loop over `x` and `y` of one sort. It must never come to `bad`.
fn looping(sort: &str, start: &str, guard: &str, next: &str, bad: &str) -> String {
    let all = format!("forall ((x {sort}) (y {sort}))");
    format!(
        "(declare-fun p ({sort} {sort}) Bool) (assert ({all} (=> {start} (p x y))))
        (assert ({all} (=> (and (p x y) {guard}) (p {next})))) (assert ({all} (=> (and (p x y) {bad}) false)))"
    )
}

const PROVERS: [Horn; 3] = [Horn::All, Horn::Pdr, Horn::Cegar];
const REFUTERS: [Horn; 4] = [Horn::All, Horn::Pdr, Horn::Cegar, Horn::Unroll];

#[test]
fn each_method_decides_loops_over_numbers() {
    for sort in ["Int", "Real"] {
        let counting = |bad| looping(sort, "(= x y 0)", "true", "(+ x 1) (+ y 2)", bad);
        solve(&counting("(< y x)"), &[Horn::All, Horn::Pdr], Sat);
        solve(&counting("(< (* 2 x) y)"), &PROVERS, Sat);
        solve(&counting("(= (+ x y) 21)"), &REFUTERS, Unsat);
    }
}

#[test]
fn loops_over_words_and_arrays_are_decided() {
    let words =
        |bad| looping("(_ BitVec 8)", "(= x y #x00)", "(bvult x #x05)", "(bvadd x #x01) x", bad);
    solve(&words("(bvult x y)"), &[Horn::All, Horn::Pdr], Sat);
    solve(&words("(= y #x04)"), &[Horn::All, Horn::Pdr, Horn::Unroll], Unsat);
    let filling = |first| {
        format!(
            "(declare-fun p (Int (Array Int Int)) Bool)
        (assert (forall ((a (Array Int Int))) (p {first} (store a 0 7))))
        (assert (forall ((i Int) (a (Array Int Int)) (b (Array Int Int)) (v Int))
            (=> (and (p i a) (= (store a i v) b)) (p (+ i 1) b))))
        (assert (forall ((i Int) (a (Array Int Int))) (=> (p i a) (= (select a 0) 7))))"
        )
    };
    solve(&filling("1"), &[Horn::All, Horn::Pdr], Sat);
    solve(&filling("(- 3)"), &[Horn::All, Horn::Pdr, Horn::Unroll], Unsat);
}

#[test]
fn a_recursive_function_gets_a_summary() {
    let mccarthy = |result| {
        format!("(declare-fun m (Int Int) Bool)
        (assert (forall ((n Int)) (=> (> n 100) (m n (- n 10)))))
        (assert (forall ((n Int) (t Int) (r Int)) (=> (and (<= n 100) (m (+ n 11) t) (m t r)) (m n r))))
        (assert (forall ((n Int) (r Int)) (=> (and (<= n 101) (m n r)) (= r {result}))))")
    };
    solve(&mccarthy(91), &PROVERS, Sat);
    solve(&mccarthy(92), &PROVERS, Unsat);
}

#[test]
fn long_loops_are_not_counted_through() {
    let long = |start, next, bad| looping("Int", start, "(< x 1000000000)", next, bad);
    solve(
        &long("(= x y 0)", "(+ x 1) (+ y 1)", "(and (>= x 1000000000) (< y 1000000000))"),
        &[Horn::Pdr],
        Sat,
    );
    solve(&long("(= x y 0)", "(+ x 1) (+ y (* 2 x))", "(= y 77777777)"), &[Horn::All], Sat);
    let phases = "(+ x 1) (ite (< x 5000) y (+ y 1))";
    solve(
        &long("(and (= x 0) (= y 5000))", phases, "(and (>= x 1000000000) (distinct x y))"),
        &[Horn::All],
        Sat,
    );
    let wrapping = "(mod (+ x 7) 65536) (mod (- y 7) 65536)";
    solve(&long("(= x y 0)", wrapping, "(= (+ x y) 4096)"), &[Horn::All], Sat);
}

#[test]
fn clauses_are_read_however_they_are_written() {
    let declarations = "(declare-fun p (Int) Bool) (declare-fun q (Int) Bool) (declare-fun r (Int) Bool)
        (declare-fun unused (Int) Bool) (declare-const error Bool) (assert (and (p 0) (q 1)))
        (assert (forall ((x Int)) (=> (or (p x) (q x)) (and (r x) (ite (< x 3) (p (+ x 1)) (q x))))))
        (assert (forall ((x Int)) (=> (r x) (unused x)))) (assert (not error))";
    for (last, expected) in [(3, Unsat), (4, Sat)] {
        for query in [
            format!("(not (exists ((x Int)) (and (r x) (= x {last}))))"),
            format!(
                "(=> (exists ((x Int)) (and (= (r x) true) (exists ((y Int)) (= x (+ y y 1) (- (* 2 {last}) 3))))) error)"
            ),
            format!(
                "(forall ((x Int)) (or (not (r x)) (forall ((y Int)) (=> (>= y {last}) (< x y)))))"
            ),
        ] {
            solve(&format!("{declarations} (assert {query})"), &PROVERS, expected);
        }
    }
}

#[test]
fn what_is_no_horn_clause_goes_to_the_other_methods() {
    let either = "(declare-fun p (Int) Bool) (declare-fun q (Int) Bool)
        (assert (forall ((x Int)) (or (p x) (q x)))) (assert (not (p 1)))";
    solve(either, &[Horn::All], Sat);
    solve(&format!("{either} (assert (not (q 1)))"), &[Horn::All], Unsat);
}

#[test]
fn scopes_and_cores_work_with_clauses() {
    let script = "(set-option :produce-unsat-cores true) (declare-fun p (Int) Bool)
        (assert (! (p 0) :named zero)) (assert (! (p (- 1)) :named odd))
        (assert (forall ((x Int)) (=> (p x) (p (+ x 2)))))
        (push) (assert (not (p 6))) (check-sat) (get-unsat-core) (pop)
        (assert (not (p (- 2)))) (check-sat) (get-value ((p 4) (p (- 2)))) (get-proof)";
    let run = Transcript::of(script);
    assert_eq!(run.certified(script), [Unsat, Sat]);
    assert_eq!(run.out, "unsat\n(zero)\nsat\n(((p 4) true)\n ((p (- 2)) false))\nunsupported\n");
}

#[test]
fn the_example_of_the_docs_has_its_invariant_its_trace_and_its_derivation() {
    let docs = include_str!("../../../docs/horn.md");
    let (mut options, trace) = (options(Horn::Cegar, 1_000_000), SharedBytes::default());
    options.trace = Some(Box::new(trace.clone()));
    let safe = Transcript::with_proof(Input::bytes("test", COUNTERS), options).unwrap();
    let unsafe_run =
        Transcript::of(COUNTERS.replace("(> y 0)", "(= x 2)").replace("get-model", "get-proof"));
    for text in [safe.out, String::from_utf8(trace.take()).unwrap(), unsafe_run.out] {
        assert!(text.lines().count() > 3 && docs.contains(&text), "{text}");
    }
}

#[test]
fn an_invariant_that_is_not_inductive_is_rejected() {
    let proof = Transcript::of(COUNTERS).proof;
    let with_problem = |old: &str, new: &str| {
        let (mut reader, mut writer) =
            (Reader::new(&proof[..]).unwrap(), Writer::new(Vec::new()).unwrap());
        loop {
            match reader.read().unwrap() {
                Record::End => break verify(&writer.finish().unwrap()),
                Record::Input(text) => writer.write(&Record::Input(
                    str::from_utf8(text).unwrap().replace(old, new).as_bytes(),
                )),
                record => writer.write(&record),
            }
            .unwrap();
        }
    };
    assert_eq!(with_problem("counts", "goes").unwrap().0, [Sat]);
    // It no longer holds at the start, after a step, or only where the query does not.
    for (old, new) in
        [("(loop 0 n n)", "(loop 1 n n)"), ("(+ x 1)", "(+ x 2)"), ("(> y 0)", "(>= y 0)")]
    {
        assert!(with_problem(old, new).is_err(), "{new}");
    }
}

#[test]
fn the_methods_agree_on_random_clauses() {
    let mut answers = Vec::new();
    for script in HORN_SORTS.iter().flat_map(|sort| (0..40).map(|seed| generate_horn(sort, seed))) {
        let found = REFUTERS.map(|method| answer(&script, method, 100_000));
        assert!(!found.contains(&Sat) || !found.contains(&Unsat), "{script}");
        let plain =
            Transcript::with_options(Input::bytes("test", script), options(Horn::All, 100_000));
        assert_eq!(plain.unwrap().answers(), [found[0]]);
        answers.push(found[0]);
    }
    let [sat, unsat, unknown] =
        [Sat, Unsat, Unknown].map(|kind| answers.iter().filter(|&&it| it == kind).count());
    assert!(
        sat.min(unsat) > answers.len() / 5 && unknown < answers.len() / 10,
        "{sat} {unsat} {unknown}"
    );
}
