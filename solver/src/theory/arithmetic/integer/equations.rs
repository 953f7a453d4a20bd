//! What follows from solving the equations among the bounds: conflicts, tighter bounds, and branches.

use super::State;
use super::form::Form;
use super::lattice::{Exhausted, Lattice};
use super::split::{Conclusion, Split};
use crate::number::{Int, Rational};
use crate::theory::arithmetic::atoms::{UPPER, VarId};

impl State<'_> {
    /// Pins each variable whose bounds meet. Returns the conflict if they have no integer solution.
    pub(super) fn solve_equations(
        &self,
        lattice: &mut Lattice,
    ) -> Result<Option<Split>, Exhausted> {
        let mut fixed: Vec<VarId> = self.atoms.ids().filter(|&var| self.is_fixed(var)).collect();
        fixed.sort_by_key(|&var| lattice.row(var).len());
        for var in fixed {
            if let Some(parameter) =
                lattice.pin(var)?.filter(|&pinned| lattice.is_fractional(pinned))
            {
                return Ok(Some(Split {
                    form: lattice.definition(parameter).clone(),
                    at_most: lattice.values[parameter as usize].floor(),
                    premises: self.confine(&lattice.over_pinned(&Form::unit(parameter))),
                    conclusion: None,
                }));
            }
        }
        Ok(None)
    }

    /// Under the equations, `var` may take only every so-manyth value. If the present one lies between a
    /// bound and the last of those, this moves the bound there.
    pub(super) fn tighten(&self, lattice: &Lattice, var: VarId, side: usize) -> Option<Split> {
        let bound = self.simplex.bounds(var)[side]?;
        let row = lattice.row(var);
        let mut step = Rational::ZERO;
        for (parameter, factor) in row.iter().filter(|monomial| lattice.is_free(monomial.0)) {
            step = step.gcd(factor);
            if !self.atoms.is_integral(*parameter) || step.is_one() && self.atoms.is_integral(var) {
                return None;
            }
        }
        if step.is_zero() {
            return None;
        }
        // Everything is scaled so that the bound is an upper one, and the free part has coprime coefficients.
        let scale = if side == UPPER { step.inverse() } else { -&step.inverse() };
        let free = lattice.free_part(var).scaled(&scale);
        let pinned = row.part(|parameter| !lattice.is_free(parameter)).scaled(&scale);
        let offset = pinned.value(&lattice.values);
        let at_most: Int =
            (&self.atoms[bound].value.scaled(&scale) - &offset.clone().into()).floor();
        let last = Rational::from(at_most.clone());
        if free.value(&lattice.values) <= last {
            return None;
        }
        let mut premises = self.confine(&lattice.over_pinned(&pinned.negated()));
        premises.push((bound, [Rational::ZERO, scale.abs()]));
        let form = Form::of(self.atoms, var).scaled(&scale);
        let conclusion =
            Conclusion { form, bound: last + &offset, weights: [Rational::ONE, Rational::ZERO] };
        Some(Split {
            form: lattice.over_unknowns(&free),
            at_most,
            premises,
            conclusion: Some(conclusion),
        })
    }

    /// Cuts from proofs, after Dillig, Dillig and Aiken: pins the bounds that define the present vertex, and
    /// returns the simplest parameter which shows that they meet in no integer point.
    pub(super) fn refute_vertex(&self, lattice: &mut Lattice) -> Result<Option<VarId>, Exhausted> {
        let mut tight: Vec<VarId> =
            self.atoms.ids().filter(|&var| self.tight_bound(var).is_some()).collect();
        tight.sort_by_key(|&var| lattice.row(var).len());
        let mut pinned = Vec::new();
        for var in tight {
            pinned.extend(lattice.pin(var)?);
        }
        Ok(simplest_fractional(lattice, &pinned))
    }
}

pub(super) fn simplest_fractional(lattice: &Lattice, parameters: &[VarId]) -> Option<VarId> {
    let fractional =
        parameters.iter().copied().filter(|&parameter| lattice.is_fractional(parameter));
    fractional.min_by_key(|&parameter| {
        (lattice.definition(parameter).bits(), lattice.definition(parameter).len())
    })
}
