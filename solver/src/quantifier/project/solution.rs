//! Turns the steps of a projection, last to first, into a term for each witness.

use super::Projection;
use super::row::LOWER;
use crate::base::number::{Int, Rational};
use crate::term::{LinearForm, Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// The value of an unknown, in terms of those that were left when it was taken out.
pub(super) struct Definition {
    pub(super) unknown: Term,
    pub(super) form: LinearForm,
    pub(super) rounding: Rounding,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rounding {
    None,
    Down,
    Up,
}

impl Rounding {
    pub(super) fn inward(side: usize) -> Rounding {
        if side == LOWER { Rounding::Up } else { Rounding::Down }
    }

    /// A form with whole coefficients, unless there is no rounding.
    pub(super) fn apply(self, terms: &mut Terms, form: &LinearForm) -> LinearForm {
        let sign = match self {
            Rounding::None => return form.clone(),
            Rounding::Down => Rational::ONE,
            Rounding::Up => -&Rational::ONE,
        };
        floor(terms, form.scaled(&sign)).scaled(&sign)
    }
}

fn floor(terms: &mut Terms, mut form: LinearForm) -> LinearForm {
    if form.monomials.iter().any(|monomial| terms.sort(monomial.0) == Sort::REAL) {
        let real = form.to_term(terms, Sort::REAL);
        return LinearForm::unknown(terms.app(Op::ToInt, &[real]));
    }
    let divisor = Rational::from(
        form.monomials.iter().fold(Int::ONE, |all, it| all.lcm(&it.1.denominator())),
    );
    form = form.scaled(&divisor);
    form.constant = form.constant.floor().into();
    if divisor.is_one() {
        return form;
    }
    let args = [form.to_term(terms, Sort::INT), terms.numeral(divisor, Sort::INT)];
    LinearForm::unknown(terms.app(Op::Div, &args))
}

impl Projection<'_, '_> {
    /// An unknown that no row constrains is zero.
    pub(super) fn solve(&mut self, witnesses: &[Term]) -> Vec<Term> {
        let mut solutions: FxHashMap<Term, LinearForm> = FxHashMap::default();
        while let Some(Definition { unknown, form, rounding }) = self.definitions.pop() {
            let mut solved = LinearForm { monomials: Vec::new(), constant: form.constant };
            for (other, coefficient) in form.monomials {
                if !self.bound.contains_key(&other) {
                    solved = solved.plus(&LinearForm::unknown(other), &coefficient);
                } else if let Some(solution) = solutions.get(&other) {
                    solved = solved.plus(solution, &coefficient);
                }
            }
            solutions.insert(unknown, rounding.apply(self.terms, &solved));
        }
        let term = |&witness: &Term| match self.terms.sort(witness) {
            Sort::BOOL => self.point.value(self.terms, witness),
            sort => solutions.remove(&witness).unwrap_or_default().to_term(self.terms, sort),
        };
        witnesses.iter().map(term).collect()
    }
}
