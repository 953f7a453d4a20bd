//! Turns the records of a proof into LRAT steps.
//!
//! Outside checkers are stricter than ours: numbers rise one by one and are never used again, and a hint
//! may not be satisfied. So each step is replayed, and keeps only the antecedents that propagate.

use super::lines::{Hint, Lines};
use super::variables::Variables;
use crate::front::dimacs::reader;
use beleg_proof_format::{Packed, Rule, Step};
use rustc_hash::FxHashSet;
use std::io::{self, Write};

const TRUE: u32 = 0;
const FALSE: u32 = 1;
/// Deletions wait, so that many share a line.
const DELETIONS_IN_A_LINE: usize = 64;

/// A literal is twice its variable in LRAT, plus one if it is negated.
#[derive(Clone, Default)]
struct Clause {
    /// Zero if it is not written.
    number: u64,
    literals: Vec<u32>,
}

impl Clause {
    fn new(literals: impl Iterator<Item = u32>) -> Clause {
        let mut literals: Vec<u32> = literals.filter(|&each| each != FALSE).collect();
        literals.sort_unstable();
        literals.dedup();
        Clause { number: 0, literals }
    }

    fn is_tautology(&self) -> bool {
        self.literals.first() == Some(&TRUE)
            || self.literals.windows(2).any(|pair| pair[0] ^ 1 == pair[1])
    }
}

/// The clauses that define a gate. They are never deleted.
struct Gate {
    /// The gate holds if all its inputs do.
    base: Clause,
    /// It implies each input.
    implications: Vec<Clause>,
}

pub(super) struct Replay {
    /// By the proof's numbers.
    clauses: Vec<Option<Clause>>,
    variables: Variables,
    first_gate: usize,
    gates: Vec<Gate>,
    /// A clause of the problem that is no tautology. It is never deleted.
    anchor: Clause,
    last_number: u64,
    deleted: Vec<u64>,
    falsified: FxHashSet<u32>,
    hints: Vec<Hint>,
    /// Whether the empty clause is written, after which nothing is.
    is_done: bool,
}

impl Replay {
    pub(super) fn new(input: &[u8]) -> io::Result<Replay> {
        let not_dimacs =
            |_| io::Error::other("only the proof of a DIMACS problem has an LRAT form");
        let problem = reader::read(input).map_err(not_dimacs)?;
        let mut clauses = Vec::new();
        for (number, lits) in (1..).zip(problem.clauses()) {
            let literals = lits
                .iter()
                .map(|lit| 2 * problem.numbers[lit.var().index()] + u32::from(lit.is_negated()));
            clauses.push(Some(Clause { number, ..Clause::new(literals) }));
        }
        let anchor = clauses.iter().flatten().find(|clause| !clause.is_tautology());
        Ok(Replay {
            anchor: anchor.cloned().unwrap_or_default(),
            last_number: clauses.len() as u64,
            clauses,
            variables: Variables::new(problem.occurring()),
            first_gate: problem.greatest_occurring as usize + 1,
            gates: Vec::new(),
            deleted: Vec::new(),
            falsified: FxHashSet::default(),
            hints: Vec::new(),
            is_done: false,
        })
    }

    /// Writes the clauses of the next gate as RAT steps.
    ///
    /// Lean takes a step with nothing to resolve with for a RUP step. So the base clause gets a partner,
    /// the anchor weakened by the negated gate, which is deleted before the implications come.
    pub(super) fn define(&mut self, inputs: Packed, out: &mut Lines<impl Write>) -> io::Result<()> {
        let variable = (self.first_gate + self.gates.len()) as u32;
        if inputs.iter().any(|input| input / 2 >= variable) || variable > i32::MAX as u32 {
            return Err(invalid());
        }
        let inputs = Vec::from_iter(inputs.iter().map(|input| self.variables.literal(input)));
        let negated = Clause::new(inputs.iter().map(|input| input ^ 1));
        if self.variables.has_seen(variable) || negated.is_tautology() || inputs.contains(&TRUE) {
            return Err(io::Error::other(format!(
                "gate {variable} is mentioned before it is defined, or has constant or opposite inputs"
            )));
        }
        let gate = self.variables.literal(2 * variable);

        let anchor = Hint::Propagate(self.anchor.number);
        let partner =
            self.add([&[gate ^ 1], &self.anchor.literals[..]].concat(), &[anchor], out)?;
        let is_blocked = self.anchor.literals.iter().any(|literal| inputs.contains(literal));
        let hints = [Hint::Resolve(partner.number), anchor];
        let hints = if is_blocked { &hints[..1] } else { &hints };
        let base = self.add([&[gate], &negated.literals[..]].concat(), hints, out)?;
        self.deleted.push(partner.number);
        self.write_deletions(out)?;

        let hints = [Hint::Resolve(base.number)];
        let implications = inputs.iter().map(|&input| self.add(vec![gate ^ 1, input], &hints, out));
        let implications = implications.collect::<io::Result<_>>()?;
        self.gates.push(Gate { base, implications });
        Ok(())
    }

    pub(super) fn step(&mut self, step: &Step, out: &mut Lines<impl Write>) -> io::Result<()> {
        let mut clause = Clause::new(step.clause.iter().map(|each| self.variables.literal(each)));
        // A tautology never propagates, so it is never a hint.
        if !clause.is_tautology() {
            clause = self.derive(clause.literals, step.antecedents.iter(), &step.rule, out)?;
        }
        if step.id as usize == self.clauses.len() {
            self.clauses.push(None);
        }
        self.delete(step.id);
        *self.clauses.get_mut(step.id as usize).ok_or_else(invalid)? = Some(clause);
        Ok(())
    }

    pub(super) fn refute(&mut self, id: u32, out: &mut Lines<impl Write>) -> io::Result<()> {
        self.derive(Vec::new(), [id].into_iter(), &Rule::Resolve, out).map(drop)
    }

    pub(super) fn delete(&mut self, id: u32) {
        let clause = self.clauses.get_mut(id as usize).and_then(Option::take);
        let number = clause.map(|clause| clause.number);
        self.deleted.extend(number.filter(|&number| number > 0 && number != self.anchor.number));
    }

    fn derive(
        &mut self,
        literals: Vec<u32>,
        antecedents: impl Iterator<Item = u32>,
        rule: &Rule,
        out: &mut Lines<impl Write>,
    ) -> io::Result<Clause> {
        if self.deleted.len() >= DELETIONS_IN_A_LINE {
            self.write_deletions(out)?;
        }
        if !self.is_done {
            self.find_hints(&literals, antecedents, rule).ok_or_else(invalid)?;
        }
        let hints = std::mem::take(&mut self.hints);
        let clause = self.add(literals, &hints, out);
        self.hints = hints;
        clause
    }

    fn find_hints(
        &mut self,
        literals: &[u32],
        antecedents: impl Iterator<Item = u32>,
        rule: &Rule,
    ) -> Option<()> {
        let Replay { clauses, first_gate, gates, falsified, hints, .. } = self;
        hints.clear();
        falsified.clear();
        falsified.extend(literals);
        let definition = std::iter::once_with(|| {
            let &Rule::Gate(gate, index) = rule else { return None };
            let gate = gates.get((gate as usize / 2).checked_sub(*first_gate)?)?;
            index.map_or(Some(&gate.base), |index| gate.implications.get(index as usize))
        });
        for clause in antecedents.map(|id| clauses.get(id as usize)?.as_ref()).chain(definition) {
            let Clause { number, literals } = clause?;
            let Some(&unit) = literals.iter().find(|each| !falsified.contains(each)) else {
                hints.push(Hint::Propagate(*number));
                return Some(());
            };
            if falsified.insert(unit ^ 1) {
                hints.push(Hint::Propagate(*number));
            }
        }
        None
    }

    fn add(
        &mut self,
        literals: Vec<u32>,
        hints: &[Hint],
        out: &mut Lines<impl Write>,
    ) -> io::Result<Clause> {
        if !self.is_done {
            (self.last_number, self.is_done) = (self.last_number + 1, literals.is_empty());
            out.add(self.last_number, &literals, hints)?;
        }
        Ok(Clause { number: self.last_number, literals })
    }

    fn write_deletions(&mut self, out: &mut Lines<impl Write>) -> io::Result<()> {
        let numbers = std::mem::take(&mut self.deleted);
        if self.is_done { Ok(()) } else { out.delete(self.last_number, &numbers) }
    }
}

fn invalid() -> io::Error {
    io::Error::other("a step does not hold; `check` says why")
}
