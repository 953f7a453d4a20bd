//! Terms that fit the rows of a function, and go on beyond them.
//!
//! A function follows the *guess* that fits most rows: a constant, a parameter, or a *hint*, which is an atom of a
//! quantifier solved for the function. Every other round, a function that no guess fits wholly takes the value of
//! the nearest row instead.

use super::invert::{neighbourhood, sides, solutions};
use crate::model::{Evaluator, Model};
use crate::quantifier::tuning::LARGEST_HINT;
use crate::term::{BitVector, Images, Op, Sort, Term, Terms, first_value};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The values of the arguments, and that of the result.
pub(super) type Row = (Box<[Term]>, Term);

/// Whether a term is small, and may stand in a definition that a user can read back.
pub(super) fn can_define(terms: &Terms, guess: Term) -> bool {
    let parts = terms.subterms(guess);
    let is_foreign = |&it: &Term| match terms.op(it) {
        Op::Apply(_) | Op::Forall(_) | Op::Diff | Op::Gate(_) => true,
        Op::BitVector(op) => matches!(op, BitVector::Bit(_) | BitVector::Bits),
        Op::Lambda => terms.has_parameter(it),
        _ => false,
    };
    parts.len() <= LARGEST_HINT && !parts.iter().any(is_foreign)
}

/// Functions with a term over their parameters, and array constants with a `lambda`. Those of equations come first.
pub(super) fn find_hints(terms: &mut Terms, forall: Term) -> Vec<(Op, Term)> {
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
                hints.extend(hint(terms, term, value).filter(|it| !terms.is_open(it.1)));
            }
        }
    }
    hints
}

/// The definition that gives `value` to `term`, if that is an application or a read of a constant.
fn hint(terms: &mut Terms, term: Term, value: Term) -> Option<(Op, Term)> {
    match (terms.op(term), &terms.args(term).to_vec()[..]) {
        (function @ Op::Apply(_), args) => {
            let mut parameters = Images::default();
            for (position, &arg) in (0..).zip(args) {
                if terms.is_open(arg) && !arg.is_negated() {
                    parameters.insert(arg, terms.parameter(position, terms.sort(arg)));
                }
            }
            Some((function, terms.rebuild(value, &mut parameters, |_, _, _| None)))
        }
        (Op::Select, &[array, index]) if terms.is_constant(array) && !index.is_negated() => {
            let Op::Variable(_) = terms.op(index) else { return None };
            Some((terms.op(array), terms.app(Op::Lambda, &[index, value])))
        }
        _ => None,
    }
}

/// A term over the parameters of `function` that agrees with `rows`, or else a value.
pub(super) fn define(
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
pub(super) fn nearest(terms: &mut Terms, parameters: &[Term], rows: &mut [Row]) -> Term {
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
