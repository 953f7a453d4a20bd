//! The sorts and terms that the proof has defined, by their numbers in it.

use crate::base::{Result, ensure};
use crate::term::{BOOL, Op, Sort, Term, Terms};
use beleg_proof_format::{Packed, TermRef};

pub(crate) struct Records {
    sorts: Vec<Sort>,
    terms: Vec<Term>,
    arguments: Vec<Term>,
}

impl Records {
    pub fn new() -> Self {
        Records { sorts: Vec::new(), terms: vec![Term::TRUE], arguments: Vec::new() }
    }

    pub fn sort(&self, number: u32) -> Result<Sort> {
        let sort = self.sorts.get(number as usize).copied();
        sort.ok_or_else(|| format!("sort {number} is not defined"))
    }

    #[inline]
    pub fn term(&self, reference: TermRef, terms: &Terms) -> Result<Term> {
        if reference % 2 == 1 { self.literal(reference, terms) } else { self.defined(reference) }
    }

    #[inline]
    pub fn literal(&self, reference: TermRef, terms: &Terms) -> Result<Term> {
        let term = self.defined(reference)?;
        ensure!(terms.sort(term) == BOOL, "{} is not Boolean", terms.show(term));
        Ok(term.negated_if(reference % 2 == 1))
    }

    /// The terms of a list, valid until the next call.
    pub fn list(&mut self, references: Packed, terms: &Terms) -> Result<&[Term]> {
        self.arguments.clear();
        for reference in references.iter() {
            self.arguments.push(self.term(reference, terms)?);
        }
        Ok(&self.arguments)
    }

    /// Gives the next number to a sort, or puts that number in front of a failure.
    pub fn define_sort(&mut self, sort: Result<Sort>) -> Result {
        self.sorts.push(sort.map_err(|why| format!("sort {}: {why}", self.sorts.len()))?);
        Ok(())
    }

    #[inline]
    pub fn define_term(&mut self, term: Result<Term>) -> Result {
        self.terms.push(term.map_err(|why| format!("term {}: {why}", self.terms.len()))?);
        Ok(())
    }

    #[inline]
    fn defined(&self, reference: TermRef) -> Result<Term> {
        let term = self.terms.get(reference as usize / 2).copied();
        term.ok_or_else(|| format!("term {} is not defined", reference / 2))
    }

    pub fn sorts(&self, numbers: &[u32]) -> Result<Vec<Sort>> {
        numbers.iter().map(|&number| self.sort(number)).collect()
    }

    pub fn declared_sort(&self, number: u32, terms: &Terms) -> Result<Sort> {
        let sort = self.sort(number)?;
        let is_declared = matches!(terms.op(sort), Op::DeclaredSort(_));
        ensure!(is_declared, "{} is not a declared sort", terms.show(sort));
        Ok(sort)
    }
}
