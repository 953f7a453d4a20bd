//! Arrays that go on without end beyond the indices that are read.
//!
//! Arrays that `store`s, equations and `ite`s join are a *family*. They agree wherever none is written, so any
//! *background* keeps the assignment true, as long as all share it and keep their elements at the relevant indices.
//! The background is a `lambda` of the family, a hint, or *steps*: each index has the element of the next one below
//! that is read and not written. That is the model of Bradley, Manna and Sipma.

use super::define::{Row, nearest};
use crate::model::{Evaluator, Model};
use crate::quantifier::linear::Point;
use crate::quantifier::support::Support;
use crate::term::{Op, Sort, Term, Terms, array_entries};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub(super) struct Family {
    members: Vec<Member>,
    /// The values of the relevant indices, and whether each is written.
    indices: Vec<(Term, bool)>,
    /// Whether its arrays come from constants and `lambda`s alone, and stand in no other term than their own.
    pub(super) is_plain: bool,
}

struct Member {
    array: Term,
    /// One for each of the family's indices.
    elements: Vec<Term>,
}

/// How the relevant terms use the arrays among them.
#[derive(Default)]
struct Uses {
    joined: BTreeMap<Term, Vec<Term>>,
    /// By array: the value of an index, and whether it is written.
    indices: FxHashMap<Term, Vec<(Term, bool)>>,
    /// The arrays that are not plain. Their values are all that a function or another array knows of them.
    exposed: BTreeSet<Term>,
}

impl Uses {
    fn join(&mut self, one: Term, other: Term) {
        self.joined.entry(one).or_default().push(other);
        self.joined.entry(other).or_default().push(one);
    }

    fn note(&mut self, terms: &mut Terms, point: &mut Point, term: Term) {
        let (op, args) = (terms.op(term), terms.args(term).to_vec());
        let mut exposed = match (op, &args[..]) {
            (Op::Select | Op::Store, &[array, index, ..]) => {
                let index = point.value(terms, index);
                self.indices.entry(array).or_default().push((index, op == Op::Store));
                args[1..].to_vec()
            }
            (Op::Equal | Op::Distinct | Op::Ite | Op::Lambda | Op::Forall(_), _) => Vec::new(),
            _ => args.clone(),
        };
        match (op, &args[..]) {
            (Op::Equal, &[left, right]) if terms.is_array(left) && !term.is_negated() => {
                self.join(left, right)
            }
            _ if !terms.is_array(term) => {}
            (Op::Store, &[base, ..]) => self.join(term, base),
            (Op::Ite, &[condition, then, otherwise]) => {
                let is_true = point.value(terms, condition) == Term::TRUE;
                self.join(term, if is_true { then } else { otherwise })
            }
            _ if op == Op::Lambda || terms.is_constant(term) => self.join(term, term),
            _ => exposed.push(term),
        }
        self.exposed.extend(exposed.into_iter().filter(|&it| terms.is_array(it)));
    }
}

/// The families of the relevant arrays, by sort. They have no elements yet.
pub(super) fn families(terms: &mut Terms, support: &Support, point: &mut Point) -> Vec<Family> {
    let mut uses = Uses::default();
    support.terms.iter().chain(&support.literals).for_each(|&it| uses.note(terms, point, it));
    let mut by_value = FxHashMap::default();
    for array in uses.exposed.clone() {
        uses.join(array, *by_value.entry(point.value(terms, array)).or_insert(array));
    }
    for (&diff, &index) in point.model.searched.iter().filter(|it| terms.op(*it.0) == Op::Diff) {
        for &array in terms.args(diff) {
            uses.indices.entry(array).or_default().push((index, false));
        }
    }
    let has_lambda = uses.joined.keys().any(|&it| terms.op(it) == Op::Lambda);
    let mut families = Vec::new();
    while let Some((&first, _)) = uses.joined.first_key_value() {
        let (mut family, mut stack) = (Family { is_plain: true, ..Family::default() }, vec![first]);
        while let Some(array) = stack.pop() {
            let Some(neighbours) = uses.joined.remove(&array) else { continue };
            stack.extend(neighbours);
            family.members.push(Member { array, elements: Vec::new() });
            family.indices.extend(uses.indices.remove(&array).unwrap_or_default());
            family.is_plain &= !uses.exposed.contains(&array);
            // The body of a `lambda` makes reads that the support does not reach.
            if has_lambda {
                let value = point.value(terms, array);
                family.indices.extend(array_entries(terms, value).1.iter().map(|it| (it.0, false)));
            }
        }
        family.indices.sort_unstable_by_key(|&(index, is_written)| (index, !is_written));
        family.indices.dedup_by_key(|it| it.0);
        families.push(family);
    }
    families.sort_by_key(|family| terms.sort(family.members[0].array));
    families
}

impl Family {
    /// What it takes to make its steps, and to read each member at each index.
    pub(super) fn work(&self) -> usize {
        self.indices.len() * (self.members.len() + 2 * self.indices.len())
    }

    /// What it takes to read `array` at each index.
    pub(super) fn reading_work(&self, terms: &Terms, array: Term) -> usize {
        (self.indices.len() + 1) * terms.subterms(array).len()
    }

    /// Gives each member its elements at `point`.
    pub(super) fn read_off(&mut self, terms: &mut Terms, point: &mut Point) {
        for member in &mut self.members {
            let value = point.value(terms, member.array);
            let (default, entries) = array_entries(terms, value);
            let listed = FxHashMap::from_iter(entries);
            let element = |(index, _): &(Term, bool)| listed.get(index).copied().unwrap_or(default);
            member.elements = self.indices.iter().map(element).collect();
        }
    }

    pub(super) fn rename(&mut self, mut image: impl FnMut(Term) -> Term) {
        let elements = self.members.iter_mut().flat_map(|member| &mut member.elements);
        for value in self.indices.iter_mut().map(|it| &mut it.0).chain(elements) {
            *value = image(*value);
        }
    }

    pub(super) fn constants(&self, terms: &Terms) -> impl Iterator<Item = Op> {
        let arrays = self.members.iter().map(|member| member.array);
        arrays.filter(|&it| terms.is_constant(it)).map(|it| terms.op(it))
    }

    pub(super) fn lambdas(&self, terms: &Terms) -> Vec<Term> {
        let arrays = self.members.iter().map(|member| member.array);
        arrays.filter(|&it| terms.op(it) == Op::Lambda).collect()
    }

    fn index_sort(&self, terms: &Terms) -> Sort {
        terms.sorts.array_parts(terms.sort(self.members[0].array)).expect("it is an array").0
    }

    /// The indices that are not written, each with the element that all members have there.
    fn shared_rows(&self) -> Vec<Row> {
        let rows = self.indices.iter().zip(&self.members[0].elements);
        rows.filter(|((_, is_written), _)| !is_written)
            .map(|(it, &at)| ([it.0].into(), at))
            .collect()
    }

    /// Each member with its value over steps, if the indices have an order and some are not written.
    pub(super) fn steps(&self, terms: &mut Terms, model: &Model) -> Vec<(Term, Term)> {
        let mut rows = self.shared_rows();
        if rows.first().is_none_or(|row| terms.as_numeral(row.0[0]).is_none()) {
            return Vec::new();
        }
        let (sort, variable) = (self.index_sort(terms), terms.variable(0, self.index_sort(terms)));
        let body = nearest(terms, &[variable], &mut rows);
        let background = match terms.is_open(body) {
            true => terms.app(Op::Lambda, &[variable, body]),
            false => terms.app(Op::ConstArray(sort), &[body]),
        };
        self.over(terms, model, background)
    }

    /// Each constant with its value over one of `guesses`. A `lambda` of the family is a must. A hint has to fit all
    /// rows, or every other round most of them.
    pub(super) fn follow(
        &self,
        terms: &mut Terms,
        model: &Model,
        guesses: &[Term],
        round: usize,
    ) -> Vec<(Op, Term)> {
        let (rows, mut evaluator) = (self.shared_rows(), Evaluator::new());
        let mut misses = |guess: Term| {
            let is_missed = |(index, element): &&Row| {
                let read = terms.app(Op::Select, &[guess, index[0]]);
                evaluator.value(terms, model, read) != *element
            };
            rows.iter().filter(is_missed).count()
        };
        let Some((misses, guess)) =
            guesses.iter().map(|&it| (misses(it), it)).min_by_key(|it| it.0)
        else {
            return Vec::new();
        };
        let tolerated = if round.is_multiple_of(2) { rows.len() / 2 } else { 0 };
        if misses > tolerated && self.lambdas(terms).is_empty() {
            return Vec::new();
        }
        let background = match terms.body(guess) {
            body if terms.is_open(body) => guess,
            body => terms.app(Op::ConstArray(self.index_sort(terms)), &[body]),
        };
        let values = self.over(terms, model, background).into_iter();
        values.filter(|it| terms.is_constant(it.0)).map(|it| (terms.op(it.0), it.1)).collect()
    }

    /// Each member with the value that has its elements, and elsewhere those of `background`.
    fn over(&self, terms: &mut Terms, model: &Model, background: Term) -> Vec<(Term, Term)> {
        let mut evaluator = Evaluator::new();
        let beneath = Vec::from_iter(self.indices.iter().map(|&(index, _)| {
            let read = terms.app(Op::Select, &[background, index]);
            evaluator.value(terms, model, read)
        }));
        let value = |member: &Member| {
            let mut array = background;
            for ((index, &element), &old) in self.indices.iter().zip(&member.elements).zip(&beneath)
            {
                if element != old {
                    array = terms.app(Op::Store, &[array, index.0, element]);
                }
            }
            (member.array, evaluator.value(terms, model, array))
        };
        self.members.iter().map(value).collect()
    }
}
