//! Restates the refutation of a DIMACS problem in LRAT, for outside checkers.
//!
//! They are stricter than ours: numbers rise one by one and are never used again, and a hint may not
//! be satisfied. So each step is replayed, and keeps only the antecedents that propagate.

use super::reader;
use beleg_proof_format::{Answer, ReadError, Reader, Record, Step};
use rustc_hash::FxHashSet;
use std::io::{self, BufWriter, Read, Write};

/// The two forms of LRAT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lrat {
    Text,
    Binary,
}

impl Lrat {
    /// Reads a proof that a DIMACS problem is unsatisfiable, and writes it in this form.
    ///
    /// ```
    /// use beleg_solver::{Input, Lrat, Options, Run};
    /// use std::io::{pipe, sink};
    ///
    /// let (proof, writer) = pipe()?;
    /// let mut options = Options::default();
    /// options.proof = Some(Box::new(writer));
    /// Run::execute(Input::bytes("tiny", "p cnf 1 2\n1 0\n-1 0"), options, &mut sink(), &mut sink())?;
    /// let mut lrat = Vec::new();
    /// Lrat::Text.export(proof, &mut lrat)?;
    /// assert!(lrat.starts_with(b"3 "));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(self, proof: impl Read, out: impl Write) -> io::Result<()> {
        let mut reader = Reader::new(proof).map_err(unreadable)?;
        let (mut input, mut out) = (Vec::new(), Lines { form: self, out: BufWriter::new(out) });
        let mut replay = None;
        loop {
            let record = reader.read().map_err(unreadable)?;
            let replay = match (&record, &mut replay) {
                (Record::Input(bytes), _) => {
                    input.extend_from_slice(bytes);
                    continue;
                }
                (_, Some(replay)) => replay,
                (_, None) => replay.insert(Replay::new(&std::mem::take(&mut input))?),
            };
            match record {
                Record::Step(step) => replay.step(&step, &mut out)?,
                Record::Delete(ids) => ids.iter().for_each(|id| replay.delete(id)),
                Record::Answer(Answer::Unsat(id)) => {
                    replay.derive(&[], [id].into_iter(), &mut out)?;
                    return out.out.flush();
                }
                _ => return Err(io::Error::other("only an `unsat` answer has an LRAT proof")),
            }
        }
    }
}

fn unreadable(error: ReadError) -> io::Error {
    match error {
        ReadError::Io(error) => error,
        _ => io::Error::other(error),
    }
}

/// A literal is as the proof writes it: twice the variable, plus one if it is negated.
#[derive(Default)]
struct Clause {
    number: u64,
    literals: Box<[u32]>,
}

#[derive(Default)]
struct Replay {
    /// By the proof's numbers.
    clauses: Vec<Option<Clause>>,
    last_number: u64,
    /// Deletions wait, so that many share a line.
    deleted: Vec<u64>,
    falsified: FxHashSet<u32>,
    hints: Vec<u64>,
    /// Whether the empty clause is written, after which nothing is.
    is_done: bool,
}

impl Replay {
    fn new(input: &[u8]) -> io::Result<Replay> {
        let not_dimacs =
            |_| io::Error::other("only the proof of a DIMACS problem has an LRAT form");
        let problem = reader::read(input).map_err(not_dimacs)?;
        let (mut replay, mut start) = (Replay::default(), 0);
        for &end in &problem.clause_ends {
            let lits = problem.literals[std::mem::replace(&mut start, end)..end].iter();
            let literals = lits
                .map(|lit| 2 * problem.numbers[lit.var().index()] + u32::from(lit.is_negated()))
                .collect();
            replay.last_number += 1;
            replay.clauses.push(Some(Clause { number: replay.last_number, literals }));
        }
        Ok(replay)
    }

    fn step(&mut self, step: &Step, out: &mut Lines<impl Write>) -> io::Result<()> {
        const FALSE: u32 = 1;
        let mut literals: Vec<u32> = step.clause.iter().filter(|&each| each != FALSE).collect();
        literals.sort_unstable();
        literals.dedup();
        // A tautology never propagates, so it is never a hint.
        let is_tautology =
            literals.first() == Some(&0) || literals.windows(2).any(|pair| pair[0] ^ 1 == pair[1]);
        let mut number = 0;
        if !is_tautology {
            self.derive(&literals, step.antecedents.iter(), out)?;
            number = self.last_number;
        }
        if step.id as usize == self.clauses.len() {
            self.clauses.push(None);
        }
        self.delete(step.id);
        let slot = self.clauses.get_mut(step.id as usize).ok_or_else(invalid)?;
        *slot = Some(Clause { number, literals: literals.into() });
        Ok(())
    }

    fn delete(&mut self, id: u32) {
        let clause = self.clauses.get_mut(id as usize).and_then(Option::take);
        self.deleted.extend(clause.map(|clause| clause.number).filter(|&number| number > 0));
    }

    fn derive(
        &mut self,
        literals: &[u32],
        antecedents: impl Iterator<Item = u32>,
        out: &mut Lines<impl Write>,
    ) -> io::Result<()> {
        const DELETIONS_IN_A_LINE: usize = 64;
        if self.is_done {
            return Ok(());
        }
        if self.deleted.len() >= DELETIONS_IN_A_LINE {
            out.delete(self.last_number, &std::mem::take(&mut self.deleted))?;
        }
        self.find_hints(literals, antecedents).ok_or_else(invalid)?;
        (self.last_number, self.is_done) = (self.last_number + 1, literals.is_empty());
        out.add(self.last_number, literals, &self.hints)
    }

    fn find_hints(
        &mut self,
        literals: &[u32],
        antecedents: impl Iterator<Item = u32>,
    ) -> Option<()> {
        self.hints.clear();
        self.falsified.clear();
        self.falsified.extend(literals);
        for id in antecedents {
            let clause = self.clauses.get(id as usize)?.as_ref()?;
            let Some(&unit) = clause.literals.iter().find(|each| !self.falsified.contains(each))
            else {
                self.hints.push(clause.number);
                return Some(());
            };
            if self.falsified.insert(unit ^ 1) {
                self.hints.push(clause.number);
            }
        }
        None
    }
}

fn invalid() -> io::Error {
    io::Error::other("a step does not hold; `check` says why")
}

struct Lines<W: Write> {
    form: Lrat,
    out: BufWriter<W>,
}

impl<W: Write> Lines<W> {
    fn add(&mut self, number: u64, literals: &[u32], hints: &[u64]) -> io::Result<()> {
        if self.form == Lrat::Binary {
            self.out.write_all(b"a")?;
        }
        self.signed(2 * number)?;
        literals.iter().chain(&[0]).try_for_each(|&literal| self.signed(literal.into()))?;
        self.end_with(hints)
    }

    fn delete(&mut self, last_number: u64, numbers: &[u64]) -> io::Result<()> {
        match self.form {
            Lrat::Text => write!(self.out, "{last_number} d ")?,
            Lrat::Binary => self.out.write_all(b"d")?,
        }
        self.end_with(numbers)
    }

    fn end_with(&mut self, numbers: &[u64]) -> io::Result<()> {
        numbers.iter().try_for_each(|number| self.signed(2 * number))?;
        self.out.write_all(if self.form == Lrat::Text { b"0\n" } else { b"\0" })
    }

    /// `code` is twice the magnitude, plus one for a minus. The binary form has seven bits in a byte.
    fn signed(&mut self, mut code: u64) -> io::Result<()> {
        if self.form == Lrat::Text {
            return write!(self.out, "{}{} ", if code % 2 == 1 { "-" } else { "" }, code / 2);
        }
        while code >= 0x80 {
            self.out.write_all(&[code as u8 | 0x80])?;
            code >>= 7;
        }
        self.out.write_all(&[code as u8])
    }
}
