//! Directions in which the feasible region is flat.
//!
//! A thin, slanted region is wide along every unknown, yet meets few integer values of some form. Each
//! bounded variable is weighted by the inverse of its range, which makes the region roughly round, and the
//! lattice's basis is reduced under that norm. Its parameters are then good to branch on, and to round.

use super::State;
use super::lattice::{Exhausted, Lattice};
use super::reduction::Basis;
use crate::base::number::Rational;
use crate::theory::arithmetic::atoms::{Bounds, VarId};
use crate::theory::arithmetic::tuning;
use rustc_hash::FxHashMap;

/// A variable with the estimate of its range.
type Ranged = (VarId, f64);

impl State<'_> {
    /// Reduces the free parameters near `start`, and returns the integer ones, flattest first.
    pub(super) fn flatten(
        &self,
        lattice: &mut Lattice,
        needed: &[Bounds],
        start: VarId,
    ) -> Result<Vec<VarId>, Exhausted> {
        let is_relevant = |&var: &VarId| self.atoms.is_unknown(var) || needed[var] != Bounds::NONE;
        let mut rows: Vec<Ranged> = self
            .atoms
            .ids()
            .filter(is_relevant)
            .map(|var| (var, self.estimate_range(var, needed[var])))
            .collect();
        rows.sort_by_cached_key(|&(var, range)| (range / self.norm(var)).to_bits());
        let parameters = neighbourhood(lattice, start, &mut rows);
        let (mut integers, reals): (Vec<VarId>, _) =
            parameters.into_iter().partition(|&var| self.atoms.is_integral(var));
        // A real parameter takes up what the integers do to the row that confines it most.
        for real in reals {
            let grip = |&(var, range): &Ranged| {
                Some((var, lattice.row(var).coefficient(real)?.to_f64().abs() / range))
            };
            if let Some((var, _)) = rows.iter().filter_map(grip).max_by(|a, b| a.1.total_cmp(&b.1))
            {
                lattice.isolate(var, real)?;
            }
        }
        rows.truncate(tuning::MOST_REDUCED_ROWS);
        let weights: Vec<f64> = rows.iter().map(|(_, range)| 1.0 / (range * range)).collect();
        let step_cost = (rows.len() * integers.len() / 64 + 8) as u64;
        loop {
            let entry = |var: VarId, parameter: VarId| {
                lattice.row(var).coefficient(parameter).map_or(0.0, Rational::to_f64)
            };
            let column =
                |&parameter: &VarId| rows.iter().map(|row| entry(row.0, parameter)).collect();
            let mut steps = lattice.budget / 2 / step_cost;
            let allowed = steps;
            let change = Basis::new(integers.iter().map(column).collect(), weights.clone())
                .reduce(&mut steps, || lattice.limit.spend(step_cost as usize).is_ok());
            lattice.spend((allowed - steps) * step_cost)?;
            lattice.transform(&integers, &change)?;
            if change.is_finished || steps == 0 {
                integers.reverse();
                return Ok(integers);
            }
        }
    }

    fn estimate_range(&self, var: VarId, bounds: Bounds) -> f64 {
        let limits = bounds.map(|bound| Some(&self.atoms[bound?].value.real));
        let range = match [limits.lower, limits.upper] {
            [Some(lower), Some(upper)] => (upper - lower).to_f64(),
            [Some(only), None] | [None, Some(only)] => {
                (only - &self.simplex.value(var).real).abs().to_f64()
                    + tuning::OPEN_RANGE_STEPS * self.norm(var)
            }
            [None, None] => tuning::GREATEST_RANGE,
        };
        if range.is_nan() {
            tuning::GREATEST_RANGE
        } else {
            range.clamp(tuning::LEAST_RANGE, tuning::GREATEST_RANGE)
        }
    }

    fn norm(&self, var: VarId) -> f64 {
        self.atoms.expansion(var).map(|(_, factor)| factor.to_f64().abs()).fold(0.0, f64::max)
    }
}

/// The free parameters that are nearest to the variable `start` by way of `rows`. Keeps the rows that have any.
fn neighbourhood(lattice: &Lattice, start: VarId, rows: &mut Vec<Ranged>) -> Vec<VarId> {
    let free = |var: VarId| {
        lattice
            .row(var)
            .iter()
            .map(|monomial| monomial.0)
            .filter(|&parameter| lattice.is_free(parameter))
    };
    let mut occurrences: FxHashMap<VarId, Vec<VarId>> = FxHashMap::default();
    for &(var, _) in rows.iter() {
        free(var).for_each(|parameter| occurrences.entry(parameter).or_default().push(var));
    }
    let mut reached: Vec<VarId> = free(start).take(tuning::MOST_REDUCED_PARAMETERS).collect();
    let mut visited = 0;
    while visited < reached.len() && reached.len() < tuning::MOST_REDUCED_PARAMETERS {
        for other in occurrences[&reached[visited]].iter().flat_map(|&var| free(var)) {
            if reached.len() < tuning::MOST_REDUCED_PARAMETERS && !reached.contains(&other) {
                reached.push(other);
            }
        }
        visited += 1;
    }
    rows.retain(|row| free(row.0).any(|parameter| reached.contains(&parameter)));
    reached
}
