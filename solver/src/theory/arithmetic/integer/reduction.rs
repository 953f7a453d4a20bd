//! The basis reduction of Lenstra, Lenstra and Lovász, in floating point.
//!
//! Rounding errors can only make the basis less good: the change of basis is kept in exact integers.

/// A column is swapped forward if that shortens the orthogonal part before it to this share.
const GAIN: f64 = 0.9;

/// Coordinates stay below this, so that an update cannot overflow.
const LARGEST: i64 = 1 << 52;

/// The columns of a matrix, of which the first `reals` span a space and the others a lattice.
pub(super) struct Basis {
    columns: Vec<Vec<f64>>,
    /// By row: the square of its weight in the norm.
    weights: Vec<f64>,
    reals: usize,
    /// By column: the coefficient of that column, as a form over the original coefficients.
    coordinates: Vec<Vec<i64>>,
    /// The part of each column that is orthogonal to those before it, and its squared length.
    orthogonal: Vec<(Vec<f64>, f64)>,
}

impl Basis {
    pub(super) fn new(columns: Vec<Vec<f64>>, weights: Vec<f64>, reals: usize) -> Basis {
        let count = columns.len();
        let unit = |one: usize| (0..count).map(|position| i64::from(position == one)).collect();
        Basis {
            columns,
            weights,
            reals,
            coordinates: (0..count).map(unit).collect(),
            orthogonal: Vec::new(),
        }
    }

    /// Returns the coordinates of the lattice's reduced basis, last first: a body that is round in the
    /// norm meets the fewest integer values of those. It stops early after `steps`.
    pub(super) fn reduce(mut self, steps: usize) -> Vec<Vec<i64>> {
        for _ in 0..steps {
            let next = self.orthogonal.len();
            if next == self.columns.len() {
                break;
            }
            let Some((part, overlap)) = self.shorten(next) else { break };
            let length = self.dot(&part, &part);
            if next > self.reals
                && length < (GAIN - overlap * overlap) * self.orthogonal[next - 1].1
            {
                self.columns.swap(next - 1, next);
                self.coordinates.swap(next - 1, next);
                self.orthogonal.pop();
            } else {
                self.orthogonal.push((part, length));
            }
        }
        self.coordinates.drain(self.reals..).rev().collect()
    }

    /// Subtracts whole multiples of earlier columns from column `next`. Returns its orthogonal part and
    /// its overlap with the one before, unless the numbers get out of hand.
    fn shorten(&mut self, next: usize) -> Option<(Vec<f64>, f64)> {
        let (mut part, mut last_overlap) = (self.columns[next].clone(), 0.0);
        for earlier in (0..next).rev() {
            let (direction, length) = &self.orthogonal[earlier];
            let mut overlap = self.dot(&part, direction) / length;
            if earlier >= self.reals && overlap.abs() > 0.51 {
                let multiple = overlap.round();
                let pairs = self.coordinates[earlier].iter().zip(&self.coordinates[next]);
                let moved = pairs.map(|(&a, &b)| {
                    b.checked_mul(multiple as i64)?
                        .checked_add(a)
                        .filter(|sum| sum.unsigned_abs() < LARGEST as u64)
                });
                self.coordinates[earlier] = moved.collect::<Option<_>>()?;
                let (before, after) = self.columns.split_at_mut(next);
                subtract(&mut after[0], multiple, &before[earlier]);
                subtract(&mut part, multiple, &before[earlier]);
                overlap -= multiple;
            }
            subtract(&mut part, overlap, direction);
            if earlier + 1 == next {
                last_overlap = overlap;
            }
        }
        part.iter().all(|entry| entry.is_finite()).then_some((part, last_overlap))
    }

    fn dot(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).zip(&self.weights).map(|((a, b), weight)| a * b * weight).sum()
    }
}

fn subtract(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= factor * source);
}
