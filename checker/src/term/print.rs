//! Terms in SMT-LIB syntax, for messages. The text is bounded, however large the term.

use super::{Op, Term, Terms};
use crate::base::Number;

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
            Op::FloatSort(..) | Op::ModeSort => {
                format!("(as #{value} {})", self.show(self.sort(numeral)))
            }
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
            let (head, arguments) = match self.view(term) {
                _ if term == Term::FALSE => ("false".into(), &[][..]),
                _ if term.is_negated() => ("not".into(), &[!term][..]),
                (Op::ConstArray(_), only) => {
                    (format!("(as const {})", self.show(self.sort(term))), only)
                }
                (Op::Numeral(id), none) => (self.show_numeral(term, &self.numerals[id]), none),
                (op, arguments) => (self.show_op(op), arguments),
            };
            let [open, close] = if arguments.is_empty() { ["", ""] } else { ["(", ")"] };
            text.extend([open, &head]);
            self.write_all(arguments, text);
            text.push_str(close);
        }
    }
}
