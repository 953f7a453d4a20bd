//! What the integer techniques read: the simplex's solution and bounds at a final check.

use super::form::Form;
use crate::base::number::Rational;
use crate::theory::arithmetic::atoms::{Atoms, BoundId, Bounds, VarId};
use crate::theory::arithmetic::side::Sides;
use crate::theory::arithmetic::simplex::{Simplex, breaks};

pub(super) struct State<'a> {
    pub(super) atoms: &'a Atoms,
    pub(super) simplex: &'a Simplex,
}

impl State<'_> {
    fn integer_unknowns(&self) -> impl Iterator<Item = VarId> {
        self.atoms.ids().filter(|&var| self.atoms.is_integer_unknown(var))
    }

    pub(super) fn fractional(&self) -> impl Iterator<Item = VarId> {
        self.integer_unknowns().filter(|&var| !self.simplex.value(var).is_integer())
    }

    /// The present value of a form over the simplex's variables, without its infinitesimal.
    pub(super) fn value(&self, form: &Form) -> Rational {
        form.iter().fold(Rational::ZERO, |sum, (var, factor)| {
            sum + &(factor * &self.simplex.value(*var).real)
        })
    }

    pub(super) fn all_bounds(&self) -> Vec<Bounds> {
        self.atoms.ids().map(|var| self.simplex.bounds(var)).collect()
    }

    /// By variable and side, the tightest of the asserted bounds that a model must satisfy.
    pub(super) fn needed_bounds(&self) -> Vec<Bounds> {
        self.simplex.needed_bounds(self.atoms)
    }

    /// Gives each integer unknown, or the parameter with its number, the nearest integer value.
    pub(super) fn round_integers(&self, point: &mut [Rational]) {
        for var in self.integer_unknowns() {
            point[var] = point[var].round().into();
        }
    }

    /// The lower and the upper bound, if there are both, without their infinitesimals.
    pub(super) fn range(&self, var: VarId) -> Option<Sides<&Rational>> {
        let Sides { lower, upper } = self.simplex.bounds(var);
        Some(Sides { lower: lower?, upper: upper? }.map(|bound| &self.atoms[bound].value.real))
    }

    pub(super) fn is_fixed(&self, var: VarId) -> bool {
        self.atoms.meet(self.simplex.bounds(var))
    }

    /// A bound that the value of `var` sits on.
    pub(super) fn tight_bound(&self, var: VarId) -> Option<BoundId> {
        let mut bounds = self.simplex.bounds(var).present();
        bounds.find(|&bound| self.atoms[bound].value == *self.simplex.value(var))
    }

    /// Extends values of the unknowns to the sums. Unknowns that are new get zero.
    pub(super) fn complete(&self, mut values: Vec<Rational>) -> Vec<Rational> {
        values.resize(self.atoms.variables.len(), Rational::ZERO);
        for var in self.atoms.ids().filter(|&var| !self.atoms.is_unknown(var)) {
            values[var] = self.atoms.evaluate(var, &values);
        }
        values
    }

    pub(super) fn admits(&self, bounds: Bounds, model: &[Rational]) -> bool {
        !bounds.present().any(|bound| {
            let value = model[self.atoms[bound].var].clone();
            breaks(&value.into(), &self.atoms[bound].value, bound.side())
        })
    }
}
