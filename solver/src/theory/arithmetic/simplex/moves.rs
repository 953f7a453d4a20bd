//! Moves from one solution of the asserted bounds to another, with no pivot.

use super::{Simplex, breaks};
use crate::number::{Int, Rational};
use crate::theory::arithmetic::atoms::{Atoms, VarId};
use crate::theory::arithmetic::delta::Delta;

impl Simplex {
    /// Tries to give the basic variable `var` an integer value by moving one other variable of its row.
    pub(in crate::theory::arithmetic) fn patch(&mut self, atoms: &Atoms, var: VarId) -> bool {
        let Some(row) = self.tableau.row_of(var) else { return false };
        let value = &self.values[var as usize];
        let excess = value - &Rational::from(value.floor()).into();
        let entries = self.tableau.row(row);
        let found = entries[1..].iter().find_map(|entry| {
            if let [Some(upper), Some(lower)] = self.bounds[entry.var as usize]
                && atoms[upper].value == atoms[lower].value
            {
                return None;
            }
            let rate = self.tableau.ratio(-entry.factor, entries[0].factor);
            let steps = steps_to_integer(&excess, &rate, atoms.is_integral(entry.var))?;
            Some((
                entry.var,
                steps.into_iter().find(|step| self.may_shift(atoms, entry.var, step))?,
            ))
        });
        found.map(|(mover, step)| self.shift(mover, &step)).is_some()
    }

    /// Whether adding `step` to a variable that is not basic keeps all bounds, and all integers whole.
    fn may_shift(&self, atoms: &Atoms, var: VarId, step: &Delta) -> bool {
        let admits = |var: VarId, rate: &Rational| {
            let old = &self.values[var as usize];
            let mut new = old.clone();
            new.add_multiple(rate, step);
            let mut bounds = self.bounds[var as usize].into_iter().flatten();
            !bounds.any(|bound| breaks(&new, &atoms[bound].value, bound.side()))
                && (new.is_integer() || !old.is_integer() || !atoms.is_integral(var))
        };
        admits(var, &Rational::ONE)
            && self.tableau.column(var).iter().all(|cell| {
                let row = self.tableau.row(cell.row);
                admits(
                    row[0].var,
                    &self.tableau.ratio(-row[cell.entry as usize].factor, row[0].factor),
                )
            })
    }

    /// Takes the values of `model`, which satisfy every row, if they break no asserted bound.
    pub(in crate::theory::arithmetic) fn adopt(&mut self, atoms: &Atoms, model: &[Rational]) {
        let values: Vec<Delta> = model.iter().cloned().map(Delta::from).collect();
        let mut bounds = self.bounds.iter().flatten().flatten();
        if !bounds.any(|&bound| {
            breaks(&values[atoms[bound].var as usize], &atoms[bound].value, bound.side())
        }) {
            self.values = values;
        }
    }
}

/// The nearest steps, one each way, that make `excess + rate * step` an integer.
fn steps_to_integer(excess: &Delta, rate: &Rational, must_be_whole: bool) -> Option<[Delta; 2]> {
    if !must_be_whole {
        let inverse = rate.inverse();
        return Some(
            [Rational::ZERO, Rational::ONE]
                .map(|goal| (&Delta::from(goal) - excess).scaled(&inverse)),
        );
    }
    let period = rate.denominator();
    let residue = &excess.real * &period.clone().into();
    if !residue.is_integer() || !excess.epsilon.is_zero() {
        return None;
    }
    let up = (-&residue.numerator() * &rate.numerator().inverse_modulo(&period)).div_mod(&period).1;
    let down: Int = &up - &period;
    let steps = if up < -&down { [up, down] } else { [down, up] };
    Some(steps.map(|step| Rational::from(step).into()))
}
