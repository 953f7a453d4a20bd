//! The axioms of datatypes. None speaks of a selector on a value of another constructor.

use super::sorts::{select_all, variants};
use crate::base::{Id, Result, ensure, reject};
use crate::term::declarations::Variant;
use crate::term::{Op, Term, Terms};

/// `(= s ai)`, where `s` is `(sel (C a ...))` and `sel` is field `i` of `C`.
pub(crate) fn selector(terms: &mut Terms, s: Term) -> Result<Term> {
    let ((Op::Selector(variant, field), &[inner]), false) = (terms.view(s), s.is_negated()) else {
        reject!("{} does not apply a selector", terms.show(s));
    };
    let (built, fields) = as_construction(inner, terms)?;
    ensure!(built == variant, "{} selects from another constructor", terms.show(s));
    terms.equal(s, fields[usize::from(field)])
}

/// `t` if `C` is `D`, else `(not t)`, where `t` is `((_ is C) (D a ...))`.
pub(crate) fn tester(terms: &Terms, t: Term) -> Result<Term> {
    let (tested, inner) = as_test(t, terms)?;
    let (built, _) = as_construction(inner, terms)?;
    Ok(t.negated_if(built != tested))
}

/// `(or ((_ is C1) x) ... ((_ is Cn) x))`
pub(crate) fn exhaustive(terms: &mut Terms, x: Term) -> Result<Term> {
    let testers = variants(terms.sort(x), terms)?.into_iter().map(Op::Tester);
    let tests: Vec<Term> =
        testers.map(|tester| terms.apply(tester, &[x])).collect::<Result<_>>()?;
    terms.or(&tests)
}

/// `(or (not t) (= x (C (sel1 x) ... (seln x))))`, where `t` is `((_ is C) x)`.
pub(crate) fn reconstruct(terms: &mut Terms, t: Term) -> Result<Term> {
    let (variant, x) = as_test(t, terms)?;
    let fields = select_all(variant, x, terms)?;
    let rebuilt = terms.apply(Op::Constructor(variant), &fields)?;
    let equation = terms.equal(x, rebuilt)?;
    terms.or(&[!t, equation])
}

/// `(not (= a0 an))`, where each term of the path applies a constructor to the next.
///
/// Values are finite, so the value of `an` has fewer constructors than that of `a0`.
pub(crate) fn acyclic(terms: &mut Terms, path: &[Term]) -> Result<Term> {
    let &[first, .., last] = path else { reject!("a path has at least two terms") };
    for (&outer, &inner) in path.iter().zip(&path[1..]) {
        let (_, fields) = as_construction(outer, terms)?;
        terms.budget.spend(fields.len())?;
        let is_inside = fields.contains(&inner);
        ensure!(is_inside, "{} is no argument of {}", terms.show(inner), terms.show(outer));
    }
    Ok(!terms.equal(first, last)?)
}

fn as_construction(term: Term, terms: &Terms) -> Result<(Id<Variant>, &[Term])> {
    match terms.view(term) {
        (Op::Constructor(variant), fields) => Ok((variant, fields)),
        _ => reject!("{} does not apply a constructor", terms.show(term)),
    }
}

fn as_test(literal: Term, terms: &Terms) -> Result<(Id<Variant>, Term)> {
    match terms.view(literal) {
        (Op::Tester(variant), &[argument]) if !literal.is_negated() => Ok((variant, argument)),
        _ => reject!("{} does not apply a tester", terms.show(literal)),
    }
}
