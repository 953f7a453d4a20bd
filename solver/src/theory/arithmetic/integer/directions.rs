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
use rustc_hash::FxHashMap;

/// The reduction is dense, so it sees only this many parameters, and the narrowest of their rows.
const MOST_PARAMETERS: usize = 64;
const MOST_ROWS: usize = 224;

/// A variable with one bound is taken to reach this many unit steps beyond its value.
const OPEN_STEPS: f64 = 16.0;

/// Ranges are clamped to these; a free unknown has the greater.
const LEAST_RANGE: f64 = 1.0 / 64.0;
const GREATEST_RANGE: f64 = 1e30;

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
        let is_relevant =
            |&var: &VarId| self.atoms.is_unknown(var) || needed[var as usize] != [None; 2];
        let mut rows: Vec<Ranged> = self
            .atoms
            .ids()
            .filter(is_relevant)
            .map(|var| (var, self.estimate_range(var, needed[var as usize])))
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
        rows.truncate(MOST_ROWS);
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
        let range = match bounds.map(|bound| Some(&self.atoms[bound?].value.real)) {
            [Some(upper), Some(lower)] => (upper - lower).to_f64(),
            [Some(only), None] | [None, Some(only)] => {
                (only - &self.simplex.value(var).real).abs().to_f64() + OPEN_STEPS * self.norm(var)
            }
            [None, None] => GREATEST_RANGE,
        };
        if range.is_nan() { GREATEST_RANGE } else { range.clamp(LEAST_RANGE, GREATEST_RANGE) }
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
    let (mut reached, mut visited): (Vec<VarId>, _) =
        (free(start).take(MOST_PARAMETERS).collect(), 0);
    while visited < reached.len() && reached.len() < MOST_PARAMETERS {
        for other in occurrences[&reached[visited]].iter().flat_map(|&var| free(var)) {
            if reached.len() < MOST_PARAMETERS && !reached.contains(&other) {
                reached.push(other);
            }
        }
        visited += 1;
    }
    rows.retain(|row| free(row.0).any(|parameter| reached.contains(&parameter)));
    reached
}
