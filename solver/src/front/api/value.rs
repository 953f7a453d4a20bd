//! The values of a model, as plain data. Recursion follows the depth of a sort, which is bounded.

use crate::term::{Op, SortKind, Term, Terms, array_entries};
use num_bigint::BigInt;

/// What a term stands for in a model. Two terms of one sort are equal there just if their values are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    Bool(bool),
    Int(BigInt),
    /// In lowest terms, with a positive denominator.
    Real {
        numerator: BigInt,
        denominator: BigInt,
    },
    /// `value` is the unsigned reading.
    BitVec {
        width: u32,
        value: BigInt,
    },
    /// The element at this position in the domain of an uninterpreted sort.
    Element(u32),
    /// Pairs of index and element, and the element at every other index.
    Array {
        entries: Vec<(Value, Value)>,
        default: Box<Value>,
    },
    /// The constructor at this position in its datatype, and its arguments.
    Constructed {
        constructor: u32,
        fields: Vec<Value>,
    },
}

impl Value {
    pub(super) fn of(value: Term, terms: &Terms) -> Value {
        let number = || terms.as_numeral(value).expect("a numeral");
        let numerator = || number().numerator().big().into_owned();
        match (terms.sorts.kind(terms.sort(value)), terms.op(value)) {
            (SortKind::Bool, _) => Value::Bool(value == Term::TRUE),
            (SortKind::Int, _) => Value::Int(numerator()),
            (SortKind::Real, _) => Value::Real {
                numerator: numerator(),
                denominator: number().denominator().big().into_owned(),
            },
            (&SortKind::BitVector(width), _) => Value::BitVec { width, value: numerator() },
            (SortKind::Declared(..), Op::Element(position)) => Value::Element(position),
            (_, Op::Constructor(constructor)) => Value::Constructed {
                constructor: terms.sorts.constructor_position(constructor) as u32,
                fields: terms.args(value).iter().map(|&field| Value::of(field, terms)).collect(),
            },
            (SortKind::Declared(..) | SortKind::Datatype(..), op) => {
                unreachable!("{op:?} is not a value")
            }
            (SortKind::Array { .. }, _) => {
                let ((default, entries), of) =
                    (array_entries(terms, value), |it| Value::of(it, terms));
                let entries = entries.into_iter().map(|(index, element)| (of(index), of(element)));
                Value::Array { entries: entries.collect(), default: Box::new(of(default)) }
            }
        }
    }
}
