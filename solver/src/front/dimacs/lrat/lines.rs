//! The lines of an LRAT file, as text or binary.

use super::Lrat;
use std::io::{self, BufWriter, Write};

/// The number of a clause, as a line cites it.
#[derive(Clone, Copy)]
pub(super) enum Hint {
    /// It is unit or falsified.
    Propagate(u64),
    /// In a RAT step: it has the negation of the step's first literal. The hints that follow are for the resolvent.
    Resolve(u64),
}

pub(super) struct Lines<W: Write> {
    form: Lrat,
    out: BufWriter<W>,
}

impl<W: Write> Lines<W> {
    pub(super) fn new(form: Lrat, out: W) -> Self {
        Lines { form, out: BufWriter::new(out) }
    }

    pub(super) fn add(&mut self, number: u64, literals: &[u32], hints: &[Hint]) -> io::Result<()> {
        if self.form == Lrat::Binary {
            self.out.write_all(b"a")?;
        }
        self.signed(2 * number)?;
        literals.iter().chain(&[0]).try_for_each(|&literal| self.signed(literal.into()))?;
        self.end_with(hints.iter().map(|&hint| match hint {
            Hint::Propagate(number) => 2 * number,
            Hint::Resolve(number) => 2 * number + 1,
        }))
    }

    pub(super) fn delete(&mut self, last_number: u64, numbers: &[u64]) -> io::Result<()> {
        match self.form {
            Lrat::Text => write!(self.out, "{last_number} d ")?,
            Lrat::Binary => self.out.write_all(b"d")?,
        }
        self.end_with(numbers.iter().map(|number| 2 * number))
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    fn end_with(&mut self, mut codes: impl Iterator<Item = u64>) -> io::Result<()> {
        codes.try_for_each(|code| self.signed(code))?;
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
