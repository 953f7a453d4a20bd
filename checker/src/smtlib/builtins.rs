//! The theories' names, and how each becomes a term: the table "How text becomes terms".

use super::bitvector;
use super::names::Meaning;
use crate::error::{Result, ensure};
use crate::number::Number;
use crate::terms::{BOOL, INT, Op, REAL, Sort, Term, Terms};

/// An operator that is written with others.
#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Not,
    And,
    Or,
    Implies,
    Xor,
    Distinct,
    /// Each link applies `op` to two neighbours, perhaps swapped, and perhaps negates that.
    Chain {
        op: Op,
        swap: bool,
        negate: bool,
    },
    /// `+` or `*`.
    Associative(Op),
    /// `/`, `div`, or an operator on bit-vectors that associates to the left.
    NestedLeft(Op),
    ToReal,
    /// With its divisor.
    Divisible(Term),
    /// `const`, which means something only once `as` gives it a sort.
    Const,
    /// An operator on bit-vectors that is not basic, by the text that it stands for.
    Abbreviation(&'static str),
    /// One that has an index, by name.
    Indexed(&'static str, u32),
}

/// A function's meaning, and whether a declaration may hide it.
pub(super) fn function(name: &[u8]) -> Option<(Meaning, bool)> {
    use Meaning::{Builtin as Sugar, Constant, Operator};
    let compare = |swap, negate| Sugar(Builtin::Chain { op: Op::LessEqual, swap, negate });
    Some(match name {
        b"true" => (Constant(Term::TRUE), false),
        b"false" => (Constant(Term::FALSE), false),
        b"not" => (Sugar(Builtin::Not), false),
        b"and" => (Sugar(Builtin::And), false),
        b"or" => (Sugar(Builtin::Or), false),
        b"=>" => (Sugar(Builtin::Implies), false),
        b"xor" => (Sugar(Builtin::Xor), false),
        b"=" => (Sugar(Builtin::Chain { op: Op::Equal, swap: false, negate: false }), false),
        b"distinct" => (Sugar(Builtin::Distinct), false),
        b"ite" => (Operator(Op::Ite), false),
        b"implies" => (Sugar(Builtin::Implies), true),
        b"<=" => (compare(false, false), true),
        b">=" => (compare(true, false), true),
        b"<" => (compare(true, true), true),
        b">" => (compare(false, true), true),
        b"+" => (Sugar(Builtin::Associative(Op::Add)), true),
        b"*" => (Sugar(Builtin::Associative(Op::Multiply)), true),
        b"-" => (Operator(Op::Subtract), true),
        b"/" => (Sugar(Builtin::NestedLeft(Op::Divide)), true),
        b"div" => (Sugar(Builtin::NestedLeft(Op::Div)), true),
        b"mod" => (Operator(Op::Mod), true),
        b"abs" => (Operator(Op::Abs), true),
        b"to_real" => (Sugar(Builtin::ToReal), true),
        b"to_int" => (Operator(Op::ToInt), true),
        b"is_int" => (Operator(Op::IsInt), true),
        b"select" => (Operator(Op::Select), true),
        b"store" => (Operator(Op::Store), true),
        b"const" => (Sugar(Builtin::Const), true),
        [b'b', b'v', ..] | b"concat" => (bitvector::operator(name)?, true),
        _ => return None,
    })
}

/// A sort's meaning, and whether a declaration may hide it.
pub(super) fn sort(name: &[u8]) -> Option<(Meaning, bool)> {
    Some(match name {
        b"Bool" => (Meaning::Constant(BOOL), false),
        b"Int" => (Meaning::Constant(INT), true),
        b"Real" => (Meaning::Constant(REAL), true),
        b"Array" => (Meaning::Operator(Op::ArraySort), true),
        _ => return None,
    })
}

/// Makes an Int term Real if that is the sort wanted. Any other term stays as it is.
pub(super) fn convert(terms: &mut Terms, term: Term, wanted: Sort) -> Result<Term> {
    let widens = wanted == REAL && terms.sort(term) == INT;
    if widens { terms.apply(Op::ToReal, &[term]) } else { Ok(term) }
}

/// Converts the term, which must then have the sort wanted.
pub(super) fn coerce(terms: &mut Terms, term: Term, wanted: Sort) -> Result<Term> {
    let term = convert(terms, term, wanted)?;
    let (found, show) = (terms.sort(term), |sort| terms.show(sort));
    ensure!(found == wanted, "expected a term of sort {}, not {}", show(wanted), show(found));
    Ok(term)
}

/// Applies `op` after converting each Int argument that stands where a Real is expected.
pub(super) fn apply(terms: &mut Terms, op: Op, arguments: &mut [Term]) -> Result<Term> {
    convert_arguments(terms, op, arguments)?;
    terms.apply(op, arguments)
}

fn convert_arguments(terms: &mut Terms, op: Op, arguments: &mut [Term]) -> Result {
    let has_real = arguments.iter().any(|&argument| terms.sort(argument) == REAL);
    for place in 0..arguments.len() {
        let wanted = match op {
            Op::Apply(n) => terms.functions[n as usize].domain.get(place).copied(),
            Op::Select | Op::Store if place > 0 => {
                let array = terms.as_array(terms.sort(arguments[0]));
                array.map(|(index, element)| if place == 1 { index } else { element })
            }
            Op::Divide | Op::ToInt | Op::IsInt => Some(REAL),
            Op::Div | Op::Mod => None,
            _ => has_real.then_some(REAL),
        };
        if let Some(wanted) = wanted {
            arguments[place] = convert(terms, arguments[place], wanted)?;
        }
    }
    Ok(())
}

impl Builtin {
    pub fn build(self, terms: &mut Terms, arguments: &mut [Term]) -> Result<Term> {
        // Only a Boolean term may be negated, or stand for a connective of one argument.
        if matches!(self, Self::Not | Self::And | Self::Or | Self::Implies | Self::Xor) {
            arguments.iter().try_for_each(|&argument| coerce(terms, argument, BOOL).map(drop))?;
        }
        match (self, &mut *arguments) {
            (Self::Not, [only]) => Ok(!*only),
            (Self::And, _) => conjoin(terms, arguments),
            (Self::Or, _) => {
                arguments.iter_mut().for_each(|argument| *argument = !*argument);
                Ok(!conjoin(terms, arguments)?)
            }
            (Self::Implies, [.., last]) => {
                *last = !*last;
                Ok(!conjoin(terms, arguments)?)
            }
            (Self::Xor, [first, rest @ ..]) => {
                rest.iter().try_fold(*first, |a, &b| Ok(!terms.apply(Op::Equal, &[a, b])?))
            }
            (Self::Distinct, [_]) => Ok(Term::TRUE),
            (Self::Distinct, [_, _]) => Ok(!apply(terms, Op::Equal, arguments)?),
            (Self::Distinct, _) => apply(terms, Op::Distinct, arguments),
            (Self::Chain { op, swap, negate }, [_, _, ..]) => {
                convert_arguments(terms, op, arguments)?;
                let links = arguments.len() - 1;
                for place in 0..links {
                    let (a, b) = (arguments[place], arguments[place + 1]);
                    let link = terms.apply(op, &if swap { [b, a] } else { [a, b] })?;
                    arguments[place] = link.negated_if(negate);
                }
                conjoin(terms, &arguments[..links])
            }
            (Self::Associative(_), [only]) if matches!(terms.sort(*only), INT | REAL) => Ok(*only),
            (Self::Associative(op), _) => apply(terms, op, arguments),
            (Self::NestedLeft(op), [first, rest @ ..]) if !rest.is_empty() => {
                rest.iter().try_fold(*first, |a, &b| apply(terms, op, &mut [a, b]))
            }
            (Self::ToReal, [only]) => coerce(terms, *only, REAL),
            (Self::Divisible(divisor), [only]) => {
                let remainder = terms.apply(Op::Mod, &[*only, divisor])?;
                let zero = terms.numeral(Number::ZERO, INT)?;
                terms.apply(Op::Equal, &[remainder, zero])
            }
            (Self::Abbreviation(text), _) => bitvector::abbreviation(terms, text, arguments),
            (Self::Indexed(name, index), _) => bitvector::indexed(terms, name, index, arguments),
            (Self::Const, _) => Err("a constant array is written `((as const SORT) VALUE)`".into()),
            _ => Err(format!("this operator cannot take {} arguments", arguments.len())),
        }
    }
}

fn conjoin(terms: &mut Terms, conjuncts: &[Term]) -> Result<Term> {
    match conjuncts {
        [] => Ok(Term::TRUE),
        [only] => Ok(*only),
        _ => terms.apply(Op::And, conjuncts),
    }
}
