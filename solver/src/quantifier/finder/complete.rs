//! From an assignment to a model that defines each function everywhere.
//!
//! The relevant applications of a function give it rows. Elsewhere it follows the *guess* that fits most rows: a
//! constant, a parameter, or a *hint*, which is an atom of a quantifier solved for the function. Every other round,
//! a function that no guess fits wholly takes the value of the nearest row instead.

use super::invert::{neighbourhood, sides, solutions};
use super::universe::Universe;
use crate::base::limit::Stopped;
use crate::model::{Evaluator, Model};
use crate::proof::Context;
use crate::quantifier::linear::Point;
use crate::quantifier::support::Support;
use crate::quantifier::tuning::{LARGEST_HINT, MOST_HINTS};
use crate::term::{
    BitVector, Images, Op, Sort, Table, Term, Terms, array_entries, array_value, first_value,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The values of the arguments, and that of the result.
type Row = (Box<[Term]>, Term);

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
    evaluator: Evaluator,
    /// By an index sort: the index whose element an array gets for its default, and the relevant indices.
    indices: FxHashMap<Sort, (Term, Vec<Term>)>,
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
        let (model, indices) = (Model::over(domains), self.indices(cx.terms, support, point));
        let mut transfer =
            Transfer { point, model, renaming, evaluator: Evaluator::new(), indices };
        transfer.constants(cx.terms);
        let mut rows = transfer.rows(cx.terms, support);
        let (mut model, mut hints) = (transfer.model, FxHashMap::<Op, Vec<Term>>::default());
        for &forall in universals {
            for &(function, hint) in
                &*self.hints.entry(forall).or_insert_with(|| find_hints(cx.terms, forall))
            {
                rows.entry(function).or_default();
                hints.entry(function).or_default().push(hint);
            }
        }
        // A function waits for those in its hints, unless they wait for it.
        let mut waiting = Vec::from_iter(rows.keys().map(|&function| {
            let parts = hints
                .get(&function)
                .into_iter()
                .flatten()
                .take(MOST_HINTS)
                .flat_map(|&it| cx.terms.subterms(it));
            (function, FxHashSet::from_iter(parts.map(|it| cx.terms.op(it))))
        }));
        while !waiting.is_empty() {
            let is_ready = |(own, used): &(Op, FxHashSet<Op>)| {
                used.iter().all(|it| it == own || !rows.contains_key(it))
            };
            let (function, _) = waiting.remove(waiting.iter().position(is_ready).unwrap_or(0));
            let own = Vec::from_iter(rows.remove(&function).into_iter().flatten());
            let mut guesses = Vec::new();
            for &hint in hints.get(&function).into_iter().flatten().take(MOST_HINTS) {
                let guess = model.put_in(cx.terms, &mut Images::default(), hint);
                guesses.extend(can_define(cx.terms, guess).then_some(guess));
            }
            cx.limit.spend(waiting.len() + (own.len() + 1) * (guesses.len() + 1) * 8)?;
            let default = define(cx.terms, &model, function, own, guesses, round);
            model.tables.insert(function, Table { rows: FxHashMap::default(), default });
        }
        Ok(model)
    }

    /// The last instance at an index that is never written tells most about the indices that are not read.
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
        let mut indices = FxHashMap::default();
        for (&sort, instances) in BTreeMap::from_iter(&self.instances) {
            let mut values = instances.iter().rev().map(|&it| point.value(terms, it));
            if let Some(last) = values.find(|it| read.contains(it) && !written.contains(it)) {
                indices.insert(
                    sort,
                    (last, read.iter().copied().filter(|&it| terms.sort(it) == sort).collect()),
                );
            }
        }
        indices
    }
}

impl Transfer<'_, '_> {
    /// Takes over the constants, and the functions that are defined at some points only.
    fn constants(&mut self, terms: &mut Terms) {
        for (&op, table) in BTreeMap::from_iter(&self.point.model.tables) {
            if table.rows.is_empty() || !matches!(op, Op::Apply(_)) {
                let rows = BTreeMap::from_iter(&table.rows)
                    .into_iter()
                    .map(|(args, &result)| self.row(terms, args, result))
                    .collect();
                let table = Table { rows, default: self.value(terms, table.default) };
                self.model.tables.insert(op, table);
            }
        }
    }

    fn rows(
        &mut self,
        terms: &mut Terms,
        support: &Support,
    ) -> BTreeMap<Op, BTreeMap<Box<[Term]>, Term>> {
        let mut functions = BTreeMap::<Op, BTreeMap<_, _>>::new();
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

/// Whether a term is small, and may stand in a definition that a user can read back.
fn can_define(terms: &Terms, guess: Term) -> bool {
    let parts = terms.subterms(guess);
    let is_foreign = |&it: &Term| {
        use BitVector::{Bit, Bits};
        matches!(
            terms.op(it),
            Op::Apply(_) | Op::Variable(_) | Op::Diff | Op::Gate(_) | Op::BitVector(Bit(_) | Bits)
        )
    };
    parts.len() <= LARGEST_HINT && !parts.iter().any(is_foreign)
}

/// Those of equations come first.
fn find_hints(terms: &mut Terms, forall: Term) -> Vec<(Op, Term)> {
    let (mut atoms, mut hints) = (terms.open_subterms(&[terms.body(forall)], true), Vec::new());
    atoms.retain(|&it| sides(terms, it).is_some() && !terms.is_quantified(it));
    atoms.sort_by_key(|&it| (terms.op(it) != Op::Equal, Reverse(it)));
    for atom in atoms {
        let [left, right] = terms.operands(atom);
        for (side, other) in [(left, right), (right, left)] {
            let targets =
                if terms.op(atom) == Op::Equal { vec![other] } else { neighbourhood(terms, other) };
            for (term, value) in
                Vec::from_iter(targets.into_iter().flat_map(|it| solutions(terms, side, it)))
            {
                let Op::Apply(_) = terms.op(term) else { continue };
                let mut parameters = Images::default();
                for (position, arg) in
                    (0..).zip(terms.args(term).to_vec()).filter(|it| !it.1.is_negated())
                {
                    parameters.extend(
                        terms
                            .is_open(arg)
                            .then(|| (arg, terms.parameter(position, terms.sort(arg)))),
                    );
                }
                let hint = terms.rebuild(value, &mut parameters, |_, _, _| None);
                hints.extend((!terms.is_open(hint)).then_some((terms.op(term), hint)));
            }
        }
    }
    hints
}

/// A term over the parameters of `function` that agrees with `rows`, or else a value.
fn define(
    terms: &mut Terms,
    model: &Model,
    function: Op,
    mut rows: Vec<Row>,
    mut guesses: Vec<Term>,
    round: usize,
) -> Term {
    let (Op::Apply(symbol), range) = (function, terms.range(function)) else {
        unreachable!("it is declared")
    };
    let domain = terms.signatures()[symbol.0 as usize].parameters.clone();
    let parameters =
        Vec::from_iter((0..).zip(domain).map(|(position, sort)| terms.parameter(position, sort)));
    guesses
        .push(commonest(rows.iter().map(|row| row.1)).unwrap_or_else(|| first_value(terms, range)));
    guesses.extend(parameters.iter().filter(|&&it| terms.sort(it) == range));
    let fits = |terms: &mut Terms, guess: Term, (args, result): &Row| {
        let mut evaluator = Evaluator::new();
        parameters.iter().zip(args).for_each(|(&parameter, &arg)| evaluator.preset(parameter, arg));
        evaluator.value(terms, model, guess) == *result
    };
    let misses = guesses
        .into_iter()
        .map(|guess| (rows.iter().filter(|row| !fits(terms, guess, row)).count(), guess));
    let (misses, guess) = misses.min_by_key(|it| it.0).expect("a constant is among them");
    let definition = if misses > 0 && round % 2 == 1 {
        nearest(terms, &parameters, &mut rows)
    } else {
        rows.retain(|row| !fits(terms, guess, row));
        rows.iter().fold(guess, |otherwise, (args, result)| {
            let tests = Vec::from_iter(
                parameters.iter().zip(args).map(|(&parameter, &arg)| terms.equal(parameter, arg)),
            );
            let condition = terms.and(&tests);
            terms.app(Op::Ite, &[condition, *result, otherwise])
        })
    };
    if terms.has_parameter(definition) {
        definition
    } else {
        Evaluator::new().value(terms, model, definition)
    }
}

fn commonest(values: impl Iterator<Item = Term>) -> Option<Term> {
    let mut counts = BTreeMap::<Term, usize>::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter().min_by_key(|&(_, count)| Reverse(count)).map(|(value, _)| value)
}

/// A decision tree over the last arguments of `rows`, for which `parameters` stand. A number or a word goes with
/// the next row below it, and any other value with most rows. This recurses once for each parameter.
fn nearest(terms: &mut Terms, parameters: &[Term], rows: &mut [Row]) -> Term {
    let Some((&parameter, rest)) = parameters.split_first().filter(|_| rows.len() > 1) else {
        return rows[0].1;
    };
    let position = rows[0].0.len() - parameters.len();
    rows.sort_by_key(|row| (terms.as_numeral(row.0[position]).cloned(), row.0[position]));
    let groups = rows.chunk_by_mut(|a, b| a.0[position] == b.0[position]);
    let mut cases =
        Vec::from_iter(groups.map(|group| (group[0].0[position], nearest(terms, rest, group))));
    let test = match terms.sort(parameter) {
        Sort::INT | Sort::REAL => Op::LessEqual,
        _ if terms.is_word(parameter) => Op::BitVector(BitVector::LessEqual),
        _ => Op::Equal,
    };
    let otherwise = if test == Op::Equal {
        let usual = commonest(cases.iter().map(|case| case.1)).expect("there are rows");
        cases.retain(|case| case.1 != usual);
        usual
    } else {
        cases.dedup_by_key(|case| case.1);
        cases.remove(0).1
    };
    cases.into_iter().fold(otherwise, |otherwise, (value, then)| {
        let condition = terms.app(test, &[value, parameter]);
        terms.app(Op::Ite, &[condition, then, otherwise])
    })
}
