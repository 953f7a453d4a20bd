//! A change of variables that solves equations over the integers.
//!
//! Each unknown starts as a *parameter* of its own. To *pin* a variable, column operations reduce its row
//! to one parameter that was free, besides pinned ones; so the pinned rows come to Hermite normal form.
//!
//! Invariant: the integer parameters are integer forms of the integer unknowns, and the other way round.
//! While the pinned variables keep their values so do the pinned parameters, and the free ones range over
//! all solutions. So there is an integer solution exactly if no pinned integer parameter is fractional.

use super::form::Form;
use super::reduction::Change;
use crate::base::limit::Limit;
use crate::base::number::Rational;
use crate::theory::arithmetic::atoms::{Atoms, VarId};
use std::collections::BTreeMap;

/// Parameters take the numbers of the unknowns that they replace.
pub(super) struct Lattice<'a> {
    atoms: &'a Atoms,
    /// By variable: its form over the parameters. Empty if the variable is left out.
    rows: Vec<Form>,
    /// By parameter: the rows that may mention it, while it is free.
    columns: Vec<Vec<VarId>>,
    /// By integer parameter: its form over the unknowns.
    definitions: Vec<Form>,
    /// By parameter: its value in the solution at hand.
    pub(super) values: Vec<Rational>,
    /// By parameter: its position in `pins`.
    ranks: Vec<Option<u32>>,
    /// Each pinned parameter with the variable that pinned it.
    pins: Vec<(VarId, VarId)>,
    /// Work that may still be done, roughly in words touched.
    pub(super) budget: u64,
    pub(super) limit: &'a Limit,
}

/// The budget is spent, or the check has reached a limit.
pub(super) struct Exhausted;

impl<'a> Lattice<'a> {
    /// Has rows for the unknowns, and for the sums that pass `is_wanted`.
    pub(super) fn new(
        atoms: &'a Atoms,
        values: Vec<Rational>,
        budget: u64,
        limit: &'a Limit,
        is_wanted: impl Fn(VarId) -> bool,
    ) -> Self {
        let count = atoms.variables.len();
        let row = |var| {
            if atoms.is_unknown(var) || is_wanted(var) {
                Form::of(atoms, var)
            } else {
                Form::default()
            }
        };
        let rows: Vec<Form> = atoms.ids().map(row).collect();
        let mut columns = vec![Vec::new(); count];
        for var in atoms.ids() {
            rows[var].iter().for_each(|monomial| columns[monomial.0].push(var));
        }
        let definition =
            |var| if atoms.is_unknown(var) { Form::unit(var) } else { Form::default() };
        let definitions = atoms.ids().map(definition).collect();
        Lattice {
            atoms,
            rows,
            columns,
            definitions,
            values,
            ranks: vec![None; count],
            pins: Vec::new(),
            budget,
            limit,
        }
    }

    pub(super) fn spend(&mut self, work: u64) -> Result<(), Exhausted> {
        self.budget = self.budget.checked_sub(work).ok_or(Exhausted)?;
        self.limit.spend(work as usize).map_err(|_| Exhausted)
    }

    pub(super) fn row(&self, var: VarId) -> &Form {
        &self.rows[var]
    }

    pub(super) fn definition(&self, parameter: VarId) -> &Form {
        &self.definitions[parameter]
    }

    pub(super) fn is_free(&self, parameter: VarId) -> bool {
        self.ranks[parameter].is_none()
    }

    pub(super) fn free_part(&self, var: VarId) -> Form {
        self.row(var).part(|parameter| self.is_free(parameter))
    }

    pub(super) fn is_fractional(&self, parameter: VarId) -> bool {
        self.atoms.is_integral(parameter) && !self.values[parameter].is_integer()
    }

    /// The definition and the value of that fractional one of `parameters` whose definition is simplest.
    pub(super) fn simplest_fractional(&self, parameters: &[VarId]) -> Option<(&Form, &Rational)> {
        let fractional = parameters.iter().filter(|&&parameter| self.is_fractional(parameter));
        let candidates =
            fractional.map(|&parameter| (self.definition(parameter), &self.values[parameter]));
        candidates.min_by_key(|(form, _)| (form.bits(), form.len()))
    }

    /// Returns the parameter that gets pinned, unless the variable was determined already.
    pub(super) fn pin(&mut self, var: VarId) -> Result<Option<VarId>, Exhausted> {
        loop {
            let free = self.free_part(var);
            let cost = |(parameter, factor): &&(VarId, Rational)| {
                let size = self.atoms.is_integral(*parameter).then(|| factor.abs());
                (size, self.columns[*parameter].len())
            };
            let Some(&(pivot, ref divisor)) = free.iter().min_by_key(cost) else { return Ok(None) };
            let is_whole = self.atoms.is_integral(pivot);
            // Pinned columns are reduced last, which keeps the pivot's definition close to the pinned rows.
            let is_last = free.len() == 1;
            let others =
                if is_last && is_whole && !divisor.abs().is_one() { self.row(var) } else { &free };
            let quotients = others
                .iter()
                .filter(|other| other.0 != pivot && (!is_whole || self.atoms.is_integral(other.0)))
                .map(|(other, factor)| {
                    let quotient = factor / divisor;
                    (*other, if is_whole { quotient.round().into() } else { quotient })
                });
            self.shear(pivot, &quotients.collect())?;
            if is_last {
                self.ranks[pivot] = Some(self.pins.len() as u32);
                self.pins.push((pivot, var));
                debug_assert!(self.free_part(var).is_empty());
                return Ok(Some(pivot));
            }
        }
    }

    /// Makes the free part of the row of `var` a multiple of the parameter `real`, which it mentions.
    pub(super) fn isolate(&mut self, var: VarId, real: VarId) -> Result<(), Exhausted> {
        let scale = self.row(var).coefficient(real).expect("the row mentions it").inverse();
        self.shear(
            real,
            &self.row(var).part(|other| other != real && self.is_free(other)).scaled(&scale),
        )
    }

    /// Changes the basis of some free integer `parameters`.
    pub(super) fn transform(
        &mut self,
        parameters: &[VarId],
        change: &Change,
    ) -> Result<(), Exhausted> {
        let over_parameters = |factors: &mut dyn Iterator<Item = i64>| -> Form {
            parameters.iter().copied().zip(factors.map(Rational::from)).collect()
        };
        let coordinates =
            change.coordinates.iter().map(|row| over_parameters(&mut row.iter().copied()));
        let renewed: Vec<_> =
            coordinates.map(|form| (self.over_unknowns(&form), form.value(&self.values))).collect();
        let mut rows = Vec::new();
        for (&parameter, renewed) in parameters.iter().zip(renewed) {
            (self.definitions[parameter], self.values[parameter]) = renewed;
            rows.append(&mut self.columns[parameter]);
        }
        rows.sort_unstable();
        rows.dedup();
        let image =
            |old: usize| over_parameters(&mut change.columns.iter().map(|column| column[old]));
        let images: BTreeMap<VarId, Form> =
            parameters.iter().copied().zip((0..).map(image)).collect();
        let mut work = parameters.len().pow(2) as u64 + 1;
        for var in rows {
            let mut row = self.row(var).part(|parameter| !images.contains_key(&parameter));
            for (parameter, factor) in self.row(var).iter() {
                if let Some(image) = images.get(parameter) {
                    row = row.plus(factor, image);
                    work += image.len() as u64 * (1 + factor.bits() / 16);
                }
            }
            let renewed = row.iter().filter(|monomial| images.contains_key(&monomial.0));
            renewed.for_each(|monomial| self.columns[monomial.0].push(var));
            self.rows[var] = row;
        }
        self.spend(work)
    }

    /// Replaces the parameter `pivot` by its sum with `addend`.
    fn shear(&mut self, pivot: VarId, addend: &Form) -> Result<(), Exhausted> {
        if addend.is_empty() {
            return Ok(());
        }
        debug_assert!(self.is_free(pivot) && addend.coefficient(pivot).is_none());
        // An integer parameter must stay an integer form of the unknowns.
        debug_assert!(!self.atoms.is_integral(pivot) || self.is_integer_form(addend));
        let mut work = 0;
        self.values[pivot] = addend.value(&self.values) + &self.values[pivot];
        if self.atoms.is_integral(pivot) {
            let parts = addend.iter().flat_map(|(other, outer)| {
                self.definition(*other)
                    .iter()
                    .map(move |(unknown, inner)| (*unknown, outer * inner))
            });
            let definition: Form = parts
                .chain(self.definition(pivot).iter().cloned())
                .inspect(|_| work += 1)
                .collect();
            debug_assert!(self.is_integer_form(&definition));
            self.definitions[pivot] = definition;
        }
        let mut column = std::mem::take(&mut self.columns[pivot]);
        column.sort_unstable();
        column.dedup();
        column.retain(|&var| {
            let row = &mut self.rows[var];
            let Some(factor) = row.coefficient(pivot) else { return false };
            work += (row.len() + addend.len()) as u64 * (1 + factor.bits() / 16);
            for (other, _) in addend.iter().filter(|other| row.coefficient(other.0).is_none()) {
                self.columns[*other].push(var);
            }
            *row = row.plus(&-factor, addend);
            true
        });
        self.columns[pivot] = column;
        self.spend(work)
    }

    fn is_integer_form(&self, form: &Form) -> bool {
        form.iter().all(|(var, factor)| self.atoms.is_integral(*var) && factor.is_integer())
    }

    /// Restates a form over pinned parameters as one over the pinned variables.
    pub(super) fn over_pinned(&self, form: &Form) -> Form {
        let rank = |parameter: VarId| self.ranks[parameter].expect("it is pinned");
        let mut open: BTreeMap<u32, Rational> =
            form.iter().map(|(parameter, factor)| (rank(*parameter), factor.clone())).collect();
        let mut result = Vec::new();
        while let Some((last, factor)) = open.pop_last() {
            if factor.is_zero() {
                continue;
            }
            let (parameter, var) = self.pins[last as usize];
            let weight = factor / self.row(var).coefficient(parameter).expect("the row pinned it");
            for (other, inner) in self.row(var).iter().filter(|other| other.0 != parameter) {
                *open.entry(rank(*other)).or_default() -= &(&weight * inner);
            }
            result.push((var, weight));
        }
        result.into_iter().collect()
    }

    /// The form over the unknowns of one over integer parameters.
    pub(super) fn over_unknowns(&self, form: &Form) -> Form {
        debug_assert!(form.iter().all(|&(parameter, _)| self.atoms.is_integral(parameter)));
        form.iter().fold(Form::default(), |sum, (parameter, factor)| {
            sum.plus(factor, self.definition(*parameter))
        })
    }
}
