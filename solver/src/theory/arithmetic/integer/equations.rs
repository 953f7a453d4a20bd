//! What follows from solving the equations among the bounds: conflicts, tighter bounds, and branches.

use super::form::Form;
use super::lattice::{Exhausted, Lattice};
use super::split::{Conclusion, Split};
use super::{Outcome, State};
use crate::base::number::{Int, Rational};
use crate::proof::Context;
use crate::theory::arithmetic::atoms::{Bounds, VarId};
use crate::theory::arithmetic::side::Side;
use crate::theory::arithmetic::tuning;

impl State<'_> {
    /// Pins each variable whose `bounds` meet, and goes on with `next` unless that leaves no integer solution.
    pub(super) fn under_equations(
        &self,
        cx: &mut Context,
        bounds: &[Bounds],
        budget: u64,
        next: impl FnOnce(&mut Context, &mut Lattice) -> Result<Option<Outcome>, Exhausted>,
    ) -> Result<Option<Outcome>, Exhausted> {
        let is_bounded = |var: VarId| bounds[var] != Bounds::NONE;
        let mut lattice = Lattice::new(
            self.atoms,
            self.simplex.rational_values(self.atoms),
            budget,
            cx.limit,
            is_bounded,
        );
        let mut fixed: Vec<VarId> =
            self.atoms.ids().filter(|&var| self.atoms.meet(bounds[var])).collect();
        fixed.sort_by_key(|&var| lattice.row(var).len());
        for var in fixed {
            if let Some(parameter) =
                lattice.pin(var)?.filter(|&pinned| lattice.is_fractional(pinned))
            {
                let sum = lattice.over_pinned(&Form::unit(parameter));
                let split = self.between_integers(lattice.definition(parameter).clone(), &sum);
                return Ok(Some(self.conflict(cx, &split)));
            }
        }
        next(cx, &mut lattice)
    }

    pub(super) fn tighten_bounds(&self, cx: &mut Context, lattice: &Lattice) -> Option<Outcome> {
        let sides = self.atoms.ids().flat_map(|var| [(var, Side::Upper), (var, Side::Lower)]);
        self.cuts(cx, sides.filter_map(|(var, side)| self.tighten(lattice, var, side)))
    }

    /// Under the equations, the values of `var` may be some steps apart. If the present one lies between
    /// a bound and the last of those, this moves the bound there.
    fn tighten(&self, lattice: &Lattice, var: VarId, side: Side) -> Option<Split> {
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
        let scale = if side == Side::Upper { step.inverse() } else { -&step.inverse() };
        let free = lattice.free_part(var).scaled(&scale);
        let pinned = row.part(|parameter| !lattice.is_free(parameter)).scaled(&scale);
        let offset = pinned.value(&lattice.values);
        let at_most: Int =
            (&self.atoms[bound].value.scaled(&scale) - &offset.clone().into()).floor();
        let last = Rational::from(at_most.clone());
        if free.value(&lattice.values) <= last {
            return None;
        }
        let mut form = lattice.over_unknowns(&free);
        let (rest, shed) = self.shed_multiples(&mut form, &lattice.over_pinned(&pinned.negated()));
        let mut premises = self.confine(&rest);
        premises.push((bound, [Rational::ZERO, scale.abs()]));
        let conclusion = Conclusion {
            form: Form::of(self.atoms, var).scaled(&scale),
            bound: last + &offset,
            weights: [Rational::ONE, Rational::ZERO],
        };
        Some(Split { form, at_most: at_most - &shed, premises, conclusion: Some(conclusion) })
    }

    /// Cuts from proofs, after Dillig, Dillig and Aiken: pins the bounds that define the present vertex, and
    /// branches on the simplest parameter which shows that they meet in no integer point.
    pub(super) fn refute_vertex(
        &self,
        cx: &mut Context,
        lattice: &mut Lattice,
    ) -> Result<Option<Outcome>, Exhausted> {
        let mut tight: Vec<VarId> =
            self.atoms.ids().filter(|&var| self.tight_bound(var).is_some()).collect();
        tight.sort_by_key(|&var| lattice.row(var).len());
        let mut pinned = Vec::new();
        for var in tight {
            pinned.extend(lattice.pin(var)?);
        }
        let simplest = lattice
            .simplest_fractional(&pinned)
            .filter(|(form, _)| form.bits() <= tuning::MOST_VERTEX_BRANCH_BITS);
        Ok(simplest.map(|(form, value)| self.branch(cx, form, value)))
    }
}
