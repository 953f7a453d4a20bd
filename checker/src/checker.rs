//! The loop over the records of a proof, which pairs each check of the problem with one answer.

use crate::base::{self, Error, Term, ensure, reject, text};
use crate::clause::{Clauses, Facts};
use crate::smt::Smt;
use crate::theory::dimacs::{self, Dimacs};
use crate::theory::{self, Theory};
use crate::verdict::{Answer, Verdict};
use beleg_proof_format::{self as format, Reader, Record, Rule, Step};
use std::collections::BTreeSet;
use std::io::Read;

/// Checks a proof as it arrives from `R`.
pub struct Checker<R: Read> {
    reader: Reader<R>,
    state: State,
    /// Once the proof has ended: whether it was accepted.
    outcome: Option<bool>,
}

impl<R: Read> Checker<R> {
    /// Reads the header of the proof.
    pub fn new(source: R) -> Result<Self, Error> {
        let reader = Reader::new(source).map_err(Error::Read)?;
        let state = State { version: reader.version(), ..State::default() };
        Ok(Checker { reader, state, outcome: None })
    }

    /// Lifts the budget, which ties time and memory to the size of the proof.
    pub fn allow_unbounded_work(&mut self) {
        self.state.earned = u64::MAX / 2;
    }

    /// Checks the proof up to its next answer and reads no further. `None` means that the file is
    /// whole. After an error, every call fails.
    pub fn next_answer(&mut self) -> Result<Option<Verdict>, Error> {
        match self.outcome {
            Some(true) => return Ok(None),
            Some(false) => return Err(Error::Rejected("an earlier record was rejected".into())),
            None => self.outcome = Some(false),
        }
        loop {
            self.state.earned = self.state.earned.max(self.reader.offset());
            let record = self.reader.read().map_err(Error::Read)?;
            if matches!(record, Record::End) {
                self.state.finish().map_err(Error::Rejected)?;
                self.outcome = Some(true);
                return Ok(None);
            }
            if let Some(verdict) = self.state.take(&record).map_err(Error::Rejected)? {
                self.outcome = None;
                return Ok(Some(verdict));
            }
        }
    }

    /// The problem, as far as the proof has carried it.
    pub fn input(&self) -> &[u8] {
        &self.state.input
    }

    /// Whether the problem so far is the text of this file, which is not compressed.
    pub fn is_about(&self, file: &[u8]) -> bool {
        text::decode(file).is_some_and(|text| text == self.input())
    }

    /// The builtins, such as `+`, that the problem has hidden by declaring their names.
    pub fn hidden_builtins(&self) -> impl Iterator<Item = &str> {
        self.state.smt().into_iter().flat_map(|smt| smt.script.hidden_builtins())
    }

    /// The theories that the answers so far may rest on: those with a sort, an operator or a rule in the
    /// problem or the proof. Each is named as its folder in the source is.
    pub fn theories(&self) -> Vec<&'static str> {
        let operators = self.state.smt().into_iter().flat_map(|smt| smt.terms.operators());
        let rules = self.steps().filter(|&(_, count)| count > 0).map(|(rule, _)| rule);
        let mut theories = self.state.answering.clone();
        theories.extend(operators.filter_map(Theory::of_operator));
        theories.extend(rules.filter_map(Theory::of_rule));
        theories.into_iter().map(Into::into).collect()
    }

    /// The name of each rule, and the count of its steps so far.
    pub fn steps(&self) -> impl Iterator<Item = (&'static str, u64)> {
        Rule::NAMES.iter().copied().zip(self.state.steps)
    }

    /// Where and why a command of the problem failed. Every answer after it is `Unknown`.
    pub fn failure(&self) -> Option<&str> {
        self.state.failure.as_deref()
    }
}

#[derive(Default)]
enum Problem {
    #[default]
    Unread,
    Dimacs(Dimacs),
    Smt(Box<Smt>),
}

#[derive(Default)]
struct State {
    version: u32,
    input: Vec<u8>,
    problem: Problem,
    /// Why a command failed. From then on the problem is not read, and no record is checked.
    failure: Option<String>,
    /// Whether a check has been read and awaits its answer.
    is_pending: bool,
    clauses: Clauses,
    facts: Facts,
    /// The literals of the step at hand.
    clause: Vec<Term>,
    steps: [u64; Rule::NAMES.len()],
    answers: u64,
    /// The theories that have checked an answer of their own kind.
    answering: BTreeSet<Theory>,
    /// The size of the proof so far, for the budget.
    earned: u64,
}

impl State {
    fn smt(&self) -> Option<&Smt> {
        if let Problem::Smt(smt) = &self.problem { Some(smt) } else { None }
    }

    #[inline]
    fn take(&mut self, record: &Record) -> base::Result<Option<Verdict>> {
        match record {
            Record::Input(bytes) => {
                let is_closed = matches!(self.problem, Problem::Dimacs(_)) && !bytes.is_empty();
                ensure!(!is_closed, "DIMACS input must come before all other records");
                self.input.extend_from_slice(bytes);
            }
            Record::Delete(ids) => {
                if matches!(self.problem, Problem::Unread) {
                    self.read_to_check();
                }
                ids.iter().for_each(|id| self.clauses.delete(id));
            }
            _ => return self.serve_check(record),
        }
        Ok(None)
    }

    #[inline]
    fn serve_check(&mut self, record: &Record) -> base::Result<Option<Verdict>> {
        if let Problem::Smt(smt) = &mut self.problem {
            smt.terms.budget.earned = self.earned;
        }
        if !self.is_pending {
            self.read_to_check();
            let has_failed = self.failure.is_some();
            ensure!(self.is_pending || has_failed, "a record follows the last check's answer");
        }
        match (record, &mut self.problem) {
            (Record::Answer(answer), _) => return self.answer(answer).map(Some),
            _ if self.failure.is_some() => {}
            (Record::Step(step), _) => self.step(step).map_err(|why| self.blame(step, &why))?,
            (Record::Sort(sort), Problem::Smt(smt)) => {
                let sort = theory::records::sort(sort, &smt.records, &mut smt.terms);
                smt.records.define_sort(sort)?;
            }
            (Record::Term(op, arguments), Problem::Smt(smt)) => {
                let term =
                    theory::records::term((op, *arguments), &mut smt.records, &mut smt.terms);
                smt.records.define_term(term)?;
            }
            (Record::Term(op, inputs), Problem::Dimacs(dimacs)) => dimacs.define(op, *inputs)?,
            _ => reject!("a DIMACS proof has no sorts"),
        }
        Ok(None)
    }

    /// A problem that cannot be read is not the proof's fault, but nothing is verified about it.
    fn read_to_check(&mut self) {
        if self.failure.is_none() {
            match self.try_read_to_check() {
                Ok(found) => self.is_pending = found,
                Err(reason) => self.failure = Some(reason),
            }
        }
    }

    fn try_read_to_check(&mut self) -> base::Result<bool> {
        text::demand_decoded(&self.input)?;
        if matches!(self.problem, Problem::Unread) {
            let (is_dimacs, position) = text::recognize(&self.input)?;
            if is_dimacs {
                let dimacs = Dimacs::read(self.version, &self.input, position, &mut self.clauses)?;
                self.problem = Problem::Dimacs(dimacs);
                return Ok(true);
            }
            self.problem =
                Problem::Smt(Box::new(Smt::new(self.version, position, &mut self.clauses)?));
        }
        let Problem::Smt(smt) = &mut self.problem else { return Ok(false) };
        smt.terms.budget.earned = self.earned;
        smt.read_to_check(&self.input, &mut self.clauses)
    }

    #[inline]
    fn step(&mut self, step: &Step) -> base::Result {
        let State { clause, facts, clauses, .. } = self;
        self.steps[step.rule.position()] += 1;
        clause.clear();
        match &mut self.problem {
            Problem::Smt(smt) => {
                for reference in step.clause.iter() {
                    clause.push(smt.records.literal(reference, &smt.terms)?);
                }
                facts.reserve(smt.terms.count());
            }
            Problem::Dimacs(dimacs) if dimacs.has_rule(&step.rule) => {
                clause.extend(step.clause.iter().map(|reference| dimacs.literal(reference)));
                facts.reserve(dimacs.variables());
            }
            _ => reject!("the only rules for DIMACS are `resolve` and, since version 2, `gate`"),
        }
        let has_conflict = facts.deny(clause) || facts.propagate(step.antecedents, clauses)?;
        match (&mut self.problem, &step.rule) {
            _ if has_conflict => {}
            (Problem::Smt(smt), rule) => smt.refute(rule, facts, clauses)?,
            (Problem::Dimacs(dimacs), &Rule::Gate(gate, index)) => {
                dimacs.gate(facts, gate, index)?
            }
            _ => reject!("the antecedents end in no conflict"),
        }
        clauses.insert(step.id, clause, facts.scope)
    }

    #[cold]
    fn blame(&self, step: &Step, why: &str) -> String {
        let count: u64 = self.steps.iter().sum();
        let rule = Rule::NAMES[step.rule.position()];
        let literals = match &self.problem {
            Problem::Smt(smt) => format!("({})", smt.terms.show_all(&self.clause)),
            _ => dimacs::show(step.clause),
        };
        format!("step {count} ({rule}): {why}\n  in clause {}: {literals}", step.id)
    }

    fn answer(&mut self, answer: &format::Answer) -> base::Result<Verdict> {
        self.is_pending = false;
        self.answers += 1;
        match (&self.problem, answer) {
            (Problem::Dimacs(_), _) => self.answering.insert(Theory::Dimacs),
            (_, format::Answer::Qe(_)) => self.answering.insert(Theory::Quantifiers),
            (_, format::Answer::Interpolants(_)) => self.answering.insert(Theory::Interpolants),
            _ => false,
        };
        let verdict = match &mut self.problem {
            _ if self.failure.is_some() => Ok(Answer::Unknown.into()),
            Problem::Dimacs(dimacs) => dimacs.answer(answer, &self.clauses).map(Verdict::from),
            Problem::Smt(smt) => smt.answer(answer, &self.clauses, &self.input),
            _ => Ok(Answer::Unknown.into()),
        };
        verdict.map_err(|why| format!("answer {}: {why}", self.answers))
    }

    fn finish(&mut self) -> base::Result {
        if !self.is_pending {
            self.read_to_check();
        }
        let has_failed = self.failure.is_some();
        let is_owed = self.is_pending || has_failed && self.answers < self.count_checks();
        ensure!(!is_owed, "check {} has no answer", self.answers + 1);
        Ok(())
    }

    /// The checks before the first command that fails. A proof can make one fail, by carrying half of it
    /// or by using up the budget, so here the problem is read alone.
    fn count_checks(&self) -> u64 {
        let mut alone = State {
            version: self.version,
            input: self.input.clone(),
            earned: self.earned,
            ..State::default()
        };
        (0u64..).take_while(|_| alone.try_read_to_check() == Ok(true)).count() as u64
    }
}
