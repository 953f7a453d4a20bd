//! Words of one bit, which many tools write in place of Booleans, become Boolean structure.
//!
//! A *flag* is an `ite` between the two numerals of one bit. The flag of `(bit i t)` is a slice of `t`.

use super::slices;
use crate::base::number::Int;
use crate::term::{BitVector, Op, Term, Terms};

pub(super) fn is_flag(terms: &Terms, word: Term) -> bool {
    terms.op(word) == Op::Ite
        && terms.width(word) == 1
        && terms.args(word)[1..].iter().all(|&branch| terms.is_value(branch))
}

/// The formula that says that a flag is set.
pub(super) fn condition(terms: &Terms, flag: Term) -> Term {
    let [condition, then, _] = terms.operands(flag);
    condition.negate_if(terms.as_word(then) == Some(Int::ZERO))
}

/// The Boolean form of an operator, `ite` or equation on normal words of one bit.
pub(super) fn simplify(terms: &mut Terms, term: Term) -> Option<Term> {
    use BitVector::*;
    let (op, args) = (terms.op(term), terms.args(term));
    let (first, last) = (args[0], args[args.len() - 1]);
    if terms.width(last) != 1 {
        return None;
    }
    let truth = |terms: &mut Terms, word: Term| slices::bit(terms, word, 0);
    let formula = match op {
        Op::Ite if is_flag(terms, term) => condition(terms, term),
        Op::Ite => {
            let args = [first, truth(terms, terms.args(term)[1]), truth(terms, last)];
            terms.app(Op::Ite, &args)
        }
        Op::BitVector(Not) => !truth(terms, last),
        Op::Equal | Op::BitVector(And | Or | Xor | Add | Subtract | Multiply) => {
            let [a, b] = [first, last].map(|word| truth(terms, word));
            match op {
                Op::Equal => return Some(equivalence(terms, a, b)),
                Op::BitVector(And | Multiply) => terms.and(&[a, b]),
                Op::BitVector(Or) => terms.or(&[a, b]),
                _ => !equivalence(terms, a, b),
            }
        }
        _ => return None,
    };
    Some(word(terms, formula))
}

fn equivalence(terms: &mut Terms, a: Term, b: Term) -> Term {
    match (a.min(b), a.max(b)) {
        (constant @ (Term::TRUE | Term::FALSE), other) => other.negate_if(constant == Term::FALSE),
        _ => terms.equal(a, b),
    }
}

fn word(terms: &mut Terms, formula: Term) -> Term {
    match terms.as_bit_vector(formula) {
        Some((BitVector::Bit(_), &[source]))
            if !formula.is_negated() && terms.width(source) == 1 =>
        {
            source
        }
        Some((BitVector::Bit(at), &[source])) if !formula.is_negated() => {
            terms.extract(source, at.into(), at.into())
        }
        _ => {
            let [then, otherwise] = [formula.is_negated(), !formula.is_negated()]
                .map(|is_clear| terms.word(&i64::from(!is_clear).into(), 1));
            terms.app(Op::Ite, &[formula.positive(), then, otherwise])
        }
    }
}
