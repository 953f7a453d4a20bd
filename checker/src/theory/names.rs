//! The names of the theories' operators, for messages.

use super::datatypes::sorts::{constructor_name, selector_name};
use crate::base::error::excerpt;
use crate::term::{Op, Terms};

pub(super) fn name(terms: &Terms, op: Op) -> String {
    let name = match op {
        Op::IntSort => "Int",
        Op::RealSort => "Real",
        Op::LessEqual => "<=",
        Op::Add => "+",
        Op::Subtract => "-",
        Op::Multiply => "*",
        Op::Divide => "/",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::Abs => "abs",
        Op::ToReal => "to_real",
        Op::ToInt => "to_int",
        Op::IsInt => "is_int",
        Op::ArraySort => "Array",
        Op::Select => "select",
        Op::Store => "store",
        Op::ConstArray(_) => "const",
        Op::Diff => "diff",
        Op::BitVectorSort(width) => return format!("(_ BitVec {width})"),
        Op::BitVector(op) => return op.to_string(),
        Op::Gate(gate) => return format!("{gate:?}").to_lowercase(),
        Op::DatatypeSort(id) => match terms.declared.datatypes.get(id) {
            Some(datatype) => return excerpt(&datatype.name),
            None => return format!("undeclared#{}", id.0),
        },
        Op::Constructor(variant) => return constructor_name(variant, terms),
        Op::Tester(variant) => return format!("(_ is {})", constructor_name(variant, terms)),
        Op::Selector(selector) => return selector_name(selector, terms),
        Op::Variable(number) => return format!("?{number}"),
        Op::ToNatural => "ubv_to_int",
        Op::ToWord(width) => return format!("(_ int_to_bv {width})"),
        Op::Lambda => "lambda",
        Op::Forall => "forall",
        Op::Witness(position) => return format!("(_ witness {position})"),
        Op::Placeholder(number) => return format!("!{number}"),
        Op::Opaque(id) => return excerpt(&terms.declared.opaque[id].0),
        _ => "?",
    };
    name.to_owned()
}
