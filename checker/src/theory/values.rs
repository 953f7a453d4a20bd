//! The values of every sort, and which theory computes and counts them.
//!
//! A value may have several descriptions, of which one is *canonical*. Canonical values of one sort are
//! equal just if they are `==`.

use super::datatypes::values::Construction;
use super::{Theory, arithmetic, arrays, bitvectors, datatypes};
use crate::base::arena::{Id, Interner};
use crate::base::error::Result;
use crate::base::number::Number;
use crate::term::{INT, Op, REAL, Sort, Term, Terms};
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Bool(bool),
    /// A number or a word.
    Number(Number),
    Element(u32),
    Array(arrays::Array),
    Constructed(Id<Construction>),
    /// There is no value, for want of one for this term.
    Missing(Term),
}

impl Value {
    /// In units of the budget.
    #[inline]
    pub fn cost(&self) -> Result<usize> {
        self.as_number().map_or(Ok(0), Number::cost)
    }

    pub fn as_number(&self) -> Option<&Number> {
        if let Value::Number(number) = self { Some(number) } else { None }
    }
}

/// The value of an operator on given values. There is none if that is left to a model, or is not evaluated.
pub(crate) type Outcome = Result<Option<Value>>;

/// The sizes of the finite declared sorts.
pub(crate) type Domains = FxHashMap<Sort, u32>;

/// How many values a sort has. It is `None` if that depends on an opaque sort, or on a model and there is none.
pub(crate) type Size = Option<u64>;

/// Stands for every size, finite or not, that no list of values comes near.
pub(crate) const HUGE: u64 = u64::MAX;

#[derive(Default)]
pub(crate) struct Values {
    /// `None` if there is no model.
    pub domains: Option<Domains>,
    /// The values that stand inside others. All are canonical.
    pub(super) inner: Interner<Value>,
    pub(super) arrays: arrays::Arrays,
    pub(super) constructions: Interner<Construction>,
}

impl Values {
    pub fn with_domains(domains: Domains) -> Self {
        Values { domains: Some(domains), ..Values::default() }
    }

    /// Evaluates the operator of `term`. No argument is missing, and each is canonical unless the operator
    /// [takes any description](takes_any_description) of it.
    pub fn apply(&mut self, term: Term, arguments: &[Value], terms: &Terms) -> Outcome {
        let op = terms.op(term);
        match Theory::of_operator(op) {
            Some(Theory::Arithmetic) => arithmetic::values::evaluate(op, arguments, terms),
            Some(Theory::Arrays) => arrays::values::evaluate(op, arguments, self, terms),
            Some(Theory::BitVectors) => bitvectors::values::evaluate(term, arguments, terms),
            Some(Theory::Datatypes) => datatypes::values::evaluate(op, arguments, self, terms),
            _ => Ok(None),
        }
    }

    #[inline]
    pub fn canonical(&mut self, value: Value, term: Term, terms: &mut Terms) -> Result<Value> {
        match value {
            Value::Array(array) => arrays::values::canonical(array, terms.sort(term), self, terms),
            _ => Ok(value),
        }
    }

    /// The size of a sort, from those of its parts.
    pub(super) fn size(&self, sort: Sort, parts: &[Size], terms: &Terms) -> Size {
        match terms.op(sort) {
            Op::BoolSort => Some(2),
            Op::DeclaredSort(_) => {
                Some(self.domains.as_ref()?.get(&sort).map_or(HUGE, |&size| size.into()))
            }
            Op::ArraySort => arrays::values::size(parts[0], parts[1]),
            Op::BitVectorSort(width) => Some(bitvectors::values::size(width)),
            Op::DatatypeSort(_) => datatypes::values::size(sort, parts, terms),
            Op::Opaque(_) => None,
            _ => Some(HUGE),
        }
    }

    /// The canonical values of a sort whose size is small, from those of its parts.
    pub(super) fn enumerate(
        &mut self,
        sort: Sort,
        size: u64,
        parts: &[Vec<Id<Value>>],
        terms: &mut Terms,
    ) -> Result<Vec<Value>> {
        Ok(match terms.op(sort) {
            Op::BoolSort => vec![Value::Bool(false), Value::Bool(true)],
            Op::ArraySort => arrays::values::enumerate(sort, &parts[0], &parts[1], self, terms)?,
            Op::BitVectorSort(_) => bitvectors::values::enumerate(size),
            Op::DatatypeSort(_) => datatypes::values::enumerate(sort, parts, self, terms)?,
            _ => {
                (0..=u32::MAX).zip(0..size).map(|(position, _)| Value::Element(position)).collect()
            }
        })
    }
}

/// Whether the argument at this place need not be canonical: an array that is only read or written.
#[inline]
pub(crate) fn takes_any_description(op: Op, place: usize) -> bool {
    matches!(op, Op::Select | Op::Store) && place == 0
}

/// For an operator whose unspecified results a model lists, by its first argument: the sorts of both.
pub(crate) fn unspecified_signature(op: Op, terms: &Terms) -> Option<(Sort, Sort)> {
    match op {
        Op::Divide => Some((REAL, REAL)),
        Op::Div | Op::Mod => Some((INT, INT)),
        Op::Selector(selector) => Some(datatypes::sorts::selector_signature(selector, terms)),
        _ => None,
    }
}
