//! Equations that follow from every disjunct of a fact.
//!
//! Clause learning cannot state an equation that is no atom, so it refutes a chain of `n` diamonds
//! `(a = b and b = d) or (a = c and c = d)` in 2^n steps. Here `a = d` becomes a fact of its own.

use super::tuning;
use crate::proof::{Context, Derived, Fact, Rule};
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

pub(super) fn add_common_equations(cx: &mut Context, facts: &mut Vec<Fact>) {
    for position in 0..facts.len() {
        if cx.limit.spend(1).is_err() {
            return;
        }
        for [left, right] in common_pairs(cx.terms, facts[position].formula).unwrap_or_default() {
            let equation = cx.terms.oriented_equal(left, right);
            facts.push(Fact { formula: equation, unit: prove(cx, &facts[position], equation) });
        }
    }
}

/// The equations among the conjuncts of a disjunct, with their positions if it is a conjunction.
fn equations(terms: &Terms, disjunct: Term) -> Vec<(Option<u32>, Term)> {
    let is_equation = |&(_, literal): &(Option<u32>, Term)| {
        terms.op(literal) == Op::Equal
            && !literal.is_negated()
            && terms.sort(terms.args(literal)[0]) != Sort::BOOL
    };
    if terms.op(disjunct) == Op::And && !disjunct.is_negated() {
        (0..)
            .map(Some)
            .zip(terms.args(disjunct).iter().copied())
            .take(tuning::LONGEST_EXAMINED_JUNCTION)
            .filter(is_equation)
            .collect()
    } else {
        [(None, disjunct)].into_iter().filter(is_equation).collect()
    }
}

/// Pairs of terms that every disjunct of `formula` makes equal.
fn common_pairs(terms: &Terms, formula: Term) -> Option<Vec<[Term; 2]>> {
    let negated_disjuncts = terms.args(formula);
    let is_conjunction = |&negated: &Term| negated.is_negated() && terms.op(negated) == Op::And;
    let is_disjunction = formula.is_negated() && terms.op(formula) == Op::And;
    if !is_disjunction
        || negated_disjuncts.len() > tuning::LONGEST_EXAMINED_JUNCTION
        || !negated_disjuncts.iter().any(is_conjunction)
    {
        return None;
    }
    // Each term that is still a candidate, with its class in every disjunct so far.
    let mut candidates: Option<Vec<(Vec<Term>, Term)>> = None;
    for &negated in negated_disjuncts {
        let classes = partition(terms, !negated);
        let candidates = candidates
            .get_or_insert_with(|| classes.keys().map(|&term| (Vec::new(), term)).collect());
        candidates.retain_mut(|(path, term)| {
            let Some(&class) = classes.get(term) else { return false };
            path.push(class);
            true
        });
        if candidates.len() < 2 {
            return None;
        }
    }
    let mut candidates = candidates?;
    candidates.sort_unstable();
    Some(
        candidates
            .windows(2)
            .filter(|pair| pair[0].0 == pair[1].0)
            .map(|pair| [pair[0].1, pair[1].1])
            .collect(),
    )
}

/// For each side of the disjunct's equations, a term that stands for its class.
fn partition(terms: &Terms, disjunct: Term) -> FxHashMap<Term, Term> {
    let mut classes = FxHashMap::default();
    for (_, equation) in equations(terms, disjunct) {
        let [from, to] = terms.operands(equation).map(|side| *classes.entry(side).or_insert(side));
        classes.values_mut().filter(|class| **class == from).for_each(|class| *class = to);
    }
    classes
}

fn prove(cx: &mut Context, disjunction: &Fact, equation: Term) -> Derived {
    let mut cases = Vec::new();
    for negated in cx.terms.args(disjunction.formula).to_vec() {
        let conjuncts =
            equations(cx.terms, !negated).into_iter().filter(|conjunct| conjunct.0.is_some());
        let premises: Vec<Derived> = conjuncts
            .map(|(position, conjunct)| {
                cx.step(&[negated, conjunct], &[], Rule::Gate(!negated, position))
            })
            .collect();
        cases.push(cx.conclude(&[negated, equation], &premises, Rule::Congruence(&[])));
    }
    let cited = [disjunction.id()].into_iter().chain(cases.iter().map(Derived::id));
    cx.step(&[equation], &Vec::from_iter(cited), Rule::Gate(!disjunction.formula, None))
}
