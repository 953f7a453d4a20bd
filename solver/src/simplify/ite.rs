//! Rules for `ite`. Each is proved by cases on the condition, with one congruence step for a case.

use super::boolean::by_table;
use super::{Forms, Rewrite, tuning};
use crate::proof::{Context, Rule};
use crate::term::{Op, Sort, Term, Terms};

/// A normal `ite` has a positive condition that its branches do not test again, and branches that differ.
pub(super) fn simplify(cx: &mut Context, term: Term) -> Option<Rewrite> {
    let [condition, then, otherwise] = cx.terms.operands(term);
    if cx.terms.sort(term) == Sort::BOOL
        && let Some(result) = as_connective(cx.terms, condition, then, otherwise)
    {
        return by_table(cx, term, result);
    }
    let pivot = condition.positive();
    let [then, otherwise] =
        [pivot, !pivot].map(|case| branch(cx.terms, term, case, &mut Vec::new()));
    let result =
        if then == otherwise { then } else { cx.terms.app(Op::Ite, &[pivot, then, otherwise]) };
    (result != term).then(|| {
        by_cases(cx, term, result, pivot, |terms, case, merges| {
            branch(terms, term, case, merges);
            branch(terms, result, case, merges);
        })
    })
}

/// The simpler form of a Boolean `ite` with a branch that is constant or repeats another argument.
fn as_connective(terms: &mut Terms, condition: Term, then: Term, otherwise: Term) -> Option<Term> {
    let given = |case: Term, branch: Term| match branch {
        _ if branch.positive() == case.positive() => Term::from(branch == case),
        _ => branch,
    };
    Some(match (given(condition, then), given(!condition, otherwise)) {
        (then, otherwise) if then == otherwise => then,
        (Term::TRUE, otherwise) => !terms.and(&[!condition, !otherwise]),
        (Term::FALSE, otherwise) => terms.and(&[!condition, otherwise]),
        (then, Term::TRUE) => !terms.and(&[condition, !then]),
        (then, Term::FALSE) => terms.and(&[condition, then]),
        (then, otherwise) if then == !otherwise => terms.equal(condition, then),
        _ => return None,
    })
}

/// What `term` comes to when the literal `case` holds, with the merges that show it.
fn branch(terms: &Terms, mut term: Term, case: Term, merges: &mut Vec<Term>) -> Term {
    while terms.op(term) == Op::Ite && terms.args(term)[0].positive() == case.positive() {
        let [condition, then, otherwise] = terms.operands(term);
        let chosen = if condition == case { then } else { otherwise };
        merges.extend([term.positive(), chosen]);
        term = chosen.negate_if(term.is_negated());
    }
    term
}

/// Proves `term = result`. `merges` lists the merges that show it in each case of `pivot`.
fn by_cases(
    cx: &mut Context,
    term: Term,
    result: Term,
    pivot: Term,
    merges: impl Fn(&Terms, Term, &mut Vec<Term>),
) -> Rewrite {
    let equation = cx.terms.equal(term, result);
    let mut pairs = Vec::new();
    merges(cx.terms, pivot, &mut pairs);
    let first_case = cx.step(&[!pivot, equation], &[], Rule::Congruence(&pairs));
    pairs.clear();
    merges(cx.terms, !pivot, &mut pairs);
    Rewrite { result, equation: cx.conclude(&[equation], &[first_case], Rule::Congruence(&pairs)) }
}

/// Moves the `ite` at argument `position` of `term` above it, with any other on the same condition.
pub(crate) fn lift(cx: &mut Context, term: Term, position: usize) -> Rewrite {
    let args = cx.terms.args(term).to_vec();
    let condition = cx.terms.args(args[position])[0];
    let [if_true, if_false] = [condition, !condition].map(|case| {
        let branches =
            Vec::from_iter(args.iter().map(|&arg| branch(cx.terms, arg, case, &mut Vec::new())));
        cx.terms.app(cx.terms.op(term), &branches)
    });
    let result = cx.terms.app(Op::Ite, &[condition, if_true, if_false]);
    by_cases(cx, term, result, condition, |terms, case, merges| {
        let instance = if case == condition { if_true } else { if_false };
        args.iter().for_each(|&arg| _ = branch(terms, arg, case, merges));
        merges.extend([term, instance, result, instance]);
    })
}

impl Forms {
    /// Whether a normal term is an `ite` whose leaves are all numerals.
    pub(crate) fn is_constant_ite(&self, term: Term) -> bool {
        self.constant_leaves[term] > 1
    }

    /// Turns the comparison of a numeral with a small `ite` over numerals into Boolean structure. The cache
    /// shares the result for each pair of a numeral and a subterm.
    pub(crate) fn lift_constant_ite(&self, cx: &mut Context, atom: Term) -> Option<Rewrite> {
        let sides: [Term; 2] = cx.terms.operands(atom);
        let position = sides.iter().position(|&side| cx.terms.op(side) == Op::Ite)?;
        let is_liftable = (1..=tuning::MOST_LIFTED_LEAVES)
            .contains(&self.constant_leaves[sides[position]])
            && cx.terms.as_numeral(sides[1 - position]).is_some();
        is_liftable.then(|| lift(cx, atom, position))
    }
}
