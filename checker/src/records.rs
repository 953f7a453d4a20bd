//! Turns the proof's sort and term records, and references to them, into nodes of the table.

use crate::error::{Result, ensure, reject};
use crate::number::Number;
use crate::terms::{BOOL, INT, Op, REAL, Sort, Term, Terms};
use beleg_proof_format::{self as format, Packed, TermRef};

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

    pub fn define_sort(&mut self, record: &format::Sort, terms: &mut Terms) -> Result {
        let number = self.sorts.len();
        let sort = self.build_sort(record, terms).map_err(|why| format!("sort {number}: {why}"))?;
        self.sorts.push(sort);
        Ok(())
    }

    pub fn define_term(&mut self, op: &format::Op, arguments: Packed, terms: &mut Terms) -> Result {
        let number = self.terms.len();
        let term = self.build_term(op, arguments, terms);
        self.terms.push(term.map_err(|why| format!("term {number}: {why}"))?);
        Ok(())
    }

    #[inline]
    fn defined(&self, reference: TermRef) -> Result<Term> {
        let term = self.terms.get(reference as usize / 2).copied();
        term.ok_or_else(|| format!("term {} is not defined", reference / 2))
    }

    fn build_sort(&self, record: &format::Sort, terms: &mut Terms) -> Result<Sort> {
        match record {
            format::Sort::Bool => Ok(BOOL),
            format::Sort::Int => Ok(INT),
            format::Sort::Real => Ok(REAL),
            format::Sort::Declared(position, arguments) => {
                let arguments = arguments.iter().map(|&argument| self.sort(argument));
                terms.apply(Op::DeclaredSort(*position), &arguments.collect::<Result<Vec<_>>>()?)
            }
            &format::Sort::Array(index, element) => {
                terms.apply(Op::ArraySort, &[self.sort(index)?, self.sort(element)?])
            }
            &format::Sort::BitVector(width) => terms.bit_vector_sort(width.into()),
            _ => reject!("this kind of sort is not supported"),
        }
    }

    fn build_term(&mut self, op: &format::Op, list: Packed, terms: &mut Terms) -> Result<Term> {
        match (op, list.iter().len()) {
            (format::Op::Int(value), 0) => terms.numeral(value.into(), INT),
            (format::Op::Word(width, value), 0) => terms.word(Number::from(value).whole(), *width),
            (format::Op::Real(above, below), 0) => {
                let [above, below] = [above, below].map(|it| terms.budget.afford(it.into()));
                let scale = below?.reciprocal().filter(|scale| !scale.is_negative());
                terms.numeral(&above? * &scale.ok_or("the denominator is not positive")?, REAL)
            }
            (&format::Op::Element(sort, position), 0) => {
                terms.leaf(Op::Element(position), self.declared_sort(sort, terms)?)
            }
            (&format::Op::Variable(sort, n), 0) => terms.leaf(Op::Variable(n), self.sort(sort)?),
            (&format::Op::Placeholder(sort, n), 0) => {
                terms.leaf(Op::Placeholder(n), self.sort(sort)?)
            }
            _ => {
                let op = self.operator(op)?;
                let arguments = self.list(list, terms)?;
                terms.apply(op, arguments)
            }
        }
    }

    pub fn declared_sort(&self, number: u32, terms: &Terms) -> Result<Sort> {
        let sort = self.sort(number)?;
        let is_declared = matches!(terms.op(sort), Op::DeclaredSort(_));
        ensure!(is_declared, "{} is not a declared sort", terms.show(sort));
        Ok(sort)
    }

    pub fn operator(&self, op: &format::Op) -> Result<Op> {
        // These operators have one name in both tables.
        macro_rules! or_namesake {
            ($($name:ident)*; $($arm:tt)*) => {
                match *op { $(format::Op::$name => Op::$name,)* $($arm)* }
            };
        }
        Ok(or_namesake! {
            And Equal Distinct Ite LessEqual Add Subtract Multiply Divide Div Mod Abs ToReal ToInt
            IsInt Select Store Diff Forall;
            format::Op::Apply(position) => Op::Apply(position),
            format::Op::ConstArray(index) => Op::ConstArray(self.sort(index)?),
            format::Op::BitVector(op) => Op::BitVector(op),
            format::Op::Gate(gate) => Op::Gate(gate),
            format::Op::Witness(position) => Op::Witness(position),
            _ => reject!("a numeral or an element is not a function"),
        })
    }
}
