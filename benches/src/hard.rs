//! Problems that need search, each in one part of the solver.

use crate::{Family, declare};
use std::io::{Result, Write};

pub const ALL: [Family; 7] = [PIGEONS, RANDOM_CNF, COLOURING, JOB_SHOP, POLYTOPES, KNAPSACK, SWAPS];

pub const PIGEONS: Family =
    Family { name: "pigeons", extension: "cnf", sizes: &[6, 7, 8, 9], write: pigeons };
pub const RANDOM_CNF: Family = Family {
    name: "random-cnf",
    extension: "cnf",
    sizes: &[150, 180, 210, 240],
    write: random_cnf,
};
pub const COLOURING: Family =
    Family { name: "colouring", extension: "smt2", sizes: &[30, 45, 60, 75], write: colouring };
pub const JOB_SHOP: Family =
    Family { name: "job-shop", extension: "smt2", sizes: &[6, 8, 10, 12], write: job_shop };
pub const POLYTOPES: Family =
    Family { name: "polytopes", extension: "smt2", sizes: &[6, 8, 10, 12], write: polytopes };
pub const KNAPSACK: Family =
    Family { name: "knapsack", extension: "smt2", sizes: &[8, 10, 12, 14], write: knapsack };
pub const SWAPS: Family =
    Family { name: "swaps", extension: "smt2", sizes: &[3, 5, 7, 9], write: swaps };

/// A linear congruential generator, of which only the high bits are used.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    /// `count` different numbers below `bound`.
    fn sample(&mut self, count: usize, bound: usize) -> Vec<usize> {
        let mut all: Vec<usize> = (0..bound).collect();
        (0..count).map(|_| all.swap_remove(self.below(all.len()))).collect()
    }
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|second| (0..second).map(move |first| (first, second)))
}

/// One pigeon more than there are holes.
fn pigeons(out: &mut dyn Write, holes: usize) -> Result<()> {
    let sits = |pigeon, hole| pigeon * holes + hole + 1;
    writeln!(out, "p cnf {} {}", (holes + 1) * holes, (holes + 1) * (2 + holes * holes) / 2)?;
    for pigeon in 0..=holes {
        (0..holes).try_for_each(|hole| write!(out, "{} ", sits(pigeon, hole)))?;
        writeln!(out, "0")?;
    }
    for (a, b) in pairs(holes + 1) {
        (0..holes).try_for_each(|hole| writeln!(out, "-{} -{} 0", sits(a, hole), sits(b, hole)))?;
    }
    Ok(())
}

/// Clauses of three literals, at the density where half of all formulas are satisfiable.
fn random_cnf(out: &mut dyn Write, variables: usize) -> Result<()> {
    let (mut random, clauses) = (Random(variables as u64), variables * 426 / 100);
    writeln!(out, "p cnf {variables} {clauses}")?;
    for _ in 0..clauses {
        for variable in random.sample(3, variables) {
            write!(out, "{}{} ", ["", "-"][random.below(2)], variable + 1)?;
        }
        writeln!(out, "0")?;
    }
    Ok(())
}

/// Five colours for a random graph. Neighbours differ under `f`, so that congruence is needed.
fn colouring(out: &mut dyn Write, nodes: usize) -> Result<()> {
    let mut random = Random(nodes as u64);
    writeln!(out, "(set-logic QF_UF)\n(declare-sort U 0)\n(declare-fun f (U) U)")?;
    declare(out, "c", 5, "U")?;
    declare(out, "x", nodes, "U")?;
    for node in 0..nodes {
        let choices: String = (0..5).map(|colour| format!(" (= x{node} c{colour})")).collect();
        writeln!(out, "(assert (or{choices}))")?;
    }
    for (a, b) in pairs(nodes).filter(|_| random.below(nodes) < 13) {
        writeln!(out, "(assert (not (= (f x{a}) (f x{b}))))")?;
    }
    writeln!(out, "(check-sat)")
}

/// `n` jobs that each visit `n` machines, with a deadline near the best.
fn job_shop(out: &mut dyn Write, n: usize) -> Result<()> {
    let mut random = Random(n as u64);
    writeln!(out, "(set-logic QF_IDL)\n(declare-const zero Int)")?;
    declare(out, "t", n * n, "Int")?;
    let lengths: Vec<usize> = (0..n * n).map(|_| 1 + random.below(99)).collect();
    let after = |late: &str, early: usize| format!("(>= (- {late} t{early}) {})", lengths[early]);
    writeln!(out, "(declare-const end Int)\n(assert (<= (- end zero) {}))", 82 * n)?;
    for job in 0..n {
        let tasks: Vec<usize> =
            random.sample(n, n).iter().map(|machine| job * n + machine).collect();
        writeln!(out, "(assert (>= (- t{} zero) 0))", tasks[0])?;
        for pair in tasks.windows(2) {
            writeln!(out, "(assert {})", after(&format!("t{}", pair[1]), pair[0]))?;
        }
        writeln!(out, "(assert {})", after("end", tasks[n - 1]))?;
    }
    for (a, b) in pairs(n).flat_map(|(a, b)| (0..n).map(move |at| (a * n + at, b * n + at))) {
        writeln!(
            out,
            "(assert (or {} {}))",
            after(&format!("t{a}"), b),
            after(&format!("t{b}"), a)
        )?;
    }
    writeln!(out, "(check-sat)")
}

/// Choices between two random half-spaces, none of which holds the origin.
fn polytopes(out: &mut dyn Write, dimension: usize) -> Result<()> {
    let mut random = Random(dimension as u64);
    writeln!(out, "(set-logic QF_LRA)")?;
    declare(out, "x", dimension, "Real")?;
    let mut half_space = || {
        let variables = random.sample(3, dimension);
        let product = |x| match 1 + random.below(9) {
            weight if random.below(2) == 0 => format!(" (* {weight} x{x})"),
            weight => format!(" (* (- {weight}) x{x})"),
        };
        let sum: String = variables.into_iter().map(product).collect();
        format!("(>= (+{sum}) {})", 1 + random.below(20))
    };
    for _ in 0..7 * dimension {
        writeln!(out, "(assert (or {} {}))", half_space(), half_space())?;
    }
    writeln!(out, "(check-sat)")
}

/// A subset of the items that has exactly half of the weight and half of the volume.
fn knapsack(out: &mut dyn Write, items: usize) -> Result<()> {
    let mut random = Random(items as u64);
    writeln!(out, "(set-logic QF_LIA)")?;
    declare(out, "x", items, "Int")?;
    (0..items).try_for_each(|x| writeln!(out, "(assert (<= 0 x{x} 1))"))?;
    for _ in 0..2 {
        let weights: Vec<usize> = (0..items).map(|_| 1 + random.below(99)).collect();
        let sum: String = (0..items).map(|x| format!(" (* {} x{x})", weights[x])).collect();
        writeln!(out, "(assert (= (+{sum}) {}))", weights.iter().sum::<usize>() / 2)?;
    }
    writeln!(out, "(check-sat)")
}

/// The same swaps of array cells, with the two writes of each in either order.
fn swaps(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_AX)\n(declare-sort I 0)\n(declare-sort E 0)")?;
    declare(out, "a", n + 1, "(Array I E)")?;
    declare(out, "b", n + 1, "(Array I E)")?;
    declare(out, "i", 2 * n, "I")?;
    for k in 0..n {
        for (array, i, j) in [("a", 2 * k, 2 * k + 1), ("b", 2 * k + 1, 2 * k)] {
            let (old, new) = (format!("{array}{k}"), format!("{array}{}", k + 1));
            let half = format!("(store {old} i{i} (select {old} i{j}))");
            writeln!(out, "(assert (= {new} (store {half} i{j} (select {old} i{i}))))")?;
        }
    }
    writeln!(out, "(assert (= a0 b0))\n(assert (distinct a{n} b{n}))\n(check-sat)")
}
