//! What the branches of an integer `ite` have in common moves out of it.
//!
//! `(ite c x (- x 16))` becomes `x + 16 (ite c 0 -1)`. So the rows show what the value is modulo 16, whichever
//! branch is taken, and the test for divisibility needs no case of the condition.

use crate::base::number::{Int, Rational};
use crate::proof::{Context, Rule};
use crate::simplify::Rewrite;
use crate::term::{LinearForm, Op, Sort, Term};

pub(super) fn factor_ite(cx: &mut Context, ite: Term) -> Option<Rewrite> {
    let [condition, then, otherwise] = cx.terms.operands(ite);
    let is_sum = |branch: Term| cx.terms.is_linear_operation(branch);
    if cx.terms.sort(ite) != Sort::INT || !is_sum(then) && !is_sum(otherwise) {
        return None;
    }
    let mut forms = [then, otherwise].map(|branch| LinearForm::of(cx.terms, branch));
    let mut common = LinearForm::default();
    let is_common = |it: &&(Term, Rational)| forms[1].coefficient(it.0) == Some(&it.1);
    common.monomials.extend(forms[0].monomials.iter().filter(is_common).cloned());
    if common.monomials.is_empty() {
        return None;
    }
    for form in &mut forms {
        form.monomials.retain(|monomial| common.coefficient(monomial.0).is_none());
    }
    let gap = (&forms[0].constant - &forms[1].constant).numerator();
    let coefficients = forms.iter().flat_map(|form| &form.monomials).map(|it| it.1.numerator());
    let divisor = coefficients.fold(gap, |divisor, it| divisor.gcd(&it)).abs();
    if divisor.is_zero() || divisor.is_one() {
        return None;
    }
    common.constant = forms[1].constant.numerator().div_mod(&divisor).1.into();
    let scale = Rational::new(&Int::ONE, &divisor);
    let quotients = forms.map(|mut form| {
        form.constant = &form.constant - &common.constant;
        form.scaled(&scale).to_term(cx.terms, Sort::INT)
    });
    let (common, divisor) =
        (common.to_term(cx.terms, Sort::INT), cx.terms.numeral(divisor.into(), Sort::INT));
    let inner = cx.terms.app(Op::Ite, &[condition, quotients[0], quotients[1]]);
    let [whole, if_true, if_false] = [inner, quotients[0], quotients[1]].map(|quotient| {
        let product = cx.terms.app(Op::Multiply, &[divisor, quotient]);
        [quotient, product, cx.terms.app(Op::Add, &[common, product])]
    });
    let equation = cx.terms.equal(ite, whole[2]);
    let cases = [(condition, then, if_true), (!condition, otherwise, if_false)];
    let cases = cases.map(|(case, branch, instance)| {
        let same = cx.equation([branch, instance[2]], &[], Rule::Identity);
        let mut merges = vec![ite, branch];
        merges.extend(whole.into_iter().zip(instance).flat_map(<[Term; 2]>::from));
        cx.conclude(&[!case, equation], &[same], Rule::Congruence(&merges))
    });
    Some(Rewrite { result: whole[2], equation: cx.conclude(&[equation], &cases, Rule::Resolve) })
}
