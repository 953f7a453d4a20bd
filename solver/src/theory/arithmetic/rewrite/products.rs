//! Products of unknowns are multiplied out. Each monomial has its factors in order, and is an unknown to
//! linear arithmetic. So `(a + b) * s` and `s * b + a * s` have one normal form.

use crate::base::number::Rational;
use crate::proof::{Context, Rule};
use crate::simplify::Rewrite;
use crate::term::{LinearForm, Op, Term, Terms};
use crate::theory::arithmetic::tuning;

/// The factors of `product` are normal.
pub(super) fn expand(cx: &mut Context, product: Term) -> Option<Rewrite> {
    let (sort, terms) = (cx.terms.sort(product), &mut *cx.terms);
    let (mut expansion, mut opaque) = (vec![(Vec::new(), Rational::ONE)], Vec::new());
    for &factor in terms.args(product) {
        let form = LinearForm::of(terms, factor);
        let mut summands =
            Vec::from_iter((!form.constant.is_zero()).then_some((Vec::new(), form.constant)));
        for (unknown, coefficient) in form.monomials {
            let factors = monomial_factors(terms, unknown);
            if factors.is_none() && terms.op(unknown) == Op::Multiply {
                opaque.push(unknown);
            }
            summands.push((factors.unwrap_or(vec![unknown]), coefficient));
        }
        let pairs =
            expansion.iter().flat_map(|left| summands.iter().map(move |right| (left, right)));
        let products = pairs.map(|((x, a), (y, b))| ([&x[..], y].concat(), a * b));
        expansion = products.take(tuning::MOST_MONOMIALS + 1).collect();
        if expansion.len() > tuning::MOST_MONOMIALS
            || expansion.iter().any(|it| it.0.len() > tuning::MOST_FACTORS)
        {
            return None;
        }
    }
    let mut sum = LinearForm::default();
    for (mut factors, coefficient) in expansion {
        factors.sort_unstable();
        let factors =
            Vec::from_iter(factors.iter().map(|&it| LinearForm::unknown(it).to_term(terms, sort)));
        match factors[..] {
            [] => sum.constant += &coefficient,
            [only] => sum.monomials.push((only, coefficient)),
            _ => sum.monomials.push((terms.app(Op::Multiply, &factors), coefficient)),
        }
    }
    sum.normalize();
    let result = sum.to_term(terms, sort);
    Rewrite::by(cx, product, result, Rule::Polynomial(&opaque))
}

/// The unknowns in a product that has been multiplied out.
fn monomial_factors(terms: &Terms, term: Term) -> Option<Vec<Term>> {
    let unknown = |&factor: &Term| {
        let factor = if terms.op(factor) == Op::ToReal { terms.args(factor)[0] } else { factor };
        let is_compound = terms.is_linear_operation(factor) || terms.op(factor) == Op::Multiply;
        (!is_compound && !terms.is_value(factor)).then_some(factor)
    };
    (terms.op(term) == Op::Multiply).then(|| terms.args(term).iter().map(unknown).collect())?
}
