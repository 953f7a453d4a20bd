//! Rows that are set aside.
//!
//! An idle variable has no bounds, so it never leaves the basis once it is in, and its row never gives a
//! conflict. So the row leaves the tableau, where pivots would keep updating it, and serves only to give
//! the variable its value in a model. A dormant row mentions no variable that fell asleep before it.
//! The rows of integer unknowns come back for good once a value is to be kept whole or made so.

use super::Simplex;
use super::tableau::RowId;
use crate::base::number::Rational;
use crate::theory::arithmetic::atoms::{Atoms, Bounds, Role, VarId};
use crate::theory::arithmetic::delta::Delta;

impl Simplex {
    pub(super) fn set_aside_if_free(&mut self, atoms: &Atoms, row: RowId) {
        let var = self.tableau.row(row)[0].var;
        let is_watched = self.watches_integers && atoms.is_integer_unknown(var);
        if atoms.variables[var].role == Role::Idle && !is_watched {
            debug_assert_eq!(self.bounds[var], Bounds::NONE);
            self.is_dormant[var] = true;
            self.dormant.push(self.tableau.remove_row(row));
        }
    }

    /// Drops the bounds of the variables that have turned idle, and sets their rows aside.
    pub(in crate::theory::arithmetic) fn drop_idle(&mut self, atoms: &Atoms) {
        let is_idle = |var: VarId| atoms.variables[var].role == Role::Idle;
        self.changes.retain(|change| !is_idle(atoms[change.bound].var));
        self.propagated = self.changes.len();
        for var in atoms.ids().filter(|&var| is_idle(var)) {
            self.bounds[var] = Bounds::NONE;
            self.asserted[var] = 0;
            if let Some(row) = self.tableau.row_of(var) {
                self.set_aside_if_free(atoms, row);
            }
        }
    }

    /// Brings back the row of `var`, if it is dormant, and with it all later ones.
    pub(in crate::theory::arithmetic) fn wake(&mut self, var: VarId) {
        while self.is_dormant[var] {
            self.update_dormant_value(self.dormant.len() - 1);
            let row = self.dormant.pop().expect("the variable has a row");
            self.is_dormant[row[0].0] = false;
            self.tableau.add_row(&row);
            self.rows_to_visit.resize(self.tableau.row_count());
        }
    }

    pub(in crate::theory::arithmetic) fn watch_integers(&mut self, atoms: &Atoms) {
        if !std::mem::replace(&mut self.watches_integers, true) {
            atoms.ids().filter(|&var| atoms.is_integer_unknown(var)).for_each(|var| self.wake(var));
        }
    }

    pub(in crate::theory::arithmetic) fn update_dormant_values(&mut self) {
        (0..self.dormant.len()).rev().for_each(|position| self.update_dormant_value(position));
    }

    fn update_dormant_value(&mut self, position: usize) {
        let ((basic, divisor), rest) =
            self.dormant[position].split_first().expect("no row is empty");
        let mut value = Delta::default();
        for (var, factor) in rest {
            value.add_multiple(&Rational::new(&-factor, divisor), &self.values[*var]);
        }
        self.values[*basic] = value;
    }
}
