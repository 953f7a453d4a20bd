//! Literals of arithmetic as inequalities that can be added.

use crate::base::number::Rational;
use crate::term::{Constraint, LinearForm, Op, Relation, Sort, Term, Terms};

/// `form <= 0`, or `form < 0`. One between integers is not strict.
#[derive(Clone, Default)]
pub(super) struct Inequality {
    pub(super) form: LinearForm,
    pub(super) is_strict: bool,
}

impl Inequality {
    pub(super) fn of(terms: &Terms, literal: Term) -> Option<Inequality> {
        let form = (terms.op(literal) == Op::LessEqual).then(|| LinearForm::of(terms, literal))?;
        if !literal.is_negated() {
            return Some(Inequality { form, is_strict: false });
        }
        let (mut form, is_strict) =
            (form.scaled(&-&Rational::ONE), terms.sort(terms.args(literal)[0]) == Sort::REAL);
        if !is_strict {
            form.constant += &Rational::ONE;
        }
        Some(Inequality { form, is_strict })
    }

    /// This one plus `other` times a factor that is positive.
    pub(super) fn plus(&self, other: &Inequality, factor: &Rational) -> Inequality {
        Inequality {
            form: self.form.plus(&other.form, factor),
            is_strict: self.is_strict || other.is_strict,
        }
    }

    /// The normal literal, which may be a truth value.
    pub(super) fn to_term(&self, terms: &mut Terms) -> Term {
        let relation = if self.is_strict { Relation::Less } else { Relation::LessEqual };
        Constraint::new(terms, self.form.clone(), relation)
            .map_or_else(Term::from, |it| it.to_term(terms))
    }
}

/// Whether one normal literal plainly implies another: it is the same, or a tighter bound on the same sum.
pub(super) fn implies(terms: &Terms, stronger: Term, weaker: Term) -> bool {
    stronger == weaker
        || bound(terms, stronger).zip(bound(terms, weaker)).is_some_and(|(strong, weak)| {
            let is_tighter = if strong.is_upper {
                strong.number < weak.number
            } else {
                strong.number > weak.number
            };
            (strong.sum, strong.is_upper) == (weak.sum, weak.is_upper) && is_tighter
        })
}

pub(super) struct Bound<'a> {
    pub(super) sum: Term,
    pub(super) is_upper: bool,
    number: &'a Rational,
}

pub(super) fn bound(terms: &Terms, literal: Term) -> Option<Bound<'_>> {
    let (Op::LessEqual, &[left, right]) = (terms.op(literal), terms.args(literal)) else {
        return None;
    };
    Some(match terms.as_numeral(right) {
        Some(number) => Bound { sum: left, is_upper: !literal.is_negated(), number },
        None => {
            Bound { sum: right, is_upper: literal.is_negated(), number: terms.as_numeral(left)? }
        }
    })
}

/// Says that `form` is a multiple of `step`, if they are whole numbers.
pub(super) fn congruence(terms: &mut Terms, form: &LinearForm, step: &Rational) -> Term {
    if step.is_one() || form.monomials.iter().any(|it| terms.sort(it.0) != Sort::INT) {
        return Term::TRUE;
    }
    let residue = (-&form.constant).numerator().div_mod(&step.numerator()).1;
    let [modulus, residue] = [step.clone(), residue.into()].map(|it| terms.numeral(it, Sort::INT));
    let sum = LinearForm { constant: Rational::ZERO, ..form.clone() }.to_term(terms, Sort::INT);
    let remainder = terms.app(Op::Mod, &[sum, modulus]);
    terms.equal(remainder, residue)
}
