//! Directions in which the feasible region is flat, and so good to branch on.
//!
//! A thin, slanted region is wide along every unknown, yet meets few integer values of some form. Each
//! bounded variable is weighted by the inverse of its range, which makes the region roughly round; the
//! coordinates of a reduced lattice basis under that norm are those forms.

use super::State;
use super::form::Form;
use super::reduction::Basis;
use crate::number::Rational;
use crate::theory::arithmetic::atoms::{BoundId, VarId};
use rustc_hash::FxHashMap;

/// The reduction is dense, so it sees only this many unknowns, and the tightest of their rows.
const MOST_UNKNOWNS: usize = 64;
const MOST_ROWS: usize = 160;

/// The ranges that stand in for those of a fixed variable and of a free unknown.
const LEAST_RANGE: f64 = 1.0 / 64.0;
const GREATEST_RANGE: f64 = 1e18;

/// A variable with one bound is taken to reach this many unit steps beyond its value.
const OPEN_STEPS: f64 = 16.0;

impl State<'_> {
    /// Integer forms over the unknowns near `start`, flattest first.
    pub(super) fn flat_directions(&self, start: VarId) -> Vec<Form> {
        let bounds = self.needed_bounds();
        let is_bounded_sum =
            |&var: &VarId| !self.atoms.is_unknown(var) && bounds[var as usize] != [None; 2];
        let mut sums: Vec<(VarId, f64)> = self
            .atoms
            .ids()
            .filter(is_bounded_sum)
            .map(|var| (var, self.estimate_range(var, bounds[var as usize])))
            .collect();
        sums.sort_by(|a, b| (a.1 / self.norm(a.0)).total_cmp(&(b.1 / self.norm(b.0))));
        let mut unknowns = self.neighbourhood(start, &sums);
        unknowns.sort_by_key(|&var| self.atoms.is_integral(var));
        let reals = unknowns.partition_point(|&var| !self.atoms.is_integral(var));
        let positions: FxHashMap<VarId, usize> = unknowns.iter().copied().zip(0..).collect();

        sums.retain(|sum| self.atoms.expansion(sum.0).any(|(var, _)| positions.contains_key(&var)));
        sums.truncate(MOST_ROWS);
        sums.extend(
            unknowns.iter().map(|&var| (var, self.estimate_range(var, bounds[var as usize]))),
        );
        let mut columns = vec![vec![0.0; sums.len()]; unknowns.len()];
        for (row, &(sum, _)) in sums.iter().enumerate() {
            for (var, factor) in self.atoms.expansion(sum) {
                if let Some(&position) = positions.get(&var) {
                    columns[position][row] = factor.to_f64();
                }
            }
        }
        let weights = sums.iter().map(|(_, range)| 1.0 / (range * range)).collect();
        let coordinates = Basis::new(columns, weights, reals).reduce(64 * unknowns.len() + 256);
        let form = |factors: Vec<i64>| {
            unknowns.iter().copied().zip(factors.into_iter().map(Rational::from)).collect()
        };
        coordinates.into_iter().map(form).collect()
    }

    /// The unknowns that are nearest to `start` by way of `sums`.
    fn neighbourhood(&self, start: VarId, sums: &[(VarId, f64)]) -> Vec<VarId> {
        let mut occurrences: FxHashMap<VarId, Vec<VarId>> = FxHashMap::default();
        for &(sum, _) in sums {
            self.atoms
                .expansion(sum)
                .for_each(|(var, _)| occurrences.entry(var).or_default().push(sum));
        }
        let (mut reached, mut visited) = (vec![start], 0);
        while let Some(var) = reached.get(visited) {
            visited += 1;
            for (other, _) in occurrences
                .get(var)
                .into_iter()
                .flatten()
                .flat_map(|&sum| self.atoms.expansion(sum))
            {
                if reached.len() == MOST_UNKNOWNS {
                    return reached;
                }
                if !reached.contains(&other) && !self.is_fixed(other) {
                    reached.push(other);
                }
            }
        }
        reached
    }

    fn estimate_range(&self, var: VarId, bounds: [Option<BoundId>; 2]) -> f64 {
        let limits = bounds.map(|bound| Some(&self.atoms[bound?].value.real));
        let range = match limits {
            [Some(upper), Some(lower)] => (upper - lower).to_f64(),
            [Some(only), None] | [None, Some(only)] => {
                (only - &self.simplex.value(var).real).abs().to_f64() + OPEN_STEPS * self.norm(var)
            }
            [None, None] => GREATEST_RANGE,
        };
        range.clamp(LEAST_RANGE, GREATEST_RANGE)
    }

    fn norm(&self, var: VarId) -> f64 {
        self.atoms.expansion(var).map(|(_, factor)| factor.to_f64().abs()).fold(0.0, f64::max)
    }
}
