//! The unit cube test of Bromberger and Weidenbach, over the free parameters of a lattice.
//!
//! If the needed bounds leave room for a cube with edges of length 1, rounding its centre gives a model.
//! If they do not, the conflict names variables that are confined on both sides. Those are pinned where they
//! stand and the test is run again, until it succeeds or pins a fractional parameter. That one is bounded
//! even where no unknown is, so a branch on it makes progress.

use super::form::Form;
use super::lattice::{Exhausted, Lattice};
use super::{Outcome, State};
use crate::base::number::Rational;
use crate::proof::Context;
use crate::theory::arithmetic::atoms::{Bounds, VarId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::side::Sides;
use crate::theory::arithmetic::simplex::{Program, Solution};
use crate::theory::arithmetic::tuning;

impl State<'_> {
    /// A model, or a branch on a bounded form; or nothing, if a branch on an unknown will do as well.
    pub(super) fn round(
        &self,
        cx: &mut Context,
        lattice: &mut Lattice,
        needed: &[Bounds],
    ) -> Result<Option<Outcome>, Exhausted> {
        loop {
            let narrow = match self.fit_cube(lattice, needed)? {
                Ok(parameters) => {
                    let point = self.atoms.ids().map(|var| lattice.row(var).value(&parameters));
                    return Ok(Some(Outcome::Model(self.complete(point.collect()))));
                }
                Err(narrow) => narrow,
            };
            let mut pinned = Vec::new();
            for var in narrow {
                pinned.extend(lattice.pin(var)?);
            }
            if let Some((form, value)) = lattice.simplest_fractional(&pinned) {
                let has_bounded_unknown =
                    self.fractional().any(|var| lattice.free_part(var).is_empty());
                let is_worthwhile =
                    !has_bounded_unknown && form.bits() <= tuning::MOST_CUBE_BRANCH_BITS;
                return Ok(is_worthwhile.then(|| self.branch(cx, form, value)));
            }
        }
    }

    /// The rounded centre of a cube by parameter, or the variables that leave no room for one.
    fn fit_cube(
        &self,
        lattice: &mut Lattice,
        needed: &[Bounds],
    ) -> Result<Result<Vec<Rational>, Vec<VarId>>, Exhausted> {
        let mut point = lattice.values.clone();
        self.round_integers(&mut point);
        let mut program = Program::new(point.len());
        let mut narrow = Vec::new();
        let mut size = 0;
        for var in self.atoms.ids().filter(|&var| needed[var] != Bounds::NONE) {
            let free = lattice.free_part(var);
            let Some((_, leading)) = free.first() else { continue };
            let scale = free.content().inverse();
            let scale = if leading.is_negative() { -&scale } else { scale };
            let (free, origin) = (free.scaled(&scale), Delta::from(lattice.row(var).value(&point)));
            let mut limits =
                needed[var].map(|bound| Some((&self.atoms[bound?].value - &origin).scaled(&scale)));
            if scale.is_negative() {
                std::mem::swap(&mut limits.lower, &mut limits.upper);
            }
            self.shrink(&free, &mut limits);
            if matches!(&limits, Sides { lower: Some(lower), upper: Some(upper) } if upper < lower)
            {
                narrow.push(var);
            }
            size += free.len() as u64;
            program.constrain(var, free.iter().map(|(x, a)| (*x, a.numerator())).collect(), limits);
        }
        lattice.spend(4 * size + point.len() as u64)?;
        if !narrow.is_empty() {
            return Ok(Err(narrow));
        }
        let pivot_cost = size / 8 + 1;
        let mut pivots = lattice.budget / pivot_cost;
        let solution = program.solve(&mut pivots, lattice.limit).ok_or(Exhausted)?;
        lattice.budget = pivots * pivot_cost;
        Ok(match solution {
            Solution::Feasible(offsets) => {
                point.iter_mut().zip(&offsets).for_each(|(value, offset)| *value += offset);
                self.round_integers(&mut point);
                Ok(point)
            }
            Solution::Infeasible(mut limits) => {
                limits.sort_by(|a, b| b.1.cmp(&a.1));
                Err(limits.into_iter().map(|limit| limit.0).collect())
            }
        })
    }

    /// Moves the limits of a form with coprime coefficients inwards by as much as rounding can change it.
    /// A form of integers rounds to an integer, so it may overshoot by a half.
    fn shrink(&self, form: &Form, limits: &mut Sides<Option<Delta>>) {
        let integers = form.part(|parameter| self.atoms.is_integral(parameter));
        let mut reach =
            integers.iter().fold(Rational::ZERO, |sum, monomial| sum + &monomial.1.abs());
        let is_integral = integers.len() == form.len();
        if is_integral {
            reach -= &Rational::ONE;
        }
        reach /= &Rational::from(2);
        if let Some(lower) = &mut limits.lower {
            if is_integral {
                *lower = Rational::from(lower.ceil()).into();
            }
            lower.real += &reach;
        }
        if let Some(upper) = &mut limits.upper {
            if is_integral {
                *upper = Rational::from(upper.floor()).into();
            }
            upper.real -= &reach;
        }
    }
}
