//! Bound propagation: if all other products of a row are bounded on one side, the last is bounded on
//! the other, and that may imply an atom.

use super::tableau::RowId;
use super::{Change, Simplex, side_for};
use crate::base::number::Rational;
use crate::sat::Assignment;
use crate::theory::arithmetic::atoms::{Atoms, BoundId, VarId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::side::{Side, Sides};
use crate::theory::arithmetic::tuning;

/// The rows, each with a side, on which a product got a tighter bound.
#[derive(Default)]
pub(super) struct RowQueue {
    queue: Vec<(RowId, Side)>,
    is_queued: Vec<Sides<bool>>,
}

impl RowQueue {
    pub(super) fn resize(&mut self, rows: usize) {
        self.is_queued.resize(rows, Sides::default());
    }
}

impl Simplex {
    pub(super) fn imply_bounds(&mut self, atoms: &Atoms, assignment: &mut Assignment) {
        let RowQueue { queue, is_queued } = &mut self.rows_to_visit;
        let is_news = |it: &&Change| it.is_tighter && it.trail_position as usize >= self.replayed;
        for change in self.changes[self.propagated..].iter().filter(is_news) {
            for cell in self.tableau.column(atoms[change.bound].var) {
                let row = self.tableau.row(cell.row);
                if row.len() <= tuning::LONGEST_PROPAGATING_ROW {
                    let side = side_for(row[cell.entry as usize].factor, change.bound.side());
                    if !std::mem::replace(&mut is_queued[cell.row][side], true) {
                        queue.push((cell.row, side));
                    }
                }
            }
        }
        self.propagated = self.changes.len();
        while let Some((row, side)) = self.rows_to_visit.queue.pop() {
            self.rows_to_visit.is_queued[row][side] = false;
            self.imply_from_row(atoms, row, side, assignment);
        }
    }

    #[inline]
    fn has_open_atoms(&self, atoms: &Atoms, var: VarId) -> bool {
        (self.asserted[var] as usize) < atoms.variables[var].uppers.len()
    }

    fn imply_from_row(
        &mut self,
        atoms: &Atoms,
        row: RowId,
        side: Side,
        assignment: &mut Assignment,
    ) {
        let entries = self.tableau.row(row);
        let mut unbounded = None;
        for (position, entry) in entries.iter().enumerate() {
            if self.bounds[entry.var][side_for(entry.factor, side)].is_none()
                && (!self.has_open_atoms(atoms, entry.var) || unbounded.replace(position).is_some())
            {
                return;
            }
        }
        let mut total: Option<Delta> = None;
        for position in unbounded.map_or(0..entries.len(), |position| position..position + 1) {
            let entry = &self.tableau.row(row)[position];
            if !self.has_open_atoms(atoms, entry.var) {
                continue;
            }
            let own_side = side_for(entry.factor, side);
            let total = total.get_or_insert_with(|| self.sum_of_bounds(atoms, row, side));
            let mut limit =
                total.scaled(&-&Rational::from(self.tableau.int(entry.factor)).inverse());
            if let Some(own) = self.bounds[entry.var][own_side] {
                limit.add_multiple(&Rational::ONE, &atoms[own].value);
            }
            let implied = strongest_implied(atoms, entry.var, own_side.opposite(), &limit);
            if let Some(bound) =
                implied.filter(|&bound| assignment.value(atoms[bound].lit).is_none())
            {
                self.certify(row, side, position, bound);
                let gap = &atoms[bound.negation()].value.real - &limit.real;
                let token = self.implications.close(assignment.trail().len(), &gap);
                assignment.imply(atoms[bound].lit, token);
            }
        }
    }

    /// The sum of the bounds on `side` of those products that have one.
    fn sum_of_bounds(&self, atoms: &Atoms, row: RowId, side: Side) -> Delta {
        let mut sum = Delta::default();
        for entry in self.tableau.row(row) {
            if let Some(bound) = self.bounds[entry.var][side_for(entry.factor, side)] {
                sum.add_multiple(&self.tableau.int(entry.factor).into(), &atoms[bound].value);
            }
        }
        sum
    }

    /// Opens the certificate of a bound that a row implies for its variable at `position`.
    fn certify(&mut self, row: RowId, side: Side, position: usize, implied: BoundId) {
        let entries = self.tableau.row(row);
        self.implications
            .push(implied.negation(), self.tableau.int(entries[position].factor).abs());
        for entry in entries.iter().filter(|entry| entry.var != entries[position].var) {
            let bound =
                self.bounds[entry.var][side_for(entry.factor, side)].expect("it is bounded");
            self.implications.push(bound, self.tableau.int(entry.factor).abs());
        }
    }
}

/// The tightest bound of an atom whose negation contradicts that `var` is bounded by `limit` on `side`.
fn strongest_implied(atoms: &Atoms, var: VarId, side: Side, limit: &Delta) -> Option<BoundId> {
    let uppers = &atoms.variables[var].uppers;
    // Only the sign of the infinitesimal counts: it says whether the limit is strict.
    let limit =
        Delta::new(limit.real.clone(), if limit.epsilon.is_zero() { 0 } else { -side.sign() });
    if side == Side::Upper {
        let is_refuted = |upper: &BoundId| refutes(&atoms[upper.negation()].value, &limit);
        uppers.get(uppers.partition_point(|upper| !is_refuted(upper))).copied()
    } else {
        let refuted = uppers.partition_point(|&upper| refutes(&limit, &atoms[upper].value));
        Some(uppers[refuted.checked_sub(1)?].negation())
    }
}

#[inline]
fn refutes(lower: &Delta, upper: &Delta) -> bool {
    lower > upper
}
