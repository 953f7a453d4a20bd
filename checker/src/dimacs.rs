//! DIMACS problems: their reader, their literals and their models.
//!
//! Tables are indexed by variable, so a variable beyond the input's length is renumbered: the
//! memory then follows the input, whatever numbers it uses.

use crate::clauses::{Clauses, Scope};
use crate::error::{Result, ensure, excerpt, locate, reject};
use crate::literal::Term;
use crate::verdict::Answer;
use beleg_proof_format::{self as format, Packed, TermRef};
use rustc_hash::FxHashMap;

pub(crate) struct Dimacs {
    /// The clauses, each ended by `false`, which is no literal of a DIMACS problem.
    literals: Vec<Term>,
    /// Variables below this keep their number.
    dense: u32,
    renumbered: FxHashMap<u32, u32>,
}

impl Dimacs {
    /// Reads `input` from `position` on, and numbers its clauses from 0.
    pub fn read(input: &[u8], position: usize, clauses: &mut Clauses) -> Result<Self> {
        let mut words = Words { input, start: position, end: position };
        let references = words.clauses().map_err(|reason| locate(input, words.start, &reason))?;
        let greatest = references.iter().max().map_or(0, |reference| reference / 2);
        let dense = (greatest as usize).min(input.len()) as u32 + 1;
        let mut dimacs = Dimacs { literals: Vec::new(), dense, renumbered: FxHashMap::default() };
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
        self.dense as usize + self.renumbered.len()
    }

    #[inline]
    pub fn literal(&mut self, reference: TermRef) -> Term {
        if reference / 2 < self.dense {
            return Term(reference);
        }
        let next = self.variables() as u32;
        Term(*self.renumbered.entry(reference / 2).or_insert(next) * 2 + reference % 2)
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

/// The input, split at white space. The last word read is `input[start..end]`.
struct Words<'a> {
    input: &'a [u8],
    start: usize,
    end: usize,
}

impl<'a> Words<'a> {
    fn clauses(&mut self) -> Result<Vec<TermRef>> {
        let mut references = Vec::with_capacity(self.input.len() / 4);
        loop {
            match self.word() {
                [] | [b'%', ..] => break,
                [b'c', ..] => _ = self.line(),
                b"p" if references.is_empty() => check_header(self.line())?,
                word => match reference(word) {
                    Some(reference) => references.push(reference),
                    None => reject!("expected a literal, found `{}`", excerpt(word)),
                },
            }
        }
        if references.last().is_some_and(|&last| last != Term::FALSE.0) {
            references.push(Term::FALSE.0);
        }
        Ok(references)
    }

    fn word(&mut self) -> &'a [u8] {
        self.take_while(|byte| byte.is_ascii_whitespace());
        self.take_while(|byte| !byte.is_ascii_whitespace())
    }

    fn line(&mut self) -> &'a [u8] {
        self.take_while(|byte| !matches!(byte, b'\n' | b'\r'))
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        self.start = self.end;
        self.end += self.input[self.end..].iter().take_while(|&&byte| wanted(byte)).count();
        &self.input[self.start..self.end]
    }
}

/// The counts are not used, but another format's header must not pass.
fn check_header(line: &[u8]) -> Result {
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let is_cnf = words.next() == Some(b"cnf");
    let counts: Vec<_> = words.take_while(|word| word[0] != b'c').collect();
    let are_counts = counts.len() <= 2 && counts.concat().iter().all(u8::is_ascii_digit);
    ensure!(is_cnf && are_counts, "expected `p cnf` and two counts, found `p{}`", excerpt(line));
    Ok(())
}

/// The reference for a literal, or `false` for the 0 that ends a clause.
fn reference(word: &[u8]) -> Option<TermRef> {
    let negated = word[0] == b'-';
    let mut variable = 0u32;
    for &digit in &word[usize::from(negated)..] {
        variable = variable.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?)?;
    }
    match variable {
        0 => (!negated).then_some(Term::FALSE.0),
        _ => Some(variable.checked_mul(2)? + u32::from(negated)),
    }
}
