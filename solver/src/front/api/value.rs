//! The values of a model, as plain data. Only arrays recurse, and no sort holds itself in an array.

use super::datatype::Members;
use super::{Constructed, RoundingMode};
use crate::term::{Op, SortKind, Term, Terms, array_entries};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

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
    /// A value of a datatype.
    Constructed(Constructed),
    /// The widths of the format, and the encoding of IEEE 754. NaN has one: the quiet one with no sign or payload.
    Float {
        exponent: u32,
        significand: u32,
        bits: BigInt,
    },
    RoundingMode(RoundingMode),
}

impl Value {
    pub(super) fn of(value: Term, terms: &Terms, members: &Members) -> Value {
        Conversion { terms, members, known: FxHashMap::default() }.value(value)
    }
}

struct Conversion<'a> {
    terms: &'a Terms,
    members: &'a Members,
    /// A part may occur many times over.
    known: FxHashMap<Term, Constructed>,
}

impl Conversion<'_> {
    fn value(&mut self, value: Term) -> Value {
        let terms = self.terms;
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
            (SortKind::Float(format), _) => Value::Float {
                exponent: format.exponent.into(),
                significand: format.precision.into(),
                bits: numerator(),
            },
            (SortKind::Mode, _) => Value::RoundingMode(RoundingMode::of(&number().numerator())),
            (SortKind::Declared(..), Op::Element(position)) => Value::Element(position),
            (SortKind::Declared(..), op) => unreachable!("{op:?} is not a value"),
            (SortKind::Datatype(..), _) => Value::Constructed(self.constructed(value)),
            (SortKind::Array { .. }, _) => self.array(value),
        }
    }

    fn array(&mut self, value: Term) -> Value {
        let (default, entries) = array_entries(self.terms, value);
        let entries =
            entries.into_iter().map(|(index, element)| (self.value(index), self.value(element)));
        Value::Array { entries: entries.collect(), default: Box::new(self.value(default)) }
    }

    fn constructed(&mut self, root: Term) -> Constructed {
        let (terms, mut stack) = (self.terms, vec![root]);
        while let Some(&value) = stack.last() {
            let (height, args) = (stack.len(), terms.args(value));
            if !self.known.contains_key(&value) {
                stack.extend(args.iter().filter(|&arg| {
                    matches!(terms.op(*arg), Op::Constructor(_)) && !self.known.contains_key(arg)
                }));
                if stack.len() > height {
                    continue;
                }
                let fields = args.iter().map(|&arg| self.value(arg)).collect();
                let name = self.members.label(terms.op(value));
                self.known.insert(value, Constructed::new(name, fields));
            }
            stack.pop();
        }
        self.known[&root].clone()
    }
}
