//! The signatures of binders and of witnesses, and the variables that are free in a binder.

use crate::base::Result;
use crate::term::{BOOL, Op, Term, Terms};
use rustc_hash::FxHashSet;

/// The variables and the body, if the literal is a closed `forall` and not its negation.
pub(super) fn as_forall(literal: Term, terms: &Terms) -> Option<(&[Term], Term)> {
    let is_closed_forall = terms.op(literal) == Op::Forall && !terms.is_open(literal);
    let (&body, variables) = terms.arguments(literal).split_last()?;
    (is_closed_forall && !literal.is_negated()).then_some((variables, body))
}

pub(crate) fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let is_variable = |&it: &Term| matches!(terms.op(it), Op::Variable(_)) && !it.is_negated();
    match (op, arguments) {
        (Op::Forall | Op::Lambda, &[ref variables @ .., body]) => {
            let sort = match (op, variables) {
                _ if !variables.iter().all(is_variable) => return Ok(None),
                (Op::Forall, [_, ..]) if terms.sort(body) == BOOL => BOOL,
                (Op::Lambda, &[i]) => {
                    terms.apply(Op::ArraySort, &[terms.sort(i), terms.sort(body)])?
                }
                _ => return Ok(None),
            };
            let binder = terms.intern(op, arguments, sort)?;
            if terms.free_variables(binder).is_none() {
                terms.set_free_variables(binder, free_variables(body, variables, terms)?);
            }
            Ok(Some(binder))
        }
        (Op::Witness(position), &[forall]) => {
            let variables = as_forall(forall, terms).map(|(variables, _)| variables);
            let variable =
                variables.and_then(|variables| variables.get(position as usize)).copied();
            variable.map(|variable| terms.intern(op, arguments, terms.sort(variable))).transpose()
        }
        _ => Ok(None),
    }
}

/// The variables and parameters that are free in `body`, other than the `bound` ones.
fn free_variables(body: Term, bound: &[Term], terms: &Terms) -> Result<Vec<Term>> {
    let mut free = Vec::new();
    let mut seen: FxHashSet<Term> = bound.iter().copied().collect();
    let mut pending = vec![body];
    while let Some(term) = pending.pop().map(Term::positive) {
        terms.budget.spend(16)?;
        if !terms.is_open(term) || !seen.insert(term) {
            continue;
        }
        match terms.view(term) {
            (op, _) if op.is_binder() => {
                pending.extend(terms.free_variables(term).ok_or("a binder is unfinished")?)
            }
            (_, []) => free.push(term),
            (_, arguments) => pending.extend(arguments),
        }
    }
    Ok(free)
}
