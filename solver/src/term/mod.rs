//! Hash-consed terms, in the plain reading that `docs/proof-format.md` fixes.
//!
//! A [`Term`] is a node and a sign, so negation is free and `or` is a negated `and`. Arguments are
//! made before their parents: a node's index is greater than those of all its subterms. Nothing
//! here simplifies, beyond folding numerals as the checker does; that is for `rewrite`, with proof.

mod binder;
mod bitvector;
mod datatypes;
mod float;
mod linear;
mod map;
mod occurrences;
mod op;
mod opaque;
mod rebuild;
mod sort;
mod subterms;
mod truncate;
mod value;

pub(crate) use beleg_proof_format::{BitVector, Gate};
pub(crate) use bitvector::ROOMY_WIDTH;
pub(crate) use datatypes::{
    Constructor, DEEPEST_DATATYPE, Elements, Field, MOST_FIELDS, Malformed, Room,
};
pub(crate) use float::{FloatOp, FloatSymbol, Format, Mode, WIDEST_FLOAT};
pub(crate) use linear::{Constraint, LinearForm, Relation};
pub(crate) use map::TermMap;
pub(crate) use occurrences::Occurrences;
pub(crate) use op::{Op, Signature, Symbol};
pub(crate) use opaque::Identity;
pub(crate) use rebuild::Images;
pub(crate) use sort::{Sort, SortKind, Sorts};
pub(crate) use truncate::Mark;
pub(crate) use value::{
    Domains, Table, array_entries, array_value, count_values, first_value, nth_value,
};

use crate::base::number::Rational;

use binder::{Binders, Marks};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::ops::Not;

/// The most bits of a numerator or a denominator, as in the checker. Repeated squaring would fill any memory.
const BIT_LIMIT: u64 = 1 << 19;

const RECENT_NUMERALS: usize = 1 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const TRUE: Term = Term(0);
    pub(crate) const FALSE: Term = Term(1);

    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The term without its sign.
    #[inline]
    pub(crate) fn positive(self) -> Term {
        Term(self.0 & !1)
    }

    #[inline]
    pub(crate) fn negate_if(self, negate: bool) -> Term {
        Term(self.0 ^ u32::from(negate))
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Term {
        Term::FALSE.negate_if(value)
    }
}

impl Not for Term {
    type Output = Term;

    #[inline]
    fn not(self) -> Term {
        Term(self.0 ^ 1)
    }
}

struct Node {
    op: Op,
    sort: Sort,
    start: u32,
    end: u32,
    /// The first node that has this one as its youngest argument, or zero. Most nodes are found this
    /// way, in memory that was just used. Only the others are in the table.
    first_parent: u32,
    /// How often the node is an argument, up to 255.
    uses: u8,
    marks: Marks,
}

pub(crate) struct Terms {
    pub(crate) sorts: Sorts,
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// Each index with its hash, so that growing the table touches no node.
    table: HashTable<(u32, u32)>,
    numerals: Vec<Rational>,
    numeral_indices: FxHashMap<Rational, u32>,
    /// A cache of the numerals that are short integers, in which each has one place. `true` marks an empty one.
    recent_numerals: Box<[Term; RECENT_NUMERALS]>,
    signatures: Vec<Signature>,
    functions: Vec<Op>,
    opaque: opaque::OpaqueNames,
    /// By the number in [`Op::Unspecified`].
    unspecified: Vec<FloatSymbol>,
    has_overflowed: bool,
    binders: Binders,
}

impl Terms {
    pub(crate) fn new() -> Self {
        let mut terms = Terms {
            sorts: Sorts::new(),
            nodes: Vec::new(),
            arguments: Vec::new(),
            table: HashTable::new(),
            numerals: Vec::new(),
            numeral_indices: FxHashMap::default(),
            recent_numerals: Box::new([Term::TRUE; RECENT_NUMERALS]),
            signatures: Vec::new(),
            functions: vec![Op::Divide, Op::Div, Op::Mod],
            opaque: Default::default(),
            unspecified: Vec::new(),
            has_overflowed: false,
            binders: Binders::default(),
        };
        terms.intern(Op::True, Sort::BOOL, &[]);
        terms
    }

    pub(crate) fn declare(&mut self, signature: Signature) -> Symbol {
        let symbol = Symbol(self.signatures.len() as u32);
        self.signatures.push(signature);
        self.functions.push(Op::Apply(symbol));
        symbol
    }

    /// The operators that a model gives a table, oldest first: the divisions, for a divisor of zero; the
    /// symbols; the selectors, for values of other constructors; and the open cases of operators on floats.
    pub(crate) fn functions(&self) -> &[Op] {
        &self.functions
    }

    /// The sort of the results of one of [`Self::functions`].
    pub(crate) fn range(&self, function: Op) -> Sort {
        match function {
            Op::Apply(symbol) => self.signatures[symbol.0 as usize].result,
            Op::Selector(field) => self.sorts.field_sort(field),
            Op::Unspecified(number) => {
                *self.unspecified_symbol(number).sorts.last().expect("a result")
            }
            Op::Divide => Sort::REAL,
            _ => Sort::INT,
        }
    }

    /// The signature of every symbol ever declared, by position.
    pub(crate) fn signatures(&self) -> &[Signature] {
        &self.signatures
    }

    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The operator under the sign.
    #[inline]
    pub(crate) fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    #[inline]
    pub(crate) fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    #[inline]
    pub(crate) fn args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        &self.arguments[node.start as usize..node.end as usize]
    }

    /// The arguments of an operator that takes exactly `N`.
    #[inline]
    pub(crate) fn operands<const N: usize>(&self, term: Term) -> [Term; N] {
        self.args(term).try_into().expect("the operator fixes its arity")
    }

    /// Whether the term is an argument in more than one place.
    pub(crate) fn is_shared(&self, term: Term) -> bool {
        self.nodes[term.index()].uses > 1
    }

    #[inline]
    pub(crate) fn as_numeral(&self, term: Term) -> Option<&Rational> {
        match self.op(term) {
            Op::Numeral(index) => Some(&self.numerals[index as usize]),
            _ => None,
        }
    }

    /// The complaint, once a numeral was past the limit. Another took its place, so no result that was
    /// worked out since may be shown.
    pub(crate) fn overflow(&self) -> Option<String> {
        self.has_overflowed.then(|| format!("a number has more than {BIT_LIMIT} bits"))
    }

    /// `sort` is Real, or `value` is an integer that the sort has.
    #[inline]
    pub(crate) fn numeral(&mut self, value: Rational, sort: Sort) -> Term {
        let Some(word) = value.to_i64() else { return self.intern_numeral(value, sort) };
        let place = word as usize % RECENT_NUMERALS;
        let recent = self.recent_numerals[place];
        if recent.index() >= self.count()
            || self.sort(recent) != sort
            || self.as_numeral(recent) != Some(&value)
        {
            self.recent_numerals[place] = self.intern_numeral(value, sort);
        }
        self.recent_numerals[place]
    }

    fn intern_numeral(&mut self, mut value: Rational, sort: Sort) -> Term {
        debug_assert!(sort == Sort::REAL || value.is_integer());
        if value.bits() > BIT_LIMIT {
            (value, self.has_overflowed) = (Rational::ONE, true);
        }
        let index = *self.numeral_indices.entry(value).or_insert_with_key(|value| {
            self.numerals.push(value.clone());
            self.numerals.len() as u32 - 1
        });
        self.intern(Op::Numeral(index), sort, &[])
    }

    pub(crate) fn element(&mut self, position: u32, sort: Sort) -> Term {
        self.intern(Op::Element(position), sort, &[])
    }

    pub(crate) fn parameter(&mut self, position: u32, sort: Sort) -> Term {
        self.intern(Op::Parameter(position), sort, &[])
    }

    /// Applies `op` to arguments of the right number and sorts.
    pub(crate) fn app(&mut self, op: Op, args: &[Term]) -> Term {
        let sort = self.result_sort(op, args);
        match self.fold_numerals(op, args) {
            Some(value) => self.numeral(value, sort),
            None => self.intern(op, sort, args),
        }
    }

    pub(crate) fn equal(&mut self, left: Term, right: Term) -> Term {
        debug_assert_eq!(self.sort(left), self.sort(right));
        self.intern(Op::Equal, Sort::BOOL, &[left, right])
    }

    #[inline]
    pub(crate) fn gate(&mut self, gate: Gate, inputs: &[Term]) -> Term {
        self.intern(Op::Gate(gate), Sort::BOOL, inputs)
    }

    /// The equation with its sides in the order that normal forms have.
    pub(crate) fn oriented_equal(&mut self, a: Term, b: Term) -> Term {
        let rank = |term: Term| (self.is_value(term), term);
        if rank(a) <= rank(b) { self.equal(a, b) } else { self.equal(b, a) }
    }

    /// The different arguments of a gate that are not constant, without signs, and their count.
    pub(crate) fn table_columns(&self, gate: Term) -> ([Term; 3], usize) {
        let (mut columns, mut count) = ([Term::TRUE; 3], 0);
        for arg in self.args(gate) {
            if !columns.contains(&arg.positive()) && arg.positive() != Term::TRUE {
                columns[count] = arg.positive();
                count += 1;
            }
        }
        (columns, count)
    }

    /// Whether `term` is a constant that nothing but the assertions constrains.
    pub(crate) fn is_constant(&self, term: Term) -> bool {
        matches!(self.op(term), Op::Apply(_) | Op::Witness(_) | Op::Placeholder(_))
            && self.args(term).is_empty()
    }

    /// Every term from the one with this index on, oldest first.
    pub(crate) fn since(&self, index: usize) -> impl Iterator<Item = Term> + use<> {
        (index as u32..self.count() as u32).map(|index| Term(index << 1))
    }

    /// Whether congruence closure looks at the arguments of `term`. Arithmetic beyond the linear
    /// counts as a function, which is all that it is known to be when the divisor is zero.
    pub(crate) fn is_application(&self, term: Term) -> bool {
        match self.op(term) {
            _ if term.is_negated() => false,
            Op::Apply(_) | Op::Constructor(_) => !self.args(term).is_empty(),
            Op::Select | Op::Store | Op::ConstArray(_) | Op::Tester(_) | Op::Selector(_) => true,
            Op::ToNatural | Op::ToWord(_) | Op::Unspecified(_) => true,
            Op::Float(op, _) => op != FloatOp::Bits,
            Op::Multiply | Op::Divide => !self.is_linear_operation(term),
            Op::Div | Op::Mod => self.as_numeral(self.args(term)[1]).is_none_or(|n| n.is_zero()),
            _ => false,
        }
    }

    pub(crate) fn is_array(&self, term: Term) -> bool {
        self.sorts.array_parts(self.sort(term)).is_some()
    }

    /// Whether `term` is a value with no parts. It differs from every other such term.
    pub(crate) fn is_value(&self, term: Term) -> bool {
        match self.op(term) {
            Op::Constructor(_) => self.args(term).is_empty(),
            op => matches!(op, Op::True | Op::Numeral(_)),
        }
    }

    pub(crate) fn and(&mut self, conjuncts: &[Term]) -> Term {
        match conjuncts {
            [] => Term::TRUE,
            [only] => *only,
            _ => self.intern(Op::And, Sort::BOOL, conjuncts),
        }
    }

    pub(crate) fn or(&mut self, disjuncts: &[Term]) -> Term {
        let negated: Vec<Term> = disjuncts.iter().map(|&disjunct| !disjunct).collect();
        !self.and(&negated)
    }

    fn fold_numerals(&self, op: Op, args: &[Term]) -> Option<Rational> {
        match (op, args) {
            (Op::Subtract, &[only]) => self.as_numeral(only).map(|value| -value),
            (Op::ToReal, &[only]) => self.as_numeral(only).cloned(),
            (Op::Divide, &[dividend, divisor]) => Some(
                self.as_numeral(dividend)? / self.as_numeral(divisor).filter(|d| !d.is_zero())?,
            ),
            _ => None,
        }
    }

    fn result_sort(&mut self, op: Op, args: &[Term]) -> Sort {
        let array_parts = || self.sorts.array_parts(self.sort(args[0])).expect("an array argument");
        match op {
            Op::True | Op::And | Op::Equal | Op::Distinct | Op::LessEqual | Op::IsInt => Sort::BOOL,
            Op::Apply(symbol) => self.signatures[symbol.0 as usize].result,
            Op::Ite => self.sort(args[1]),
            Op::Add | Op::Subtract | Op::Multiply | Op::Abs | Op::Store => self.sort(args[0]),
            Op::Divide | Op::ToReal => Sort::REAL,
            Op::Div | Op::Mod | Op::ToInt | Op::ToNatural => Sort::INT,
            Op::ToWord(width) => self.sorts.intern(SortKind::BitVector(width)),
            Op::Lambda => {
                let [index, element] = [args[0], args[1]].map(|arg| self.sort(arg));
                self.sorts.intern(SortKind::Array { index, element })
            }
            Op::BitVector(op) => self.bit_vector_sort(op, args),
            Op::Gate(_) | Op::Forall(_) | Op::Tester(_) => Sort::BOOL,
            Op::Pattern | Op::NoPattern | Op::Weight(_) | Op::Qid(_) | Op::Recursive => Sort::BOOL,
            Op::Constructor(constructor) => self.sorts.constructor_sort(constructor),
            Op::Selector(field) => self.selector_sort(field),
            Op::Float(_, result) => result,
            Op::Unspecified(_) => self.range(op),
            Op::Select => array_parts().1,
            Op::Diff => array_parts().0,
            Op::ConstArray(index) => {
                self.sorts.intern(SortKind::Array { index, element: self.sort(args[0]) })
            }
            Op::Element(_)
            | Op::Parameter(_)
            | Op::Numeral(_)
            | Op::Variable(_)
            | Op::Witness(_)
            | Op::Placeholder(_) => {
                unreachable!("{op:?} has a constructor that takes its sort")
            }
        }
    }

    fn intern(&mut self, op: Op, sort: Sort, args: &[Term]) -> Term {
        let is_same = |index: u32| {
            let node = &self.nodes[index as usize];
            (node.op, node.sort) == (op, sort)
                && self.arguments[node.start as usize..node.end as usize].iter().eq(args)
        };
        let index = self.nodes.len() as u32;
        match args
            .iter()
            .max()
            .map(|youngest| (youngest.index(), self.nodes[youngest.index()].first_parent))
        {
            Some((youngest, 0)) => self.nodes[youngest].first_parent = index,
            Some((_, first_parent)) if is_same(first_parent) => return Term(first_parent << 1),
            _ => {
                let hash = hash(op, sort, args);
                let found = self.table.find(spread(hash), |it| it.0 == hash && is_same(it.1));
                if let Some(&(_, index)) = found {
                    return Term(index << 1);
                }
                self.table.insert_unique(spread(hash), (hash, index), |it| spread(it.0));
            }
        }
        let mut marks = Marks::of(op);
        for arg in args {
            let node = &mut self.nodes[arg.index()];
            node.uses = node.uses.saturating_add(1);
            marks = marks.with(node.marks);
        }
        let start = self.arguments.len() as u32;
        if let Some(count) = op.bound_variables() {
            marks = self.bind(Term(index << 1), args.split_at(count), marks);
        }
        self.arguments.extend_from_slice(args);
        self.nodes.push(Node {
            op,
            sort,
            start,
            end: self.arguments.len() as u32,
            first_parent: 0,
            uses: 0,
            marks,
        });
        Term(index << 1)
    }
}

#[inline]
fn hash(op: Op, sort: Sort, args: &[Term]) -> u32 {
    FxBuildHasher.hash_one((op, sort, args)) as u32
}

/// A table takes its control bits from the top of a hash and its slot from the bottom.
#[inline]
pub(crate) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
