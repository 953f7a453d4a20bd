//! `get-interpolants` and `get-interpolant`, from scripts and from Rust. Every sequence is verified.

use beleg_checker::Answer::{Interpolants, Qe, Sat, Unknown, Unsat};
use beleg_proof_format::{Answer, Reader, Record, Writer};
use beleg_solver::{Error, Op, Options, Solver, Sort};
use beleg_tests::{Logic, Transcript, cut, generate, verify};

const SEQUENCES: usize = 16;

const EXAMPLE: &str = include_str!("../../../docs/examples/interpolants.smt2");

const DECLARATIONS: &str = "(declare-sort U 0) (declare-fun g (U U) U) (declare-fun f (Int) Int)
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const c U) (declare-const d U) (declare-const e U) (declare-const h U) (declare-const i U)
    (declare-const a Int) (declare-const b Int) (declare-const s Int) (declare-const t Int)
    (declare-const u (_ BitVec 8)) (declare-const v (_ BitVec 8))
    (declare-const w (_ BitVec 8)) (declare-const z (_ BitVec 8))
    (declare-const m (Array Int Int)) (declare-const n (Array Int Int))\n";

/// The responses to `commands`, whose answers must be these.
#[track_caller]
fn responses(commands: &str, answers: &[beleg_checker::Answer]) -> String {
    let run = Transcript::of(format!("{DECLARATIONS}{commands}"));
    assert_eq!(verify(&run.proof).unwrap().0, answers, "{commands}: {}", run.out);
    run.out.trim_end().to_owned()
}

#[test]
fn the_example_gives_the_invariant_of_its_loop() {
    let run = Transcript::of(EXAMPLE);
    assert_eq!(run.out, "unsat\n((<= (* 2 x0) y0)\n (<= (* 2 x1) y1)\n (<= (* 2 x2) y2))\n");
    assert_eq!(verify(&run.proof).unwrap().0, [Unsat, Interpolants]);
    assert!(include_str!("../../../docs/interpolants.md").contains(&run.out));
}

/// A row names its interpolant if one is plainly the simplest.
#[test]
fn each_theory_has_its_interpolants() {
    for (early, late, expected) in [
        ("(and p (=> p q))", "(and (=> q r) (not r))", "q"),
        ("(< s a t)", "(< t b s)", "(<= (+ s 2) t)"),
        ("(and (= c d) (= (g c c) e))", "(and (= d h) (distinct (g h h) e))", "(= e (g d d))"),
        ("(= s (* 2 a))", "(= s (+ (* 2 b) 1))", "(= (mod s 2) 0)"),
        ("(< (- 100) (+ s (* 200 a)) 1)", "(< 0 (+ s (* 200 b)) 101)", ""),
        ("(and (<= s a t) (= (f a) 1))", "(and (<= t b s) (= (f b) 2))", ""),
        ("(and (<= s a (+ s 1)) (= (f a) 1))", "(and (= b s) (= (f b) (f (+ b 1)) 2))", ""),
        ("(and (= a (div s 2)) (= (f a) 1))", "(and (<= (- s 1) (* 2 b) s) (= (f b) 2))", ""),
        ("(exists ((x Int)) (< s x t))", "(= s t)", "(<= (+ s 2) t)"),
        ("(and (bvult u v) (bvult v w))", "(and (bvult w z) (bvult z u))", "(bvule u w)"),
        ("(= u (bvshl v #x01))", "(= u (bvor z #x01))", "(not (= ((_ extract 0 0) u) #b1))"),
        ("(= m (store n s 1))", "(and (= b s) (= (select m b) 3))", ""),
        ("(= m (store n s a))", "(and (distinct b s) (distinct (select m b) (select n b)))", ""),
        (
            "(and (= m (store n s 1)) (< (select n (+ s 1)) a 0))",
            "(and (<= (+ s 1) b (+ s 1)) (< 0 (select m b)))",
            "",
        ),
        ("(< s s)", "p", "false"),
        ("p", "(< s s)", "true"),
    ] {
        let found = responses(&format!("(get-interpolant {early} {late})"), &[Interpolants]);
        assert!(expected.is_empty() || found == expected, "{early} {late}: {found}");
    }
}

#[test]
fn a_long_sequence_still_generalises() {
    let declare = |k| format!("(declare-const x{k} Int) (declare-const y{k} Int)");
    let round = |k| format!("(and (= x{0} (+ x{k} 1)) (= y{0} (+ y{k} 1)))", k + 1);
    let commands = format!(
        "{} (get-interpolants (= x0 y0 0) {} (< y300 x300))",
        String::from_iter((0..=300).map(declare)),
        String::from_iter((0..300).map(round))
    );
    assert!(responses(&commands, &[Interpolants]).ends_with("(<= x300 y300))"));
}

/// No refutation that keeps these parts apart is short.
#[test]
fn words_that_are_defined_are_put_in() {
    let commands = "(declare-const x (_ BitVec 32)) (declare-const y (_ BitVec 32))
        (declare-const k (_ BitVec 32)) (declare-const l (_ BitVec 32)) (declare-const o (_ BitVec 32))
        (get-interpolant (and (= k (bvadd x y)) (= o (bvmul k y)))
            (and (= l (bvmul x y)) (distinct o (bvadd l (bvmul y y)))))";
    assert!(!responses(commands, &[Interpolants]).contains("extract"));
}

#[test]
fn assertions_that_no_part_lists_are_background() {
    let assertions = "(assert (< s t)) (assert (! (< t a) :named A)) (assert (! (< a b) :named B))
        (assert (! (< b s) :named C))";
    let ask = |command: &str, answer| responses(&format!("{assertions} {command}"), &[answer]);
    assert_eq!(ask("(get-interpolants A B C)", Interpolants), "((> a t)\n (> b (+ t 1)))");
    assert_eq!(ask("(get-interpolants (and A B) C)", Interpolants), "((> b (+ t 1)))");
    assert_eq!(ask("(get-interpolants A C)", Interpolants), "((> a t))");
    assert_eq!(ask("(get-interpolants A)", Interpolants), "()");
    assert!(ask("(get-interpolant (and A B) C)", Unknown).contains("were not refuted"));
}

#[test]
fn a_request_with_no_answer_leaves_the_run_whole() {
    let commands = "(assert p) (get-interpolants q r) (check-sat)
        (get-interpolant (forall ((x Int)) (= (f x) 0)) (= (f b) 1))
        (set-option :rlimit 1) (get-interpolant (< s a t) (< t b s)) (get-info :reason-unknown)";
    let run = Transcript::of(format!("{DECLARATIONS}{commands}"));
    assert_eq!(verify(&run.proof).unwrap().0, [Unknown, Sat, Unknown, Unknown]);
    assert!(run.out.ends_with("unknown\n(:reason-unknown resourceout)\n"), "{}", run.out);
    assert_eq!(run.exit_code, 0);
    for command in ["(get-interpolants)", "(get-interpolants p nobody)", "(get-interpolant p s)"] {
        assert!(responses(command, &[]).starts_with("(error \"test:8:"), "{command}");
    }
}

#[test]
fn a_check_that_broke_a_symmetry_leaves_no_hypothesis() {
    let commands = "(assert (distinct c d e)) (assert (or (= h c) (= h d) (= h e))) (check-sat)
        (get-qe (exists ((x Int)) (or (< s x t) (< t x s) (< a x b))))
        (get-interpolant (and (or p q) (or p (not q))) (and (=> p r) (not (and p r))))";
    responses(commands, &[Sat, Qe, Interpolants]);
}

#[test]
fn a_limit_at_any_point_gives_unknown() {
    let request = "(get-interpolant (and (<= s a (+ s 1)) (= (f a) 1))
        (and (= b s) (= (f b) (f (+ b 1)) 2)))";
    let efforts = std::iter::successors(Some(1), |effort| Some(effort * 5 / 4 + 1)).take(60);
    let commands = efforts.map(|effort| format!("(set-option :rlimit {effort}) {request}"));
    let run = Transcript::of(format!("{DECLARATIONS}{}", String::from_iter(commands)));
    let answers = verify(&run.proof).unwrap().0;
    assert_eq!([answers[0], answers[59]], [Unknown, Interpolants]);
}

#[test]
fn the_library_gives_terms_of_its_own() -> Result<(), Error> {
    let mut options = Options::default();
    options.certify = true;
    let mut solver = Solver::new(options)?;
    let word = solver.bit_vec_sort(4)?;
    for (sort, less) in [(Sort::INT, Op::Less), (word, Op::BvUlt), (word, Op::BvSlt)] {
        let [a, b, c, d] = ["a", "b", "c", "d"].map(|it| solver.declare_const(it, sort).unwrap());
        let parts = [[a, b], [b, c], [c, d], [d, a]].map(|it| solver.apply(less, &it).unwrap());
        let interpolants = solver.interpolants(&parts)?.unwrap();
        assert_eq!(interpolants.len(), 3);
        let answer = solver.check_assuming(&[interpolants[2], parts[3]])?;
        assert_eq!(answer, beleg_solver::Answer::Unsat);
        assert!(solver.interpolants(&parts[1..])?.is_none());
        assert!(matches!(solver.interpolants(&[a]), Err(Error::Usage(_))));
    }
    assert!(matches!(solver.interpolants(&[]), Err(Error::Usage(_))));
    Ok(())
}

/// The checker's complaint about the proof of the example, once `forge` has seen its links.
fn complaint(forge: impl Fn(&mut Vec<u32>)) -> String {
    let (genuine, mut writer) = (Transcript::of(EXAMPLE).proof, Writer::new(Vec::new()).unwrap());
    let mut reader = Reader::new(&genuine[..]).unwrap();
    loop {
        match reader.read().unwrap() {
            Record::End => return verify(&writer.finish().unwrap()).unwrap_err().to_string(),
            Record::Answer(Answer::Interpolants(mut links)) => {
                forge(&mut links);
                writer.write(&Record::Answer(Answer::Interpolants(links))).unwrap();
            }
            record => writer.write(&record).unwrap(),
        }
    }
}

#[test]
fn a_swapped_link_is_rejected() {
    for [a, b] in [[0, 1], [1, 2], [2, 3], [0, 3]] {
        assert!(complaint(|links| links.swap(a, b)).contains("no premise"));
    }
}

fn every_sequence_verifies(logic: &str) {
    let logic = Logic::named(&logic.to_uppercase()).unwrap();
    let scripts = (0..).filter_map(|seed| Some((seed, cut(&generate(logic, seed), seed)?)));
    let mut with_symbols = 0;
    for (seed, script) in scripts.take(SEQUENCES) {
        let run = Transcript::of(&script);
        assert_eq!(verify(&run.proof).unwrap().0, [Unsat, Interpolants], "seed {seed}\n{script}");
        with_symbols += usize::from(run.out.contains(char::is_numeric));
    }
    assert!(2 * with_symbols > SEQUENCES, "only {with_symbols} sequences say anything");
}

macro_rules! logics {
    ($($logic:ident)*) => {$(
        #[test]
        fn $logic() {
            every_sequence_verifies(stringify!($logic));
        }
    )*};
}

logics!(qf_uf qf_idl qf_rdl qf_lra qf_uflra qf_lia qf_lira qf_uflia);

#[test]
fn the_checker_shows_the_very_formula_that_it_verified() {
    let long = "n".repeat(100);
    for (name, shown) in
        [("|0|", "|0|"), ("|(not p)|", "|(not p)|"), ("|plain|", "plain"), (&long, &long)]
    {
        let run = Transcript::of(format!(
            "(declare-const p Bool) (declare-const {name} Bool) (get-interpolant (and p {name}) (not {name}))"
        ));
        let verdict = beleg_checker::Checker::new(&run.proof[..]).unwrap().next_answer().unwrap();
        assert_eq!(verdict.unwrap().interpolants, [shown]);
    }
}
