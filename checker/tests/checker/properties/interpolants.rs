//! Sequences over a few Booleans. In one that is accepted, the oracle must find each link valid and each symbol shared.

use super::oracle::{Value, World, declarations};
use super::random::Random;
use super::tree::not;
use super::{ROUNDS, Tally};
use crate::notation::outcome;

const SYMBOLS: [&str; 3] = ["p", "q", "r"];
const GRAMMAR: &str = "
    L: p | q | r | (not p) | (not q) | (not r) ; .
    B: p | q | r | (not p) | (not q) | (not r) ; (and $B $B) | (and $L $L) | (not (and $L $L)) .";

fn is_valid(clause: &[String]) -> bool {
    (0..1 << SYMBOLS.len()).all(|row| {
        let mut world = World::default();
        for (position, symbol) in SYMBOLS.into_iter().enumerate() {
            world.set(symbol, &[], Value::Bool(row >> position & 1 == 1));
        }
        clause.iter().any(|literal| world.satisfies(literal))
    })
}

fn has(formulas: &[String], symbol: &str) -> bool {
    formulas.iter().any(|formula| formula.split([' ', '(', ')']).any(|word| word == symbol))
}

#[test]
fn interpolants() {
    let mut tally = Tally::default();
    for seed in 0..ROUNDS {
        let random = &mut Random::new(seed);
        // The links are valid, so that the rule has the last word.
        let (parts, chain, links) = loop {
            let parts = [(); 3].map(|()| random.expand(GRAMMAR, "$B", 2));
            let chain = ["true", "$L", "$L", "false"].map(|it| random.expand(GRAMMAR, it, 0));
            let links = [0, 1, 2].map(|k| [chain[k + 1].clone(), not(&chain[k]), not(&parts[k])]);
            if links.iter().all(|link| is_valid(link)) {
                break (parts, chain, links);
            }
        };
        let mut order = [0, 1, 2];
        if random.one_in(4) {
            random.shuffle(&mut order);
        }
        let asked = order.map(|position| parts[position].clone());
        let is_right = (0..3).all(|k| {
            let is_shared = |symbol| has(&asked[..=k], symbol) && has(&asked[k + 1..], symbol);
            is_valid(&[chain[k + 1].clone(), not(&chain[k]), not(&asked[k])])
                && SYMBOLS.into_iter().all(|it| !has(&chain[k + 1..][..1], it) || is_shared(it))
        });
        let problem = format!("{} (get-interpolants {})", declarations("p q r"), asked.join(" "));
        let steps = links.map(|link| format!("(table ({}) p q r) ", link.join(" "))).concat();
        let is_accepted = outcome(&problem, &(steps + "(interpolants 0 1 2)")) == "interpolants";
        assert!(is_accepted == is_right || is_right && asked != parts, "{problem} {chain:?}");
        tally.count(is_accepted);
    }
    tally.assert_balanced("interpolants");
}
