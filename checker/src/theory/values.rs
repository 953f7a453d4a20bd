//! The values of every sort, and which theory computes and counts them.
//!
//! A value may have several descriptions, of which one is *canonical*. Canonical values of one sort are
//! equal just if they are `==`.

use super::datatypes::values::Construction;
use super::{Theory, arithmetic, arrays, bitvectors, datatypes, floats};
use crate::base::{Id, Interner, Number, Result, reject};
use crate::term::declarations::Variant;
use crate::term::{INT, Op, REAL, Sort, Term, Terms};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Bool(bool),
    /// A number, a word, or the bits of a float or a mode.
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

/// A canonical value that stands inside another.
pub(crate) type Inner = Id<Value>;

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
    /// Invariant: with a sort, it has all that the sort leads to.
    pub(super) sizes: FxHashMap<Sort, Size>,
    /// All values of some small sorts.
    pub(super) lists: FxHashMap<Sort, Vec<Inner>>,
    pub(super) arrays: arrays::Arrays,
    pub(super) constructions: Interner<Construction>,
}

impl Values {
    /// Evaluates the operator of `term`. No argument is missing, and each is canonical unless the operator
    /// [takes any description](takes_any_description) of it.
    pub fn apply(&mut self, term: Term, arguments: &[Value], terms: &Terms) -> Outcome {
        let op = terms.op(term);
        match Theory::of_operator(op) {
            Some(Theory::Arithmetic) => arithmetic::values::evaluate(op, arguments, terms),
            Some(Theory::Arrays) => self.on_arrays(op, arguments, terms),
            Some(Theory::BitVectors) => bitvectors::values::evaluate(term, arguments, terms),
            Some(Theory::Datatypes) => self.on_datatypes(op, arguments, terms),
            _ => Ok(None),
        }
    }

    #[inline]
    pub fn canonical(&mut self, value: Value, term: Term, terms: &mut Terms) -> Result<Value> {
        match value {
            Value::Array(array) => self.reform(array, terms.sort(term), terms),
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
            Op::BitVectorSort(width) => Some(2u64.saturating_pow(width)),
            Op::DatatypeSort(_) => datatypes::values::size(sort, parts, terms),
            Op::FloatSort(exponent, precision) => Some(floats::sorts::size(exponent, precision)),
            Op::ModeSort => Some(5),
            Op::Opaque(_) => None,
            _ => Some(HUGE),
        }
    }

    /// The canonical values of a sort whose size is small. Those of its parts are listed.
    pub(super) fn list(&mut self, sort: Sort, size: u64, terms: &mut Terms) -> Result<Vec<Value>> {
        let count = usize::try_from(size).unwrap_or(usize::MAX);
        let (numbers, value) = ((0u64..).map(BigInt::from), |it: BigInt| Value::Number(it.into()));
        Ok(match terms.op(sort) {
            Op::BoolSort => vec![Value::Bool(false), Value::Bool(true)],
            Op::ArraySort => self.list_arrays(sort, terms)?,
            Op::BitVectorSort(_) | Op::ModeSort => numbers.take(count).map(value).collect(),
            op @ Op::FloatSort(..) => numbers
                .filter(|it| floats::sorts::has_value(op, it))
                .take(count)
                .map(value)
                .collect(),
            Op::DatatypeSort(_) => self.list_constructions(sort, terms)?,
            _ => (0..=u32::MAX).take(count).map(Value::Element).collect(),
        })
    }
}

/// Whether the argument at this place need not be canonical: an array that is only read or written.
#[inline]
pub(crate) fn takes_any_description(op: Op, place: usize) -> bool {
    matches!(op, Op::Select | Op::Store) && place == 0
}

/// The sorts of the arguments and of the result in a model's table. One for a division or a selector lists the
/// unspecified results, by the first argument.
pub(crate) fn table_signature(op: Op, terms: &Terms) -> Result<(Vec<Sort>, Sort)> {
    Ok(match (op, terms.function(op)) {
        (Op::Apply(_) | Op::Unspecified(_), Some(it)) => (it.domain.to_vec(), it.range),
        (Op::Apply(_), None) => reject!("it is not declared"),
        (Op::Divide, _) => (vec![REAL], REAL),
        (Op::Div | Op::Mod, _) => (vec![INT], INT),
        (Op::Selector(id, at), _) => {
            let Variant { sort, constructor } = &terms.declared.variants[id];
            (vec![*sort], constructor.fields[usize::from(at)].sort)
        }
        _ => reject!("its meaning is fixed"),
    })
}
