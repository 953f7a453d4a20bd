//! The interpolants of a lemma of linear arithmetic: the weighted sum of its facts up to each cut.
//!
//! The whole sum has no unknown, so what is left of one before the cut also occurs after it.

use super::Sequence;
use crate::base::number::{Int, Rational};
use crate::term::{Constraint, LinearForm, Op, Relation, Term, Terms};
use std::ops::Range;

/// `facts` come with their colours. With no `weights`, all are 1. Nothing, if the sum is no contradiction.
pub(super) fn interpolate(
    terms: &mut Terms,
    facts: &[(Term, usize)],
    weights: &[Int],
    cuts: Range<usize>,
) -> Option<Sequence> {
    let mut rows = Vec::new();
    for (position, &(fact, colour)) in facts.iter().enumerate() {
        let weight = Rational::from(weights.get(position).cloned().unwrap_or(Int::ONE));
        if weight.is_zero() {
            continue;
        }
        match row(terms, fact)? {
            Ok((form, relation)) => rows.push((colour, form.scaled(&weight), relation)),
            Err(true) => {}
            Err(false) => return Some(cuts.map(|cut| Term::from(cut < colour)).collect()),
        }
    }
    // A sum of equations alone may be off to either side.
    let total = rows.iter().fold(Rational::ZERO, |sum, row| sum + &row.1.constant);
    let are_equations = rows.iter().all(|row| row.2 == Relation::Equal);
    let sign = Rational::from(if are_equations && total.is_negative() { -1 } else { 1 });

    let (mut sum, mut relation) = (LinearForm::default(), Relation::LessEqual);
    let (mut interpolant, mut sequence) = (Term::TRUE, Vec::new());
    for part in 0..=cuts.end {
        let mut own = rows.iter().filter(|row| row.0 == part).peekable();
        if own.peek().is_some() {
            for (_, form, own_relation) in own {
                sum = sum.plus(form, &sign);
                if *own_relation == Relation::Less {
                    relation = Relation::Less;
                }
            }
            let constraint = Constraint::new(terms, sum.clone(), relation);
            interpolant = constraint.map_or_else(Term::from, |it| it.to_term(terms));
        }
        sequence.push(interpolant);
    }
    (sequence.pop() == Some(Term::FALSE)).then_some(sequence)
}

/// A fact as `form relation 0`, scaled and rounded as the weights expect, or else its truth value.
fn row(terms: &Terms, fact: Term) -> Option<Result<(LinearForm, Relation), bool>> {
    let (sign, relation) = match (terms.op(fact), fact.is_negated()) {
        (Op::LessEqual, false) => (1, Relation::LessEqual),
        (Op::LessEqual, true) => (-1, Relation::Less),
        (Op::Equal, false) if terms.sort(terms.args(fact)[0]).is_arithmetic() => {
            (1, Relation::Equal)
        }
        _ => return None,
    };
    let form = LinearForm::of(terms, fact.positive()).scaled(&sign.into());
    Some(Constraint::new(terms, form, relation).map(|constraint| {
        let Constraint { monomials, relation, bound, flipped, integral } = constraint;
        let monomials = monomials.into_iter().map(|(x, a)| (x, a.into())).collect();
        let mut form = LinearForm { monomials, constant: -&bound };
        if !flipped {
            return (form, relation);
        }
        form = form.scaled(&-&Rational::ONE);
        match relation {
            Relation::Equal => (form, relation),
            Relation::Less => (form, Relation::LessEqual),
            Relation::LessEqual if integral => {
                form.constant += &Rational::ONE;
                (form, relation)
            }
            Relation::LessEqual => (form, Relation::Less),
        }
    }))
}
