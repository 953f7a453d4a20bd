//! The primal simplex method, for repairs that take long.
//!
//! A quick pivot repairs one bound and may break many, so a run of them can wander. Here one variable is
//! moved toward its bound by steps that break no other, so each bound is repaired once.

use super::tableau::{Entry, RowId};
use super::{Simplex, breaks, side_for};
use crate::base::limit::{Limit, Stopped};
use crate::theory::arithmetic::atoms::{Atoms, BoundId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::tuning;

impl Simplex {
    /// Repairs the `broken` bound of the variable that is basic in `row`. Returns false if the row forbids it.
    pub(super) fn repair_primally(
        &mut self,
        atoms: &Atoms,
        row: RowId,
        broken: BoundId,
        limit: &Limit,
    ) -> Result<bool, Stopped> {
        let side = broken.side();
        let mut stall = 0;
        loop {
            limit.spend(1 + self.tableau.take_work())?;
            let entries = self.tableau.row(row).iter().enumerate().skip(1);
            let candidates = entries.filter(|(_, entry)| self.has_room(atoms, entry, side));
            let chosen = if stall > tuning::LONGEST_STALL {
                candidates.min_by_key(|(_, entry)| entry.var)
            } else {
                candidates.min_by_key(|(_, entry)| self.tableau.column(entry.var).len())
            };
            let Some((position, &entering)) = chosen else { return Ok(false) };
            let Some((obstacle, step)) = self.first_obstacle(atoms, row, entering, broken) else {
                self.pivot_and_update(atoms, row, position, broken);
                return Ok(true);
            };
            stall = if step == Delta::default() { stall + 1 } else { 0 };
            match self.tableau.row_of(atoms[obstacle].var) {
                Some(leaving) => {
                    let cell =
                        self.tableau.column(entering.var).iter().find(|cell| cell.row == leaving);
                    let position = cell.expect("the row moves with the variable").entry;
                    self.pivot_and_update(atoms, leaving, position as usize, obstacle);
                }
                None => self.shift(entering.var, &step),
            }
        }
    }

    /// The bound that is reached first as `entering` moves, with the step to it; none if that is `broken`.
    fn first_obstacle(
        &self,
        atoms: &Atoms,
        row: RowId,
        entering: Entry,
        broken: BoundId,
    ) -> Option<(BoundId, Delta)> {
        let heading = side_for(entering.factor, broken.side());
        let gap = |bound: BoundId| &atoms[bound].value - &self.values[atoms[bound].var];
        let mut step = gap(broken)
            .scaled(&self.tableau.ratio(-self.tableau.row(row)[0].factor, entering.factor));
        let mut first: Option<BoundId> = None;
        let mut consider = |bound: BoundId, room: Delta| {
            let is_lower_tie =
                room == step && first.is_some_and(|other| atoms[bound].var < atoms[other].var);
            if is_lower_tie || breaks(&step, &room, heading) {
                (first, step) = (Some(bound), room);
            }
        };
        if let Some(own) = self.bounds[entering.var][heading] {
            consider(own, gap(own));
        }
        for cell in self.tableau.column(entering.var) {
            let entries = self.tableau.row(cell.row);
            let (basic, factor) = (entries[0], -entries[cell.entry as usize].factor);
            if let Some(bound) = self.bounds[basic.var][side_for(factor, heading)]
                && !breaks(&self.values[basic.var], &atoms[bound].value, bound.side())
            {
                consider(bound, gap(bound).scaled(&self.tableau.ratio(basic.factor, factor)));
            }
        }
        Some((first?, step))
    }
}
