//! The text of the script that the proof carries. Nothing in the solver reads it back.

use super::handle::Recipe;
use super::{Solver, usage};
use crate::front::input::smtlib::{DIGIT_LIMIT, Head, Name};
use crate::front::session::Error;
use crate::term::Sort;
use num_bigint::{BigInt, Sign};
use std::fmt::Write;

impl Solver {
    /// The name of a term. A declared constant has its own, and the others go by their numbers.
    pub(super) fn spell_term(&self, number: u32) -> String {
        match self.node(number).recipe {
            Recipe::Constant(function) => self.spell_name(self.functions[function as usize]),
            _ => format!("t{number}"),
        }
    }

    pub(super) fn spell_terms(&self, numbers: &[u32]) -> String {
        Vec::from_iter(numbers.iter().map(|&number| self.spell_term(number))).join(" ")
    }

    pub(super) fn spell_application(&self, head: Head, arguments: &[u32]) -> String {
        let mut text = match head {
            Head::Function(_, name) | Head::Constructor(_, name) if arguments.is_empty() => {
                return self.spell_name(name);
            }
            Head::Function(_, name) | Head::Constructor(_, name) | Head::Selector(name) => {
                format!("({}", self.spell_name(name))
            }
            Head::Tester(name) => format!("((_ is {})", self.spell_name(name)),
            Head::Builtin(word) => format!("({word}"),
            Head::Indexed(word, index) => format!("((_ {word} {index})"),
            Head::Extract { high, low } => format!("((_ extract {high} {low})"),
            Head::ToFloat(word, (exponent, precision)) => {
                format!("((_ {word} {exponent} {precision})")
            }
            Head::ConstArray(sort) => format!("((as const {})", self.spell_sort(sort)),
        };
        for &argument in arguments {
            write!(text, " {}", self.spell_term(argument)).ok();
        }
        text + ")"
    }

    pub(super) fn spell_name(&self, name: Name) -> String {
        format!("|{}|", String::from_utf8_lossy(self.context.spelling(name)))
    }

    pub(super) fn spell_sort(&self, sort: Sort) -> String {
        let mut text = Vec::new();
        self.context.write_sort(&mut text, &self.session.solver.terms.sorts, sort);
        String::from_utf8_lossy(&text).into_owned()
    }
}

/// A name that can stand between bars. The number keeps it apart from other declarations, from builtins
/// and from the names of terms.
pub(super) fn unique_name(label: &str, number: usize) -> String {
    let label = label.replace(|c: char| c == '|' || c == '\\' || c.is_control(), "?");
    format!("{label}.{number}")
}

pub(super) fn spell_numeral(value: &BigInt, point: &str) -> Result<String, Error> {
    let digits = format!("{}{point}", value.magnitude());
    if digits.len() > DIGIT_LIMIT {
        return Err(usage(format!("a numeral may have at most {DIGIT_LIMIT} digits")));
    }
    Ok(if value.sign() == Sign::Minus { format!("(- {digits})") } else { digits })
}
