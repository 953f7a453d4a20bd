//! DIMACS problems: their literals, the gates that a proof adds, and their models.
//!
//! Tables are indexed by variable, so a variable beyond the input's length is renumbered: the
//! memory then follows the input, whatever numbers it uses.

mod reader;

use crate::base::{Result, Term, ensure, narrow, reject};
use crate::clause::{Clauses, Facts, Scope};
use crate::verdict::Answer;
use beleg_proof_format::{self as format, Op, Packed, Rule, TermRef};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Dimacs {
    /// The clauses, each ended by `false`, which is no literal of a DIMACS problem.
    literals: Vec<Term>,
    /// Variables below this keep their number.
    dense: u32,
    /// The others get the numbers from `dense` up to here. There are fewer than 2^31 in all.
    unused: u32,
    renumbered: FxHashMap<u32, u32>,
    /// Version 1 has none.
    allows_gates: bool,
    /// The first variable above all that occur in the input.
    first_gate: usize,
    /// The inputs of that variable, and of each that follows it.
    gates: Vec<Vec<Term>>,
}

impl Dimacs {
    /// Reads `input` from `start` on, and numbers its clauses from 0.
    pub fn read(version: u32, input: &[u8], start: usize, clauses: &mut Clauses) -> Result<Self> {
        let references = reader::read(input, start)?;
        let greatest = references.iter().max().map_or(0, |reference| reference / 2);
        let dense = narrow(input.len().min(greatest as usize))? + 1;
        let (allows_gates, first_gate) = (version > 1, greatest as usize + 1);
        let mut dimacs =
            Dimacs { dense, unused: dense, allows_gates, first_gate, ..Self::default() };
        dimacs.literals = references.into_iter().map(|each| dimacs.literal(each)).collect();
        for (id, clause) in (0..).zip(dimacs.clauses()) {
            clauses.insert(id, clause, Scope::VALID)?;
        }
        Ok(dimacs)
    }

    fn clauses(&self) -> impl Iterator<Item = &[Term]> {
        let ended = self.literals.split_inclusive(|&literal| literal == Term::FALSE);
        ended.map(|clause| &clause[..clause.len() - 1])
    }

    /// Makes the next variable the `and` of `inputs`. It is in no clause of the input and depends only on
    /// lesser variables, so each model of the input extends to one in which every gate has its value.
    pub fn define(&mut self, op: &Op, inputs: Packed) -> Result {
        let is_gate = self.allows_gates && *op == Op::And;
        ensure!(is_gate, "the only term of a DIMACS proof is, since version 2, an `and`");
        let gate = self.first_gate + self.gates.len();
        let is_founded = inputs.iter().all(|input| (input as usize / 2) < gate);
        ensure!(is_founded, "gate {gate} takes itself or a greater variable");
        let inputs = inputs.iter().map(|input| self.literal(input)).collect();
        self.gates.push(inputs);
        Ok(())
    }

    pub fn has_rule(&self, rule: &Rule) -> bool {
        matches!((rule, self.allows_gates), (Rule::Resolve, _) | (Rule::Gate(..), true))
    }

    /// The facts break the definition of a gate.
    pub fn gate(&mut self, facts: &Facts, gate: TermRef, index: Option<u32>) -> Result {
        let (variable, output) = (gate as usize / 2, self.literal(gate).positive());
        match variable.checked_sub(self.first_gate).and_then(|place| self.gates.get(place)) {
            Some(inputs) if facts.break_and(output, inputs, index) => Ok(()),
            Some(_) => reject!("the facts do not break gate {variable}"),
            None => reject!("variable {variable} is not a gate"),
        }
    }

    pub fn answer(&mut self, answer: &format::Answer, clauses: &Clauses) -> Result<Answer> {
        match *answer {
            format::Answer::Unknown => Ok(Answer::Unknown),
            format::Answer::Unsat(id) => {
                let is_empty = clauses.get(id)?.0.iter().all(|&each| each == Term::FALSE);
                ensure!(is_empty, "clause {id} is not empty");
                Ok(Answer::Unsat)
            }
            format::Answer::Assignment(true_ones) => self.check(true_ones).map(|()| Answer::Sat),
            _ => reject!("this kind of answer has no place in a DIMACS proof"),
        }
    }

    /// One more than the greatest variable that [`Self::literal`] has returned.
    pub fn variables(&self) -> usize {
        self.unused as usize
    }

    #[inline]
    pub fn literal(&mut self, reference: TermRef) -> Term {
        if reference / 2 < self.dense {
            return Term(reference);
        }
        let variable = self.renumbered.entry(reference / 2).or_insert_with(|| {
            self.unused += 1;
            self.unused - 1
        });
        Term(2 * *variable + reference % 2)
    }

    /// Each clause has a true literal. A variable that is not listed is false.
    fn check(&mut self, assignment: Packed) -> Result {
        let literals: Vec<Term> = assignment.iter().map(|each| self.literal(each)).collect();
        let mut values = vec![None; self.variables()];
        values[Term::TRUE.number()] = Some(true);
        for (literal, reference) in literals.into_iter().zip(assignment.iter()) {
            let earlier = values[literal.number()].replace(!literal.is_negated());
            let variable = reference / 2;
            ensure!(earlier != Some(literal.is_negated()), "variable {variable} has both values");
        }
        let holds = |each: &Term| values[each.number()].unwrap_or(false) != each.is_negated();
        match self.clauses().position(|clause| !clause.iter().any(holds)) {
            Some(id) => reject!("the assignment falsifies clause {id} of the input"),
            None => Ok(()),
        }
    }
}

/// The first literals of a clause, as DIMACS writes them.
pub(crate) fn show(clause: Packed) -> String {
    let literal = |each| format!("{}{} ", if each % 2 == 1 { "-" } else { "" }, each / 2);
    let start: String = clause.iter().take(40).map(literal).collect();
    start + if clause.iter().len() > 40 { "..." } else { "0" }
}
