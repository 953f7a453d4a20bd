//! Reads over writes whose indices are plainly equal or plainly different.

use super::axioms;
use crate::proof::{Context, Derived, Fact, Rule};
use crate::simplify::{Forms, Rewrite, Rules, orient_equation};
use crate::term::{Op, Term, Terms};

#[derive(Default)]
pub(crate) struct ArrayRules;

impl Rules for ArrayRules {
    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        _: &mut Forms,
        term: Term,
    ) -> Option<Rewrite> {
        match cx.terms.op(term) {
            Op::Select => simplify_select::<All>(cx, term),
            Op::Equal if cx.terms.is_array(cx.terms.args(term)[0]) => orient_equation(cx, term),
            _ => None,
        }
    }
}

fn simplify_select<All: Rules>(cx: &mut Context, read: Term) -> Option<Rewrite> {
    let [array, index] = cx.terms.operands(read);
    let base = pass_numerals(cx.terms, array, index);
    let Fact { formula, unit } = match cx.terms.op(array) {
        _ if base != array => axioms::read_past(cx, array, base, index),
        Op::ConstArray(_) => axioms::read_constant(cx, array, index),
        Op::Store if cx.terms.args(array)[1] == index => axioms::read_written(cx, array),
        Op::Store => {
            let differ = prove_different::<All>(cx, [cx.terms.args(array)[1], index])?;
            let ([_, formula], instance) = axioms::read_other(cx, array, index);
            Fact { formula, unit: cx.conclude(&[formula], &[differ, instance], Rule::Resolve) }
        }
        _ => return None,
    };
    Some(Rewrite { result: cx.terms.args(formula)[1], equation: unit })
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

/// The unit clause that denies the equation of two normal terms that are not the same.
fn prove_different<All: Rules>(cx: &mut Context, sides: [Term; 2]) -> Option<Derived> {
    match sides.iter().all(|&side| cx.terms.is_value(side)) {
        true => Some(cx.tell_apart(sides)),
        false => All::prove_different(cx, sides),
    }
}
