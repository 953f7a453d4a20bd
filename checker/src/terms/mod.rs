//! The table of terms, which the reader and the proof's term records both fill.
//!
//! Invariant: every node is well sorted and stored once, so equal terms have equal references.
//! Sorts are nodes of the same table: they are shared, expanded and printed in the same way.

mod binders;
mod bitvector;
mod budget;
mod expand;
mod print;
mod sorting;
mod walk;

pub(crate) use crate::literal::Term;
pub(crate) use bitvector::wrap;
pub(crate) use expand::Expander;
pub(crate) use walk::Walk;

use crate::error::{Result, ensure};
use crate::interner::{Interner, spread};
use crate::number::Number;
use beleg_proof_format::{BitVector, Gate};
use budget::Budget;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// The most nodes and arguments together, so that a reference fits 32 bits.
const SIZE_LIMIT: usize = 1 << 30;
/// The most names in a sort that is written out. Unlike terms, sorts are handled by recursion.
pub(crate) const SORT_LIMIT: usize = 200;

pub(crate) type Sort = Term;
pub(crate) const BOOL: Sort = Term(2);
pub(crate) const INT: Sort = Term(4);
pub(crate) const REAL: Sort = Term(6);
/// What a sort has in place of a sort.
pub(crate) const KIND: Sort = Term(u32::MAX);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    BoolSort,
    IntSort,
    RealSort,
    ArraySort,
    BitVectorSort(u32),
    DeclaredSort(u32),
    /// A parameter of the definition being read, by position.
    Parameter(u32),
    True,
    Apply(u32),
    Element(u32),
    And,
    Equal,
    Distinct,
    Ite,
    Numeral(u32),
    LessEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Abs,
    ToReal,
    ToInt,
    IsInt,
    Select,
    Store,
    /// With its index sort.
    ConstArray(Sort),
    Diff,
    BitVector(BitVector),
    Gate(Gate),
    Variable(u32),
    /// Over its variables and then its body.
    Forall,
    Witness(u32),
    Placeholder(u32),
}

impl From<BitVector> for Op {
    fn from(op: BitVector) -> Op {
        Op::BitVector(op)
    }
}

struct Node {
    op: Op,
    sort: Sort,
    start: u32,
    end: u32,
    /// The first node that has this one as its youngest argument, or `true`. It is found this way,
    /// in memory that was just used, and is not in the table.
    heir: Term,
    is_open: bool,
    is_value: bool,
}

pub(crate) struct Function {
    pub name: String,
    pub domain: Vec<Sort>,
    pub range: Sort,
}

pub(crate) struct SortSymbol {
    pub name: String,
    pub arity: usize,
}

#[derive(Default)]
pub(crate) struct Terms {
    pub budget: Budget,
    /// Every declaration so far, live or not, by position.
    pub functions: Vec<Function>,
    pub sort_symbols: Vec<SortSymbol>,
    /// How many variables the problem has bound.
    pub variables: u32,
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// Each node with its hash, so that growing the table touches no node.
    table: HashTable<(u32, Term)>,
    numerals: Interner<Number>,
    sort_sizes: FxHashMap<Sort, usize>,
    /// For each `forall`: the variables and parameters that are free in it.
    free: FxHashMap<Term, Vec<Term>>,
}

impl Terms {
    pub fn new() -> Result<Self> {
        let mut terms = Terms::default();
        terms.leaf(Op::True, BOOL)?;
        for op in [Op::BoolSort, Op::IntSort, Op::RealSort] {
            terms.leaf(op, KIND)?;
        }
        Ok(terms)
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Nodes and arguments together.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.arguments.len()
    }

    /// Like all accessors, this pays no heed to the sign of the reference.
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.number()].op
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.number()];
        &self.arguments[node.start as usize..node.end as usize]
    }

    pub fn view(&self, term: Term) -> (Op, &[Term]) {
        (self.op(term), self.arguments(term))
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.number()].sort
    }

    /// Whether a variable or a parameter is free in the term.
    pub fn is_open(&self, term: Term) -> bool {
        self.nodes[term.number()].is_open
    }

    /// Whether a model may use the term as a value.
    pub fn is_value(&self, term: Term) -> bool {
        self.nodes[term.number()].is_value
    }

    pub fn as_numeral(&self, term: Term) -> Option<&Number> {
        match self.op(term) {
            Op::Numeral(number) => Some(&self.numerals[number]),
            _ => None,
        }
    }

    /// The sides, if the literal is an equation and not its negation.
    pub fn as_equation(&self, literal: Term) -> Option<(Term, Term)> {
        match self.view(literal) {
            (Op::Equal, &[left, right]) if !literal.is_negated() => Some((left, right)),
            _ => None,
        }
    }

    /// The variables and the body, if the literal is a closed `forall` and not its negation.
    pub fn as_forall(&self, literal: Term) -> Option<(&[Term], Term)> {
        let is_closed_forall = self.op(literal) == Op::Forall && !self.is_open(literal);
        let (&body, variables) = self.arguments(literal).split_last()?;
        (is_closed_forall && !literal.is_negated()).then_some((variables, body))
    }

    /// The index sort and the element sort, if the sort is one of arrays.
    pub fn as_array(&self, sort: Sort) -> Option<(Sort, Sort)> {
        match self.view(sort) {
            (Op::ArraySort, &[index, element]) => Some((index, element)),
            _ => None,
        }
    }

    /// The caller sees to it that an Int is whole.
    pub fn numeral(&mut self, value: Number, sort: Sort) -> Result<Term> {
        let number = self.numerals.intern(self.budget.afford(value)?);
        self.leaf(Op::Numeral(number), sort)
    }

    /// A node whose sort does not follow from its operator.
    pub fn leaf(&mut self, op: Op, sort: Sort) -> Result<Term> {
        self.intern(op, &[], sort)
    }

    /// Checks the sorts, and folds the spellings of negative and fractional numerals. The inputs of a
    /// symmetric gate are sorted.
    pub fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term> {
        let sort = self.result_sort(op, arguments)?;
        if op == Op::Divide {
            // Reducing the quotient may take longer than its size shows.
            let mut numerals = arguments.iter().filter_map(|&each| self.as_numeral(each));
            numerals.try_for_each(|each| self.budget.spend(each.cost()?))?;
        }
        match self.fold(op, arguments) {
            Some(value) => self.numeral(value, sort),
            None if matches!(op, Op::Gate(gate) if gate != Gate::Mux) && !arguments.is_sorted() => {
                let mut sorted = arguments.to_vec();
                sorted.sort_unstable();
                self.intern(op, &sorted, sort)
            }
            None => self.intern(op, arguments, sort),
        }
    }

    fn fold(&self, op: Op, arguments: &[Term]) -> Option<Number> {
        match (op, arguments) {
            (Op::Subtract, &[a]) => self.as_numeral(a).map(|value| -value),
            (Op::ToReal, &[a]) => self.as_numeral(a).cloned(),
            (Op::Divide, &[a, b]) => Some(self.as_numeral(a)? * &self.as_numeral(b)?.reciprocal()?),
            _ => None,
        }
    }

    fn intern(&mut self, op: Op, arguments: &[Term], sort: Sort) -> Result<Term> {
        self.budget.spend(16 + arguments.len())?;
        let is_same = |other: Term| self.sort(other) == sort && self.view(other) == (op, arguments);
        let youngest = arguments.iter().max().map(|youngest| youngest.number());
        let heir = youngest.map(|youngest| self.nodes[youngest].heir);
        if let Some(heir) = heir.filter(|&heir| is_same(heir)) {
            return Ok(heir);
        }
        let vacancy = youngest.filter(|_| heir == Some(Term::TRUE));
        let hash = FxBuildHasher.hash_one((op, sort, arguments)) as u32;
        if vacancy.is_none()
            && let Some(entry) = self.table.find(spread(hash), |it| it.0 == hash && is_same(it.1))
        {
            return Ok(entry.1);
        }
        self.budget.spend(52 + 4 * arguments.len())?;
        ensure!(self.size() < SIZE_LIMIT, "there are more than {SIZE_LIMIT} terms and arguments");
        let term = Term(2 * self.nodes.len() as u32);
        if sort == KIND {
            let size = 1 + arguments.iter().map(|sort| self.sort_sizes[sort]).sum::<usize>();
            ensure!(size <= SORT_LIMIT, "a sort has more than {SORT_LIMIT} parts");
            self.sort_sizes.insert(term, size);
        }
        let is_open = match op {
            Op::Parameter(_) | Op::Variable(_) => true,
            Op::Forall => self.note_free_variables(term, arguments)?,
            _ => arguments.iter().any(|&a| self.is_open(a)),
        };
        let is_value = match op {
            Op::True | Op::Numeral(_) | Op::Element(_) => true,
            Op::Store | Op::ConstArray(_) => arguments.iter().all(|&a| self.is_value(a)),
            _ => false,
        };
        let start = self.arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        let end = self.arguments.len() as u32;
        self.nodes.push(Node { op, sort, start, end, heir: Term::TRUE, is_open, is_value });
        match vacancy {
            Some(youngest) => self.nodes[youngest].heir = term,
            None => _ = self.table.insert_unique(spread(hash), (hash, term), |it| spread(it.0)),
        }
        Ok(term)
    }
}
