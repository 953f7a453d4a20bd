//! Pivoting until no bound is broken, or a row shows that one must be.

use super::tableau::{Entry, RowId};
use super::{Simplex, side_for};
use crate::base::limit::Limit;
use crate::theory::arithmetic::atoms::{Atoms, BoundId, VarId};
use crate::theory::arithmetic::side::Side;
use crate::theory::arithmetic::tuning;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The basic variables that may break a bound. The one with the shortest row is repaired first: that
/// keeps the tableau sparse and conflicts small.
#[derive(Default)]
pub(super) struct Suspects {
    /// The lengths are those at insertion.
    heap: BinaryHeap<Reverse<(u32, VarId)>>,
    /// Those that are not yet known to break a bound.
    unchecked: Vec<VarId>,
    is_member: Vec<bool>,
}

impl Suspects {
    pub(super) fn resize(&mut self, variables: usize) {
        self.is_member.resize(variables, false);
    }

    #[inline]
    pub(super) fn insert(&mut self, var: VarId) {
        if !std::mem::replace(&mut self.is_member[var], true) {
            self.unchecked.push(var);
        }
    }
}

impl Simplex {
    /// Returns whether the bounds can be met, unless the count of pivots reaches `last_pivot` first, or
    /// the check a limit.
    pub(super) fn repair(&mut self, atoms: &Atoms, last_pivot: u64, limit: &Limit) -> Option<bool> {
        let first_pivot = self.pivots;
        let mut patience = tuning::PATIENCE;
        while let Some((row, broken)) = self.next_broken_row(atoms) {
            if self.pivots >= last_pivot || limit.spend(self.tableau.take_work()).is_err() {
                self.suspects.insert(atoms[broken].var);
                return None;
            }
            let is_repaired = if patience > 0 {
                let last_repaired =
                    std::mem::replace(&mut self.last_repaired[atoms[broken].var], self.pivots + 1);
                patience += if last_repaired > first_pivot { -tuning::RELAPSE_PENALTY } else { 1 };
                let position = self.choose_entering(atoms, row, broken.side());
                if let Some(position) = position {
                    self.pivot_and_update(atoms, row, position, broken);
                }
                position.is_some()
            } else {
                self.repair_primally(atoms, row, broken, limit)
                    .inspect_err(|_| self.suspects.insert(atoms[broken].var))
                    .ok()?
            };
            if !is_repaired {
                self.suspects.insert(atoms[broken].var);
                self.record_conflict(atoms, row, broken);
                return Some(false);
            }
        }
        Some(true)
    }

    fn next_broken_row(&mut self, atoms: &Atoms) -> Option<(RowId, BoundId)> {
        loop {
            let (known_length, var) = match self.suspects.unchecked.pop() {
                Some(var) => (None, var),
                None => {
                    self.suspects.heap.pop().map(|Reverse((length, var))| (Some(length), var))?
                }
            };
            let found = self
                .tableau
                .row_of(var)
                .and_then(|row| Some((row, self.broken_bound(atoms, var)?)));
            let length = found.map(|(row, _)| self.tableau.row(row).len() as u32);
            if let Some(length) = length.filter(|&length| Some(length) > known_length) {
                self.suspects.heap.push(Reverse((length, var)));
                continue;
            }
            self.suspects.is_member[var] = false;
            if found.is_some() {
                return found;
            }
        }
    }

    /// Whether the variable of `entry` has room to move the basic one back from its bound on `side`.
    #[inline]
    pub(super) fn has_room(&self, atoms: &Atoms, entry: &Entry, side: Side) -> bool {
        let bound = self.bounds[entry.var][side_for(entry.factor, side)];
        debug_assert!(self.broken_bound(atoms, entry.var).is_none());
        bound.is_none_or(|bound| atoms[bound].value != self.values[entry.var])
    }

    /// The position of a variable that has room. The shortest column keeps the tableau sparse.
    fn choose_entering(&mut self, atoms: &Atoms, row: RowId, side: Side) -> Option<usize> {
        let (mut best, mut best_cost, mut ties) = (None, usize::MAX, 0);
        for (position, entry) in self.tableau.row(row).iter().enumerate().skip(1) {
            let cost = self.tableau.column(entry.var).len();
            if cost > best_cost || !self.has_room(atoms, entry, side) {
                continue;
            }
            ties = if cost < best_cost { 1 } else { ties + 1 };
            if ties == 1 || self.random.below(ties) == 0 {
                (best, best_cost) = (Some(position), cost);
            }
        }
        best
    }

    /// Moves the basic variable of `row` onto its broken bound, and makes the one at `position` basic.
    pub(super) fn pivot_and_update(
        &mut self,
        atoms: &Atoms,
        row: RowId,
        position: usize,
        broken: BoundId,
    ) {
        let (basic, entering) = (&self.tableau.row(row)[0], &self.tableau.row(row)[position]);
        let excess = &self.values[basic.var] - &atoms[broken].value;
        let var = entering.var;
        let step = excess.scaled(&self.tableau.ratio(basic.factor, entering.factor));
        self.shift(var, &step);
        debug_assert!(self.values[atoms[broken].var] == atoms[broken].value);
        debug_assert!(self.satisfies_row(row));
        self.pivots += 1;
        self.tableau.pivot(row, position);
        self.suspects.insert(var);
        self.set_aside_if_free(atoms, row);
    }

    /// Every product of the row is bounded on the side of `broken`, and the bounds do not let the sum reach zero.
    fn record_conflict(&mut self, atoms: &Atoms, row: RowId, broken: BoundId) {
        let side = broken.side();
        self.conflict.clear();
        for entry in self.tableau.row(row) {
            let bound = self.bounds[entry.var][side_for(entry.factor, side)].expect("it is stuck");
            self.was_in_conflict[bound.atom()] = true;
            self.conflict.push(bound, self.tableau.int(entry.factor).abs());
        }
        self.conflict.close(0, &(&self.values[atoms[broken].var].real - &atoms[broken].value.real));
    }
}
