//! Turns an interpolant into an equivalent one that a script can hold and a person can read.

use super::junction;
use super::tuning::MINIMIZING_WORK;
use crate::base::limit::Limit;
use crate::base::number::Rational;
use crate::quantifier::{Elimination, eliminate};
use crate::term::{BitVector, Gate, Images, LinearForm, Op, Sort, Term, Terms};

/// With only the operators of a script. Nothing, if `formula` has a quantifier, a `diff`, a float or an opaque symbol.
pub(crate) fn plain(terms: &mut Terms, formula: Term) -> Option<Term> {
    let operators = Vec::from_iter(terms.subterms(formula).into_iter().map(|it| terms.op(it)));
    let is_foreign = terms.have_opaque_symbol(&[formula]) || terms.have_floats(&[formula]);
    if operators.contains(&Op::Diff) || terms.is_quantified(formula) || is_foreign {
        return None;
    }
    match operators.iter().any(|op| matches!(op, Op::Gate(_) | Op::BitVector(_))) {
        true => Some(terms.rebuild(formula, &mut Images::default(), without_circuits)),
        false => Some(formula),
    }
}

/// As [`plain`], and small. It must not be called during an attempt of `limit`.
pub(super) fn present(terms: &mut Terms, formula: Term, limit: &Limit) -> Option<Term> {
    let mut formula = plain(terms, formula)?;
    if terms.op(formula) == Op::And {
        // With no quantifier, this picks the least among the formula and its prime normal forms.
        let least = || eliminate(terms, formula, Elimination::default(), limit);
        formula = limit.within(MINIMIZING_WORK, least).unwrap_or(formula);
    }
    let formula = junction::with_equations(terms, formula);
    Some(terms.rebuild(formula, &mut Images::default(), balance))
}

/// Writes gates and bits with the operators of SMT-LIB.
fn without_circuits(terms: &mut Terms, term: Term, args: &[Term]) -> Option<Term> {
    Some(match terms.op(term) {
        Op::And | Op::Gate(Gate::All) => junction::and(terms, args),
        Op::Gate(Gate::Parity) => {
            args.iter().fold(Term::FALSE, |odd, &input| !junction::equal(terms, odd, input))
        }
        Op::Gate(Gate::Majority) => {
            let (any, both) = (junction::or(terms, &args[1..]), junction::and(terms, &args[1..]));
            terms.app(Op::Ite, &[args[0], any, both])
        }
        Op::Gate(Gate::Mux) => terms.app(Op::Ite, args),
        Op::BitVector(BitVector::Bit(position)) => {
            junction::is_set(terms, args[0], position.into())
        }
        Op::BitVector(BitVector::Bits) => {
            let flags = Vec::from_iter(args.iter().rev().map(|&bit| terms.flag(bit)));
            flags
                .into_iter()
                .reduce(|high, low| terms.bit_vector(BitVector::Concat, &[high, low]))?
        }
        _ => return None,
    })
}

/// Moves what is subtracted in a comparison to its other side.
fn balance(terms: &mut Terms, term: Term, args: &[Term]) -> Option<Term> {
    let op = terms.op(term);
    if !matches!(op, Op::LessEqual | Op::Equal) || !terms.sort(args[0]).is_arithmetic() {
        return None;
    }
    let (atom, sort) = (terms.app(op, args), terms.sort(args[0]));
    let LinearForm { monomials, mut constant } = LinearForm::if_cheap(terms, atom)?;
    // Over the integers, `a + 1 <= b` is `a < b`.
    let is_strict = op == Op::LessEqual && sort == Sort::INT && constant.is_one();
    if is_strict {
        constant = Rational::ZERO;
    }
    let [mut left, mut right] = [false, true].map(|is_negative| {
        let own = monomials.iter().filter(|it| it.1.is_negative() == is_negative);
        LinearForm { monomials: own.map(|(x, a)| (*x, a.abs())).collect(), ..Default::default() }
    });
    if left.monomials.is_empty() || constant.is_positive() && !right.monomials.is_empty() {
        left.constant = constant;
    } else {
        right.constant = -&constant;
    }
    let [left, right] = [left, right].map(|side| side.to_term(terms, sort));
    Some(if is_strict { !terms.app(op, &[right, left]) } else { terms.app(op, &[left, right]) })
}
