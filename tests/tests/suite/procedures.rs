//! The classical procedures give the answers of the default, with proofs for the same checker.

use beleg_checker::Answer;
use beleg_solver::{Branching, Calculus, Combination, Input, Learning, Options, Procedure};
use beleg_tests::{Logic, PATIENCE, SharedBytes, Transcript, generate};
use quickcheck::{Arbitrary, Gen};
use std::path::Path;

fn with(change: impl FnOnce(&mut Procedure)) -> Procedure {
    let mut procedure = Procedure::default();
    change(&mut procedure);
    procedure
}

fn engines() -> [Procedure; 5] {
    use Calculus::*;
    [Dpll, Linear, Ordered, Bucket, Hyper].map(|calculus| with(|it| it.calculus = calculus))
}

fn searches() -> impl Iterator<Item = Procedure> {
    [Learning::FirstUip, Learning::Decision, Learning::FirstCut].into_iter().flat_map(|learning| {
        [Branching::Vsids, Branching::Vmtf, Branching::Berkmin].map(|branching| {
            with(|it| (it.learning, it.branching) = (Some(learning), Some(branching)))
        })
    })
}

fn combinations() -> [Procedure; 2] {
    [Combination::Guess, Combination::Propagate].map(|mode| with(|it| it.combination = mode))
}

/// The run, its trace and its conflict graph.
fn run(problem: &str, procedure: Procedure, is_traced: bool) -> (Transcript, String, String) {
    let (mut options, streams) = (Options::default(), [(); 2].map(|()| SharedBytes::default()));
    (options.procedure, options.timeout) = (procedure, Some(PATIENCE));
    [options.trace, options.conflict_graph] =
        streams.clone().map(|it| is_traced.then(|| Box::new(it) as _));
    let transcript = Transcript::with_proof(Input::bytes("test", problem), options).unwrap();
    let [trace, graph] = streams.map(|stream| String::from_utf8(stream.take()).unwrap());
    (transcript, trace, graph)
}

#[track_caller]
fn agree(problem: &str, procedures: impl IntoIterator<Item = Procedure>) -> Vec<Answer> {
    let expected = Transcript::of(problem).certified(problem);
    for procedure in procedures {
        assert_eq!(
            run(problem, procedure, false).0.certified(problem),
            expected,
            "{procedure:?}\n{problem}"
        );
    }
    expected
}

#[test]
fn every_procedure_certifies_the_textbook_cases() {
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("cases/textbook").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let problem = std::fs::read_to_string(&path).unwrap();
        match path.extension().unwrap() == "cnf" {
            true => agree(&problem, searches().chain(engines())),
            false => agree(&problem, combinations()),
        };
    }
    agree(include_str!("../../../docs/examples/queens.cnf"), searches().chain(engines()));
    agree(include_str!("../../../docs/examples/queens.smt2"), searches().chain(combinations()));
}

#[test]
fn all_agree_on_random_clauses() {
    let (mut random, mut refuted) = (Gen::from_size_and_seed(100, 1), 0);
    let mut below = |bound: u32| {
        u32::arbitrary(&mut random).wrapping_mul(2_654_435_761).rotate_left(16) % bound
    };
    for _ in 0..300 {
        let (variables, mut problem) = (1 + below(10), String::new());
        for _ in 0..below(6 * variables) {
            for _ in 0..[1, 2, 2, 3, 3, 3, 3, 3, 3, 4][below(10) as usize] {
                problem += &format!("{}{} ", ["", "-"][below(2) as usize], 1 + below(variables));
            }
            problem += "0\n";
        }
        refuted += usize::from(
            agree(&format!("c\n{problem}"), searches().chain(engines())) == [Answer::Unsat],
        );
    }
    assert!((50..250).contains(&refuted), "{refuted}");
}

#[test]
fn all_agree_on_random_scripts() {
    let searches = Vec::from_iter(searches());
    for logic in ["QF_UFLRA", "QF_UFLIA", "QF_AUFLIA"] {
        let scripts = (0..).map(|seed| generate(Logic::named(logic).unwrap(), seed));
        for (script, search) in
            scripts.filter(|script| script.len() < 3000).zip(searches.iter().cycle()).take(27)
        {
            agree(&script, combinations().into_iter().chain([*search]));
        }
    }
}

#[test]
fn dpll_tells_its_derivation() {
    let trace = run(include_str!("../../../docs/examples/small.cnf"), engines()[0], true).1;
    let rules = Vec::from_iter(trace.lines().map(|line| line.split(' ').next().unwrap()));
    let expected = "Decide UnitPropagate UnitPropagate Backtrack UnitPropagate UnitPropagate UnitPropagate Fail";
    assert_eq!(rules.join(" "), expected);
}

#[test]
fn a_trace_shows_the_exchanges_and_changes_nothing() {
    let problem = include_str!("../../../docs/examples/exchange.smt2").replace(" x", " |a\"b|");
    for procedure in combinations().into_iter().chain([Procedure::default()]) {
        let (transcript, trace, _) = run(&problem, procedure, true);
        assert_eq!(transcript, run(&problem, procedure, false).0);
        for part in ["equality: (= (f a\"b) (f w1))", "arithmetic: w1 := 1", "Exchange"] {
            assert!(trace.contains(part), "{trace}");
        }
    }
}

#[test]
fn a_conflict_is_drawn_with_its_cut() {
    let problem = "(declare-const |\"p| Bool) (declare-const q Bool)
        (assert (and (or |\"p| q) (or |\"p| (not q)) (or (not |\"p|) q) (or (not |\"p|) (not q)))) (check-sat)";
    let graph = run(problem, searches().next().unwrap(), true).2;
    assert!(
        graph.contains("\\\"p") && graph.contains("color=red") && graph.contains("-> conflict"),
        "{graph}"
    );
    assert!(run("1 0", Procedure::default(), true).2.contains("no conflict"));
}

#[test]
fn an_engine_for_dimacs_refuses_a_script() {
    let mut options = Options::default();
    options.procedure = engines()[0];
    let error = Transcript::with_options(Input::bytes("test", "(check-sat)"), options).unwrap_err();
    assert!(error.to_string().contains("only DIMACS"));
}
