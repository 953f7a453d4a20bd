//! Terms in SMT-LIB syntax, for messages. The text is bounded, however large the term.

use super::{Op, REAL, Term, Terms};
use crate::error::excerpt;

/// Past this many bytes, arguments are left out.
const LENGTH_LIMIT: usize = 400;

impl Terms {
    pub fn show(&self, term: Term) -> String {
        self.show_all(&[term])
    }

    pub fn show_all(&self, terms: &[Term]) -> String {
        let mut text = String::new();
        self.write_all(terms, &mut text);
        text.trim_start().to_owned()
    }

    pub fn show_op(&self, op: Op) -> String {
        let declared = |name: Option<&String>, n| match name {
            Some(name) => excerpt(name.as_bytes()),
            None => format!("undeclared#{n}"),
        };
        let name = match op {
            Op::DeclaredSort(n) => {
                return declared(self.sort_symbols.get(n as usize).map(|sort| &sort.name), n);
            }
            Op::Apply(n) => return declared(self.functions.get(n as usize).map(|f| &f.name), n),
            Op::Parameter(position) => return format!("parameter#{position}"),
            Op::Variable(number) => return format!("?{number}"),
            Op::Element(position) => return format!("@{position}"),
            Op::Numeral(number) => return self.numerals[number].to_string(),
            Op::BitVectorSort(width) => return format!("(_ BitVec {width})"),
            Op::BitVector(op) => return op.to_string(),
            Op::Gate(gate) => return format!("{gate:?}").to_lowercase(),
            Op::BoolSort => "Bool",
            Op::IntSort => "Int",
            Op::RealSort => "Real",
            Op::ArraySort => "Array",
            Op::Equal => "=",
            Op::LessEqual => "<=",
            Op::Add => "+",
            Op::Subtract => "-",
            Op::Multiply => "*",
            Op::Divide => "/",
            Op::ToReal => "to_real",
            Op::ToInt => "to_int",
            Op::IsInt => "is_int",
            Op::ConstArray(_) => "const",
            _ => return format!("{op:?}").to_lowercase(),
        };
        name.to_owned()
    }

    /// Each level of recursion writes something, so the limit bounds the depth too.
    fn write_all(&self, terms: &[Term], text: &mut String) {
        for &term in terms {
            text.push(' ');
            if text.len() > LENGTH_LIMIT {
                return text.push_str("...");
            }
            match self.view(term) {
                _ if term == Term::FALSE => text.push_str("false"),
                _ if term.is_negated() => self.write_application("not", &[!term], text),
                (Op::ConstArray(_), arguments) => {
                    let head = format!("(as const {})", self.show(self.sort(term)));
                    self.write_application(&head, arguments, text);
                }
                (op @ Op::Numeral(_), _) if self.width(term) > 0 => {
                    text.push_str(&format!("(_ bv{} {})", self.show_op(op), self.width(term)));
                }
                (op, []) => {
                    text.push_str(&self.show_op(op));
                    let needs_point = self.sort(term) == REAL && !text.ends_with(')');
                    if needs_point && matches!(op, Op::Numeral(_)) {
                        text.push_str(".0");
                    }
                }
                (op, arguments) => self.write_application(&self.show_op(op), arguments, text),
            }
        }
    }

    fn write_application(&self, head: &str, arguments: &[Term], text: &mut String) {
        text.push('(');
        text.push_str(head);
        self.write_all(arguments, text);
        text.push(')');
    }
}
