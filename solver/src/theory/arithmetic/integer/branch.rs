//! The choice of a branch.
//!
//! Unknowns come first, since a bound on one adds no row. When that has gone on for a while, the flat
//! directions of the feasible region take over.

use super::form::Form;
use super::{Outcome, State};
use crate::base::number::{Int, Rational};
use crate::base::random::Random;
use crate::proof::Context;
use crate::term::Relation;
use crate::theory::arithmetic::atoms::VarId;
use crate::theory::arithmetic::tuning;

#[derive(Default)]
pub(super) struct Brancher {
    random: Random,
    /// Integer forms, flattest first.
    pub(super) directions: Vec<Form>,
}

impl Brancher {
    pub(super) fn choose(
        &mut self,
        cx: &mut Context,
        state: &State,
        fractional: &[VarId],
    ) -> Outcome {
        if !self.random.next().is_multiple_of(tuning::PLAIN_BRANCH_PERIOD)
            && let Some(form) = self.directions.iter().find(|form| !state.value(form).is_integer())
        {
            return state.branch(cx, form, &state.value(form));
        }
        let unknown = self.narrowest(state, fractional);
        // The fraction may be infinitesimal.
        let value = state.simplex.value(unknown);
        let at_most = value.floor();
        state.branch_at(cx, &Form::unit(unknown), &at_most, value.real.round() != at_most)
    }

    /// The narrowest range leaves the fewest cases. Chance decides among equals.
    pub(super) fn narrowest(&mut self, state: &State, fractional: &[VarId]) -> VarId {
        let cost = |&&var: &&VarId| {
            let width =
                state.range(var).map_or(u64::MAX, |range| (range.upper - range.lower).bits());
            (width, self.random.next())
        };
        *fractional.iter().min_by_key(cost).expect("there is a fraction")
    }
}

impl State<'_> {
    /// Splits an integer form at its fractional `value`, and tries the nearer side first.
    pub(super) fn branch(&self, cx: &mut Context, form: &Form, value: &Rational) -> Outcome {
        self.branch_at(cx, form, &value.floor(), value.round() != value.floor())
    }

    fn branch_at(&self, cx: &mut Context, form: &Form, at_most: &Int, goes_up: bool) -> Outcome {
        let lower_side =
            form.literal(cx.terms, self.atoms, Relation::LessEqual, &at_most.clone().into());
        Outcome::Branch(lower_side.negate_if(goes_up))
    }
}
