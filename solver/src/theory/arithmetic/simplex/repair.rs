//! Pivoting until no bound is broken, or a row shows that one must be.

use super::tableau::RowId;
use super::{Simplex, side_for};
use crate::theory::arithmetic::atoms::{Atoms, BoundId, VarId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// After this many pivots in one repair, beyond one for each variable, Bland's rule takes over.
const BLAND_THRESHOLD: usize = 1000;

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
        if !std::mem::replace(&mut self.is_member[var as usize], true) {
            self.unchecked.push(var);
        }
    }
}

impl Simplex {
    /// Returns whether the bounds can be met, unless the count of pivots reaches `last_pivot` first.
    pub(super) fn repair(&mut self, atoms: &Atoms, last_pivot: u64) -> Option<bool> {
        let mut patience = BLAND_THRESHOLD + self.values.len();
        while let Some((row, broken)) = self.next_broken_row(atoms, patience == 0) {
            let Some(position) = self.choose_entering(atoms, row, broken.side(), patience == 0)
            else {
                self.suspects.insert(atoms[broken].var);
                self.record_conflict(atoms, row, broken.side());
                return Some(false);
            };
            self.exchange(atoms, row, position, broken);
            if self.pivots >= last_pivot {
                return None;
            }
            if patience == 1 {
                let Suspects { heap, unchecked, .. } = &mut self.suspects;
                unchecked.extend(heap.drain().map(|Reverse((_, var))| var));
            }
            patience = patience.saturating_sub(1);
        }
        Some(true)
    }

    fn next_broken_row(&mut self, atoms: &Atoms, use_bland: bool) -> Option<(RowId, BoundId)> {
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
            let length = found
                .map(|(row, _)| if use_bland { 0 } else { self.tableau.row(row).len() as u32 });
            if let Some(length) = length.filter(|&length| Some(length) > known_length) {
                self.suspects.heap.push(Reverse((length, var)));
                continue;
            }
            self.suspects.is_member[var as usize] = false;
            if found.is_some() {
                return found;
            }
        }
    }

    /// A variable of the row that has room to move the basic one back from its bound on `side`. The
    /// shortest column keeps the tableau sparse; the lowest variable, by Bland's rule, ensures an end.
    fn choose_entering(
        &mut self,
        atoms: &Atoms,
        row: RowId,
        side: usize,
        use_bland: bool,
    ) -> Option<usize> {
        let (mut best, mut best_cost, mut ties) = (None, usize::MAX, 0);
        for (position, entry) in self.tableau.row(row).iter().enumerate().skip(1) {
            let bounds = self.bounds[entry.var as usize];
            let cost = match use_bland {
                true => entry.var as usize,
                false => {
                    self.tableau.column(entry.var).len()
                        + if matches!(bounds, [None, None]) {
                            0
                        } else {
                            crate::tune!("FREE", 0) as usize
                        }
                }
            };
            let is_stuck = |bound: BoundId| atoms[bound].value == self.values[entry.var as usize];
            if cost > best_cost || bounds[side_for(entry.factor, side)].is_some_and(is_stuck) {
                continue;
            }
            ties = if cost < best_cost { 1 } else { ties + 1 };
            self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            if ((self.random >> 32) * ties) >> 32 == 0 {
                (best, best_cost) = (Some(position), cost);
            }
        }
        best
    }

    /// Moves the basic variable of `row` onto its broken bound, and makes the one at `position` basic.
    fn exchange(&mut self, atoms: &Atoms, row: RowId, position: usize, broken: BoundId) {
        let (basic, entering) = (&self.tableau.row(row)[0], &self.tableau.row(row)[position]);
        let excess = &self.values[basic.var as usize] - &atoms[broken].value;
        let (var, step) =
            (entering.var, excess.scaled(&self.tableau.ratio(basic.factor, entering.factor)));
        self.shift(var, &step);
        self.pivots += 1;
        self.tableau.pivot(row, position);
        self.suspects.insert(var);
        self.set_aside_if_free(atoms, row);
    }

    /// Every product of the row is bounded on `side`, and the bounds do not let the sum reach zero.
    fn record_conflict(&mut self, atoms: &Atoms, row: RowId, side: usize) {
        self.conflict.clear();
        for entry in self.tableau.row(row) {
            let bound =
                self.bounds[entry.var as usize][side_for(entry.factor, side)].expect("it is stuck");
            self.conflict.push(!atoms[bound].lit, self.tableau.int(entry.factor).abs());
        }
    }
}
