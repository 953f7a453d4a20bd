//! Reads over writes whose indices are plainly equal or plainly different.

use super::Rewrite;
use crate::base::number::Int;
use crate::proof::{ClauseId, Context, Fact, Rule};
use crate::term::{Constraint, Op, Term, Terms};
use crate::theory::arrays::axioms;

pub(super) fn simplify_select(cx: &mut Context, read: Term) -> Option<Rewrite> {
    let [array, index] = cx.terms.operands(read);
    let base = pass_numerals(cx.terms, array, index);
    let Fact { formula, id } = match cx.terms.op(array) {
        _ if base != array => axioms::read_past(cx, array, base, index),
        Op::ConstArray(_) => axioms::read_constant(cx, array, index),
        Op::Store if cx.terms.args(array)[1] == index => axioms::read_written(cx, array),
        Op::Store => {
            let differ = prove_different(cx, cx.terms.args(array)[1], index)?;
            let ([_, formula], instance) = axioms::read_other(cx, array, index);
            Fact { formula, id: cx.conclude(&[formula], &[differ, instance], Rule::Resolve) }
        }
        _ => return None,
    };
    Some(Rewrite { result: cx.terms.args(formula)[1], id })
}

/// What lies under the writes at other numerals, if `index` is one. A memory may have thousands, so they
/// are passed with no term and no step for each.
fn pass_numerals(terms: &Terms, mut array: Term, index: Term) -> Term {
    let is_numeral = |term: Term| terms.as_numeral(term).is_some();
    while let (Op::Store, &[base, written, _]) = (terms.op(array), terms.args(array))
        && written != index
        && is_numeral(written)
        && is_numeral(index)
    {
        array = base;
    }
    array
}

/// The unit clause that denies `(= left right)`, for two normal terms that are not the same.
fn prove_different(cx: &mut Context, left: Term, right: Term) -> Option<ClauseId> {
    let terms = &mut *cx.terms;
    if terms.is_value(left) && terms.is_value(right) {
        let equation = terms.equal(left, right);
        return Some(cx.step(&[!equation], &[], Rule::Congruence(&[])));
    }
    if terms.is_word(left) {
        return super::bitvector::prove_different(cx, left, right);
    }
    if !terms.is_linear_operation(left) && !terms.is_linear_operation(right) {
        return None;
    }
    let equation = terms.equal(left, right);
    matches!(Constraint::of(terms, equation), Err(false))
        .then(|| cx.step(&[!equation], &[], Rule::Farkas(&[Int::ONE])))
}
