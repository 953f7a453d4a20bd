//! Pugh's Omega test, which decides any conjunction of bounds, given time.
//!
//! Unknowns are eliminated one by one: by an equation if there is one, else by pairing their lower and
//! upper bounds, reals first. For an integer that is exact if one side has only unit coefficients.
//! Otherwise the real shadow may refute the problem, and the dark shadow may solve it; in between lie the
//! splinters, where a bound is nearly tight.
//!
//! The dark shadow is the real one of bounds that are supposed to be tighter. Refuting the splinters of a
//! bound one after the other proves just that, so only those bounds are splintered that the dark shadow's
//! refutation uses. The test starts with no bounds, and takes in those that its solutions break.

mod derivation;
mod system;

use super::form::Form;
use super::lattice::Exhausted;
use super::{Outcome, State};
use crate::base::limit::Limit;
use crate::base::number::{Int, Rational};
use crate::proof::Context;
use crate::theory::arithmetic::atoms::{Atoms, VarId};
use crate::theory::arithmetic::delta::Delta;
use crate::theory::arithmetic::tuning;
use derivation::{Derivation, Reason, StepId, form_of};
use system::{Inequality, Undo, choose_value};

enum Failure {
    Refuted(StepId),
    Exhausted,
}

/// Values by unknown.
type Solved = Result<Vec<Rational>, Failure>;

struct Omega<'a> {
    atoms: &'a Atoms,
    derivation: Derivation,
    budget: u64,
    limit: &'a Limit,
}

impl State<'_> {
    /// Decides the needed bounds, with values near the simplex's where there is a choice.
    pub(super) fn omega(&self, cx: &mut Context, budget: u64) -> Result<Outcome, Exhausted> {
        let mut omega =
            Omega { atoms: self.atoms, derivation: Derivation::default(), budget, limit: cx.limit };
        match omega.decide(self) {
            Ok(model) => Ok(Outcome::Model(model)),
            Err(Failure::Exhausted) => Err(Exhausted),
            Err(Failure::Refuted(contradiction)) => {
                let (bounds, derived) = omega.derivation.prove(cx, self.atoms, contradiction);
                Ok(Outcome::Conflict(
                    bounds.into_iter().map(|bound| !self.atoms[bound].lit).collect(),
                    derived,
                ))
            }
        }
    }
}

impl Omega<'_> {
    fn decide(&mut self, state: &State) -> Solved {
        let needed = state.needed_bounds();
        let mut start = state.simplex.rational_values(self.atoms);
        state.round_integers(&mut start);
        let mut system = Vec::new();
        loop {
            let model = state.complete(self.solve(system.clone(), start.clone())?);
            self.spend(4 * model.len())?;
            let mut broken: Vec<VarId> =
                self.atoms.ids().filter(|&var| !state.admits(needed[var], &model)).collect();
            if broken.is_empty() {
                return Ok(model);
            }
            broken.sort_by_key(|&var| (!state.is_fixed(var), state.tight_bound(var).is_none()));
            broken.truncate(tuning::OMEGA_BATCH + system.len() / 8);
            for bound in broken.into_iter().flat_map(|var| needed[var].present()) {
                let sign = Rational::from(bound.side().sign());
                let limit = self.atoms[bound].value.scaled(&sign);
                system.push(self.state(form_of(self.atoms, bound), limit, Reason::Given(bound)));
            }
        }
    }

    fn spend(&mut self, work: usize) -> Result<(), Failure> {
        self.budget = self.budget.checked_sub(work as u64).ok_or(Failure::Exhausted)?;
        self.limit.spend(work).map_err(|_| Failure::Exhausted)
    }

    /// Recurses only where an elimination is not exact. `values` are whole for integers, and serve as hints.
    fn solve(&mut self, mut system: Vec<Inequality>, mut values: Vec<Rational>) -> Solved {
        self.spend(values.len())?;
        let mut trail = Vec::new();
        loop {
            self.spend(system.iter().map(|inequality| 4 + inequality.form.len()).sum())?;
            if let Some(halves) = self.simplify(&mut system)? {
                trail.push(self.use_equation(&mut system, halves, &mut values)?);
                continue;
            }
            if system.iter().all(|inequality| inequality.holds(&values)) {
                break;
            }
            let (var, is_exact) = self.choose_unknown(&system);
            if !is_exact {
                values = self.solve_by_shadows(system, var, values)?;
                break;
            }
            let (bounds, mut rest): (Vec<_>, Vec<_>) =
                system.into_iter().partition(|inequality| inequality.has(var));
            self.project(&bounds, var, &mut rest)?;
            trail.push(Undo::Choose(var, bounds));
            system = rest;
        }
        trail.into_iter().rev().for_each(|undo| undo.apply(self.atoms, &mut values));
        Ok(values)
    }

    fn solve_shadow(
        &mut self,
        bounds: &[Inequality],
        rest: &[Inequality],
        var: VarId,
        hints: &[Rational],
    ) -> Solved {
        let mut shadow = rest.to_vec();
        self.project(bounds, var, &mut shadow)?;
        self.solve(shadow, hints.to_vec())
    }

    fn solve_by_shadows(
        &mut self,
        system: Vec<Inequality>,
        var: VarId,
        hints: Vec<Rational>,
    ) -> Solved {
        let (bounds, rest): (Vec<_>, Vec<_>) =
            system.iter().cloned().partition(|inequality| inequality.has(var));
        let mut values = self.solve_shadow(&bounds, &rest, var, &hints)?;
        if choose_value(self.atoms, var, &bounds, &mut values) {
            return Ok(values);
        }
        let mut dark = bounds.clone();
        for (inequality, margin) in
            dark.iter_mut().zip(margins(&bounds, var)).filter(|pair| !pair.1.is_zero())
        {
            let limit = Delta::from(&inequality.bound.real - &margin.into());
            let reason = Reason::Supposed { like: inequality.step, is_opposite: false };
            *inequality = self.state(inequality.form.clone(), limit, reason);
        }
        let contradiction = match self.solve_shadow(&dark, &rest, var, &values) {
            Err(Failure::Refuted(contradiction)) => contradiction,
            solved => {
                let mut values = solved?;
                let has_room = choose_value(self.atoms, var, &bounds, &mut values);
                debug_assert!(has_room);
                return Ok(values);
            }
        };
        let support = self.derivation.support(contradiction);
        self.spend(support.len())?;
        let mut system = system;
        for (bound, goal) in bounds.iter().zip(dark) {
            if goal.step != bound.step && support.contains(&goal.step) {
                if let Some(values) = self.splinter(&system, bound, &goal, &values)? {
                    return Ok(values);
                }
                system.push(goal);
            }
        }
        Err(Failure::Refuted(contradiction))
    }

    /// Proves the hypothesis `goal` by tightening `bound` one step at a time, unless a splinter has a solution.
    fn splinter(
        &mut self,
        system: &[Inequality],
        bound: &Inequality,
        goal: &Inequality,
        hints: &[Rational],
    ) -> Result<Option<Vec<Rational>>, Failure> {
        let (like, mut known) = (bound.step, bound.clone());
        while known.step != goal.step {
            let reason = Reason::Supposed { like, is_opposite: true };
            let opposite = self.state(bound.form.negated(), (-&known.bound.real).into(), reason);
            let (denial, limit) = (opposite.step, Delta::from(&known.bound.real - &Rational::ONE));
            let contradiction =
                match self.solve([system, &[known, opposite]].concat(), hints.to_vec()) {
                    Err(Failure::Refuted(contradiction)) => contradiction,
                    solved => return solved.map(Some),
                };
            let support = self.derivation.support(contradiction);
            self.spend(support.len())?;
            if !support.contains(&denial) {
                return Err(Failure::Refuted(contradiction));
            }
            let reason = Reason::Cases { like, denial, contradiction };
            known = if limit == goal.bound {
                self.derivation.steps[goal.step].0 = reason;
                goal.clone()
            } else {
                self.state(bound.form.clone(), limit, reason)
            };
        }
        Ok(None)
    }

    fn state(&mut self, form: Form, bound: Delta, reason: Reason) -> Inequality {
        Inequality { form, step: self.derivation.add(reason, bound.clone()), bound }
    }
}

/// For each bound on `var`, by how much it must be tighter for the real shadow to lie within the dark one.
/// The bounds of one side are enough, so the side with fewer splinters is taken.
fn margins(bounds: &[Inequality], var: VarId) -> Vec<Int> {
    let factors: Vec<Int> = bounds.iter().map(|bound| bound.factor(var).numerator()).collect();
    let of_side = |is_lower: bool| -> Vec<Int> {
        let opposite = factors.iter().filter(|factor| factor.is_negative() != is_lower);
        let largest = opposite.map(Int::abs).max().expect("a bound on each side");
        let margin = |factor: &Int| match factor.is_negative() == is_lower {
            true => (factor.abs() * &(&largest - &Int::ONE)).div_floor(&largest),
            false => Int::ZERO,
        };
        factors.iter().map(margin).collect()
    };
    let total = |margins: &Vec<Int>| margins.iter().fold(Int::ZERO, |sum, margin| sum + margin);
    std::cmp::min_by_key(of_side(true), of_side(false), total)
}
