//! Random formulas, and the brute force that judges the small ones.

use crate::sat::random::Random;
use crate::sat::{Lit, Var};

pub(super) type Clause = Vec<Lit>;

pub(super) fn literal(var_count: usize, random: &mut Random) -> Lit {
    Lit(random.below(2 * var_count) as u32)
}

pub(super) fn ternary(var_count: usize, count: usize, random: &mut Random) -> Vec<Clause> {
    (0..count).map(|_| (0..3).map(|_| literal(var_count, random)).collect()).collect()
}

/// With repeated literals, tautologies, units and now and then the empty clause.
pub(super) fn untidy(var_count: usize, count: usize, random: &mut Random) -> Vec<Clause> {
    let clause = |_| {
        let length =
            if random.below(20) == 0 { random.below(60).min(1) } else { 2 + random.below(4) };
        (0..length).map(|_| literal(var_count, random)).collect()
    };
    (0..count).map(clause).collect()
}

/// Blocks in which each of some literals forms a clause with each of some rests.
pub(super) fn products(var_count: usize, count: usize, random: &mut Random) -> Vec<Clause> {
    let mut clauses = ternary(var_count, var_count, random);
    for _ in 0..count {
        let factors: Clause = (0..3).map(|_| literal(var_count, random)).collect();
        for _ in 0..2 + random.below(3) {
            let rest: Clause =
                (0..2 + random.below(3)).map(|_| literal(var_count, random)).collect();
            clauses.extend(factors.iter().map(|&factor| [&rest[..], &[factor]].concat()));
        }
    }
    clauses
}

/// Parity constraints over up to `longest` variables each.
pub(super) fn parities(
    var_count: usize,
    count: usize,
    longest: usize,
    random: &mut Random,
) -> Vec<Clause> {
    let constraint = |_| {
        let mut lits: Clause = (0..longest).map(|_| literal(var_count, random)).collect();
        lits.sort_unstable();
        lits.dedup_by_key(|lit| lit.var());
        gate(2, lits[0], &lits[1..])
    };
    (0..count).flat_map(constraint).collect()
}

/// The parity of the same variables, added up in two orders, is both even and odd.
pub(super) fn two_parity_chains(inputs: usize, random: &mut Random) -> (Vec<Clause>, usize) {
    let mut lits: Clause = (0..inputs as u32).map(|var| Var(var).positive()).collect();
    let (mut clauses, mut outputs) = (Vec::new(), (inputs as u32..).map(|var| Var(var).positive()));
    for is_odd in [false, true] {
        (1..inputs).for_each(|at| lits.swap(at, random.below(at + 1)));
        let mut sum = lits[0];
        for (&lit, output) in lits[1..].iter().zip(&mut outputs) {
            clauses.extend(gate(2, output, &[std::mem::replace(&mut sum, output), lit]));
        }
        clauses.push(vec![sum.negate_if(!is_odd)]);
    }
    (clauses, 3 * inputs - 2)
}

/// One pigeon too many, with the variables in a random order.
pub(super) fn shuffled_pigeons(holes: usize, random: &mut Random) -> (Vec<Clause>, usize) {
    let mut lits: Clause = (0..holes * (holes + 1)).map(|var| Var(var as u32).positive()).collect();
    (1..lits.len()).for_each(|at| lits.swap(at, random.below(at + 1)));
    let mut clauses = Vec::new();
    for (pigeon, places) in lits.chunks(holes).enumerate() {
        clauses.push(places.to_vec());
        for others in lits.chunks(holes).take(pigeon) {
            clauses.extend(places.iter().zip(others).map(|(&place, &other)| vec![!place, !other]));
        }
    }
    (clauses, lits.len())
}

pub(super) fn has_model(clauses: &[Clause], var_count: usize) -> bool {
    let holds = |row: u32, lit: &Lit| (row >> lit.var().0 & 1 == 1) != lit.is_negated();
    (0..1 << var_count)
        .any(|row| clauses.iter().all(|clause| clause.iter().any(|lit| holds(row, lit))))
}

/// Two copies of a circuit, in which some gates may differ, and the claim that some outputs do.
pub(super) fn miter(inputs: usize, gates: usize, random: &mut Random) -> (Vec<Clause>, usize) {
    let mut clauses = Vec::new();
    let copy =
        |lit: Lit| if lit.var().index() < inputs { lit } else { Lit(lit.0 + 2 * gates as u32) };
    for index in inputs..inputs + gates {
        let kind = random.below(4);
        let arity = [1 + random.below(2), 2 + random.below(8), 2 + random.below(3), 3][kind];
        let mut args: Vec<Lit> = (0..arity).map(|_| literal(index, random)).collect();
        let output = Var(index as u32).positive();
        clauses.extend(gate(kind, output, &args));
        args[0] = args[0].negate_if(random.below(2 * gates) == 0);
        clauses.extend(gate(kind, copy(output), &Vec::from_iter(args.into_iter().map(copy))));
    }
    let differences: Clause =
        (0..4).map(|at| Var((inputs + 2 * gates + at) as u32).positive()).collect();
    for (at, &difference) in differences.iter().enumerate() {
        let output = Var((inputs + gates - 1 - at) as u32).positive();
        clauses.extend(gate(2, difference, &[output, copy(output)]));
    }
    clauses.push(differences);
    clauses.extend(ternary(inputs + 2 * gates, random.below(gates), random));
    (clauses, inputs + 2 * gates + 4)
}

/// Kinds 0 and 1 are AND, 2 is XOR, and 3 is if-then-else.
fn gate(kind: usize, output: Lit, args: &[Lit]) -> Vec<Clause> {
    match (kind, args) {
        (2, _) => (0..1u32 << args.len())
            .map(|row| {
                let denied = (0..).zip(args).map(|(at, arg)| arg.negate_if(row >> at & 1 == 1));
                denied.chain([output.negate_if(row.count_ones() % 2 == 0)]).collect()
            })
            .collect(),
        (3, &[condition, then, otherwise]) => [(!condition, then), (condition, otherwise)]
            .into_iter()
            .flat_map(|(unless, value)| {
                [vec![unless, !value, output], vec![unless, value, !output]]
            })
            .collect(),
        _ => {
            let base = args.iter().map(|&arg| !arg).chain([output]).collect();
            args.iter().map(|&arg| vec![!output, arg]).chain([base]).collect()
        }
    }
}
