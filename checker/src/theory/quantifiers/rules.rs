//! The rules `instantiate`, `witness` and `substitute`, and the axiom of `lambda`.
//!
//! Any model extends to the witnesses: where a closed `forall` is false, let them be a counterexample.

use super::sorts::as_forall;
use crate::base::{Result, ensure, narrow, reject};
use crate::clause::Facts;
use crate::term::{Op, Term, Terms, Walk};
use crate::theory::rules::Context;
use beleg_proof_format::Packed;

/// The `forall` that heads `list` is a fact, yet its body is false for the terms that follow.
pub fn instantiate(facts: &Facts, list: &[Term], walk: &mut Walk, terms: &mut Terms) -> Result {
    let (&forall, values) = list.split_first().ok_or("no formula is named")?;
    let instance = instance(forall, values, walk, terms)?;
    facts.demand(forall, terms)?;
    facts.demand(!instance, terms)
}

/// The `forall` is false, yet its body holds for its witnesses.
pub fn witness(facts: &Facts, forall: Term, walk: &mut Walk, terms: &mut Terms) -> Result {
    let count = narrow(terms.arguments(forall).len().saturating_sub(1))?;
    let witnesses = (0..count).map(|position| terms.apply(Op::Witness(position), &[forall]));
    let witnesses: Vec<Term> = witnesses.collect::<Result<_>>()?;
    let instance = instance(forall, &witnesses, walk, terms)?;
    facts.demand(!forall, terms)?;
    facts.demand(instance, terms)
}

fn instance(forall: Term, values: &[Term], walk: &mut Walk, terms: &mut Terms) -> Result<Term> {
    let Some((variables, body)) = as_forall(forall, terms) else {
        reject!("{} is not a closed `forall`", terms.show(forall));
    };
    ensure!(variables.len() == values.len(), "there must be a term for each variable");
    let pairs: Vec<[Term; 2]> = variables.iter().zip(values).map(|(&x, &t)| [x, t]).collect();
    close(body, &pairs, walk, terms)
}

/// `(= (select (lambda i t) j) t')`, where `t'` is `t` with `j` for `i`.
pub fn read_lambda(lambda: Term, j: Term, walk: &mut Walk, terms: &mut Terms) -> Result<Term> {
    let (Op::Lambda, &[i, body]) = terms.view(lambda) else {
        reject!("{} is not a `lambda`", terms.show(lambda));
    };
    let sides = [terms.apply(Op::Select, &[lambda, j])?, close(body, &[[i, j]], walk, terms)?];
    terms.apply(Op::Equal, &sides)
}

/// The result is closed, so no binder inside has kept a variable from its term.
fn close(body: Term, pairs: &[[Term; 2]], walk: &mut Walk, terms: &mut Terms) -> Result<Term> {
    let instance = walk.replace(body, pairs, terms)?;
    ensure!(!terms.is_open(instance), "{} has a free variable", terms.show(instance));
    Ok(instance)
}

/// The facts falsify the image of a valid clause, which the step names before its pairs. It holds whatever the constants mean, so also
/// if they mean what the terms do.
pub fn substitute(facts: &Facts, step: (u32, Packed), walk: &mut Walk, cx: Context) -> Result {
    let Context { terms, records, clauses, .. } = cx;
    let (list, valid) = (records.list(step.1, terms)?, clauses.valid(step.0)?);
    let (pairs, odd) = list.as_chunks();
    let is_constant = |&[it, _]: &[Term; 2]| {
        matches!(terms.view(it), (Op::Apply(_) | Op::Placeholder(_), [])) && !it.is_negated()
    };
    ensure!(odd.is_empty() && pairs.iter().all(is_constant), "only constants can be replaced");
    for &literal in valid {
        let image = walk.replace(literal, pairs, terms)?;
        facts.demand(!image, terms)?;
    }
    Ok(())
}
