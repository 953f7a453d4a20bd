//! Problems that are large but need no search. Time and memory should follow their size.

use crate::{Family, declare};
use std::io::{Result, Write};

/// Each has one size, which the harness also runs tenfold.
pub const ALL: [Family; 10] = [
    CLAUSE_CHAIN,
    Family { name: "implication-chain", write: implication_chain, ..SCRIPT },
    Family { name: "equality-chain", write: equality_chain, ..SCRIPT },
    Family { name: "congruence-chain", write: congruence_chain, ..SCRIPT },
    Family { name: "difference-chain", write: difference_chain, ..SCRIPT },
    Family { name: "open-difference-chain", write: open_difference_chain, ..SCRIPT },
    LET_CHAIN,
    Family { name: "store-chain", write: store_chain, ..SCRIPT },
    Family { name: "scope-rounds", sizes: &[1000], write: scope_rounds, ..SCRIPT },
    Family { name: "growing-rounds", sizes: &[1000], write: growing_rounds, ..SCRIPT },
];

pub const CLAUSE_CHAIN: Family =
    Family { name: "clause-chain", extension: "cnf", sizes: &[200_000], write: clause_chain };
pub const LET_CHAIN: Family = Family { name: "let-chain", ..SCRIPT };

const SCRIPT: Family = Family { name: "", extension: "smt2", sizes: &[20_000], write: let_chain };

fn clause_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "p cnf {n} {}", n + 1)?;
    (1..n).try_for_each(|i| writeln!(out, "-{i} {} 0", i + 1))?;
    writeln!(out, "1 0\n-{n} 0")
}

fn implication_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_UF)")?;
    declare(out, "p", n + 1, "Bool")?;
    (0..n).try_for_each(|i| writeln!(out, "(assert (=> p{i} p{}))", i + 1))?;
    writeln!(out, "(assert p0)\n(assert (not p{n}))\n(check-sat)")
}

fn equality_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_UF)\n(declare-sort U 0)\n(declare-fun f (U) U)")?;
    declare(out, "x", n + 1, "U")?;
    (0..n).try_for_each(|i| writeln!(out, "(assert (= x{i} x{}))", i + 1))?;
    writeln!(out, "(assert (distinct (f x0) (f x{n})))\n(check-sat)")
}

/// No side is a constant, so substitution cannot spare the congruence closure its work.
fn congruence_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_UF)\n(declare-sort U 0)\n(declare-fun f (U) U)")?;
    declare(out, "x", n + 1, "U")?;
    (0..n).try_for_each(|i| writeln!(out, "(assert (= (f x{i}) (f x{})))", i + 1))?;
    writeln!(out, "(assert (distinct (f (f x0)) (f (f x{n}))))\n(check-sat)")
}

fn increasing(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_IDL)")?;
    declare(out, "x", n + 1, "Int")?;
    (0..n).try_for_each(|i| writeln!(out, "(assert (< (- x{i} x{}) 0))", i + 1))
}

fn difference_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    increasing(out, n)?;
    writeln!(out, "(assert (< (- x{n} x0) {n}))\n(check-sat)")
}

fn open_difference_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    increasing(out, n)?;
    writeln!(out, "(check-sat)")
}

fn let_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_LIA)\n(declare-const x0 Int)\n(assert")?;
    (0..n).try_for_each(|i| writeln!(out, "(let ((x{} (+ x{i} 1)))", i + 1))?;
    writeln!(out, "(< x{n} x0){})\n(check-sat)", ")".repeat(n))
}

fn store_chain(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_ALIA)\n(declare-const j Int)")?;
    declare(out, "a", n + 1, "(Array Int Int)")?;
    (0..n).try_for_each(|i| writeln!(out, "(assert (= a{} (store a{i} {i} {i})))", i + 1))?;
    writeln!(
        out,
        "(assert (< j 0))\n(assert (distinct (select a0 j) (select a{n} j)))\n(check-sat)"
    )
}

/// Each round declares and asserts its own part, and is satisfiable every other time.
fn scope_rounds(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_UFLIA)\n(declare-fun f (Int) Int)\n(declare-const x Int)")?;
    writeln!(out, "(assert (<= 0 x))")?;
    (0..n).try_for_each(|i| {
        writeln!(out, "(push 1)\n(declare-const y Int)\n(assert (<= (+ x {i}) y {}))", i + i % 2)?;
        writeln!(out, "(assert (distinct (f x) (f 0)))\n(check-sat)\n(pop 1)")
    })
}

/// As a model checker does: each round adds a step for good, and asks about it in a scope.
fn growing_rounds(out: &mut dyn Write, n: usize) -> Result<()> {
    writeln!(out, "(set-logic QF_UF)\n(declare-const p0 Bool)\n(assert p0)")?;
    (1..=n).try_for_each(|i| {
        writeln!(out, "(declare-const p{i} Bool)\n(declare-const q{i} Bool)")?;
        writeln!(out, "(assert (=> p{} (and (or p{i} q{i}) (or p{i} (not q{i})))))", i - 1)?;
        writeln!(out, "(push 1)\n(assert (not p{i}))\n(check-sat)\n(pop 1)")
    })
}
