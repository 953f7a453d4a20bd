//! Terms for all values of an index sort, if each declared sort in it has no elements but its classes.

use crate::egraph::Egraph;
use crate::term::{Domains, Op, Sort, SortKind, Term, Terms, count_values, nth_value};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Indices {
    sort: Sort,
    /// The declared sorts that it is made of, with their counts of classes.
    pub(super) domains: Domains,
    /// A term for each element, since a proof cannot reason about elements.
    representatives: FxHashMap<Term, Term>,
}

impl Indices {
    pub(super) fn new(terms: &mut Terms, graph: &Egraph, sort: Sort) -> Self {
        let (mut domains, mut representatives) = (Domains::default(), FxHashMap::default());
        for declared in declared_parts(terms, sort) {
            let roots = graph.nodes().filter(|&node| graph.root(node) == node);
            let roots = roots.map(|root| graph.term(root));
            let mut members = Vec::from_iter(roots.filter(|&it| terms.sort(it) == declared));
            if members.is_empty() {
                members.push(any_term(terms, declared));
            }
            domains.insert(declared, members.len() as u32);
            for (position, member) in (0..).zip(members) {
                representatives.insert(terms.element(position, declared), member);
            }
        }
        Indices { sort, domains, representatives }
    }

    pub(super) fn count(&self, terms: &Terms) -> u32 {
        count_values(&terms.sorts, &self.domains, self.sort).min(u32::MAX.into()) as u32
    }

    pub(super) fn nth(&self, terms: &mut Terms, position: u32) -> Term {
        let value = nth_value(terms, &self.domains, self.sort, position);
        let mut images = FxHashMap::default();
        for part in terms.subterms(value) {
            let args = terms.args(part);
            if let Some(&representative) = self.representatives.get(&part) {
                images.insert(part, representative);
            } else if args.iter().any(|arg| images.contains_key(arg)) {
                let args = Vec::from_iter(args.iter().map(|arg| *images.get(arg).unwrap_or(arg)));
                images.insert(part, terms.app(terms.op(part), &args));
            }
        }
        *images.get(&value).unwrap_or(&value)
    }
}

fn declared_parts(terms: &Terms, sort: Sort) -> Vec<Sort> {
    let (mut stack, mut seen, mut declared) = (vec![sort], FxHashSet::default(), Vec::new());
    while let Some(sort) = stack.pop() {
        if let SortKind::Declared(..) = terms.sorts.kind(sort) {
            declared.push(sort);
        }
        stack.extend(terms.sorts.parts(sort).into_iter().filter(|&part| seen.insert(part)));
    }
    declared
}

/// There are no fresh symbols, but `diff` gives a term of any sort.
fn any_term(terms: &mut Terms, sort: Sort) -> Term {
    let array = terms.app(Op::ConstArray(sort), &[Term::FALSE]);
    terms.app(Op::Diff, &[array, array])
}
