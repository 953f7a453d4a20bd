//! Products of unknowns are multiplied out, so `(a + b) * s` and `s * b + a * s` have one normal form.

use super::{monomial, tuning};
use crate::base::number::Rational;
use crate::proof::{Context, Rule};
use crate::simplify::{Forms, Rewrite, Rules};
use crate::term::{LinearForm, Op, Term};

#[derive(Default)]
pub(crate) struct ProductRules;

impl Rules for ProductRules {
    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        _: &mut Forms,
        term: Term,
    ) -> Option<Rewrite> {
        let is_product = cx.terms.op(term) == Op::Multiply && !cx.terms.is_linear_operation(term);
        is_product.then(|| expand(cx, term))?
    }
}

/// The factors of `product` are normal.
fn expand(cx: &mut Context, product: Term) -> Option<Rewrite> {
    let (sort, terms) = (cx.terms.sort(product), &mut *cx.terms);
    let (mut expansion, mut opaque) = (vec![(Vec::new(), Rational::ONE)], Vec::new());
    for &factor in terms.args(product) {
        let form = LinearForm::of(terms, factor);
        let is_opaque =
            |&it: &Term| terms.op(it) == Op::Multiply && monomial::factors(terms, it).is_none();
        opaque.extend(form.monomials.iter().map(|monomial| monomial.0).filter(is_opaque));
        let summands = monomial::summands(terms, &form);
        expansion =
            monomial::distribute(&expansion, &summands).take(tuning::MOST_MONOMIALS + 1).collect();
        if expansion.len() > tuning::MOST_MONOMIALS
            || expansion.iter().any(|it| it.0.len() > tuning::MOST_FACTORS)
        {
            return None;
        }
    }
    let result = monomial::collect(terms, expansion).to_term(terms, sort);
    Rewrite::by(cx, product, result, Rule::Polynomial(&opaque))
}
