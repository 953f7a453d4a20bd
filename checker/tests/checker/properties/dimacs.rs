//! The gates of a DIMACS proof: what is accepted holds in every model of the input, once each gate has its value.

use super::random::Random;
use super::{ROUNDS, Tally};
use crate::notation::outcome;

const VARIABLES: i32 = 3;
/// Every assignment is a model.
const PROBLEM: &str = "p cnf 4 1\n3 -3 0";

#[derive(Clone)]
struct Claim {
    /// The inputs of each.
    gates: Vec<Vec<i32>>,
    clause: Vec<i32>,
    gate: i32,
    index: Option<usize>,
}

fn literal(greatest: i32, random: &mut Random) -> i32 {
    random.between(1, greatest.into()) as i32 * random.pick(&[1, -1])
}

fn spell(literals: &[i32]) -> String {
    literals.iter().map(|literal| format!(" {literal}")).collect()
}

impl Claim {
    fn right(random: &mut Random) -> Claim {
        let mut gates = Vec::new();
        for greatest in VARIABLES..=VARIABLES + random.below(3) as i32 {
            gates.push(Vec::from_iter((0..=random.below(3)).map(|_| literal(greatest, random))));
        }
        let place = random.below(gates.len());
        let (gate, inputs) = (VARIABLES + 1 + place as i32, &gates[place]);
        let index = random.one_in(2).then(|| random.below(inputs.len()));
        let clause = match index {
            Some(index) => vec![-gate, inputs[index]],
            None => inputs.iter().map(|input| -input).chain([gate]).collect(),
        };
        Claim { gates, clause, gate, index }
    }

    fn slip(mut self, random: &mut Random) -> Claim {
        let other = literal(VARIABLES + 1 + self.gates.len() as i32, random);
        let (gate, place) = (random.below(self.gates.len()), random.below(self.clause.len()));
        match random.below(7) {
            0 => self.gates[gate][0] = other,
            1 => self.gates[gate].push(other),
            2 => self.clause[place] = other,
            3 => self.clause[place] *= -1,
            4 => _ = self.clause.remove(place),
            5 => self.gate = other,
            _ => self.index = random.below(5).checked_sub(1),
        }
        self
    }

    fn proof(&self) -> String {
        let terms = self.gates.iter().map(|inputs| format!("(term and{}) ", spell(inputs)));
        let index = self.index.map_or(String::new(), |index| format!(" {index}"));
        let step = format!("(gate ({}) {}{index}) (unknown)", spell(&self.clause), self.gate);
        terms.chain([step]).collect()
    }

    /// Each assignment of the input extends to the gates, and each such extension satisfies the clause.
    fn is_valid(&self) -> bool {
        let holds = |row: u32, literal: i32| (row >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        let is_consistent = |&row: &u32| {
            (VARIABLES + 1..).zip(&self.gates).all(|(gate, inputs)| {
                holds(row, gate) == inputs.iter().all(|&input| holds(row, input))
            })
        };
        let rows = 0..2 << (VARIABLES as usize + self.gates.len());
        let models = Vec::from_iter(rows.filter(is_consistent));
        (0..1 << VARIABLES).all(|input| models.iter().any(|row| row % (1 << VARIABLES) == input))
            && models.iter().all(|&row| self.clause.iter().any(|&literal| holds(row, literal)))
    }
}

#[test]
fn added_gates() {
    let mut tally = Tally::default();
    for seed in 0..4 * ROUNDS {
        let mut random = Random::new(seed);
        let right = Claim::right(&mut random);
        for (claim, is_right) in [(right.clone().slip(&mut random), false), (right, true)] {
            let is_accepted = outcome(PROBLEM, &claim.proof()) == "unknown";
            assert!(if is_accepted { claim.is_valid() } else { !is_right }, "{}", claim.proof());
            tally.count(is_accepted);
        }
    }
    tally.assert_balanced("gate in DIMACS");
}
