//! Sequences of calls: clauses added in mid-search, assumptions, scopes, and a mock theory.
//!
//! Every clause that will ever be used is part of the proof's problem from the start. A model is
//! evaluated here; a refutation is replayed by the checker, and so must have the literals it claims.

use super::formulas::{self, Clause};
use super::{Tape, new_core, restless};
use crate::base::limit::Limit;
use crate::proof::{Derived, Proof};
use crate::sat::random::Random;
use crate::sat::{Assignment, Lit, Outcome, Propagator, Retention, Sat, Var};
use beleg_checker::Answer;

const VARS: usize = 40;
const ATOMS: usize = 15;
const SCOPES: usize = 6;

/// A theory that knows some clauses, and is often late in noticing what they imply.
struct Hidden {
    clauses: Vec<(Clause, Derived)>,
    random: Random,
    level: u32,
    conflict: usize,
    /// Makes it notice everything.
    is_final: bool,
}

impl Hidden {
    fn lemma(&self, index: usize, clause: &mut Vec<Lit>, proof: &mut Proof) -> Derived {
        let (lits, id) = &self.clauses[index];
        for lit in lits {
            if !clause.contains(lit) {
                clause.push(*lit);
            }
        }
        proof.resolve(clause, &[id.id()])
    }
}

impl Propagator for Hidden {
    fn push_level(&mut self) {
        self.level += 1;
    }

    fn backtrack(&mut self, level: u32, _: usize) {
        assert!(level < self.level);
        self.level = level;
    }

    fn propagate(&mut self, assignment: &mut Assignment) -> bool {
        assert_eq!(self.level, assignment.decision_level());
        for (index, (clause, _)) in self.clauses.iter().enumerate() {
            let open: Vec<Lit> =
                clause.iter().copied().filter(|&lit| !assignment.is_false(lit)).collect();
            match open[..] {
                _ if !self.is_final && self.random.below(3) == 0 => {}
                [] => {
                    self.conflict = index;
                    return false;
                }
                [lit] if !assignment.is_true(lit) => assignment.imply(lit, index as u32),
                _ => {}
            }
        }
        true
    }

    fn explain_conflict(&mut self, clause: &mut Vec<Lit>, proof: &mut Proof) -> Derived {
        self.lemma(self.conflict, clause, proof)
    }

    fn explain(
        &mut self,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived {
        clause.push(lit);
        self.lemma(token as usize, clause, proof)
    }

    fn phase(&self, var: Var) -> Option<bool> {
        (var.0 == 0).then_some(true)
    }

    fn wants_pause(&self) -> bool {
        self.random.0.is_multiple_of(5)
    }

    fn is_empty(&self) -> bool {
        self.clauses.is_empty()
    }
}

fn selector(scope: usize) -> Lit {
    Var((VARS + scope) as u32).positive()
}

/// Solves under `assumptions` and checks the outcome against the clauses that are `live`.
fn check(
    sat: &mut Sat,
    theory: &mut Hidden,
    assumptions: &[Lit],
    live: &[Clause],
    proof: &mut Proof,
) -> Outcome {
    theory.is_final = false;
    loop {
        match sat.solve(assumptions, theory, proof, &Limit::default()) {
            Outcome::Paused => assert_eq!(sat.assignment().decision_level(), 0),
            Outcome::Sat if !theory.is_final => theory.is_final = true,
            Outcome::Sat => {
                sat.extend_model();
                let mut clauses =
                    live.iter().chain(theory.clauses.iter().map(|(clause, _)| clause));
                assert!(clauses.all(|clause| clause.iter().any(|&lit| sat.model_value(lit))));
                assert!(assumptions.iter().all(|&lit| sat.assignment().is_true(lit)));
                return Outcome::Sat;
            }
            outcome => {
                let (clause, id) = sat.refutation();
                assert!(clause.iter().all(|&lit| assumptions.contains(&!lit)));
                proof.resolve(clause, &[id]);
                return outcome;
            }
        }
    }
}

/// Returns the statistics, and the count of refutations.
fn run(seed: u64, with_proof: bool) -> (Vec<(&'static str, u64)>, usize) {
    let mut random = Random(seed << 32);
    let hidden = formulas::ternary(ATOMS, random.below(2) * 25, &mut random);
    let mut batches: Vec<Vec<Clause>> = vec![formulas::ternary(VARS, 100, &mut random)];
    for scope in 0..SCOPES {
        let mut guarded = formulas::ternary(VARS, 20 + random.below(50), &mut random);
        guarded.iter_mut().for_each(|clause| clause.push(!selector(scope)));
        batches.extend([guarded, formulas::untidy(VARS, random.below(12), &mut random)]);
    }
    let tape = Tape::default();
    let (proof, ids) = tape.start(&[hidden.clone(), batches.concat()].concat());
    let mut ids =
        ids.into_iter().map(|derived| if with_proof { derived } else { Derived::default() });
    let mut proof = if with_proof { proof } else { Proof::default() };
    let clauses = hidden.into_iter().zip(&mut ids).collect();
    let mut theory =
        Hidden { clauses, random: Random(seed), level: 0, conflict: 0, is_final: false };
    let mut sat = new_core(restless(&mut random), VARS + SCOPES, &mut proof);
    (0..ATOMS as u32).filter(|_| !theory.is_empty()).for_each(|index| sat.freeze(Var(index)));
    (0..SCOPES).for_each(|scope| sat.freeze(selector(scope).var()));

    let (mut live, mut scopes, mut assumptions) = (Vec::new(), Vec::new(), Vec::new());
    let mut refutations = 0;
    for (index, batch) in batches.into_iter().enumerate() {
        if index % 2 == 1 {
            sat.backtrack_to_root(&mut theory);
            if let Some(popped) = scopes.pop_if(|_| random.below(3) > 0) {
                sat.retire(popped);
            }
            scopes.push(selector(index / 2));
            assumptions.clone_from(&scopes);
            assumptions.extend((0..random.below(4)).map(|_| formulas::literal(VARS, &mut random)));
        }
        for (clause, id) in batch.into_iter().zip(&mut ids) {
            sat.add_clause(&clause, id, Retention::Permanent);
            live.push(clause);
        }
        sat.prioritize(formulas::literal(VARS, &mut random).var());
        sat.set_phase(formulas::literal(VARS, &mut random));
        refutations += usize::from(
            check(&mut sat, &mut theory, &assumptions, &live, &mut proof) == Outcome::Unsat,
        );
    }

    let statistics = sat.statistics();
    for (clause, id) in sat.into_learned() {
        let is_live = |lit: &Lit| lit.var().index() < VARS || scopes.contains(&!*lit);
        assert!(clause.iter().all(is_live), "seed {seed}");
        proof.resolve(&clause, &[id.id()]);
    }
    if with_proof {
        proof.answer_unknown();
        assert_eq!(tape.check(proof), Answer::Unknown);
    }
    (statistics, refutations)
}

#[test]
fn call_sequences_are_certified_and_ignore_the_proof() {
    let runs: Vec<_> = (0..1000).map(|seed| run(seed, true)).collect();
    assert!((0..200).all(|seed| run(seed, false) == runs[seed as usize]));
    assert!(runs.iter().any(|(_, refutations)| (1..SCOPES).contains(refutations)));
    for name in ["restored", "explanations", "theory_conflicts", "eliminated", "substituted"] {
        let mut counters = runs.iter().flat_map(|(statistics, _)| statistics);
        assert!(counters.any(|&(each, count)| each == name && count > 0), "{name}");
    }
}
