//! The table of terms, which the reader and the proof's term records both fill.
//!
//! Invariant: every node is well sorted, is stored once, and comes after its arguments. So equal terms
//! have equal references. Sorts are nodes of the same table: they are shared, expanded and printed in
//! the same way. A proof may cite a term at any later time, so no node is ever freed.

pub(crate) mod declarations;
mod expand;
mod map;
mod op;
mod print;
mod replace;
mod signature;
mod walk;

pub(crate) use crate::base::Term;
pub(crate) use expand::Expander;
pub(crate) use map::TermMap;
pub(crate) use op::Op;
pub(crate) use walk::Walk;

use crate::base::{Budget, Interner, Number, Result, ensure, narrow, short_hash, spread};
use declarations::Declarations;
use hashbrown::HashTable;
use rustc_hash::FxHashMap;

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

/// The first nodes of every table, in the order of their constants.
const PREDEFINED: [(Op, Sort); 4] =
    [(Op::True, BOOL), (Op::BoolSort, KIND), (Op::IntSort, KIND), (Op::RealSort, KIND)];

struct Node {
    op: Op,
    sort: Sort,
    /// Where its arguments start. They end where those of the next node start.
    start: u32,
    /// The first node that has this one as its youngest argument, or `true`. It is found this way,
    /// in memory that was just used, and is not in the hash table.
    first_parent: Term,
}

/// How much the meaning of a term depends on. It is no less than for its arguments, binders aside.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dependence {
    Value,
    Closed,
    Open,
}

/// How the table reaches the theories, for their operators.
pub(crate) struct Theories {
    /// The result is `None` if the arguments do not fit.
    pub apply: fn(&mut Terms, Op, &[Term]) -> Result<Option<Term>>,
    pub name: fn(&Terms, Op) -> String,
}

pub(crate) struct Terms {
    pub budget: Budget,
    pub declared: Declarations,
    theories: Theories,
    nodes: Vec<Node>,
    /// By node.
    dependence: Vec<Dependence>,
    arguments: Vec<Term>,
    table: HashTable<(u32, Term)>,
    numerals: Interner<Number>,
    sort_sizes: FxHashMap<Sort, usize>,
    /// For each binder: the variables and parameters that are free in it.
    free: FxHashMap<Term, Vec<Term>>,
}

impl Terms {
    pub fn new(theories: Theories) -> Result<Self> {
        let mut terms = Terms {
            budget: Budget::default(),
            declared: Declarations::default(),
            theories,
            nodes: Vec::new(),
            dependence: Vec::new(),
            arguments: Vec::new(),
            table: HashTable::new(),
            numerals: Interner::default(),
            sort_sizes: FxHashMap::default(),
            free: FxHashMap::default(),
        };
        for (op, sort) in PREDEFINED {
            terms.leaf(op, sort)?;
        }
        Ok(terms)
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The operator of each node that the problem or the proof has made, and that of its sort.
    pub fn operators(&self) -> impl Iterator<Item = Op> {
        self.nodes[PREDEFINED.len()..].iter().flat_map(|node| {
            [node.op].into_iter().chain((node.sort != KIND).then(|| self.op(node.sort)))
        })
    }

    /// Like all accessors, this pays no heed to the sign of the reference.
    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.number()].op
    }

    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        let next = self.nodes.get(term.number() + 1);
        let end = next.map_or(self.arguments.len(), |next| next.start as usize);
        &self.arguments[self.nodes[term.number()].start as usize..end]
    }

    #[inline]
    pub fn view(&self, term: Term) -> (Op, &[Term]) {
        (self.op(term), self.arguments(term))
    }

    #[inline]
    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.number()].sort
    }

    /// Whether a variable or a parameter is free in the term.
    pub fn is_open(&self, term: Term) -> bool {
        self.dependence[term.number()] == Dependence::Open
    }

    /// Whether a model may use the term as a value.
    pub fn is_value(&self, term: Term) -> bool {
        self.dependence[term.number()] == Dependence::Value
    }

    /// What is free in a binder, once [`Self::set_free_variables`] has said so.
    pub fn free_variables(&self, binder: Term) -> Option<&[Term]> {
        self.free.get(&binder).map(Vec::as_slice)
    }

    /// For a new binder, which counts as open until then.
    pub fn set_free_variables(&mut self, binder: Term, free: Vec<Term>) {
        if free.is_empty() {
            self.dependence[binder.number()] = Dependence::Closed;
        }
        self.free.insert(binder, free);
    }

    #[inline]
    pub fn as_numeral(&self, term: Term) -> Option<&Number> {
        match self.op(term) {
            Op::Numeral(number) => Some(&self.numerals[number]),
            _ => None,
        }
    }

    /// The sides, if the literal is an equation and not its negation.
    #[inline]
    pub fn as_equation(&self, literal: Term) -> Option<(Term, Term)> {
        if literal.is_negated() || self.op(literal) != Op::Equal {
            return None;
        }
        self.arguments(literal).first_chunk().map(|&[left, right]| (left, right))
    }

    /// The sides of the equation that a fact must deny.
    pub fn denied_equation(&self, fact: Term) -> Result<(Term, Term)> {
        self.as_equation(!fact).ok_or_else(|| format!("{} denies no equation", self.show(fact)))
    }

    /// The caller sees to it that the sort has this value.
    pub fn numeral(&mut self, value: Number, sort: Sort) -> Result<Term> {
        let number = self.numerals.intern(self.budget.afford(value)?)?;
        self.leaf(Op::Numeral(number), sort)
    }

    /// A node whose sort does not follow from its operator.
    pub fn leaf(&mut self, op: Op, sort: Sort) -> Result<Term> {
        self.intern(op, &[], sort)
    }

    /// Finds or makes a node. The caller has checked the sorts.
    pub fn intern(&mut self, op: Op, arguments: &[Term], sort: Sort) -> Result<Term> {
        self.budget.spend(16 + arguments.len())?;
        let is_same = |other: Term| {
            self.op(other) == op && self.sort(other) == sort && self.arguments(other) == arguments
        };
        if let Some(youngest) = arguments.iter().max() {
            let first_parent = self.nodes[youngest.number()].first_parent;
            if first_parent == Term::TRUE {
                let term = self.push(op, arguments, sort)?;
                self.nodes[youngest.number()].first_parent = term;
                return Ok(term);
            }
            if is_same(first_parent) {
                return Ok(first_parent);
            }
        }
        let hash = short_hash((op, sort, arguments));
        if let Some(&(_, term)) = self.table.find(spread(hash), |it| it.0 == hash && is_same(it.1))
        {
            return Ok(term);
        }
        let term = self.push(op, arguments, sort)?;
        self.table.insert_unique(spread(hash), (hash, term), |it| spread(it.0));
        Ok(term)
    }

    #[inline]
    fn push(&mut self, op: Op, arguments: &[Term], sort: Sort) -> Result<Term> {
        self.budget.spend(52 + 4 * arguments.len())?;
        let size = self.nodes.len() + self.arguments.len();
        ensure!(size < SIZE_LIMIT, "there are more than {SIZE_LIMIT} terms and arguments");
        let term = Term(narrow(2 * self.nodes.len())?);
        if sort == KIND {
            let size = 1 + arguments.iter().map(|sort| self.sort_sizes[sort]).sum::<usize>();
            ensure!(size <= SORT_LIMIT, "a sort has more than {SORT_LIMIT} parts");
            self.sort_sizes.insert(term, size);
        }
        let own = if op.is_variable() {
            Dependence::Open
        } else if op.builds_values() {
            Dependence::Value
        } else {
            Dependence::Closed
        };
        let inherited = arguments.iter().map(|argument| self.dependence[argument.number()]);
        let dependence = inherited.fold(own, Ord::max);
        let start = narrow(self.arguments.len())?;
        self.nodes.push(Node { op, sort, start, first_parent: Term::TRUE });
        self.dependence.push(dependence);
        self.arguments.extend_from_slice(arguments);
        Ok(term)
    }
}
