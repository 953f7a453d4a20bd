//! From an assignment to a model that defines each function everywhere.
//!
//! The relevant applications of a function give it rows, and [`define`] goes on from those. The relevant reads do
//! as much for a [`Family`] of arrays.

use super::arrays::{Family, families};
use super::define::{Row, can_define, define, find_hints};
use super::universe::Universe;
use crate::base::limit::Stopped;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::quantifier::linear::Point;
use crate::quantifier::support::Support;
use crate::quantifier::tuning::{FINITE_ARRAY_ROUNDS, MOST_HINTS};
use crate::term::{Images, Op, Sort, Table, Term, Terms, array_entries, array_value, first_value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// What one search keeps between its rounds.
#[derive(Default)]
pub(super) struct Completion {
    /// By `forall`: functions, each with a term over its parameters.
    hints: FxHashMap<Term, Vec<(Op, Term)>>,
    /// By sort: the terms of the instances, oldest first.
    instances: FxHashMap<Sort, Vec<Term>>,
}

/// Carries values from the model of an assignment to the complete one.
struct Transfer<'a, 'b> {
    point: &'a mut Point<'b>,
    model: Model,
    renaming: Images,
    /// The arrays that `renaming` turns into steps.
    stepped: FxHashSet<Term>,
    evaluator: Evaluator,
    /// By an index sort: the index whose element an array gets for its default, and the relevant indices.
    indices: FxHashMap<Sort, (Term, Vec<Term>)>,
}

/// Symbols that get their definitions together.
struct Undefined {
    symbols: Vec<Op>,
    subject: Subject,
    hints: Vec<Term>,
    /// The operators in the hints.
    used: FxHashSet<Op>,
}

enum Subject {
    Function(Vec<Row>),
    Arrays(Family),
}

impl Undefined {
    fn new(terms: &Terms, symbols: Vec<Op>, subject: Subject, mut hints: Vec<Term>) -> Self {
        hints.truncate(MOST_HINTS);
        let used = hints.iter().flat_map(|&it| terms.subterms(it)).map(|it| terms.op(it)).collect();
        Undefined { symbols, subject, hints, used }
    }
}

/// A symbol waits for those in its hints, unless they wait for it.
fn define_all(
    cx: &mut Context,
    model: &mut Model,
    mut waiting: Vec<Undefined>,
    round: usize,
) -> Result<(), Stopped> {
    let mut undefined = FxHashSet::from_iter(waiting.iter().flat_map(|it| it.symbols.clone()));
    while !waiting.is_empty() {
        let is_ready = |next: &Undefined| {
            next.used.iter().all(|it| !undefined.contains(it) || next.symbols.contains(it))
        };
        let Undefined { symbols, subject, hints, .. } =
            waiting.remove(waiting.iter().position(is_ready).unwrap_or(0));
        symbols.iter().for_each(|symbol| _ = undefined.remove(symbol));
        let mut guesses = Vec::new();
        for hint in hints {
            let guess = model.put_in(cx.terms, &mut Images::default(), hint);
            guesses.extend(can_define(cx.terms, guess).then_some(guess));
        }
        let work = match &subject {
            Subject::Function(rows) => (rows.len() + 1) * (guesses.len() + 1) * 8,
            Subject::Arrays(family) => {
                guesses.iter().map(|&it| family.reading_work(cx.terms, it)).sum()
            }
        };
        cx.limit.spend(waiting.len() + work)?;
        let definitions = match subject {
            Subject::Function(rows) => {
                vec![(symbols[0], define(cx.terms, model, symbols[0], rows, guesses, round))]
            }
            Subject::Arrays(family) => family.follow(cx.terms, model, &guesses, round),
        };
        for (symbol, default) in definitions {
            model.tables.insert(symbol, Table { rows: FxHashMap::default(), default });
        }
    }
    Ok(())
}

/// Whether `literal` equates a `lambda` with another, or with a constant array.
fn constrains_lambda(terms: &Terms, literal: Term) -> bool {
    let is_fixed = |&side: &Term| matches!(terms.op(side), Op::Lambda | Op::ConstArray(_));
    terms.op(literal) == Op::Equal
        && !literal.is_negated()
        && terms.args(literal).iter().all(is_fixed)
}

fn is_function(terms: &Terms, op: Op) -> bool {
    matches!(op, Op::Apply(symbol) if !terms.signatures()[symbol.0 as usize].parameters.is_empty())
}

impl Completion {
    pub(super) fn note_instance(&mut self, terms: &Terms, term: Term) {
        self.instances.entry(terms.sort(term)).or_default().push(term);
    }

    pub(super) fn model(
        &mut self,
        cx: &mut Context,
        support: &Support,
        universals: &[Term],
        universe: &Universe,
        point: &mut Point,
        round: usize,
    ) -> Result<Model, Stopped> {
        let (domains, renaming) = universe.domains(cx.terms, point);
        let has_lambda = support.terms.iter().any(|&it| cx.terms.op(it) == Op::Lambda);
        let indices = self.indices(cx.terms, support, point);
        let mut model = Model::over(domains);
        model.is_complete = true;
        let (stepped, evaluator) = Default::default();
        let mut transfer = Transfer { point, model, renaming, stepped, evaluator, indices };
        let makes_steps = round >= FINITE_ARRAY_ROUNDS;
        let families = match makes_steps || has_lambda {
            true => transfer.arrays(cx, support, makes_steps)?,
            false => Vec::new(),
        };
        transfer.constants(cx.terms);
        let mut rows = transfer.rows(cx.terms, support, has_lambda);
        let (mut model, mut hints) = (transfer.model, FxHashMap::<Op, Vec<Term>>::default());
        for &forall in universals {
            for &(symbol, hint) in
                &*self.hints.entry(forall).or_insert_with(|| find_hints(cx.terms, forall))
            {
                if is_function(cx.terms, symbol) {
                    rows.entry(symbol).or_default();
                }
                hints.entry(symbol).or_default().push(hint);
            }
        }
        let mut waiting = Vec::new();
        for (function, rows) in rows {
            let subject = Subject::Function(Vec::from_iter(rows));
            let own = hints.remove(&function).unwrap_or_default();
            waiting.push(Undefined::new(cx.terms, vec![function], subject, own));
        }
        for family in families {
            let constants = Vec::from_iter(family.constants(cx.terms));
            let mut own = family.lambdas(cx.terms);
            if own.is_empty() && makes_steps {
                own.extend(constants.iter().filter_map(|it| hints.get(it)).flatten());
            }
            waiting.push(Undefined::new(cx.terms, constants, Subject::Arrays(family), own));
        }
        define_all(cx, &mut model, waiting, round).map(|()| model)
    }

    /// The last instance at an index that is never written tells most about the indices that are not read. A
    /// `lambda` that is constrained is read at every index, so for that any will do.
    fn indices(
        &self,
        terms: &mut Terms,
        support: &Support,
        point: &mut Point,
    ) -> FxHashMap<Sort, (Term, Vec<Term>)> {
        let (mut read, mut written) = (Vec::new(), FxHashSet::default());
        for term in support.terms.iter().chain(&support.literals).map(|it| it.positive()) {
            if let op @ (Op::Select | Op::Store) = terms.op(term) {
                let index = point.value(terms, terms.args(term)[1]);
                read.push(index);
                written.extend((op == Op::Store).then_some(index));
            }
        }
        let instances = BTreeMap::from_iter(&self.instances).into_values();
        let mut candidates = Vec::from_iter(
            instances.flat_map(|of_sort| of_sort.iter().rev()).map(|&it| point.value(terms, it)),
        );
        if support.literals.iter().any(|&it| constrains_lambda(terms, it)) {
            let diffs = BTreeMap::from_iter(&point.model.searched).into_iter();
            read.extend(diffs.filter(|it| terms.op(*it.0) == Op::Diff).map(|it| *it.1));
            candidates.extend(&read);
        }
        let mut indices = FxHashMap::default();
        for index in candidates.into_iter().filter(|it| read.contains(it) && !written.contains(it))
        {
            let sort = terms.sort(index);
            let of_sort = || read.iter().copied().filter(|&it| terms.sort(it) == sort).collect();
            indices.entry(sort).or_insert_with(|| (index, of_sort()));
        }
        indices
    }
}

impl Transfer<'_, '_> {
    /// Takes over the relevant arrays, the inner ones first. Returns the families that may yet follow a hint.
    fn arrays(
        &mut self,
        cx: &mut Context,
        support: &Support,
        makes_steps: bool,
    ) -> Result<Vec<Family>, Stopped> {
        let mut families = families(cx.terms, support, self.point);
        for family in &mut families {
            cx.limit.spend(family.work())?;
            family.read_off(cx.terms, self.point);
            family.rename(|value| self.value(cx.terms, value));
            if !makes_steps {
                continue;
            }
            for (array, steps) in family.steps(cx.terms, &self.model) {
                if !family.is_plain {
                    let value = self.point.value(cx.terms, array);
                    self.renaming.insert(value, steps);
                    self.stepped.insert(value);
                } else if cx.terms.is_constant(array) {
                    let table = Table { rows: FxHashMap::default(), default: steps };
                    self.model.tables.insert(cx.terms.op(array), table);
                }
            }
        }
        families.retain(|family| family.is_plain);
        Ok(families)
    }

    /// Takes over the other constants, the `diff`s, and the functions that are defined at some points only. The
    /// checker takes no `lambda` in a table of those.
    fn constants(&mut self, terms: &mut Terms) {
        for (&op, table) in BTreeMap::from_iter(&self.point.model.tables) {
            if is_function(terms, op) || self.model.tables.contains_key(&op) {
                continue;
            }
            let rows = BTreeMap::from_iter(&table.rows).into_iter();
            let mut rows =
                FxHashMap::from_iter(rows.map(|(args, &result)| self.row(terms, args, result)));
            rows.retain(|args, result| {
                !args.iter().chain([&*result]).any(|&it| terms.is_quantified(it))
            });
            let default = match op {
                Op::Selector(_) => table.default,
                _ => self.value(terms, table.default),
            };
            self.model.tables.insert(op, Table { rows, default });
        }
        for (&term, &value) in BTreeMap::from_iter(&self.point.model.searched) {
            if terms.op(term) == Op::Diff {
                let index = self.value(terms, value);
                self.model.searched.insert(term, index);
            }
        }
    }

    /// The support does not reach into the reads of a `lambda`, so with one of those every application counts.
    fn rows(
        &mut self,
        terms: &mut Terms,
        support: &Support,
        has_lambda: bool,
    ) -> BTreeMap<Op, BTreeMap<Box<[Term]>, Term>> {
        let mut functions = BTreeMap::<Op, BTreeMap<_, _>>::new();
        for (&op, table) in BTreeMap::from_iter(&self.point.model.tables) {
            if has_lambda && is_function(terms, op) {
                let rows = BTreeMap::from_iter(&table.rows).into_iter();
                functions.insert(
                    op,
                    rows.map(|(args, &result)| self.row(terms, args, result)).collect(),
                );
            }
        }
        for term in support.terms.iter().chain(&support.literals).map(|it| it.positive()) {
            if matches!(terms.op(term), Op::Apply(_)) && !terms.args(term).is_empty() {
                let args = Vec::from_iter(
                    terms.args(term).to_vec().into_iter().map(|it| self.point.value(terms, it)),
                );
                let result = self.point.value(terms, term);
                functions
                    .entry(terms.op(term))
                    .or_default()
                    .extend([self.row(terms, &args, result)]);
            }
        }
        functions
    }

    fn row(&mut self, terms: &mut Terms, args: &[Term], result: Term) -> Row {
        (args.iter().map(|&it| self.value(terms, it)).collect(), self.value(terms, result))
    }

    fn value(&mut self, terms: &mut Terms, mut value: Term) -> Term {
        let sort = terms.sort(value);
        if let Some((last, read)) =
            terms.sorts.array_parts(sort).and_then(|parts| self.indices.get(&parts.0))
            && !self.stepped.contains(&value)
        {
            let (default, mut entries) = array_entries(terms, value);
            let listed = Images::from_iter(entries.iter().copied());
            let at = |index: &Term| listed.get(index).copied().unwrap_or(default);
            entries.extend(read.iter().map(|index| (*index, at(index))));
            value = array_value(terms, &self.point.model.domains, sort, at(last), &mut entries);
        }
        let domains = &self.model.domains;
        let renamed = terms.rebuild(value, &mut self.renaming, |terms, part, _| {
            domains.contains_key(&terms.sort(part)).then(|| first_value(terms, terms.sort(part)))
        });
        self.evaluator.value(terms, &self.model, renamed)
    }
}
