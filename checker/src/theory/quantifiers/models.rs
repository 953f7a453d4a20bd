//! What a model needs for quantifiers: functions and arrays that it defines by terms, and the end of a finite domain.
//!
//! An assertion has the value of its copy with the definitions put in. That copy holds no function, so a valid
//! clause can show the value of each quantifier in it, and of each formula that holds a `lambda`.

use crate::base::{Result, ensure};
use crate::term::{Expander, Op, Sort, Term, Terms, Walk};
use crate::theory::values::Domains;
use rustc_hash::FxHashMap;

/// Each function as the proof last gave it: its rows, then its default.
pub(crate) type Given = FxHashMap<Op, Vec<Term>>;

pub(crate) fn holds_lambda(term: Term, terms: &Terms) -> Result<bool> {
    let is_lambda = |&part: &Term| terms.op(part) == Op::Lambda;
    Ok(!terms.is_value(term) && Walk::all(term, terms)?.order().iter().any(is_lambda))
}

/// A definition has no leaves but values, its parameters and the variables of its own `lambda`s, so it has one
/// meaning. Each outermost `lambda` is closed, so no argument is put in under a binder, and none is captured.
pub(crate) fn check_definition(body: Term, domain: &[Sort], range: Sort, terms: &Terms) -> Result {
    ensure!(terms.sort(body) == range, "{} is not of sort {}", terms.show(body), terms.show(range));
    let mut outside = Walk::default();
    outside.run(terms, &[body], |term| !terms.op(term).is_binder())?;
    for &term in Walk::all(body, terms)?.order() {
        let is_allowed = match terms.op(term) {
            Op::Parameter(position) => domain.get(position as usize) == Some(&terms.sort(term)),
            Op::Variable(_) | Op::Lambda => outside.place(term).is_none() || !terms.is_open(term),
            Op::Apply(_) | Op::Forall | Op::Placeholder(_) | Op::Diff => false,
            _ => true,
        };
        ensure!(is_allowed, "its definition holds {}", terms.show(term));
    }
    Ok(())
}

/// `assertion`, in which each function that is `given` by one term alone is replaced by that.
pub(crate) fn put_in(assertion: Term, given: &Given, terms: &mut Terms) -> Result<Term> {
    let (mut expander, mut images) = (Expander::default(), FxHashMap::default());
    for &term in Walk::all(assertion, terms)?.order() {
        let op = terms.op(term);
        let arguments = Vec::from_iter(terms.arguments(term).iter().map(|it| it.image(&images)));
        if let (Op::Apply(_), Some(&[body])) = (op, given.get(&op).map(Vec::as_slice)) {
            images.insert(term, expander.expand(terms, body, &arguments)?);
        } else if !arguments.is_empty() {
            images.insert(term, terms.apply(op, &arguments)?);
        }
    }
    Ok(assertion.image(&images))
}

/// Whether `binder` says that its one variable is among the elements of a finite domain, listed in order.
pub(crate) fn lists_domain(binder: Term, domains: &Domains, terms: &Terms) -> Result<bool> {
    let (Op::Forall, &[variable, body]) = terms.view(binder) else { return Ok(false) };
    let Some(&size) = domains.get(&terms.sort(variable)) else { return Ok(false) };
    let (Op::And, denials) = terms.view(body) else { return Ok(false) };
    terms.budget.spend(denials.len())?;
    let is_listed = |position: u32| {
        let sides = denials.get(position as usize).and_then(|&denial| terms.as_equation(!denial));
        sides.is_some_and(|(left, right)| {
            left == variable && terms.op(right) == Op::Element(position)
        })
    };
    Ok(body.is_negated() && (0..size).all(is_listed))
}
