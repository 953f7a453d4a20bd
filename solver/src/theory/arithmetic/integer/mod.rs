//! Integers on top of the simplex: what a final check does with a solution that has fractions.
//!
//! Branching is cheap and is the default. The other techniques take turns with it, each as often as it
//! pays. The Omega test's budget grows each time it fails, and when it succeeds it gives a model or a
//! conflict among the problem's own atoms, of which there are finitely many. So the search ends.

mod branch;
mod cube;
mod directions;
mod divisibility;
mod equations;
mod form;
mod gomory;
mod lattice;
mod omega;
mod reduction;
mod schedule;
mod split;
mod state;

#[cfg(test)]
mod tests;

use super::atoms::{Atoms, Role, VarId};
use super::simplex::Simplex;
use super::tuning;
use crate::base::number::Rational;
use crate::encode::Admission;
use crate::proof::{Context, Derived};
use crate::sat::Lit;
use crate::term::{Term, Terms};
use branch::Brancher;
use lattice::Exhausted;
use schedule::{Backoff, Technique};
use state::State;

pub(super) enum Outcome {
    /// The simplex's values are a model.
    Whole,
    /// Another model, by variable. It satisfies the needed bounds.
    Model(Vec<Rational>),
    /// A clause that is false.
    Conflict(Vec<Lit>, Derived),
    /// Clauses whose last literal the simplex's values break, and whose others are false.
    Cuts(Vec<(Vec<Term>, Derived)>),
    /// A literal that those values break, as they do its negation.
    Branch(Term),
}

impl Outcome {
    /// What is left of it without the atoms that the search may not make.
    fn admitted(mut self, terms: &Terms, admission: &mut Admission) -> Option<Outcome> {
        match &mut self {
            Outcome::Cuts(cuts) => {
                cuts.retain(|(clause, _)| admission.admits(terms, clause));
                (!cuts.is_empty()).then_some(self)
            }
            Outcome::Branch(literal) => admission.admits(terms, &[*literal]).then_some(self),
            _ => Some(self),
        }
    }
}

pub(super) struct Integers {
    /// The final checks that were left with a fraction.
    rounds: u64,
    patching: Backoff,
    turns: [(Technique, Backoff); Technique::ALL.len()],
    brancher: Brancher,
    /// The last model that the simplex did not find itself. It often outlives a split on shared terms.
    found: Option<Vec<Rational>>,
}

impl Default for Integers {
    fn default() -> Self {
        Integers {
            rounds: 0,
            patching: Backoff::new(tuning::PATCHING_TURNS),
            turns: Technique::ALL.map(|technique| (technique, technique.backoff())),
            brancher: Brancher::default(),
            found: None,
        }
    }
}

impl Integers {
    pub(super) fn check(
        &mut self,
        cx: &mut Context,
        atoms: &mut Atoms,
        simplex: &mut Simplex,
        admission: &mut Admission,
    ) -> Outcome {
        simplex.update_dormant_values();
        let mut fractional: Vec<VarId> = State { atoms, simplex }.fractional().collect();
        if fractional.is_empty() {
            return Outcome::Whole;
        }
        simplex.watch_integers(atoms);
        if self.patching.is_due() {
            let count = fractional.len();
            fractional.iter().for_each(|&var| simplex.patch(atoms, var));
            fractional.retain(|&var| !simplex.value(var).is_integer());
            self.patching.report(fractional.len() < count);
        }
        if fractional.is_empty() {
            return Outcome::Whole;
        }
        self.rounds += 1;
        if self.rounds.is_multiple_of(tuning::TRIAL_ROUNDS) {
            end_trials(atoms, simplex);
        }
        simplex.update_dormant_values();
        let state = State { atoms, simplex };
        let outcome =
            self.recall(&state).unwrap_or_else(|| self.advance(cx, &state, &fractional, admission));
        let Outcome::Model(model) = outcome else { return outcome };
        let model = self.found.insert(model);
        if simplex.adopt(atoms, model) { Outcome::Whole } else { Outcome::Model(model.clone()) }
    }

    fn recall(&mut self, state: &State) -> Option<Outcome> {
        let model = state.complete(self.found.take()?);
        let still_holds =
            state.needed_bounds().into_iter().all(|bounds| state.admits(bounds, &model));
        still_holds.then_some(Outcome::Model(model))
    }

    fn advance(
        &mut self,
        cx: &mut Context,
        state: &State,
        fractional: &[VarId],
        admission: &mut Admission,
    ) -> Outcome {
        for turn in 0..self.turns.len() {
            let (technique, backoff) = &mut self.turns[turn];
            if backoff.is_due() {
                let (technique, budget) = (*technique, technique.budget(backoff.waited()));
                let outcome = self.attempt(technique, cx, state, fractional, budget).ok().flatten();
                let outcome = outcome.and_then(|it| it.admitted(cx.terms, admission));
                self.turns[turn].1.report(outcome.is_some());
                if let Some(outcome) = outcome {
                    return outcome;
                }
            }
        }
        let branch = self.brancher.choose(cx, state, fractional).admitted(cx.terms, admission);
        branch.unwrap_or_else(|| {
            self.brancher.directions.clear();
            self.brancher.choose(cx, state, fractional)
        })
    }

    /// A technique that looks for a model heeds only the needed bounds, so no branch stands in its way.
    fn attempt(
        &mut self,
        technique: Technique,
        cx: &mut Context,
        state: &State,
        fractional: &[VarId],
        budget: u64,
    ) -> Result<Option<Outcome>, Exhausted> {
        match technique {
            Technique::Divisibility => Ok(state.test_rows(cx, fractional)),
            Technique::Omega => state.omega(cx, budget).map(Some),
            Technique::Gomory => Ok(state.gomory_cuts(cx, fractional)),
            Technique::Tightening => {
                state.under_equations(cx, &state.all_bounds(), budget, |cx, lattice| {
                    Ok(state.tighten_bounds(cx, lattice))
                })
            }
            Technique::Vertex => {
                state.under_equations(cx, &state.all_bounds(), budget, |cx, lattice| {
                    state.refute_vertex(cx, lattice)
                })
            }
            Technique::Cube => {
                let needed = state.needed_bounds();
                state.under_equations(cx, &needed, budget, |cx, lattice| {
                    state.round(cx, lattice, &needed)
                })
            }
            Technique::Reduction => {
                let (needed, start) =
                    (state.needed_bounds(), self.brancher.narrowest(state, fractional));
                state.under_equations(cx, &needed, budget, |cx, lattice| {
                    let flattest = state.flatten(lattice, &needed, start)?.into_iter();
                    self.brancher.directions =
                        flattest.map(|parameter| lattice.definition(parameter).clone()).collect();
                    state.round(cx, lattice, &needed)
                })
            }
        }
    }
}

/// Makes the older sums on trial idle, but for those that hold the solution in place.
fn end_trials(atoms: &mut Atoms, simplex: &mut Simplex) {
    let is_on_trial =
        |&var: &VarId| atoms.variables[var].role == Role::OnTrial && !atoms.is_unknown(var);
    let old = atoms.ids().rev().filter(is_on_trial).skip(tuning::KEPT_TRIALS);
    let ended: Vec<VarId> = old.filter(|&var| simplex.row(var).len() > 0).collect();
    if !ended.is_empty() {
        ended.into_iter().for_each(|var| atoms.variables[var].role = Role::Idle);
        simplex.drop_idle(atoms);
    }
}
