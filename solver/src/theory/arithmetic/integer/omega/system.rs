//! The exact steps of the Omega test on a system of inequalities. An equation is a pair of them.

use super::derivation::{Reason, StepId};
use super::{Failure, Omega};
use crate::base::number::Rational;
use crate::theory::arithmetic::atoms::{Atoms, VarId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::integer::form::Form;
use crate::theory::arithmetic::side::{Side, Sides};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// `form <= bound`. The coefficients are coprime integers, and if the unknowns are integers so is the
/// bound. Its infinitesimal is -1 if the inequality is strict, and else 0.
#[derive(Clone)]
pub(super) struct Inequality {
    pub(super) form: Form,
    pub(super) bound: Delta,
    pub(super) step: StepId,
}

impl Inequality {
    pub(super) fn has(&self, var: VarId) -> bool {
        self.form.coefficient(var).is_some()
    }

    pub(super) fn factor(&self, var: VarId) -> &Rational {
        self.form.coefficient(var).expect("the inequality has the unknown")
    }

    pub(super) fn holds(&self, values: &[Rational]) -> bool {
        Delta::from(self.form.value(values)) <= self.bound
    }
}

/// How to get from a solution of the system after a step to one of the system before it.
pub(super) enum Undo {
    /// The unknown was eliminated from these inequalities.
    Choose(VarId, Vec<Inequality>),
    /// The unknown was replaced by its sum with this form.
    Shear(VarId, Form),
}

impl Undo {
    pub(super) fn apply(self, atoms: &Atoms, values: &mut [Rational]) {
        match self {
            Undo::Choose(var, bounds) => {
                let has_room = choose_value(atoms, var, &bounds, values);
                debug_assert!(has_room);
            }
            Undo::Shear(var, addend) => values[var] = &values[var] - &addend.value(values),
        }
    }
}

/// Moves `var` within its `bounds`, given the other values. Returns false if they leave no room.
pub(super) fn choose_value(
    atoms: &Atoms,
    var: VarId,
    bounds: &[Inequality],
    values: &mut [Rational],
) -> bool {
    let here = values[var].clone();
    let (mut least, mut most): (Option<Delta>, Option<Delta>) = (None, None);
    for inequality in bounds {
        let factor = inequality.factor(var);
        let room =
            (&inequality.bound - &inequality.form.value(values).into()).scaled(&factor.inverse());
        if factor.is_negative() {
            least = least.max(Some(room));
        } else if most.as_ref().is_none_or(|most| room < *most) {
            most = Some(room);
        }
    }
    let stay = Delta::default();
    let step = match (&least, &most) {
        (Some(least), _) if *least > stay && atoms.is_integral(var) => least.ceil().into(),
        (_, Some(most)) if *most < stay && atoms.is_integral(var) => most.floor().into(),
        (Some(least), Some(most)) if *least > stay || *most < stay => {
            (&least.real + &most.real) / &Rational::from(2)
        }
        (Some(least), None) if *least > stay => least.ceil().into(),
        (None, Some(most)) if *most < stay => most.floor().into(),
        _ => Rational::ZERO,
    };
    values[var] = here + &step;
    bounds.iter().all(|inequality| inequality.holds(values))
}

impl Omega<'_> {
    /// The sum of two inequalities in which `var` cancels, unless it is trivial.
    fn cancel(
        &mut self,
        a: &Inequality,
        b: &Inequality,
        var: VarId,
    ) -> Result<Option<Inequality>, Failure> {
        let (mut x, mut y) = (b.factor(var).abs(), a.factor(var).abs());
        self.spend((8 + a.form.len() + b.form.len()) * (1 + x.bits().max(y.bits()) as usize / 16))?;
        let mut form = a.form.scaled(&x).plus(&y, &b.form);
        let content = form.content();
        if !form.is_empty() && !content.is_one() {
            let scale = content.inverse();
            (form, x, y) = (form.scaled(&scale), x * &scale, y * &scale);
        }
        let is_strict = !a.bound.epsilon.is_zero() || !b.bound.epsilon.is_zero();
        let mut bound =
            Delta::new(&a.bound.real * &x + &(&b.bound.real * &y), -i64::from(is_strict));
        let reason = Reason::Sum([(a.step, x), (b.step, y)]);
        if form.is_empty() {
            let holds = bound >= Delta::default();
            return if holds {
                Ok(None)
            } else {
                Err(Failure::Refuted(self.derivation.add(reason, bound)))
            };
        }
        if form.iter().all(|monomial| self.atoms.is_integral(monomial.0)) {
            bound = Rational::from(bound.floor()).into();
        }
        Ok(Some(self.state(form, bound, reason)))
    }

    /// Adds the real shadow of the `bounds` on `var` to `system`.
    pub(super) fn project(
        &mut self,
        bounds: &[Inequality],
        var: VarId,
        system: &mut Vec<Inequality>,
    ) -> Result<(), Failure> {
        for lower in bounds.iter().filter(|bound| bound.factor(var).is_negative()) {
            for upper in bounds.iter().filter(|bound| bound.factor(var).is_positive()) {
                system.extend(self.cancel(lower, upper, var)?);
            }
        }
        Ok(())
    }

    /// Keeps the tightest inequality for each form, and returns the positions of the simplest equation.
    pub(super) fn simplify(
        &mut self,
        system: &mut Vec<Inequality>,
    ) -> Result<Option<[usize; 2]>, Failure> {
        let mut positions: FxHashMap<Form, usize> = FxHashMap::default();
        for inequality in std::mem::take(system) {
            let position = *positions.entry(inequality.form.clone()).or_insert(system.len());
            match system.get_mut(position) {
                Some(known) if inequality.bound < known.bound => *known = inequality,
                Some(_) => {}
                None => system.push(inequality),
            }
        }
        let mut equations = Vec::new();
        for (position, a) in system.iter().enumerate().filter(|(_, a)| a.form[0].1.is_positive()) {
            let Some(&opposite) = positions.get(&a.form.negated()) else { continue };
            self.cancel(a, &system[opposite], a.form[0].0)?;
            if (&a.bound.real + &system[opposite].bound.real).is_zero() {
                equations.push([position, opposite]);
            }
        }
        Ok(equations.into_iter().min_by_key(|halves| {
            let form = &system[halves[0]].form;
            (self.pivot(form).1, form.len())
        }))
    }

    /// The unknown to solve an equation for, with the size of its coefficient if it is an integer.
    fn pivot(&self, form: &Form) -> (VarId, Option<Rational>) {
        let sizes = form
            .iter()
            .map(|(var, factor)| (*var, self.atoms.is_integral(*var).then(|| factor.abs())));
        sizes.min_by(|a, b| a.1.cmp(&b.1)).expect("no form is empty")
    }

    /// Eliminates an unknown by an equation, or else makes its coefficients smaller by a step of Euclid's.
    pub(super) fn use_equation(
        &mut self,
        system: &mut Vec<Inequality>,
        halves: [usize; 2],
        values: &mut [Rational],
    ) -> Result<Undo, Failure> {
        let halves = halves.map(|position| system[position].clone());
        let (var, size) = self.pivot(&halves[0].form);
        if size.is_some_and(|size| !size.is_one()) {
            let divisor = halves[0].factor(var);
            let others = halves[0].form.iter().filter(|monomial| monomial.0 != var);
            let addend: Form =
                others.map(|(other, factor)| (*other, (factor / divisor).round().into())).collect();
            for inequality in system.iter_mut().filter(|inequality| inequality.has(var)) {
                inequality.form = inequality.form.plus(&-inequality.factor(var), &addend);
            }
            values[var] = addend.value(values) + &values[var];
            return Ok(Undo::Shear(var, addend));
        }
        for inequality in std::mem::take(system) {
            if inequality.has(var) {
                let has_same_sign =
                    inequality.factor(var).is_negative() == halves[0].factor(var).is_negative();
                system.extend(self.cancel(
                    &inequality,
                    &halves[usize::from(has_same_sign)],
                    var,
                )?);
            } else {
                system.push(inequality);
            }
        }
        Ok(Undo::Choose(var, halves.into()))
    }

    /// The unknown that is cheapest to eliminate, and whether that is exact. An integer must wait for the
    /// reals, unless it is bounded on one side only.
    pub(super) fn choose_unknown(&self, system: &[Inequality]) -> (VarId, bool) {
        // By unknown and side: the number of bounds, and the largest coefficient.
        let mut tallies: BTreeMap<VarId, Sides<(usize, Rational)>> = BTreeMap::new();
        for (var, factor) in system.iter().flat_map(|inequality| inequality.form.iter()) {
            let (count, largest) = &mut tallies.entry(*var).or_default()
                [Side::Upper.opposite_if(factor.is_negative())];
            *count += 1;
            *largest = factor.abs().max(largest.clone());
        }
        let costs =
            tallies.into_iter().map(|(var, Sides { lower: (lowers, a), upper: (uppers, b) })| {
                let is_integer = uppers * lowers > 0 && self.atoms.is_integral(var);
                let inexactness = if is_integer { a.min(b) } else { Rational::ONE };
                (is_integer, inexactness, uppers * lowers, var)
            });
        let (_, inexactness, _, var) = costs.min().expect("the system has an unknown");
        (var, inexactness.is_one())
    }
}
