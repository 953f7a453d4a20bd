//! The equations and bounds that a full assignment asserts. They only steer the choice of lemmas.

use super::tuning;
use crate::base::number::{Int, Rational};
use crate::encode::Encoder;
use crate::term::{Constraint, LinearForm, Op, Relation, Term, Terms};
use rustc_hash::FxHashMap;

/// A polynomial that is zero.
#[derive(Clone)]
pub(super) struct Equation {
    pub(super) form: LinearForm,
    /// The pairs of terms that it takes to be equal on the word of congruence closure.
    pub(super) merges: Vec<[Term; 2]>,
}

/// The tightest limits of a sum. A strict one counts as if it were not.
#[derive(Clone, Default)]
struct Range {
    lower: Option<Rational>,
    upper: Option<Rational>,
}

#[derive(Default)]
pub(super) struct Premises {
    pub(super) equations: Vec<Equation>,
    ranges: FxHashMap<Vec<(Term, Int)>, Range>,
    /// By an unknown: the sums that hold it and have a bound, each less that bound.
    inequalities: FxHashMap<Term, Vec<LinearForm>>,
}

impl Premises {
    pub(super) fn of(terms: &Terms, encoder: &Encoder) -> Premises {
        let mut premises = Premises::default();
        for &atom in encoder.var_terms() {
            let compares_numbers = matches!(terms.op(atom), Op::LessEqual | Op::Equal)
                && terms.sort(terms.args(atom)[0]).is_arithmetic();
            let Some(lit) = encoder.existing_literal(atom).filter(|_| compares_numbers) else {
                continue;
            };
            let literal = atom.negate_if(!encoder.sat.assignment().is_true(lit));
            match terms.op(atom) {
                _ if !encoder.is_needed(literal) => {}
                Op::LessEqual => premises.add_bound(terms, literal),
                _ if literal == atom && encoder.is_interpreted(atom) => {
                    premises.add_equation(LinearForm::of(terms, atom), Vec::new())
                }
                _ => {}
            }
        }
        for node in encoder.graph.nodes() {
            let sides = [node, encoder.graph.root(node)].map(|it| encoder.graph.term(it));
            if sides[0] != sides[1] && terms.sort(sides[0]).is_arithmetic() {
                let [left, right] = sides.map(|side| LinearForm::of(terms, side));
                premises.add_equation(left.plus(&right, &-&Rational::ONE), vec![sides]);
            }
        }
        premises
    }

    /// The lower and the upper limit of an unknown, as far as it has them.
    pub(super) fn limits(&self, unknown: Term) -> impl Iterator<Item = &Rational> + Clone {
        let range = self.ranges.get(&[(unknown, Int::ONE)][..]);
        range.into_iter().flat_map(|range| range.lower.iter().chain(&range.upper))
    }

    pub(super) fn inequalities(&self, unknown: Term) -> Vec<LinearForm> {
        self.inequalities.get(&unknown).cloned().unwrap_or_default()
    }

    fn add_equation(&mut self, form: LinearForm, merges: Vec<[Term; 2]>) {
        self.equations.push(Equation { form, merges });
    }

    /// Two bounds that meet make an equation.
    fn add_bound(&mut self, terms: &Terms, literal: Term) {
        let Ok(constraint) = Constraint::of(terms, literal.positive()) else { return };
        let Constraint { monomials, relation, mut bound, flipped, integral } = constraint;
        debug_assert!(relation != Relation::Equal);
        let range = self.ranges.entry(monomials.clone()).or_default();
        if literal.is_negated() == flipped {
            range.upper = range.upper.take().into_iter().chain([bound.clone()]).min();
        } else {
            if integral {
                bound += &Rational::ONE;
            }
            range.lower = range.lower.take().max(Some(bound.clone()));
        }
        let is_met = range.lower == range.upper && range.lower.as_ref() == Some(&bound);
        let monomials = monomials.into_iter().map(|(it, a)| (it, a.into())).collect();
        let form = LinearForm { monomials, constant: -&bound };
        for (unknown, _) in form
            .monomials
            .iter()
            .filter(|_| (2..=tuning::LONGEST_INEQUALITY).contains(&form.monomials.len()))
        {
            let known = self.inequalities.entry(*unknown).or_default();
            known.extend((known.len() < tuning::MOST_INEQUALITIES).then(|| form.clone()));
        }
        if is_met {
            self.add_equation(form, Vec::new());
        }
    }
}
