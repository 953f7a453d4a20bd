//! Reads the clauses of a DIMACS problem, and refuses a file that is damaged or in another language.

use crate::base::text::{LineEnds, is_line_end, lone_return};
use crate::base::{Result, Term, ensure, excerpt, locate, reject};
use beleg_proof_format::TermRef;
use std::num::NonZeroUsize;

/// What stands for the 0 that closes a clause.
const ZERO: TermRef = Term::FALSE.0;

/// How the statements of TPTP start. That language has `%` for comments.
const TPTP_WORDS: [&[u8]; 5] = [b"cnf(", b"fof(", b"tff(", b"thf(", b"include("];
const TPTP: &str = "this is TPTP, which is not supported";

/// The literals of `input` from `position` on. Each clause is closed by `false`.
pub(super) fn read(input: &[u8], position: usize) -> Result<Vec<TermRef>> {
    let references = Vec::with_capacity(input.len() / 4);
    let mut reader = Reader { input, end: position, references, ..Reader::default() };
    let outcome = reader.problem(&input[position..]);
    LineEnds::default().check(input, reader.lone_return, input.len())?;
    outcome.map_err(|reason| locate(input, reader.start, &reason))?;
    Ok(reader.references)
}

/// The last word read is `input[start..end]`.
#[derive(Default)]
struct Reader<'a> {
    input: &'a [u8],
    start: usize,
    end: usize,
    /// The first lone CR that ended a comment.
    lone_return: Option<NonZeroUsize>,
    /// The count of clauses, once there is a header. It is 0 if the header leaves it out.
    promised: Option<usize>,
    references: Vec<TermRef>,
}

impl<'a> Reader<'a> {
    fn problem(&mut self, text: &[u8]) -> Result {
        let mut first_literal = 0;
        let mut last_literal = 0;
        loop {
            match self.word() {
                [] => break,
                [b'c', ..] => self.comment(),
                [b'%', ..] if self.is_blank() => {
                    ensure!(!is_tptp(text), "{TPTP}");
                    reject!("`%` ends the clauses, and none has come; a comment starts with `c`");
                }
                [b'%', ..] => self.trailer()?,
                b"p" if self.references.is_empty() => self.header()?,
                word => {
                    let Some(reference) = reference(word) else {
                        ensure!(!is_tptp(word), "{TPTP}");
                        reject!("expected a literal, found `{}`", excerpt(word));
                    };
                    if self.references.is_empty() {
                        first_literal = self.start;
                    }
                    last_literal = self.start;
                    self.references.push(reference);
                }
            }
        }
        // To DIMACS, the statement `cnf(...)` is a comment.
        ensure!(!(self.is_blank() && is_tptp(text)), "{TPTP}");
        if self.references.last().is_some_and(|&last| last != ZERO) {
            self.start = last_literal;
            self.close_last_clause(&self.input[first_literal..last_literal])?;
        }
        Ok(())
    }

    fn is_blank(&self) -> bool {
        self.promised.is_none() && self.references.is_empty()
    }

    /// Supplies the last zero, unless more than that is lost. `literals` spans all the literals.
    fn close_last_clause(&mut self, literals: &[u8]) -> Result {
        self.references.push(ZERO);
        let found = self.references.iter().filter(|&&reference| reference == ZERO).count();
        let has_lost_zeros = found == 1 && literals.iter().copied().any(is_line_end);
        ensure!(!has_lost_zeros, "no clause is closed; each must end in `0`");
        let promised = self.promised.unwrap_or(0);
        ensure!(promised <= found, "the file is cut short inside clause {found} of {promised}");
        Ok(())
    }

    /// The counts may be loose or missing, but another format's header must not pass.
    fn header(&mut self) -> Result {
        let line = self.rest_of_line();
        let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let is_cnf = words.next() == Some(b"cnf");
        let counts: Vec<_> = words.clone().take_while(|word| word[0] != b'c').map(count).collect();
        let fits = is_cnf && counts.len() <= 2 && counts.iter().all(Option::is_some);
        ensure!(fits, "expected `p cnf` and two counts, found `p{}`", excerpt(line));
        self.promised = Some(counts.get(1).copied().flatten().unwrap_or(0));
        if words.count() > counts.len() {
            self.comment();
        }
        Ok(())
    }

    /// Reads from a `%` to the end. The files of SATLIB have a `0` there.
    fn trailer(&mut self) -> Result {
        let mut has_zero = false;
        self.rest_of_line();
        loop {
            match self.word() {
                [] => return Ok(()),
                [b'%', ..] => _ = self.rest_of_line(),
                word @ [b'c', ..] if !is_tptp(word) => self.comment(),
                b"0" if !has_zero => has_zero = true,
                _ if is_tptp(&self.input[self.start..]) => reject!("{TPTP}"),
                _ => reject!("`%` has ended the clauses, yet more follows"),
            }
        }
    }

    fn comment(&mut self) {
        self.rest_of_line();
        self.lone_return = self.lone_return.or(lone_return(self.input, self.end));
    }

    fn word(&mut self) -> &'a [u8] {
        self.take_while(|byte| byte.is_ascii_whitespace());
        self.take_while(|byte| !byte.is_ascii_whitespace())
    }

    fn rest_of_line(&mut self) -> &'a [u8] {
        self.take_while(|byte| !is_line_end(byte))
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        self.start = self.end;
        let rest = &self.input[self.end..];
        let taken = &rest[..rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len())];
        self.end += taken.len();
        taken
    }
}

/// Whether some line starts like a statement of TPTP.
fn is_tptp(text: &[u8]) -> bool {
    let mut lines = text.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii_start);
    lines.any(|line| TPTP_WORDS.iter().any(|word| line.starts_with(word)))
}

/// The value of a word of digits, saturated.
fn count(word: &[u8]) -> Option<usize> {
    word.iter().try_fold(0usize, |value, &byte| {
        let digit = char::from(byte).to_digit(10)?;
        Some(value.saturating_mul(10).saturating_add(digit as usize))
    })
}

/// The reference for a literal, or for a 0.
fn reference(word: &[u8]) -> Option<TermRef> {
    let negated = word[0] == b'-';
    let mut variable = 0u32;
    for &digit in &word[usize::from(negated)..] {
        variable = variable.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?)?;
    }
    match variable {
        0 => (!negated).then_some(ZERO),
        _ => Some(variable.checked_mul(2)? + u32::from(negated)),
    }
}
