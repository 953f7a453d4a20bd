//! What the integer techniques read: the simplex's solution and bounds at a final check.

use super::form::Form;
use crate::base::number::Rational;
use crate::theory::arithmetic::atoms::{Atoms, BoundId, Bounds, VarId};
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
            point[var as usize] = point[var as usize].round().into();
        }
    }

    /// The upper and the lower bound, if there are both, without their infinitesimals.
    pub(super) fn range(&self, var: VarId) -> Option<[&Rational; 2]> {
        let [upper, lower] = self.simplex.bounds(var);
        Some([upper?, lower?].map(|bound| &self.atoms[bound].value.real))
    }

    pub(super) fn is_fixed(&self, var: VarId) -> bool {
        self.atoms.meet(self.simplex.bounds(var))
    }

    /// A bound that the value of `var` sits on.
    pub(super) fn tight_bound(&self, var: VarId) -> Option<BoundId> {
        let mut bounds = self.simplex.bounds(var).into_iter().flatten();
        bounds.find(|&bound| self.atoms[bound].value == *self.simplex.value(var))
    }

    /// Extends values of the unknowns to the sums. Unknowns that are new get zero.
    pub(super) fn complete(&self, mut values: Vec<Rational>) -> Vec<Rational> {
        values.resize(self.atoms.variables.len(), Rational::ZERO);
        for var in self.atoms.ids().filter(|&var| !self.atoms.is_unknown(var)) {
            let products =
                self.atoms.expansion(var).map(|(x, factor)| &values[x as usize] * &factor.into());
            values[var as usize] = products.fold(Rational::ZERO, |sum, product| sum + &product);
        }
        values
    }

    pub(super) fn admits(&self, bounds: Bounds, model: &[Rational]) -> bool {
        !bounds.into_iter().flatten().any(|bound| {
            let value = model[self.atoms[bound].var as usize].clone();
            breaks(&value.into(), &self.atoms[bound].value, bound.side())
        })
    }
}
