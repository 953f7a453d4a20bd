//! From an answer for the reduced clauses to one for the clauses as they were asserted.

use super::method::{Method, Problem, Solution, Step};
use super::pdr::Pdr;
use super::reduce::{derivable, slice};
use super::search::Point;
use super::system::{Atom, ClauseId, Instance, Interpretation, Origin, QUERY, Renaming, System};
use crate::base::limit::Stopped;
use crate::model::Model;
use crate::proof::{Context, Trace};
use crate::term::{Table, Term, Terms};
use rustc_hash::FxHashSet;

/// The instances of asserted clauses that a derivation stands for.
pub(super) fn asserted_instances(
    cx: &mut Context,
    system: &System,
    mut steps: Vec<Instance>,
) -> Result<Vec<Instance>, Stopped> {
    let (mut instances, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(step) = steps.pop() {
        let clause = &system.clauses[step.clause];
        cx.limit.spend(clause.size)?;
        let mut point = Point::at(cx.terms, &clause.variables, &step.values);
        // Of two clauses that were merged, one may not apply.
        if !point.satisfies(cx.terms, clause.constraint)
            || !seen.insert((step.clause, step.values.clone()))
        {
            continue;
        }
        match &clause.origin {
            Origin::Asserted(_) => instances.push(step),
            Origin::Derived(parents) => steps.extend(parents.iter().map(|parent| Instance {
                clause: parent.clause,
                values: point.values(cx.terms, &parent.values),
            })),
        }
    }
    Ok(instances)
}

/// For an instance of an asserted clause: each of its `forall`s, and then the values of that one's variables.
pub(super) fn instantiations(
    terms: &mut Terms,
    system: &System,
    instance: &Instance,
) -> Vec<Vec<Term>> {
    let clause = &system.clauses[instance.clause];
    let Origin::Asserted(opened) = &clause.origin else { return Vec::new() };
    let mut point = Point::at(terms, &clause.variables, &instance.values);
    let variables = Vec::from_iter(opened.iter().flat_map(|it| &it[1..]).copied());
    let values = point.values(terms, &variables);
    let close = |list: &Vec<Term>| {
        [vec![terms.replace(list[0], &variables, &values)], point.values(terms, &list[1..])]
            .concat()
    };
    opened.iter().map(close).collect()
}

/// Extends the `invariants` of `reduced` to all the `asserted` clauses.
///
/// With the invariants put in, the clauses of the predicates that were inlined have no recursion. Their solution is found
/// as any other.
pub(super) fn complete(
    cx: &mut Context,
    system: &mut System,
    asserted: &[ClauseId],
    reduced: &[ClauseId],
    invariants: Interpretation,
) -> Result<Interpretation, Stopped> {
    let mut known: Vec<Option<Term>> = system.table();
    for predicate in reduced.iter().map(|&id| system.clauses[id].head.predicate) {
        known[predicate] = Some(invariants[predicate]).filter(|_| predicate != QUERY);
    }
    let mut rest = Vec::new();
    for &id in asserted {
        let mut draft = system.sole_draft(id);
        let mut put_in =
            |atom: &Atom| Some(system.renaming(atom).apply(cx.terms, known[atom.predicate]?));
        draft.body.retain(|atom| put_in(atom).map(|it| draft.conjuncts.push(it)).is_none());
        if let Some(invariant) = put_in(&draft.head) {
            draft.conjuncts.push(!invariant);
            draft.head = Atom { predicate: QUERY, args: Vec::new() };
        }
        if draft.head.predicate != QUERY || !draft.body.is_empty() {
            rest.extend(system.derive(cx, draft));
        }
        cx.limit.spend(1)?;
    }
    let (is_derivable, needed) = (derivable(system, &rest), slice(system, &rest));
    let trace = &Trace::default();
    let mut pdr = Pdr::new(cx, Problem { system, clauses: &needed, trace });
    let found = loop {
        match pdr.advance(cx)? {
            Step::Taken => {}
            Step::Solved(Solution::Invariants(found)) => break found,
            _ => return Err(Stopped),
        }
    };
    for predicate in needed.iter().map(|&id| system.clauses[id].head.predicate) {
        known[predicate] = Some(found[predicate]);
    }
    Ok(known
        .into_iter()
        .zip(is_derivable)
        .map(|(it, is_derivable)| it.unwrap_or(is_derivable.into()))
        .collect())
}

pub(super) fn model(terms: &mut Terms, system: &System, interpretation: &Interpretation) -> Model {
    let mut model = Model::default();
    model.is_complete = true;
    for predicate in system.predicates().filter(|&it| it != QUERY) {
        let variables = system.parameters(predicate);
        let parameters = Vec::from_iter(
            (0..).zip(variables).map(|(position, &it)| terms.parameter(position, terms.sort(it))),
        );
        let mut default =
            Renaming::new(variables, &parameters).apply(terms, interpretation[predicate]);
        if !terms.has_parameter(default) {
            default = Point::at(terms, &[], &[]).value(terms, default);
        }
        model.tables.insert(system.symbol(predicate), Table { rows: Default::default(), default });
    }
    model
}
