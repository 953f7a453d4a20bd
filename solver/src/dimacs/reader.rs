//! The DIMACS reader. It forgives what old benchmark sets do, and names the formats it is not.
//!
//! Memory follows the input's length: if the variable numbers are out of proportion to it, only
//! those that occur become variables.

use crate::sat::{Lit, Var};

const MAX_VARIABLE: u64 = i32::MAX as u64;
/// Up to this many variables, or one for each byte of input, all numbers become variables.
const DENSE_VARIABLES: usize = 1 << 16;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Error {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

#[derive(Debug, Default)]
pub(super) struct Problem {
    /// By variable: its number in the input, in rising order.
    pub(super) numbers: Vec<u32>,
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
}

#[derive(Clone, Copy)]
struct Header {
    variables: Option<u64>,
    clauses: Option<u64>,
}

pub(super) fn read(input: &[u8]) -> Result<Problem, Error> {
    let text = input.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(input);
    let mut reader = Reader { input, at: input.len() - text.len() };
    let mut problem = Problem::default();
    let mut header = None;
    while let Some(&byte) = input.get(reader.at) {
        match byte {
            b'0'..=b'9' | b'-' => match reader.literal()? {
                Some(lit) => problem.literals.push(lit),
                None => problem.clause_ends.push(problem.literals.len()),
            },
            _ if byte.is_ascii_whitespace() => reader.at += 1,
            b'c' => reader.at += reader.rest_of_line().len(),
            b'%' => break,
            _ if reader.word() != b"p" => return Err(reader.not_a_literal()),
            _ if header.is_some() => return Err(reader.error("a second header".into())),
            _ if problem.literals.len() + problem.clause_ends.len() > 0 => {
                return Err(reader.error("the header must come before the clauses".into()));
            }
            _ => header = Some(reader.header()?),
        }
    }
    if problem.literals.len() > problem.clause_ends.last().copied().unwrap_or(0) {
        problem.clause_ends.push(problem.literals.len());
    }
    let greatest = problem.literals.iter().max().map_or(0, |lit| u64::from(lit.var().0) + 1);
    problem.compare_counts(header, greatest);
    let declared = header.and_then(|header| header.variables).unwrap_or(0);
    let dense_limit = input.len().max(DENSE_VARIABLES) as u64;
    match [greatest.max(declared), greatest].into_iter().find(|&count| count <= dense_limit) {
        Some(count) => problem.numbers = (1..=count as u32).collect(),
        None => problem.renumber(),
    }
    Ok(problem)
}

impl Problem {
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
        let counts: Vec<_> = words.take_while(|word| word[0] != b'c').map(count).collect();
        if format == Some(b"wcnf") {
            return Err(self.error("this is WCNF (weighted MaxSAT), which is not supported".into()));
        }
        if format != Some(b"cnf") || counts.len() > 2 || counts.contains(&None) {
            return Err(
                self.error(format!("expected `p cnf` and two counts, found `{}`", excerpt(line)))
            );
        }
        self.at += line.len();
        let count = |index: usize| counts.get(index).copied().flatten();
        Ok(Header { variables: count(0), clauses: count(1) })
    }

    fn word(&self) -> &'a [u8] {
        self.input[self.at..].split(u8::is_ascii_whitespace).next().unwrap_or_default()
    }

    fn rest_of_line(&self) -> &'a [u8] {
        self.input[self.at..].split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default()
    }

    #[cold]
    fn not_a_literal(&self) -> Error {
        let word = self.word();
        let is_large = count(word.strip_prefix(b"-").unwrap_or(word)) > Some(MAX_VARIABLE);
        self.error(match word {
            b"a" | b"e" => "this is QDIMACS (a quantified formula), which is not supported".into(),
            b"h" => "this is WCNF (weighted MaxSAT), which is not supported".into(),
            _ if is_large => format!("the variable of `{}` exceeds {MAX_VARIABLE}", excerpt(word)),
            _ => format!("expected a literal, found `{}`", excerpt(word)),
        })
    }

    fn error(&self, message: String) -> Error {
        Error { offset: self.at, message }
    }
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
