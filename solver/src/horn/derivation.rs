//! A derivation of `false`, as a user reads it.

use super::search::Point;
use super::system::{Atom, Instance, QUERY, System};
use crate::term::{Term, Terms};
use rustc_hash::FxHashMap;

pub(crate) struct Line {
    /// A predicate of values, or `false`.
    pub(crate) fact: Term,
    /// The earlier lines from which one clause derives it.
    pub(crate) premises: Vec<usize>,
}

/// Puts in order those instances of asserted clauses that derive `false`.
pub(super) fn lines(terms: &mut Terms, system: &System, instances: &[Instance]) -> Vec<Line> {
    let rules = Vec::from_iter(instances.iter().map(|instance| ground(terms, system, instance)));
    let reasons = reasons(&rules);
    let (mut lines, mut places, mut stack) = (Vec::new(), FxHashMap::default(), vec![Term::FALSE]);
    while let Some((fact, &body)) = stack.last().and_then(|&it| Some((it, reasons.get(&it)?))) {
        match body.iter().find(|it| !places.contains_key(*it)) {
            Some(&missing) => stack.push(missing),
            None => {
                places.insert(fact, lines.len());
                lines.push(Line { fact, premises: body.iter().map(|it| places[it]).collect() });
                stack.pop();
            }
        }
    }
    lines
}

/// The head and the body.
fn ground(terms: &mut Terms, system: &System, instance: &Instance) -> (Term, Vec<Term>) {
    let clause = &system.clauses[instance.clause];
    let mut point = Point::at(terms, &clause.variables, &instance.values);
    let mut fact = |atom: &Atom| {
        let args = point.values(terms, &atom.args);
        if atom.predicate == QUERY {
            Term::FALSE
        } else {
            terms.app(system.symbol(atom.predicate), &args)
        }
    };
    (fact(&clause.head), clause.body.iter().map(fact).collect())
}

/// For each fact, the body of the first rule to derive it. So no fact rests on itself.
fn reasons(rules: &[(Term, Vec<Term>)]) -> FxHashMap<Term, &[Term]> {
    let (mut reasons, mut waiting) = (FxHashMap::default(), FxHashMap::<Term, Vec<_>>::default());
    let mut agenda = Vec::from_iter(rules);
    while let Some(rule @ (head, body)) = agenda.pop() {
        if let Some(&missing) = body.iter().find(|it| !reasons.contains_key(*it)) {
            waiting.entry(missing).or_default().push(rule);
        } else {
            reasons.entry(*head).or_insert(&body[..]);
            agenda.extend(waiting.remove(head).unwrap_or_default());
        }
    }
    reasons
}
