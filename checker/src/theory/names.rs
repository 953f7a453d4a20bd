//! The names of the operators: for messages, for schemas, and in the format.

use super::datatypes::sorts::fields;
use crate::base::{Id, excerpt};
use crate::term::{Op, Terms};
use beleg_proof_format::{self as format, BitVector};

/// For the operators that have no index, and so are the same in the format.
macro_rules! name_operators {
    ($($op:ident $name:literal),*) => {
        const NAMED: &[(&str, Op)] = &[$(($name, Op::$op)),*];

        pub(super) fn of_record(op: &format::Op) -> Option<Op> {
            match op { $(format::Op::$op => Some(Op::$op),)* _ => None }
        }
    };
}

name_operators! {
    And "and", Equal "=", Distinct "distinct", Ite "ite",
    LessEqual "<=", Add "+", Subtract "-", Multiply "*", Divide "/", Div "div", Mod "mod",
    Abs "abs", ToReal "to_real", ToInt "to_int", IsInt "is_int", ToNatural "ubv_to_int",
    Select "select", Store "store", Diff "diff", Forall "forall", Lambda "lambda"
}

pub(super) fn operator(name: &str) -> Option<Op> {
    let on_words = BitVector::NAMED.iter().map(|&(name, op)| (name, op.into()));
    NAMED.iter().copied().chain(on_words).find(|it| it.0 == name).map(|it| it.1)
}

pub(super) fn name(terms: &Terms, op: Op) -> String {
    spell(terms, op, excerpt)
}

/// `write` gives the text of a name that the script has declared.
pub(super) fn spell(terms: &Terms, op: Op, write: fn(&[u8]) -> String) -> String {
    let declared = &terms.declared;
    let given = |name: Option<&[u8]>, id| name.map_or_else(|| format!("undeclared#{id}"), write);
    let constructor = |variant: Id<_>| write(&declared.variants[variant].constructor.name);
    match op {
        Op::BoolSort => "Bool".into(),
        Op::DeclaredSort(id) => given(declared.sorts.get(id).map(|it| &*it.name), id.0),
        Op::Parameter(position) => format!("parameter#{position}"),
        Op::True => "true".into(),
        Op::Apply(id) => given(declared.functions.get(id).map(|it| &*it.name), id.0),
        Op::Element(position) => format!("@{position}"),
        Op::IntSort => "Int".into(),
        Op::RealSort => "Real".into(),
        Op::ArraySort => "Array".into(),
        Op::ConstArray(_) => "const".into(),
        Op::BitVectorSort(width) => format!("(_ BitVec {width})"),
        Op::BitVector(op) => op.to_string(),
        Op::Gate(gate) => format!("{gate:?}").to_lowercase(),
        Op::ToWord(width) => format!("(_ int_to_bv {width})"),
        Op::DatatypeSort(id) => given(declared.datatypes.get(id).map(|it| &*it.name), id.0),
        Op::Constructor(variant) => constructor(variant),
        Op::Tester(variant) => format!("(_ is {})", constructor(variant)),
        Op::Selector(variant, at) => write(&fields(variant, terms)[usize::from(at)].name),
        Op::Variable(number) => format!("?{number}"),
        Op::Witness(position) => format!("(_ witness {position})"),
        Op::Placeholder(number) => format!("!{number}"),
        Op::FloatSort(exponent, precision) => format!("(_ FloatingPoint {exponent} {precision})"),
        Op::ModeSort => "RoundingMode".into(),
        Op::Float(id) | Op::Opaque(id) => excerpt(&declared.builtins[id].name),
        Op::Unspecified(id) => format!("(_ unspecified {})", name(terms, Op::Float(id))),
        _ => NAMED.iter().find(|it| it.1 == op).map_or("?", |it| it.0).into(),
    }
}
