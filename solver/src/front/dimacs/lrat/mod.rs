//! Restates the refutation of a DIMACS problem in LRAT, for outside checkers.

mod lines;
mod replay;
mod variables;

use beleg_proof_format::{Answer, Op, ReadError, Reader, Record};
use lines::Lines;
use replay::Replay;
use std::io::{self, Read, Write};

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
        let (mut input, mut out) = (Vec::new(), Lines::new(self, out));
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
                Record::Term(Op::And, inputs) => replay.define(inputs, &mut out)?,
                Record::Step(step) => replay.step(&step, &mut out)?,
                Record::Delete(ids) => ids.iter().for_each(|id| replay.delete(id)),
                Record::Answer(Answer::Unsat(id)) => {
                    return replay.refute(id, &mut out).and_then(|()| out.flush());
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
