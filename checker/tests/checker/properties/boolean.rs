//! `gate` and `table`, and conjunctions for `identity`.

use super::oracle::{Value, World};
use super::random::Random;
use super::tree::{Tree, not, signed};
use super::{denying, probe};

/// Literals with different atoms.
fn literals(random: &mut Random, count: usize) -> Vec<String> {
    let mut atoms = ["p", "q", "r", "(e a)", "(<= i j)"];
    random.shuffle(&mut atoms);
    atoms[..count].iter().map(|atom| signed(atom, random.one_in(2))).collect()
}

/// A gate of a circuit over new inputs, with the sign that is false; and the facts that make it so.
fn broken_gate(random: &mut Random) -> (String, Vec<String>) {
    let name = random.pick(&["all", "parity", "majority", "mux"]);
    let count = if matches!(name, "all" | "parity") { 1 + random.below(4) } else { 3 };
    let inputs = literals(random, count);
    let values = Vec::from_iter(inputs.iter().map(|_| name == "all" || random.one_in(2)));
    let constants = Vec::from_iter(values.iter().map(bool::to_string)).join(" ");
    let value = World::default().satisfies(&format!("({name} {constants})"));
    let facts = inputs.iter().zip(values).map(|(input, value)| signed(input, value)).collect();
    (signed(&format!("({name} {})", inputs.join(" ")), !value), facts)
}

#[test]
fn gate() {
    probe("gate", |random| {
        let count = 1 + random.below(4);
        let (inputs, place) = (literals(random, count), random.below(count));
        let (list, input) = (inputs.join(" "), &inputs[place]);
        let (broken, facts) = broken_gate(random);
        let clause = |first: String, rest: &[String]| denying(&[&[first], rest].concat());
        match random.below(7) {
            0 => format!("(gate ((not (and {list})) {input}) (and {list}) {place})"),
            1 => format!("(gate {} (and {list}))", clause(format!("(not (and {list}))"), &inputs)),
            2 => {
                let terms = ["a", "b", "(f a)", "c"];
                let (terms, mut facts) = (&terms[..count.max(2)], Vec::new());
                for (place, b) in terms.iter().enumerate() {
                    facts.extend(terms[..place].iter().map(|a| format!("(not (= {a} {b}))")));
                }
                let gate = format!("(distinct {})", terms.join(" "));
                format!("(gate {} {gate})", clause(not(&gate), &facts))
            }
            3 => format!("(gate ((not (all {list})) {input}) {input})"),
            4 => format!("(gate {} {broken})", clause(format!("(all s {broken})"), &facts)),
            _ => format!("(gate {} {broken})", clause(broken.clone(), &facts)),
        }
    });
}

const FORMULAS: &str = "B: p | q | r | $V | true;
        (not $B) | (and $B $B) | (and $B $B $B) | (= $B $B) | (ite $B $B $B).
    V: s | t | o; .";

/// A row, and the value of a formula in it. Two columns are headed by compound terms.
#[test]
fn table() {
    probe("table", |random| {
        let (mut world, mut facts, mut named) = (World::default(), Vec::new(), Vec::new());
        let formula = random.expand(FORMULAS, "$B", 3);
        for name in ["p", "q", "r", "s", "t", "o"] {
            let value = random.one_in(2);
            world.set(name, &[], Value::Bool(value));
            if formula.split([' ', ')']).any(|word| word == name) {
                facts.push(signed(name, value));
                named.push(signed(name, !random.one_in(8)));
            }
        }
        facts.push(signed(&formula, !world.satisfies(&formula)));
        random.shuffle(&mut named);
        let step = Tree::parse(&format!("(table {} {})", denying(&facts), named.join(" ")));
        let compound = |tree: &Tree| match tree.to_string().as_str() {
            "t" => Some(Tree::parse("(= (ite s a b) a)")),
            "o" => Some(Tree::parse("(and s (e a))")),
            _ => None,
        };
        step.map(&compound).to_string()
    });
}

/// A nested conjunction and a flat one that are the same.
pub fn same_conjuncts(random: &mut Random) -> (String, String) {
    let count = 2 + random.below(3);
    let mut members = literals(random, count);
    if random.one_in(3) {
        members[0] = signed("(and s t)", random.one_in(2));
    }
    let is_false = random.one_in(3);
    let spare = random.pick(&members);
    let extra = if is_false { [not(&spare), "false".into()] } else { [spare, "true".into()] };
    let mut parts = [&members[..], &[random.pick(&extra)]].concat();
    random.shuffle(&mut parts);
    let inner = parts.split_off(random.below(parts.len()));
    let left = format!("(and {} (and {}))", parts.join(" "), inner.join(" "));
    (left, if is_false { "false".into() } else { format!("(and {})", members.join(" ")) })
}
