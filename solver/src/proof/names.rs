//! Term and sort records. A term is written when a step first needs it, after its subterms.

use super::Proof;
use crate::base::literal::{Lit, Var};
use crate::base::number::Int;
use crate::term::{
    Constructor, Field, FloatSymbol, Identity, Op, Sort, SortKind, Symbol, Term, Terms,
};
use beleg_proof_format::{self as format, Integer, Packed, Record, TermRef};

impl Proof {
    /// Makes `term` known to the checker, so that a [`super::Rule`] may mention it.
    #[inline]
    pub(crate) fn introduce(&mut self, terms: &Terms, term: Term) {
        if self.enabled && !self.is_introduced(term) {
            self.write_terms(terms, term);
        }
    }

    /// The terms from the one with this index on are gone, and others will take their places.
    pub(crate) fn forget_terms_from(&mut self, index: usize) {
        self.term_refs.truncate(index);
    }

    /// The reference to a term that was introduced.
    #[inline]
    pub(super) fn reference(&self, term: Term) -> TermRef {
        debug_assert!(self.is_introduced(term));
        self.term_refs[term] | u32::from(term.is_negated())
    }

    /// Writes `(= left right)` without making it a term of the solver.
    pub(super) fn write_equation(&mut self, terms: &Terms, left: Term, right: Term) -> TermRef {
        self.introduce(terms, left);
        self.introduce(terms, right);
        let sides = [self.reference(left), self.reference(right)];
        self.output.write(Record::Term(format::Op::Equal, Packed::default()), &sides);
        self.next_reference()
    }

    /// In a DIMACS proof: lets `var` stand for the conjunction of `inputs`.
    pub(crate) fn define_gate(&mut self, var: Var, inputs: &[Lit]) {
        if self.enabled {
            self.set_clause(inputs);
            let record = Record::Term(format::Op::And, Packed::default());
            self.output.write(record, &self.clause);
            let reference = self.next_reference();
            self.set_var_ref(var, reference);
        }
    }

    #[inline]
    fn is_introduced(&self, term: Term) -> bool {
        self.term_refs[term] != 0 || term.positive() == Term::TRUE
    }

    fn next_reference(&mut self) -> TermRef {
        self.terms_written += 1;
        self.terms_written << 1
    }

    fn write_terms(&mut self, terms: &Terms, root: Term) {
        let mut stack = std::mem::take(&mut self.term_stack);
        stack.push(root);
        while let Some(&term) = stack.last() {
            let height = stack.len();
            if !self.is_introduced(term) {
                stack.extend(arguments(terms, term).rev().filter(|&arg| !self.is_introduced(arg)));
                if stack.len() > height {
                    continue;
                }
                self.write_term(terms, term);
            }
            stack.pop();
        }
        self.term_stack = stack;
    }

    fn write_term(&mut self, terms: &Terms, term: Term) {
        let op = self.operator(terms, term);
        let mut args = std::mem::take(&mut self.details);
        args.clear();
        args.extend(arguments(terms, term).map(|arg| self.reference(arg)));
        self.output.write(Record::Term(op, Packed::default()), &args);
        self.details = args;
        self.term_refs[term] = self.next_reference();
    }

    fn operator(&mut self, terms: &Terms, term: Term) -> format::Op {
        match terms.op(term) {
            Op::True | Op::Pattern | Op::NoPattern | Op::Weight(_) | Op::Qid(_) | Op::Recursive => {
                unreachable!("no record stands for this operator")
            }
            Op::Apply(symbol) => self.symbol(terms, symbol),
            Op::Element(position) => {
                format::Op::Element(self.sort(terms, terms.sort(term)), position)
            }
            Op::Parameter(position) => {
                format::Op::Parameter(self.sort(terms, terms.sort(term)), position)
            }
            Op::And => format::Op::And,
            Op::Equal => format::Op::Equal,
            Op::Distinct => format::Op::Distinct,
            Op::Ite => format::Op::Ite,
            Op::Numeral(_) => {
                let value = terms.as_numeral(term).expect("a numeral");
                match terms.sort(term) {
                    Sort::INT => format::Op::Int(integer(&value.numerator())),
                    Sort::REAL => {
                        format::Op::Real(integer(&value.numerator()), integer(&value.denominator()))
                    }
                    sort if terms.sorts.is_floating(sort) => {
                        format::Op::Encoded(self.sort(terms, sort), integer(&value.numerator()))
                    }
                    _ => format::Op::Word(terms.width(term), integer(&value.numerator())),
                }
            }
            Op::LessEqual => format::Op::LessEqual,
            Op::Add => format::Op::Add,
            Op::Subtract => format::Op::Subtract,
            Op::Multiply => format::Op::Multiply,
            Op::Divide => format::Op::Divide,
            Op::Div => format::Op::Div,
            Op::Mod => format::Op::Mod,
            Op::Abs => format::Op::Abs,
            Op::ToReal => format::Op::ToReal,
            Op::ToInt => format::Op::ToInt,
            Op::IsInt => format::Op::IsInt,
            Op::Select => format::Op::Select,
            Op::Store => format::Op::Store,
            Op::ConstArray(index) => format::Op::ConstArray(self.sort(terms, index)),
            Op::Diff => format::Op::Diff,
            Op::BitVector(op) => format::Op::BitVector(op),
            Op::Gate(gate) => format::Op::Gate(gate),
            Op::Variable(n) => format::Op::Variable(self.sort(terms, terms.sort(term)), n),
            Op::ToNatural => format::Op::ToNatural,
            Op::ToWord(width) => format::Op::ToWord(width),
            Op::Forall(_) => format::Op::Forall,
            Op::Lambda => format::Op::Lambda,
            Op::Witness(index) => format::Op::Witness(terms.witnessed(index).1),
            Op::Constructor(constructor) => {
                let (sort, position) = self.constructor(terms, constructor);
                format::Op::Constructor(sort, position)
            }
            Op::Tester(constructor) => {
                let (sort, position) = self.constructor(terms, constructor);
                format::Op::Tester(sort, position)
            }
            Op::Selector(field) => self.selector(terms, field),
            Op::Float(..) => {
                let (name, sorts) = self.float_symbol(terms, &terms.float_symbol(term));
                format::Op::Float(name, sorts)
            }
            Op::Unspecified(number) => self.unspecified(terms, number),
            Op::Placeholder(n) => format::Op::Placeholder(self.sort(terms, terms.sort(term)), n),
        }
    }

    pub(super) fn symbol(&mut self, terms: &Terms, symbol: Symbol) -> format::Op {
        match terms.identify(symbol) {
            Identity::Position(position) => format::Op::Apply(position),
            Identity::Opaque(name) => {
                format::Op::Opaque(name.into(), self.sort(terms, terms.range(Op::Apply(symbol))))
            }
        }
    }

    fn float_symbol(&mut self, terms: &Terms, symbol: &FloatSymbol) -> (Vec<u8>, Vec<u32>) {
        (symbol.op.name().into(), symbol.sorts.iter().map(|&sort| self.sort(terms, sort)).collect())
    }

    pub(super) fn unspecified(&mut self, terms: &Terms, number: u32) -> format::Op {
        let (name, sorts) = self.float_symbol(terms, terms.unspecified_symbol(number));
        format::Op::Unspecified(name, sorts)
    }

    /// The number of its sort's record, and its place in that sort.
    fn constructor(&mut self, terms: &Terms, constructor: Constructor) -> (u32, u32) {
        (
            self.sort(terms, terms.sorts.constructor_sort(constructor)),
            terms.sorts.constructor_position(constructor) as u32,
        )
    }

    pub(super) fn selector(&mut self, terms: &Terms, field: Field) -> format::Op {
        let (constructor, place) = terms.sorts.owner(field);
        let (sort, position) = self.constructor(terms, constructor);
        format::Op::Selector(sort, position, place as u32)
    }

    /// The number of a sort's record, which is written if need be.
    pub(super) fn sort(&mut self, terms: &Terms, root: Sort) -> u32 {
        let mut stack = vec![root];
        while let Some(&sort) = stack.last() {
            if self.sort_refs.contains_key(&sort) {
                stack.pop();
                continue;
            }
            let mut number = |part: Sort| {
                self.sort_refs.get(&part).copied().unwrap_or_else(|| {
                    stack.push(part);
                    0
                })
            };
            let record = match terms.sorts.kind(sort) {
                SortKind::Bool => format::Sort::Bool,
                SortKind::Int => format::Sort::Int,
                SortKind::Real => format::Sort::Real,
                &SortKind::BitVector(width) => format::Sort::BitVector(width),
                SortKind::Float(it) => format::Sort::Float(it.exponent, it.precision),
                SortKind::Mode => format::Sort::RoundingMode,
                SortKind::Declared(declaration, args) => {
                    let args = args.iter().copied().map(number).collect();
                    match terms.sorts.opaque.identify(*declaration) {
                        Identity::Position(position) => format::Sort::Declared(position, args),
                        Identity::Opaque(name) => format::Sort::Opaque(name.into(), args),
                    }
                }
                SortKind::Datatype(position, args) => {
                    format::Sort::Datatype(*position, args.iter().copied().map(number).collect())
                }
                SortKind::Array { index, element } => {
                    format::Sort::Array(number(*index), number(*element))
                }
            };
            if stack.last() == Some(&sort) {
                self.output.write(Record::Sort(record), &[]);
                self.sort_refs.insert(sort, self.sort_refs.len() as u32);
            }
        }
        self.sort_refs[&root]
    }
}

/// The arguments that the record of a term has.
fn arguments(terms: &Terms, term: Term) -> impl DoubleEndedIterator<Item = Term> {
    let (args, formula) = match terms.op(term) {
        Op::Forall(variables) => (&terms.args(term)[..=variables as usize], None),
        Op::Witness(index) => (&[][..], Some(terms.witnessed(index).0)),
        _ => (terms.args(term), None),
    };
    args.iter().copied().chain(formula)
}

pub(super) fn integer(value: &Int) -> Integer {
    match value {
        Int::Small(n) => Integer::Small(*n),
        Int::Big(n) => Integer::Big(n.to_signed_bytes_le()),
    }
}
