//! DIMACS problems: their literals and their models.
//!
//! Tables are indexed by variable, so a variable beyond the input's length is renumbered: the
//! memory then follows the input, whatever numbers it uses.

mod reader;

use crate::base::arena::narrow;
use crate::base::error::{Result, ensure, reject};
use crate::base::literal::Term;
use crate::clause::{Clauses, Scope};
use crate::verdict::Answer;
use beleg_proof_format::{self as format, Packed, TermRef};
use rustc_hash::FxHashMap;

pub(crate) struct Dimacs {
    /// The clauses, each ended by `false`, which is no literal of a DIMACS problem.
    literals: Vec<Term>,
    /// Variables below this keep their number.
    dense: u32,
    /// The others get the numbers from `dense` up to here. There are fewer than 2^31 in all.
    unused: u32,
    renumbered: FxHashMap<u32, u32>,
}

impl Dimacs {
    /// Reads `input` from `position` on, and numbers its clauses from 0.
    pub fn read(input: &[u8], position: usize, clauses: &mut Clauses) -> Result<Self> {
        let references = reader::read(input, position)?;
        let greatest = references.iter().max().map_or(0, |reference| reference / 2);
        let dense = narrow(input.len().min(greatest as usize))? + 1;
        let mut dimacs =
            Dimacs { literals: Vec::new(), dense, unused: dense, renumbered: FxHashMap::default() };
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
