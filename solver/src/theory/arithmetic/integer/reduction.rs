//! The basis reduction of Lenstra, Lenstra and Lovász, in floating point.
//!
//! Rounding errors can only make the basis less good: the change of basis is kept in exact integers. It
//! stops before they grow large, so that the caller can apply it exactly and go on from fresh floats.

use crate::theory::arithmetic::tuning;

/// A multiple is at most this, and the reduction stops once an entry of the change is greater.
const LARGEST: i64 = 1 << 24;

/// A unimodular matrix and its inverse.
pub(super) struct Change {
    /// By new column: its coefficients over the old ones.
    pub(super) columns: Vec<Vec<i64>>,
    /// By new column: its coordinate, as a form over the old coordinates.
    pub(super) coordinates: Vec<Vec<i64>>,
    pub(super) is_finished: bool,
}

pub(super) struct Basis {
    columns: Vec<Vec<f64>>,
    /// By row: the square of its weight in the norm.
    weights: Vec<f64>,
    change: Change,
    /// The part of each column that is orthogonal to those before it, and its squared length.
    orthogonal: Vec<(Vec<f64>, f64)>,
}

impl Basis {
    pub(super) fn new(columns: Vec<Vec<f64>>, weights: Vec<f64>) -> Basis {
        let unit =
            |one: usize| (0..columns.len()).map(|position| i64::from(position == one)).collect();
        let identity: Vec<Vec<i64>> = (0..columns.len()).map(unit).collect();
        let change =
            Change { columns: identity.clone(), coordinates: identity, is_finished: false };
        Basis { columns, weights, change, orthogonal: Vec::new() }
    }

    /// Makes the columns short and nearly orthogonal, in at most `steps`, which it counts down. A body
    /// that is round in the norm then meets the fewest integer values of the last coordinate.
    pub(super) fn reduce(mut self, steps: &mut u64, may_go_on: impl Fn() -> bool) -> Change {
        while self.orthogonal.len() < self.columns.len() {
            let next = self.orthogonal.len();
            let Some(left) = steps.checked_sub(1).filter(|_| may_go_on()) else {
                return self.change;
            };
            *steps = left;
            let Some((part, overlap)) = self.shorten(next) else { return self.change };
            let length = self.dot(&part, &part);
            if next > 0
                && length
                    < (tuning::LOVASZ_FACTOR - overlap * overlap) * self.orthogonal[next - 1].1
            {
                self.columns.swap(next - 1, next);
                self.change.columns.swap(next - 1, next);
                self.change.coordinates.swap(next - 1, next);
                self.orthogonal.pop();
            } else {
                self.orthogonal.push((part, length));
            }
        }
        Change { is_finished: true, ..self.change }
    }

    /// Subtracts whole multiples of earlier columns from column `next`. Returns its orthogonal part and
    /// its overlap with the one before, unless the change has grown too large.
    fn shorten(&mut self, next: usize) -> Option<(Vec<f64>, f64)> {
        let (mut part, mut last_overlap) = (self.columns[next].clone(), 0.0);
        for earlier in (0..next).rev() {
            let (direction, length) = &self.orthogonal[earlier];
            let mut overlap = self.dot(&part, direction) / length;
            if overlap.abs() > tuning::GREATEST_OVERLAP {
                let multiple = (overlap.round() as i64).clamp(-LARGEST, LARGEST);
                let largest = add_multiple(&mut self.change.columns, next, -multiple, earlier)
                    .max(add_multiple(&mut self.change.coordinates, earlier, multiple, next));
                if largest >= LARGEST {
                    return None;
                }
                let (before, after) = self.columns.split_at_mut(next);
                subtract(&mut after[0], multiple as f64, &before[earlier]);
                subtract(&mut part, multiple as f64, &before[earlier]);
                overlap -= multiple as f64;
            }
            subtract(&mut part, overlap, direction);
            if earlier + 1 == next {
                last_overlap = overlap;
            }
        }
        Some((part, last_overlap))
    }

    fn dot(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).zip(&self.weights).map(|((a, b), weight)| a * b * weight).sum()
    }
}

fn subtract(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= factor * source);
}

/// Adds a multiple of one vector to another, and returns the greatest magnitude in the sum.
fn add_multiple(vectors: &mut [Vec<i64>], target: usize, factor: i64, source: usize) -> i64 {
    let [target, source] = vectors.get_disjoint_mut([target, source]).expect("two vectors");
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * *source);
    target.iter().fold(0, |largest, entry| entry.abs().max(largest))
}
