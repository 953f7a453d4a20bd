//! Monomials. Each is an unknown to linear arithmetic, so a polynomial is a [`LinearForm`].

use crate::base::number::Rational;
use crate::term::{LinearForm, Op, Sort, Term, Terms};

/// The unknowns in a product that has been multiplied out, in order.
pub(super) fn factors(terms: &Terms, term: Term) -> Option<Vec<Term>> {
    let unknown = |&factor: &Term| {
        let factor = if terms.op(factor) == Op::ToReal { terms.args(factor)[0] } else { factor };
        let is_compound = terms.is_linear_operation(factor) || terms.op(factor) == Op::Multiply;
        (!is_compound && !terms.is_value(factor)).then_some(factor)
    };
    (terms.op(term) == Op::Multiply).then(|| terms.args(term).iter().map(unknown).collect())?
}

/// Any other unknown is its own only factor.
pub(super) fn factors_or_self(terms: &Terms, unknown: Term) -> Vec<Term> {
    factors(terms, unknown).unwrap_or_else(|| vec![unknown])
}

/// The normal product of one or more unknowns. It is Int if they all are.
pub(super) fn product(terms: &mut Terms, mut factors: Vec<Term>) -> Term {
    if let [only] = factors[..] {
        return only;
    }
    factors.sort_unstable();
    let sort = common_sort(terms, factors.iter().copied());
    factors.iter_mut().for_each(|it| *it = LinearForm::unknown(*it).to_term(terms, sort));
    terms.app(Op::Multiply, &factors)
}

pub(super) fn common_sort(terms: &Terms, mut unknowns: impl Iterator<Item = Term>) -> Sort {
    if unknowns.all(|unknown| terms.sort(unknown) == Sort::INT) { Sort::INT } else { Sort::REAL }
}

/// The factors that are left of `dividend`, if it has all those of `divisor`.
pub(super) fn quotient(dividend: &[Term], divisor: &[Term]) -> Option<Vec<Term>> {
    let mut rest = dividend.to_vec();
    for factor in divisor {
        rest.remove(rest.iter().position(|it| it == factor)?);
    }
    Some(rest)
}

/// The factors and the coefficient of each summand. The constant has no factor.
pub(super) fn summands(terms: &Terms, form: &LinearForm) -> Vec<(Vec<Term>, Rational)> {
    let constant = (!form.constant.is_zero()).then(|| (Vec::new(), form.constant.clone()));
    let others = form.monomials.iter().map(|(it, a)| (factors_or_self(terms, *it), a.clone()));
    constant.into_iter().chain(others).collect()
}

/// Each summand of `left` times each of `right`.
pub(super) fn distribute<'a>(
    left: &'a [(Vec<Term>, Rational)],
    right: &'a [(Vec<Term>, Rational)],
) -> impl Iterator<Item = (Vec<Term>, Rational)> {
    left.iter().flat_map(|(x, a)| right.iter().map(move |(y, b)| ([&x[..], y].concat(), a * b)))
}

/// The normal sum of the summands.
pub(super) fn collect(terms: &mut Terms, summands: Vec<(Vec<Term>, Rational)>) -> LinearForm {
    let mut sum = LinearForm::default();
    for (factors, coefficient) in summands {
        if factors.is_empty() {
            sum.constant += &coefficient;
        } else {
            sum.monomials.push((product(terms, factors), coefficient));
        }
    }
    sum.normalize();
    sum
}

pub(super) fn multiply(terms: &mut Terms, left: &LinearForm, right: &LinearForm) -> LinearForm {
    let products = distribute(&summands(terms, left), &summands(terms, right)).collect();
    collect(terms, products)
}
