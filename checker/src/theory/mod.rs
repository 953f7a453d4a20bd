//! What only some answers rest on. A folder holds the sorts, reading, values and rules of one theory.
//! Outside it, a theory is only named, in one table for each job:
//!
//! | Job | Table |
//! |---|---|
//! | operators | `term/op.rs` |
//! | their names | `names.rs` |
//! | who owns what, and signatures | this file |
//! | reading | `language.rs` |
//! | sort and term records | `records.rs` |
//! | values | `values.rs`, `parts.rs` |
//! | rules and axioms | `rules.rs` |
//! | axioms and operators that are written as text | `schema.rs` |

mod arithmetic;
mod arrays;
mod bitvectors;
mod datatypes;
mod dialect;
pub(crate) mod dimacs;
pub(crate) mod floats;
pub(crate) mod interpolants;
mod opaque;
mod polynomials;
pub(crate) mod quantifiers;
mod symmetry;

mod language;
mod names;
mod parts;
pub(crate) mod records;
pub(crate) mod rules;
pub(crate) mod schema;
pub(crate) mod values;

pub(crate) use language::LANGUAGE;

use crate::base::Result;
use crate::term::{Op, Term, Terms, Theories};

/// Each is named as its folder is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Theory {
    Arithmetic,
    Arrays,
    BitVectors,
    Datatypes,
    Dimacs,
    Floats,
    Interpolants,
    Opaque,
    Polynomials,
    Quantifiers,
    Symmetry,
}

impl Theory {
    /// The theory that gives an operator its signature and meaning.
    #[inline]
    pub fn of_operator(op: Op) -> Option<Theory> {
        use Op::*;
        match op {
            BoolSort | DeclaredSort(_) | Parameter(_) | True | Apply(_) | Element(_) => None,
            Numeral(_) | And | Equal | Distinct | Ite => None,
            IntSort | RealSort | LessEqual | Add | Subtract | Multiply | Divide | Div | Mod
            | Abs | ToReal | ToInt | IsInt => Some(Self::Arithmetic),
            ArraySort | Select | Store | ConstArray(_) | Diff => Some(Self::Arrays),
            BitVectorSort(_) | BitVector(_) | Gate(_) => Some(Self::BitVectors),
            ToNatural | ToWord(_) => Some(Self::BitVectors),
            DatatypeSort(_) | Constructor(_) | Tester(_) | Selector(..) => Some(Self::Datatypes),
            Variable(_) | Forall | Lambda | Witness(_) | Placeholder(_) => Some(Self::Quantifiers),
            FloatSort(..) | ModeSort | Float(_) | Unspecified(_) => Some(Self::Floats),
            Opaque(_) => Some(Self::Opaque),
        }
    }

    /// The theory that holds all of a rule. Another rule enters a theory only for a term of it.
    pub fn of_rule(name: &str) -> Option<Theory> {
        match name {
            "farkas" | "negative-cycle" | "trichotomy" => Some(Self::Arithmetic),
            "blast" => Some(Self::BitVectors),
            "polynomial" => Some(Self::Polynomials),
            "instantiate" | "witness" | "substitute" => Some(Self::Quantifiers),
            "symmetry" => Some(Self::Symmetry),
            _ => None,
        }
    }
}

pub(crate) const OPERATORS: Theories = Theories { apply, name: names::name };

fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let sort = match Theory::of_operator(op) {
        Some(Theory::Arithmetic) => return arithmetic::sorts::apply(terms, op, arguments),
        Some(Theory::BitVectors) => return bitvectors::sorts::apply(terms, op, arguments),
        Some(Theory::Quantifiers) => return quantifiers::sorts::apply(terms, op, arguments),
        Some(Theory::Arrays) => arrays::sorts::signature(terms, op, arguments)?,
        Some(Theory::Datatypes) => datatypes::sorts::signature(terms, op, arguments),
        _ => None,
    };
    sort.map(|sort| terms.intern(op, arguments, sort)).transpose()
}
