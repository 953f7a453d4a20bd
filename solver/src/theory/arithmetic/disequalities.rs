//! Equations that a model should not satisfy, and seldom does but by accident.
//!
//! A denied equation means a choice between two bounds, and so does an equation that theory combination
//! proposes. Both are dear, so the model is first perturbed, and only those that remain get atoms.

use super::{Arithmetic, Procedure, tuning};
use crate::base::number::Rational;
use crate::encode::Agenda;
use crate::sat::{Assignment, Lit};
use crate::term::{LinearForm, Term, Terms};
use rustc_hash::FxHashSet;

impl Arithmetic {
    /// Asks for a split on each deferred equation that is false, yet holds in the model. If many do, on all.
    pub(super) fn split_deferred(&self, assignment: &Assignment, agenda: &mut Agenda) {
        let is_broken = |&&(equation, lit): &&(Term, Lit)| {
            assignment.is_false(lit)
                && self.evaluate(&self.forms[&equation]).is_some_and(|gap| gap.is_zero())
        };
        let mut denied = Vec::from_iter(self.deferred.iter().filter(is_broken));
        if !self.is_movable && denied.len() > tuning::MOST_ACCIDENTS {
            denied = self.deferred.iter().filter(|it| assignment.is_false(it.1)).collect();
        }
        agenda.splits.extend(denied.into_iter().map(|&(equation, _)| !equation));
    }

    /// Tries to change the model so that those of `equations` fail that hold. Returns whether it changed.
    pub(super) fn move_apart<'a>(
        &mut self,
        terms: &Terms,
        equations: impl Iterator<Item = &'a Term>,
    ) -> bool {
        let forms =
            equations.filter(|&&equation| terms.sort(terms.args(equation)[0]).is_arithmetic());
        let holds = |form: &LinearForm| {
            self.is_movable && self.evaluate(form).is_some_and(|gap| gap.is_zero())
        };
        let forms: Vec<LinearForm> = forms
            .map(|&equation| LinearForm::of(terms, equation.positive()))
            .filter(holds)
            .collect();
        let Procedure::Simplex(simplex) = &mut self.procedure else { return false };
        let mut moved = FxHashSet::default();
        for form in &forms {
            let mut unknowns =
                form.monomials.iter().rev().filter_map(|monomial| self.atoms.unknown(monomial.0));
            if !unknowns.clone().any(|var| moved.contains(&var)) {
                moved.extend(unknowns.find(|&var| simplex.perturb(&self.atoms, var)));
            }
        }
        if !moved.is_empty() {
            self.read_model();
        }
        !moved.is_empty()
    }

    /// The value of a form in the model, if all its unknowns have one.
    pub(super) fn evaluate(&self, form: &LinearForm) -> Option<Rational> {
        form.monomials.iter().try_fold(form.constant.clone(), |sum, (term, factor)| {
            Some(sum + &(factor * &self.model[self.atoms.unknown(*term)?]))
        })
    }
}
