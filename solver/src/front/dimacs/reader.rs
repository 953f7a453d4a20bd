//! The DIMACS reader. It forgives what old benchmark sets do, and names the formats it is not.
//!
//! Memory follows the input's length: if the variable numbers are out of proportion to it, only
//! those that occur become variables.

use crate::front::input::{BYTE_ORDER_MARK, LONE_RETURN, LineEnds, STRAY_MARK};
use crate::sat::{Lit, Var};

pub(super) const MAX_VARIABLE: u64 = i32::MAX as u64;
/// Up to this many variables, or one for each byte of input, all numbers become variables.
const DENSE_VARIABLES: usize = 1 << 16;
/// How the statements of a TPTP file start.
const TPTP_WORDS: [&[u8]; 5] = [b"cnf(", b"fof(", b"tff(", b"thf(", b"include("];
const TPTP: &str = "this is TPTP (first-order logic), which is not supported";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Error {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

#[derive(Debug, Default)]
pub(super) struct Problem {
    /// By variable: its number in the input, in rising order.
    pub(super) numbers: Vec<u32>,
    /// The greatest number that occurs or that the header declares.
    pub(super) greatest_number: u32,
    pub(super) greatest_occurring: u32,
    pub(super) literals: Vec<Lit>,
    /// Where in `literals` each clause ends.
    pub(super) clause_ends: Vec<usize>,
    pub(super) warnings: Vec<String>,
}

impl Problem {
    pub(super) fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        let starts = [&0].into_iter().chain(&self.clause_ends);
        starts.zip(&self.clause_ends).map(|(&start, &end)| &self.literals[start..end])
    }

    /// The numbers that occur in a clause, in rising order.
    pub(super) fn occurring(&self) -> Vec<u32> {
        let mut occurs = vec![false; self.numbers.len()];
        self.literals.iter().for_each(|lit| occurs[lit.var().index()] = true);
        self.numbers.iter().zip(occurs).filter(|pair| pair.1).map(|pair| *pair.0).collect()
    }
}

#[derive(Clone, Copy)]
struct Header {
    variables: Option<u64>,
    clauses: Option<u64>,
}

pub(super) fn read(input: &[u8]) -> Result<Problem, Error> {
    let start = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    let mut reader = Reader { input, at: start, line_ends: LineEnds::default() };
    let mut problem = Problem::default();
    let mut header = None;
    // Where the last clause starts, and where its last literal does.
    let (mut first_literal, mut last_literal) = (None, 0);
    while let Some(&byte) = input.get(reader.at) {
        match byte {
            b'0'..=b'9' | b'-' => {
                last_literal = reader.at;
                if let Some(lit) = reader.literal()? {
                    first_literal.get_or_insert(last_literal);
                    problem.literals.push(lit);
                } else {
                    first_literal = None;
                    problem.clause_ends.push(problem.literals.len());
                }
            }
            _ if byte.is_ascii_whitespace() => reader.at += 1,
            b'c' => reader.comment()?,
            b'%' if header.is_none() && problem.is_empty() => {
                return Err(reader.tptp_or(
                    "`%` ends the clauses, and none has come; a comment starts with `c`",
                ));
            }
            b'%' => reader.trailer()?,
            _ if reader.word() != b"p" => return Err(reader.not_a_literal()),
            _ if header.is_some() => return Err(reader.error("a second header".into())),
            _ if !problem.is_empty() => {
                return Err(reader.error("the header must come before the clauses".into()));
            }
            _ => header = Some(reader.header()?),
        }
    }
    if let Some(offset) = first_literal {
        let closed = problem.close_last_clause(header, &input[offset..last_literal]);
        closed.map_err(|message| Error { offset, message })?;
    }
    // To DIMACS, the statement `cnf(...)` is a comment.
    if header.is_none()
        && problem.is_empty()
        && let Some(offset) = find_tptp(input, start)
    {
        return Err(Error { offset, message: TPTP.into() });
    }
    let greatest = problem.literals.iter().max().map_or(0, |lit| u64::from(lit.var().0) + 1);
    problem.compare_counts(header, greatest);
    let declared = header.and_then(|header| header.variables).unwrap_or(0);
    let possible = if declared <= MAX_VARIABLE { declared } else { 0 };
    problem.greatest_occurring = greatest as u32;
    problem.greatest_number = greatest.max(possible) as u32;
    let dense_limit = input.len().max(DENSE_VARIABLES) as u64;
    match [greatest.max(declared), greatest].into_iter().find(|&count| count <= dense_limit) {
        Some(count) => problem.numbers = (1..=count as u32).collect(),
        None => problem.renumber(),
    }
    Ok(problem)
}

impl Problem {
    fn is_empty(&self) -> bool {
        self.literals.is_empty() && self.clause_ends.is_empty()
    }

    /// Supplies the last zero, unless more than that seems lost. `text` spans the literals of the clause.
    fn close_last_clause(&mut self, header: Option<Header>, text: &[u8]) -> Result<(), String> {
        self.clause_ends.push(self.literals.len());
        let found = self.clause_ends.len() as u64;
        match header.and_then(|header| header.clauses) {
            _ if found == 1 && text.iter().any(is_line_end) => {
                Err("no clause is closed; each must end in `0`".into())
            }
            Some(promised) if promised > found => {
                Err(format!("the file is cut short: it ends inside clause {found} of {promised}"))
            }
            _ => Ok(()),
        }
    }

    fn compare_counts(&mut self, header: Option<Header>, greatest: u64) {
        let found = self.clause_ends.len() as u64;
        let Some(Header { variables: Some(variables), clauses: Some(clauses) }) = header else {
            let missing =
                if header.is_some() { "a count in the header" } else { "the `p cnf` header" };
            return self.warnings.push(format!("{missing} is missing"));
        };
        if greatest > variables {
            self.warnings.push(format!(
                "the header declares {variables} variables, but variable {greatest} occurs"
            ));
        }
        if found != clauses {
            self.warnings
                .push(format!("the header declares {clauses} clauses, but there are {found}"));
        }
    }

    fn renumber(&mut self) {
        self.numbers = self.literals.iter().map(|lit| lit.var().0 + 1).collect();
        self.numbers.sort_unstable();
        self.numbers.dedup();
        for lit in &mut self.literals {
            let index = self.numbers.partition_point(|&number| number <= lit.var().0);
            *lit = Var(index as u32).positive().negate_if(lit.is_negated());
        }
    }
}

struct Reader<'a> {
    input: &'a [u8],
    at: usize,
    line_ends: LineEnds,
}

impl<'a> Reader<'a> {
    /// Reads a literal, whose variable is its number less one, or the 0 that ends a clause.
    #[inline]
    fn literal(&mut self) -> Result<Option<Lit>, Error> {
        let is_negated = self.input[self.at] == b'-';
        let mut end = self.at + usize::from(is_negated);
        let mut number = 0;
        while let Some(&byte) = self.input.get(end) {
            if byte.is_ascii_digit() && number <= MAX_VARIABLE {
                number = 10 * number + u64::from(byte - b'0');
            } else if byte.is_ascii_whitespace() {
                break;
            } else {
                return Err(self.not_a_literal());
            }
            end += 1;
        }
        if number > MAX_VARIABLE || (is_negated && number == 0) {
            return Err(self.not_a_literal());
        }
        self.at = (end + 1).min(self.input.len());
        Ok(number.checked_sub(1).map(|index| Var(index as u32).positive().negate_if(is_negated)))
    }

    fn header(&mut self) -> Result<Header, Error> {
        let line = self.rest_of_line();
        let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).skip(1);
        let format = words.next();
        let counts: Vec<_> = words.clone().take_while(|word| word[0] != b'c').map(count).collect();
        if format == Some(b"wcnf") {
            return Err(self.error("this is WCNF (weighted MaxSAT), which is not supported".into()));
        }
        if format != Some(b"cnf") || counts.len() > 2 || counts.contains(&None) {
            return Err(
                self.error(format!("expected `p cnf` and two counts, found `{}`", excerpt(line)))
            );
        }
        if words.count() > counts.len() {
            self.comment()?;
        } else {
            self.at += line.len();
        }
        let count = |index: usize| counts.get(index).copied().flatten();
        Ok(Header { variables: count(0), clauses: count(1) })
    }

    /// Passes over the rest of the line.
    fn comment(&mut self) -> Result<(), Error> {
        self.at += self.rest_of_line().len();
        self.line_ends.end_comment(self.input, self.at);
        match self.line_ends.conflict(self.input) {
            Some(offset) => Err(Error { offset, message: LONE_RETURN.into() }),
            None => Ok(()),
        }
    }

    /// Reads from a `%` to the end. SATLIB's files have a `0` there.
    fn trailer(&mut self) -> Result<(), Error> {
        let mut has_zero = false;
        while let Some(&byte) = self.input.get(self.at) {
            match byte {
                b'%' => self.at += self.rest_of_line().len(),
                b'c' if !is_tptp(self.word()) => self.comment()?,
                b'0' if !has_zero && self.word() == b"0" => {
                    (has_zero, self.at) = (true, self.at + 1)
                }
                _ if byte.is_ascii_whitespace() => self.at += 1,
                _ => {
                    return Err(self.tptp_or(
                        "`%` has ended the clauses, but more follows; a comment starts with `c`",
                    ));
                }
            }
        }
        Ok(())
    }

    fn word(&self) -> &'a [u8] {
        self.input[self.at..].split(u8::is_ascii_whitespace).next().unwrap_or_default()
    }

    fn rest_of_line(&self) -> &'a [u8] {
        self.input[self.at..].split(is_line_end).next().unwrap_or_default()
    }

    #[cold]
    fn not_a_literal(&self) -> Error {
        let word = self.word();
        let is_large = count(word.strip_prefix(b"-").unwrap_or(word)) > Some(MAX_VARIABLE);
        self.error(match word {
            b"a" | b"e" => "this is QDIMACS (a quantified formula), which is not supported".into(),
            b"h" => "this is WCNF (weighted MaxSAT), which is not supported".into(),
            _ if is_tptp(word) => TPTP.into(),
            _ if word.starts_with(BYTE_ORDER_MARK) => STRAY_MARK.into(),
            _ if is_large => format!("the variable of `{}` exceeds {MAX_VARIABLE}", excerpt(word)),
            _ => format!("expected a literal, found `{}`", excerpt(word)),
        })
    }

    #[cold]
    fn tptp_or(&self, message: &str) -> Error {
        self.error(find_tptp(self.input, self.at).map_or(message, |_| TPTP).into())
    }

    fn error(&self, message: String) -> Error {
        Error { offset: self.at, message }
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_tptp(text: &[u8]) -> bool {
    TPTP_WORDS.iter().any(|word| text.starts_with(word))
}

/// The first line from `offset` on that starts like a statement of TPTP.
fn find_tptp(input: &[u8], mut offset: usize) -> Option<usize> {
    for line in input[offset..].split_inclusive(is_line_end) {
        if is_tptp(line.trim_ascii_start()) {
            return Some(offset);
        }
        offset += line.len();
    }
    None
}

/// The value of a word of digits, saturated.
fn count(word: &[u8]) -> Option<u64> {
    word.iter().try_fold(0u64, |value, &byte| {
        Some(value.saturating_mul(10).saturating_add(char::from(byte).to_digit(10)?.into()))
    })
}

/// The start of `text`, safe to show on a terminal.
fn excerpt(text: &[u8]) -> String {
    const SHOWN: usize = 40;
    let ellipsis = if text.len() > SHOWN { "..." } else { "" };
    format!("{}{ellipsis}", text[..text.len().min(SHOWN)].escape_ascii())
}
