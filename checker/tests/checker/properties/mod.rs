//! Each rule accepts only what is valid.
//!
//! A generator writes a step that is right. The checker must accept it, and is then shown a copy with a
//! small slip. If it accepts that too, the oracle must find no small model that falsifies the clause.
//! `--nocapture` prints the counts, and `--profile quick` makes fifty times as many.

mod arithmetic;
mod boolean;
mod datatypes;
mod definitions;
mod dimacs;
mod equality;
mod evaluation;
mod interpolants;
mod oracle;
mod quantifiers;
mod random;
mod schemas;
mod sessions;
mod slips;
mod tree;
mod words;

use crate::notation::outcome;
use oracle::World;
pub use random::Random;
use tree::{Tree, not};

const ROUNDS: u64 = if cfg!(debug_assertions) { 400 } else { 20_000 };

#[derive(Default)]
struct Tally {
    accepted: u64,
    rejected: u64,
}

impl Tally {
    fn count(&mut self, is_accepted: bool) {
        *(if is_accepted { &mut self.accepted } else { &mut self.rejected }) += 1;
    }

    /// A test that is nearly always one or the other shows little.
    fn assert_balanced(&self, name: &str) {
        let Tally { accepted, rejected } = *self;
        println!("{name}: {accepted} accepted, {rejected} rejected");
        assert!(accepted.min(rejected) * 8 > accepted + rejected, "{name} is one-sided");
    }
}

/// The checker's complaint about a step that needs no assertion, if it has one.
fn complaint(step: &str) -> Option<String> {
    let problem = oracle::declarations(step) + "(check-sat)";
    Some(outcome(&problem, &format!("{step} (unknown)"))).filter(|said| said != "unknown")
}

/// Such a clause holds before any rule is asked, so it is not counted.
fn is_tautology(clause: &[Tree]) -> bool {
    let literals: Vec<String> = clause.iter().map(Tree::to_string).collect();
    literals.iter().any(|literal| literal == "true" || literals.contains(&not(literal)))
}

fn probe(rule: &str, generate: impl Fn(&mut Random) -> String) {
    let mut tally = Tally::default();
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed);
        let right = Tree::parse(&generate(&mut random));
        let nearly_right = slips::slip(&right, &mut random);
        for (step, is_right) in [(right, true), (nearly_right, false)] {
            let (clause, complaint) = (step.items()[1].items(), complaint(&step.to_string()));
            match &complaint {
                None => World::assert_valid(clause, &step),
                Some(complaint) => assert!(!is_right, "{step}\n{complaint}"),
            }
            if !is_tautology(clause) {
                tally.count(complaint.is_none());
            }
        }
    }
    tally.assert_balanced(rule);
}

/// The clause that has these facts.
fn denying(facts: &[String]) -> String {
    format!("({})", Vec::from_iter(facts.iter().map(|fact| not(fact))).join(" "))
}
