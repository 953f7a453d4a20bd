//! Seeded random formulas against brute force, with every proof replayed by the checker.

mod formulas;
mod incremental;

use super::random::Random;
use super::{Lit, NoTheory, Options, Outcome, Restarts, Retention, Sat};
use crate::base::limit::Limit;
use crate::proof::{Derived, Proof};
use beleg_checker::{Answer, Checker};
use formulas::Clause;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};

#[derive(Clone, Default)]
struct Tape(Arc<Mutex<Vec<u8>>>);

impl Write for Tape {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Tape {
    /// A proof that carries `clauses` as its problem, and their numbers.
    fn start(&self, clauses: &[Clause]) -> (Proof, Vec<Derived>) {
        let mut proof = Proof::new(Box::new(self.clone())).unwrap();
        let number =
            |lit: &Lit| format!("{}{} ", if lit.is_negated() { "-" } else { "" }, lit.var().0 + 1);
        let line = |clause: &Clause| clause.iter().map(number).collect::<String>() + "0\n";
        proof.input(
            ("p cnf 0 0\n".to_owned() + &clauses.iter().map(line).collect::<String>()).as_bytes(),
        );
        let ids = clauses.iter().map(|_| proof.input_clause()).collect();
        (proof, ids)
    }

    fn check(&self, mut proof: Proof) -> Answer {
        proof.finish().unwrap();
        let bytes = self.0.lock().unwrap();
        Checker::new(bytes.as_slice()).unwrap().next_answer().unwrap().unwrap().answer
    }
}

/// Options under which every technique runs all the time.
fn restless(random: &mut Random) -> Options {
    let mut flip = || random.below(4) > 0;
    Options {
        mode_interval: if flip() { 3 } else { u64::MAX },
        stable_restarts: Restarts::Reluctant(1),
        rephase_interval: 1,
        walk_effort: 1000,
        lucky: !flip(),
        shrink: flip(),
        far_levels: 1,
        far_literals: if flip() { usize::MAX } else { 0 },
        kept_conflict_length: if flip() { 12 } else { 0 },
        kept_explanation_length: if flip() { 8 } else { 0 },
        reduce_interval: 3,
        inprocess_patience: 0,
        probe_interval: 1,
        substitute: flip(),
        congruence: flip(),
        sweep_effort: if flip() { 10_000 } else { 0 },
        probe_effort: if flip() { 0 } else { 10_000 },
        vivify_effort: if flip() { 10_000 } else { 0 },
        factor_effort: if flip() { 10_000 } else { 0 },
        eliminate_interval: if flip() { 4 } else { 1 },
        eliminate_advance: if flip() { 20 } else { 1000 },
        ..Options::default()
    }
}

fn new_core(options: Options, var_count: usize, proof: &mut Proof) -> Sat {
    let mut sat = Sat::new(options);
    (1..=var_count as u32).for_each(|number| proof.bind_dimacs(sat.new_var(), number));
    sat
}

fn solve(
    clauses: &[Clause],
    ids: Vec<Derived>,
    var_count: usize,
    options: Options,
    proof: &mut Proof,
) -> Sat {
    let mut sat = new_core(options, var_count, proof);
    proof
        .number_gates_after(clauses.iter().flatten().map(|lit| lit.var().0 + 1).max().unwrap_or(0));
    sat.allow_gates(usize::MAX);
    clauses
        .iter()
        .zip(ids)
        .for_each(|(clause, id)| sat.add_clause(clause, id, Retention::Permanent));
    if sat.solve(&[], &mut NoTheory, proof, &Limit::default()) == Outcome::Sat {
        sat.extend_model();
        let model: Vec<Lit> = sat
            .vars()
            .take(var_count)
            .map(|var| var.positive().negate_if(!sat.model_value(var.positive())))
            .collect();
        proof.answer_assignment(&model);
    } else {
        proof.answer_unsat(sat.refutation().1);
    }
    sat
}

/// The verified answer. Also demands that the search is the same without a proof.
fn certify(
    clauses: &[Clause],
    var_count: usize,
    options: Options,
    totals: &mut BTreeMap<&str, u64>,
) -> Answer {
    let tape = Tape::default();
    let (mut proof, ids) = tape.start(clauses);
    let statistics = solve(clauses, ids, var_count, options.clone(), &mut proof).statistics();
    assert_eq!(
        solve(
            clauses,
            Vec::from_iter(clauses.iter().map(|_| Derived::default())),
            var_count,
            options,
            &mut Proof::default()
        )
        .statistics(),
        statistics
    );
    statistics.into_iter().for_each(|(name, count)| *totals.entry(name).or_default() += count);
    tape.check(proof)
}

#[test]
fn small_formulas_agree_with_brute_force() {
    let mut random = Random(1 << 32);
    for round in 0..2000 {
        let var_count = 1 + random.below(12);
        let clauses = formulas::untidy(var_count, random.below(6 * var_count), &mut random);
        let expected =
            if formulas::has_model(&clauses, var_count) { Answer::Sat } else { Answer::Unsat };
        let answer = certify(&clauses, var_count, restless(&mut random), &mut BTreeMap::new());
        assert_eq!(answer, expected, "round {round}");
    }
}

#[test]
fn every_technique_fires_and_is_certified() {
    let (mut random, mut totals) = (Random(2 << 32), BTreeMap::new());
    let mut answers = Vec::new();
    for round in 0..1500 {
        let (clauses, var_count) = match round % 3 {
            0 => (formulas::ternary(50, 200 + random.below(30), &mut random), 50),
            1 if round % 50 == 0 => formulas::two_parity_chains(12, &mut random),
            _ => formulas::miter(4 + random.below(12), 5 + random.below(60), &mut random),
        };
        answers.push(certify(&clauses, var_count, restless(&mut random), &mut totals));
    }
    assert!(answers.contains(&Answer::Sat) && answers.contains(&Answer::Unsat));
    assert!(!answers.contains(&Answer::Unknown));
    totals.retain(|_, count| *count == 0);
    assert_eq!(
        Vec::from_iter(totals.into_keys()),
        ["explanations", "restored", "theory_conflicts"]
    );
}

#[test]
fn factored_formulas_agree_with_brute_force() {
    let (mut random, mut totals) = (Random(3 << 32), BTreeMap::new());
    for round in 0..600 {
        let clauses = formulas::products(12, 4 + random.below(12), &mut random);
        let expected = if formulas::has_model(&clauses, 12) { Answer::Sat } else { Answer::Unsat };
        let answer = certify(&clauses, 12, restless(&mut random), &mut totals);
        assert_eq!(answer, expected, "round {round}");
    }
    assert!(totals["factored"] > 40, "{totals:?}");
}

#[test]
fn parity_constraints_agree_with_brute_force() {
    let (mut random, mut totals) = (Random(5 << 32), BTreeMap::new());
    for round in 0..400 {
        let clauses =
            formulas::parities(14, 11 + random.below(6), 4 + random.below(4), &mut random);
        let expected = if formulas::has_model(&clauses, 14) { Answer::Sat } else { Answer::Unsat };
        let answer = certify(&clauses, 14, restless(&mut random), &mut totals);
        assert_eq!(answer, expected, "round {round}");
    }
    assert!(totals["parities"] > 400, "{totals:?}");
}

#[test]
fn a_sum_of_parities_needs_no_search() {
    let (clauses, var_count) = formulas::two_parity_chains(100, &mut Random(6 << 32));
    let mut totals = BTreeMap::new();
    assert_eq!(certify(&clauses, var_count, Options::default(), &mut totals), Answer::Unsat);
    assert!(totals["conflicts"] < 1000, "{totals:?}");
}

#[test]
fn factoring_groups_shuffled_pigeons_alike_in_every_hole() {
    let (clauses, var_count) = formulas::shuffled_pigeons(10, &mut Random(4 << 32));
    let mut totals = BTreeMap::new();
    assert_eq!(certify(&clauses, var_count, Options::default(), &mut totals), Answer::Unsat);
    // With ties broken by the order of the variables, it takes over a million.
    assert!(totals["conflicts"] < 100_000, "{totals:?}");
}

#[test]
fn substitution_finds_the_constant_that_a_gate_collapses_to() {
    let mut proof = Proof::default();
    let mut sat = new_core(Options::default(), 3, &mut proof);
    let [a, b, or] = [0, 2, 4].map(Lit);
    for clause in [&[a, b][..], &[!a, !b], &[or, !a], &[or, !b], &[!or, a, b]] {
        sat.add_clause(clause, Derived::default(), Retention::Permanent);
    }
    sat.integrate_pending(&mut NoTheory, &mut proof, &Limit::default()).unwrap();
    sat.substitute(&mut proof);
    assert_eq!(sat.assignment().trail(), [or]);
}

#[test]
fn ranking_a_retired_selector_loses_no_variable() {
    let mut proof = Proof::default();
    let mut sat = new_core(Options { lucky: false, ..Options::default() }, 4, &mut proof);
    let vars = Vec::from_iter(sat.vars());
    sat.retire(vars[0].positive());
    sat.rank(&vars);
    assert_eq!(sat.solve(&[], &mut NoTheory, &mut proof, &Limit::default()), Outcome::Sat);
    assert_eq!(sat.assignment().trail().len(), vars.len());
}
