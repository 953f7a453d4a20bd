//! Rules for arithmetic: linear terms and comparisons get the normal forms of `term::linear`.

use super::{Rewrite, products};
use crate::base::number::Rational;
use crate::proof::{Axiom, Context, Rule};
use crate::term::{Constraint, LinearForm, Op, Relation, Sort, Term, Terms};

/// Normalises a linear term or comparison at once, before its unknowns are normal.
pub(super) fn flatten(cx: &mut Context, term: Term) -> Option<Rewrite> {
    let terms = &*cx.terms;
    let is_linear =
        matches!(terms.op(term), Op::LessEqual | Op::Equal) || terms.is_linear_operation(term);
    if !is_linear || !terms.args(term).iter().any(|&arg| terms.is_linear_operation(arg)) {
        return None;
    }
    let form = LinearForm::if_cheap(terms, term)?;
    replace_by_form(cx, term, form)
}

/// Normalises a linear term or comparison whose arguments are normal.
pub(super) fn normalize(cx: &mut Context, term: Term) -> Option<Rewrite> {
    replace_by_form(cx, term, LinearForm::of(cx.terms, term))
}

fn replace_by_form(cx: &mut Context, term: Term, form: LinearForm) -> Option<Rewrite> {
    let result = match cx.terms.sort(term) {
        Sort::BOOL => match Constraint::new(cx.terms, form, Relation::of(cx.terms, term)) {
            Ok(constraint) => constraint.to_term(cx.terms),
            Err(truth) => truth.into(),
        },
        sort => form.to_term(cx.terms, sort),
    };
    Rewrite::by(cx, term, result, Rule::Identity)
}

pub(super) fn simplify(cx: &mut Context, term: Term) -> Option<Rewrite> {
    if cx.terms.is_linear_operation(term) {
        return normalize(cx, term);
    }
    if let Some(value) = fold(cx.terms, term) {
        return Rewrite::by(cx, term, value, Rule::Evaluate);
    }
    if cx.terms.op(term) == Op::Multiply {
        return products::expand(cx, term);
    }
    let argument = cx.terms.args(term)[0];
    let (axiom, result) = match cx.terms.op(term) {
        Op::Abs => {
            let negation = cx.terms.app(Op::Subtract, &[argument]);
            let is_larger = cx.terms.app(Op::LessEqual, &[negation, argument]);
            (Axiom::Abs, cx.terms.app(Op::Ite, &[is_larger, argument, negation]))
        }
        Op::IsInt => {
            let floor = cx.terms.app(Op::ToInt, &[argument]);
            let floor = cx.terms.app(Op::ToReal, &[floor]);
            (Axiom::IsInt, cx.terms.equal(floor, argument))
        }
        _ => return None,
    };
    Rewrite::by(cx, term, result, Rule::Axiom(axiom, &[argument]))
}

/// The value of a non-linear operator on numerals.
fn fold(terms: &mut Terms, term: Term) -> Option<Term> {
    let numeral = |position: usize| terms.as_numeral(terms.args(term)[position]);
    let value = match terms.op(term) {
        Op::Abs => numeral(0)?.abs(),
        Op::ToInt => numeral(0)?.floor().into(),
        Op::IsInt => return Some(numeral(0)?.is_integer().into()),
        op @ (Op::Div | Op::Mod) => {
            let divisor = numeral(1).filter(|divisor| !divisor.is_zero())?.numerator();
            let (quotient, remainder) = numeral(0)?.numerator().div_mod(&divisor);
            if op == Op::Div { quotient.into() } else { remainder.into() }
        }
        _ => return None,
    };
    Some(terms.numeral(value, terms.sort(term)))
}

/// Rewrites a numeral to `(+ numeral 0)`, which the term table does not fold.
pub(super) fn pad_numeral(cx: &mut Context, numeral: Term) -> Rewrite {
    let zero = cx.terms.numeral(Rational::ZERO, cx.terms.sort(numeral));
    let result = cx.terms.app(Op::Add, &[numeral, zero]);
    Rewrite { result, id: cx.equation([numeral, result], &[], Rule::Identity) }
}
