//! Moves from one solution of the asserted bounds to another, with no pivot.

use super::{Simplex, breaks};
use crate::base::number::{Int, Rational};
use crate::theory::arithmetic::atoms::{Atoms, VarId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::side::Sides;
use crate::theory::arithmetic::tuning;

impl Simplex {
    /// Tries to give the basic variable `var` an integer value by moving one other variable of its row.
    pub(in crate::theory::arithmetic) fn patch(&mut self, atoms: &Atoms, var: VarId) {
        let value = &self.values[var];
        let Some(row) = self.tableau.row_of(var).filter(|_| !value.is_integer()) else { return };
        let excess = value - &Rational::from(value.floor()).into();
        let entries = self.tableau.row(row);
        let found = entries[1..].iter().find_map(|entry| {
            if atoms.meet(self.bounds(entry.var)) {
                return None;
            }
            let rate = self.tableau.ratio(-entry.factor, entries[0].factor);
            let steps = steps_to_integer(&excess, &rate, atoms.is_integral(entry.var))?;
            let step = steps.into_iter().find(|step| self.may_shift(atoms, entry.var, step))?;
            Some((entry.var, step))
        });
        if let Some((mover, step)) = found {
            self.shift(mover, &step);
        }
    }

    /// Whether adding `step` to a variable that is not basic keeps all bounds, and all integers whole.
    fn may_shift(&self, atoms: &Atoms, var: VarId, step: &Delta) -> bool {
        let admits = |var: VarId, rate: &Rational| {
            let old = &self.values[var];
            let mut new = old.clone();
            new.add_multiple(rate, step);
            let mut bounds = self.bounds[var].present();
            !bounds.any(|bound| breaks(&new, &atoms[bound].value, bound.side()))
                && (new.is_integer() || !old.is_integer() || !atoms.is_integral(var))
        };
        admits(var, &Rational::ONE)
            && self.tableau.column(var).iter().all(|&cell| {
                let (basic, rate) = self.tableau.rate(cell);
                admits(basic, &rate)
            })
    }

    /// Tries to give `var` another value, at random, so that it equals no other term by accident.
    pub(in crate::theory::arithmetic) fn perturb(&mut self, atoms: &Atoms, var: VarId) -> bool {
        self.watch_integers(atoms);
        if self.is_dormant[var] || atoms.meet(self.bounds(var)) {
            return false;
        }
        let random = self.random.next();
        let step_of = |mover: VarId| Some((mover, self.random_step(atoms, mover, random)?));
        let found = match self.tableau.row_of(var) {
            Some(row) => self.tableau.row(row)[1..].iter().find_map(|entry| step_of(entry.var)),
            None => step_of(var),
        };
        let Some((mover, step)) = found else { return false };
        self.shift(mover, &step.into());
        true
    }

    /// A step for a variable that is not basic. It is not zero, and keeps all bounds and all integers whole.
    fn random_step(&self, atoms: &Atoms, var: VarId, random: u64) -> Option<Rational> {
        let column = self.tableau.column(var).iter().map(|&cell| self.tableau.rate(cell));
        // How far it may go toward each side.
        let mut rooms: Sides<Option<Rational>> = Sides::NONE;
        // A step must be a multiple of this.
        let mut period: Option<Rational> = None;
        for (moved, rate) in std::iter::once((var, Rational::ONE)).chain(column) {
            for bound in self.bounds[moved].present() {
                let gap = &atoms[bound].value.real - &self.values[moved].real;
                let room = (gap / &rate).abs();
                let slot = &mut rooms[bound.side().opposite_if(rate.is_negative())];
                if slot.as_ref().is_none_or(|known| room < *known) {
                    *slot = Some(room);
                }
            }
            if [&rooms.lower, &rooms.upper]
                .iter()
                .all(|room| room.as_ref().is_some_and(Rational::is_zero))
            {
                return None;
            }
            if atoms.is_integral(moved) {
                period =
                    Some(period.map_or(rate.abs(), |period| period.inverse().gcd(&rate)).inverse());
            }
        }
        let period = period.unwrap_or_else(|| {
            let [down, up] =
                [&rooms.lower, &rooms.upper].map(|room| room.as_ref().unwrap_or(&Rational::ONE));
            let widest = down.max(up);
            Rational::new(&Int::ONE, &(Rational::from(tuning::PERTURBATION_GRID) / widest).ceil())
        });
        let Sides { lower: down, upper: up } = rooms.map(|room| {
            room.and_then(|room| (room / &period).floor().to_i64())
                .map_or(tuning::LONGEST_PERTURBATION, |count| {
                    count.min(tuning::LONGEST_PERTURBATION)
                })
        });
        let pick = random.checked_rem((up + down) as u64)? as i64;
        let step = period * &Rational::from(if pick < up { pick + 1 } else { up - pick - 1 });
        self.may_shift(atoms, var, &step.clone().into()).then_some(step)
    }

    /// Takes the values of `model`, which satisfy every row, unless they break an asserted bound.
    pub(in crate::theory::arithmetic) fn adopt(
        &mut self,
        atoms: &Atoms,
        model: &[Rational],
    ) -> bool {
        let values: Vec<Delta> = model.iter().cloned().map(Delta::from).collect();
        let mut bounds = self.bounds.iter().flat_map(|bounds| bounds.present());
        let fits = !bounds
            .any(|bound| breaks(&values[atoms[bound].var], &atoms[bound].value, bound.side()));
        if fits {
            self.values = values;
        }
        fits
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
