//! Terms in SMT-LIB syntax, for messages. The text is bounded, however large the term.

use super::{Op, Term, Terms};
use crate::base::number::Number;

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
        (self.theories.name)(self, op)
    }

    fn show_numeral(&self, numeral: Term, value: &Number) -> String {
        let value = value.to_string();
        match self.op(self.sort(numeral)) {
            Op::BitVectorSort(width) => format!("(_ bv{value} {width})"),
            Op::RealSort if !value.ends_with(')') => value + ".0",
            _ => value,
        }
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
                (Op::Numeral(id), _) => *text += &self.show_numeral(term, &self.numerals[id]),
                (op, []) => text.push_str(&self.show_op(op)),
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
