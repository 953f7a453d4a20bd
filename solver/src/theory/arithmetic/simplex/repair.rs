//! Pivoting until no bound is broken, or a row shows that one must be.

use super::tableau::RowId;
use super::{Simplex, side_for};
use crate::number::Rational;
use crate::theory::arithmetic::atoms::{Atoms, BoundId, VarId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// After this many pivots in one repair, beyond one for each variable, Bland's rule takes over.
const BLAND_THRESHOLD: usize = 1000;

/// A set of variables that gives up the lowest first.
#[derive(Default)]
pub(super) struct Suspects {
    heap: BinaryHeap<Reverse<VarId>>,
    is_member: Vec<bool>,
}

impl Suspects {
    pub(super) fn resize(&mut self, variables: usize) {
        self.is_member.resize(variables, false);
    }

    #[inline]
    pub(super) fn insert(&mut self, var: VarId) {
        if !std::mem::replace(&mut self.is_member[var as usize], true) {
            self.heap.push(Reverse(var));
        }
    }

    fn pop(&mut self) -> Option<VarId> {
        let Reverse(var) = self.heap.pop()?;
        self.is_member[var as usize] = false;
        Some(var)
    }
}

impl Simplex {
    pub(super) fn repair(&mut self, atoms: &Atoms) -> bool {
        let mut patience = BLAND_THRESHOLD + self.values.len();
        while let Some(basic) = self.suspects.pop() {
            let (Some(row), Some(broken)) =
                (self.tableau.row_of(basic), self.broken_bound(atoms, basic))
            else {
                continue;
            };
            let Some(position) = self.choose_entering(atoms, row, broken.side(), patience == 0)
            else {
                self.suspects.insert(basic);
                self.record_conflict(atoms, row, broken.side());
                return false;
            };
            self.exchange(atoms, row, position, broken);
            patience = patience.saturating_sub(1);
        }
        true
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
                        + if bounds == [None; 2] { 0 } else { crate::tune!("FREE", 0) as usize }
                }
            };
            let is_stuck = |bound: BoundId| atoms[bound].value == self.values[entry.var as usize];
            if cost > best_cost || bounds[side_for(&entry.factor, side)].is_some_and(is_stuck) {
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
        self.pivots += 1;
        let (basic, entering) = (&self.tableau.row(row)[0], &self.tableau.row(row)[position]);
        let excess = &self.values[basic.var as usize] - &atoms[broken].value;
        let (var, step) =
            (entering.var, excess.scaled(&Rational::new(&basic.factor, &entering.factor)));
        self.shift(var, &step);
        self.tableau.pivot(row, position);
        self.suspects.insert(var);
    }

    /// Every product of the row is bounded on `side`, and the bounds do not let the sum reach zero.
    fn record_conflict(&mut self, atoms: &Atoms, row: RowId, side: usize) {
        self.conflict.clear();
        for entry in self.tableau.row(row) {
            let bound = self.bounds[entry.var as usize][side_for(&entry.factor, side)]
                .expect("it is stuck");
            self.conflict.push(!atoms[bound].lit, entry.factor.abs());
        }
    }
}
