//! Formulas that may be invariants of a predicate: the comparisons that its clauses make, and simple bounds.

use crate::base::number::Rational;
use crate::horn::inequality::Inequality;
use crate::horn::method::Problem;
use crate::horn::system::{Atom, Clause, Predicate, Renaming, subterms};
use crate::horn::tuning::{MOST_CONDITIONS, MOST_GUESSES, MOST_PAIRED};
use crate::proof::Context;
use crate::term::{LinearForm, Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;

/// `first` are the values of some derivation.
pub(super) fn guess(
    cx: &mut Context,
    problem: Problem,
    predicate: Predicate,
    first: &[Term],
) -> Vec<Term> {
    let (system, mut forms, mut guesses) = (problem.system, Vec::new(), Vec::new());
    let parameters = system.parameters(predicate);
    let numbers = parameters.iter().zip(first).filter(|it| cx.terms.sort(*it.0).is_arithmetic());
    let numbers = Vec::from_iter(
        numbers.map(|(&it, &value)| (LinearForm::unknown(it), LinearForm::of(cx.terms, value))),
    );
    let minus = &-&Rational::ONE;
    for (position, (unknown, value)) in numbers.iter().enumerate() {
        forms.extend([unknown.clone(), unknown.plus(value, minus)]);
        let earlier = numbers[..position].iter().filter(|_| numbers.len() <= MOST_PAIRED);
        forms.extend(earlier.map(|other| unknown.plus(&other.0, minus)));
    }
    for clause in problem.clauses.iter().map(|&id| &system.clauses[id]) {
        for atom in clause.body.iter().chain([&clause.head]).filter(|it| it.predicate == predicate)
        {
            _ = cx.limit.spend(clause.size);
            for comparison in comparisons(cx.terms, clause, atom, parameters) {
                match cx.terms.sort(cx.terms.args(comparison)[0]).is_arithmetic() {
                    true => forms.push(LinearForm::of(cx.terms, comparison)),
                    false => guesses.extend([comparison, !comparison]),
                }
            }
        }
    }
    forms.iter().take(MOST_GUESSES).for_each(|form| guesses.extend(bounds(cx.terms, form)));
    let mut seen = FxHashSet::from_iter([Term::TRUE]);
    guesses.retain(|&guess| seen.insert(guess));
    guesses
}

/// What may tell the phases of a predicate apart: its Booleans, and what its own loops ask about it.
pub(super) fn conditions(cx: &mut Context, problem: Problem, predicate: Predicate) -> Vec<Term> {
    let parameters = problem.system.parameters(predicate);
    let mut conditions =
        Vec::from_iter(parameters.iter().copied().filter(|&it| cx.terms.sort(it) == Sort::BOOL));
    for clause in problem.clauses.iter().map(|&id| &problem.system.clauses[id]) {
        for atom in clause
            .body
            .iter()
            .filter(|it| it.predicate == predicate && clause.head.predicate == predicate)
        {
            _ = cx.limit.spend(clause.size);
            conditions.extend(comparisons(cx.terms, clause, atom, parameters));
        }
    }
    conditions.truncate(MOST_CONDITIONS);
    conditions
}

/// The atoms of a clause that are about arguments of `atom` alone, over `parameters`.
fn comparisons(terms: &mut Terms, clause: &Clause, atom: &Atom, parameters: &[Term]) -> Vec<Term> {
    let pairs = atom
        .args
        .iter()
        .zip(parameters)
        .filter(|it| terms.is_constant(*it.0) && !it.0.is_negated());
    let (args, parameters): (Vec<Term>, Vec<Term>) = pairs.unzip();
    let (mut found, mut is_own) = (Vec::new(), FxHashSet::from_iter(args.iter().copied()));
    for term in subterms(terms, clause.head.args.iter().copied().chain([clause.constraint])) {
        let parts = terms.args(term);
        if !terms.is_constant(term) && parts.iter().all(|it| is_own.contains(&it.positive())) {
            is_own.insert(term);
            let is_atom = terms.sort(term) == Sort::BOOL
                && parts.last().is_some_and(|&it| terms.sort(it) != Sort::BOOL);
            found.extend(
                (is_atom && parts.len() == 2 && terms.op(term) != Op::Distinct).then_some(term),
            );
        }
    }
    Renaming::new(&args, &parameters).apply_all(terms, &found)
}

/// That a form is at most zero and that it is at least zero: exactly, with room to spare, and once a counter has passed it.
fn bounds(terms: &mut Terms, form: &LinearForm) -> Vec<Term> {
    let mut bounds = Vec::new();
    for sign in [1, -1] {
        for (offset, is_strict) in [(0, true), (0, false), (1, false), (2, false)] {
            let mut form = form.scaled(&Rational::from(sign));
            form.constant -= &Rational::from(offset);
            bounds.push(Inequality { form, is_strict }.to_term(terms));
        }
    }
    bounds
}
