//! Facts about words that fix a constant, though neither side of them is that constant.

use super::polynomial::{Expansion, magnitude};
use crate::base::number::Int;
use crate::proof::{Context, Fact, Rule};
use crate::simplify::{Rewrite, Solution};
use crate::term::{Op, Sort, Term, Terms};

pub(super) fn isolate(
    cx: &mut Context,
    fact: &Fact,
    is_solvable: impl Fn(&Terms, Term) -> bool,
) -> Option<Solution> {
    if let Some(solved) = in_branches(cx, fact, &is_solvable) {
        return Some(solved);
    }
    let formula = fact.formula;
    let (constant, value, named, is_linear) = match in_flag(cx.terms, formula, &is_solvable) {
        Some((constant, condition)) => (constant, cx.terms.flag(condition), vec![condition], false),
        None => in_sum(cx.terms, formula, &is_solvable)
            .map(|(constant, value, opaque)| (constant, value, opaque, true))?,
    };
    let solved = cx.terms.equal(constant, value);
    let rule = if is_linear { Rule::Polynomial(&named) } else { Rule::Blast(&named) };
    let same = cx.equation([formula, solved], &[], rule);
    let equation = cx.step(&[solved], &[fact.id(), same.id()], Rule::Congruence(&[]));
    Some(Solution { constant, value: Rewrite { result: value, equation } })
}

/// Solves `(ite c (= x a) (= x b))`, as a register's next state is often written.
fn in_branches(
    cx: &mut Context,
    fact: &Fact,
    is_solvable: impl Fn(&Terms, Term) -> bool,
) -> Option<Solution> {
    let terms = &mut *cx.terms;
    let (Op::Ite, &[condition, then, otherwise]) =
        (terms.op(fact.formula), terms.args(fact.formula))
    else {
        return None;
    };
    let is_equation = |formula: Term| terms.op(formula) == Op::Equal && !formula.is_negated();
    if fact.formula.is_negated() || !is_equation(then) || !is_equation(otherwise) {
        return None;
    }
    let is_defined = |&&side: &&Term| {
        terms.is_word(side) && is_solvable(terms, side) && terms.args(otherwise).contains(&side)
    };
    let constant = *terms.args(then).iter().find(is_defined)?;
    let other_side =
        |equation: Term| terms.args(equation)[usize::from(terms.args(equation)[0] == constant)];
    let [a, b] = [then, otherwise].map(other_side);
    let value = terms.app(Op::Ite, &[condition, a, b]);
    let solved = terms.equal(constant, value);
    let cases =
        [(condition, then, a), (!condition, otherwise, b)].map(|(case, equation, branch)| {
            let holds = cx.step(
                &[!case, equation],
                &[fact.id()],
                Rule::Congruence(&[fact.formula, equation]),
            );
            cx.conclude(&[!case, solved], &[holds], Rule::Congruence(&[value, branch]))
        });
    let equation = cx.conclude(&[solved], &cases, Rule::Resolve);
    Some(Solution { constant, value: Rewrite { result: value, equation } })
}

/// A constant of one bit, and the formula that says it is set: from `(not (= x #b0))` or `(= (= x #b1) p)`.
fn in_flag(
    terms: &Terms,
    formula: Term,
    is_solvable: impl Fn(&Terms, Term) -> bool,
) -> Option<(Term, Term)> {
    let read = |test: Term, truth: Term| {
        let (Op::Equal, &[a, b]) = (terms.op(test), terms.args(test)) else { return None };
        let (constant, numeral) = if terms.is_value(a) { (b, a) } else { (a, b) };
        let is_clear = terms.as_word(numeral).filter(|_| terms.width(a) == 1)? == Int::ZERO;
        let is_usable = is_solvable(terms, constant)
            && ![test, formula].map(Term::positive).contains(&truth.positive());
        is_usable.then_some((constant, truth.negate_if(is_clear != test.is_negated())))
    };
    match (terms.op(formula), terms.args(formula)) {
        (Op::Equal, &[a, b]) if terms.sort(a) == Sort::BOOL => {
            let sign = formula.is_negated();
            read(a, b.negate_if(sign)).or_else(|| read(b, a.negate_if(sign)))
        }
        _ => read(formula, Term::TRUE),
    }
}

/// A constant that is a monomial by itself, its value, and the sums that count as unknowns.
fn in_sum(
    terms: &mut Terms,
    formula: Term,
    is_solvable: impl Fn(&Terms, Term) -> bool,
) -> Option<(Term, Term, Vec<Term>)> {
    let (Op::Equal, &[left, right]) = (terms.op(formula), terms.args(formula)) else { return None };
    let width = terms.width(left);
    if width == 0 || formula.is_negated() {
        return None;
    }
    let (mut expansion, mut difference) = Expansion::of(terms, left, Some(right))?;
    let position = difference.0.iter().rposition(|(factors, coefficient)| {
        matches!(factors[..], [only] if is_solvable(terms, only))
            && magnitude(coefficient, width).0.is_one()
    })?;
    if !difference.0[position].1.is_one() {
        difference = difference.negate(width);
    }
    let mut rest = difference.negate(width);
    let constant = rest.0.remove(position).0[0];
    let value = rest.to_term(terms, width);
    expansion.confirms(terms, constant, Some(value), &difference).then_some((
        constant,
        value,
        expansion.opaque,
    ))
}
