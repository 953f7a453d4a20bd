//! The loop over the records of a proof.

use crate::clauses::{Clauses, Scope};
use crate::dimacs::Dimacs;
use crate::error::{Error, Result, ensure, reject};
use crate::facts::Facts;
use crate::literal::Term;
use crate::verdict::{Answer, Verdict};
use beleg_proof_format::{self as format, Reader, Record, Rule, Step};
use std::io::Read;

/// Checks a proof as it arrives from `R`.
pub struct Checker<R: Read> {
    reader: Reader<R>,
    state: State,
}

impl<R: Read> Checker<R> {
    /// Reads the header of the proof.
    pub fn new(source: R) -> std::result::Result<Self, Error> {
        let state = State {
            input: Vec::new(),
            problem: None,
            clauses: Clauses::new(),
            facts: Facts::new(),
            clause: Vec::new(),
            steps: [0; Rule::NAMES.len()],
            answered: false,
        };
        Ok(Checker { reader: Reader::new(source)?, state })
    }

    /// Checks the proof up to its next answer and reads no further. `None` means the file is whole.
    pub fn next_answer(&mut self) -> std::result::Result<Option<Verdict>, Error> {
        loop {
            match self.reader.read()? {
                Record::End if self.state.answered => return Ok(None),
                record => {
                    if let Some(verdict) = self.state.take(record).map_err(Error::Rejected)? {
                        return Ok(Some(verdict));
                    }
                }
            }
        }
    }

    /// The problem, as far as the proof has carried it.
    pub fn input(&self) -> &[u8] {
        &self.state.input
    }

    /// The name of each rule, and the count of its steps so far.
    pub fn steps(&self) -> impl Iterator<Item = (&'static str, u64)> {
        Rule::NAMES.into_iter().zip(self.state.steps)
    }

    /// Where and why a command of the problem failed. Every answer after it is `Unknown`.
    pub fn failure(&self) -> Option<&str> {
        None
    }
}

struct State {
    input: Vec<u8>,
    problem: Option<Dimacs>,
    clauses: Clauses,
    facts: Facts,
    clause: Vec<Term>,
    steps: [u64; Rule::NAMES.len()],
    answered: bool,
}

impl State {
    fn take(&mut self, record: Record) -> Result<Option<Verdict>> {
        if let Record::Input(bytes) = record {
            ensure!(self.problem.is_none(), "DIMACS input follows a step");
            self.input.extend_from_slice(bytes);
            return Ok(None);
        }
        ensure!(!self.answered, "no check is pending");
        let dimacs = match &mut self.problem {
            Some(dimacs) => dimacs,
            None => {
                let start = if self.input.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
                let dimacs = Dimacs::read(&self.input, start)?;
                for (id, clause) in (0..).zip(dimacs.clauses()) {
                    self.clauses.insert(id, clause, Scope::VALID)?;
                }
                self.problem.insert(dimacs)
            }
        };
        let answer = match record {
            Record::Step(step) => {
                self.clause.clear();
                self.clause.extend(step.clause.iter().map(|each| dimacs.literal(each)));
                self.facts.reserve(dimacs.variables());
                self.steps[0] += 1;
                let (count, id) = (self.steps[0], step.id);
                self.step(step).map_err(|why| format!("step {count} (clause {id}): {why}"))?;
                return Ok(None);
            }
            Record::Delete(ids) => {
                ids.iter().for_each(|id| self.clauses.delete(id));
                return Ok(None);
            }
            Record::Answer(format::Answer::Unknown) => Answer::Unknown,
            Record::Answer(format::Answer::Unsat(id)) => {
                let (clause, _) = self.clauses.get(id)?;
                ensure!(clause.iter().all(|&each| each == Term::FALSE), "clause {id} is not empty");
                Answer::Unsat
            }
            Record::Answer(format::Answer::Assignment(literals)) => {
                dimacs.check_assignment(literals)?;
                Answer::Sat
            }
            _ => reject!("this record has no place in a DIMACS proof"),
        };
        self.answered = true;
        Ok(Some(answer.into()))
    }

    fn step(&mut self, step: Step) -> Result {
        ensure!(step.rule == Rule::Resolve, "a DIMACS proof has only `resolve` steps");
        let conflict = self.facts.deny(&self.clause)
            || self.facts.propagate(step.antecedents, &self.clauses)?;
        ensure!(conflict, "the antecedents end in no conflict");
        self.clauses.insert(step.id, &self.clause, self.facts.scope)
    }
}
