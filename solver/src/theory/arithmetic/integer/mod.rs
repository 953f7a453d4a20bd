//! Integers on top of the simplex: what a final check does with a solution that has fractions.
//!
//! Branching is cheap and is the default. The other techniques take turns with it, each as often as it
//! pays. The Omega test's budget grows each time it fails, and when it succeeds it gives a model or a
//! conflict among the problem's own atoms, of which there are finitely many. So the search ends.

mod cube;
mod divisibility;
mod equations;
mod form;
mod gomory;
mod lattice;
mod omega;
mod schedule;
mod split;
mod state;

use super::atoms::{Atoms, LOWER, Role, UPPER, VarId};
use super::simplex::Simplex;
use crate::context::Context;
use crate::number::Rational;
use crate::proof::ClauseId;
use crate::sat::Lit;
use crate::term::{Relation, Term};
use cube::Rounding;
use form::Form;
use lattice::{Exhausted, Lattice};
use schedule::Backoff;
use split::Split;
use state::State;

pub(super) enum Outcome {
    /// By variable. It satisfies the needed bounds.
    Model(Vec<Rational>),
    /// A clause that is false.
    Conflict(Vec<Lit>, ClauseId),
    Cuts(Vec<(Vec<Term>, ClauseId)>),
    Branch(Term),
}

pub(super) struct Integers {
    rounds: u64,
    random: u64,
    patching: Backoff,
    dividing: Backoff,
    solving: Backoff,
    rounding: Backoff,
    cutting: Backoff,
    refuting: Backoff,
    deciding: Backoff,
    /// The last model that the simplex did not find itself. It often outlives a split on shared terms.
    found: Option<Vec<Rational>>,
}

impl Default for Integers {
    fn default() -> Self {
        Integers {
            rounds: 0,
            random: 0,
            patching: Backoff::new(1, 1),
            dividing: Backoff::new(1, 1),
            solving: Backoff::new(crate::tune!("SOLVE1", 2) as u64, 1),
            rounding: Backoff::new(crate::tune!("CUBE", 2) as u64, 2),
            cutting: Backoff::new(crate::tune!("CUT", 4) as u64, crate::tune!("CUT", 4) as u64),
            refuting: Backoff::new(crate::tune!("HNF", 16) as u64, crate::tune!("HNF", 16) as u64),
            deciding: Backoff::new(
                crate::tune!("OMEGA", 32) as u64,
                crate::tune!("OMEGA2", 4) as u64,
            ),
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
    ) -> Outcome {
        let mut fractional: Vec<VarId> = State { atoms, simplex }.fractional().collect();
        if !fractional.is_empty() && self.patching.is_due() {
            let count = fractional.len();
            fractional
                .retain(|&var| !simplex.value(var).is_integer() && !simplex.patch(atoms, var));
            fractional.retain(|&var| !simplex.value(var).is_integer());
            self.patching.report(fractional.len() < count);
        }
        if fractional.is_empty() {
            return Outcome::Model(simplex.model(atoms));
        }
        self.rounds += 1;
        if self.rounds.is_multiple_of(16) {
            end_trials(atoms, simplex);
        }
        if let Some(found) = self.found.take() {
            let state = State { atoms, simplex };
            let model = state.complete(found);
            if simplex.needed_bounds(atoms).into_iter().all(|bounds| state.admits(bounds, &model)) {
                return self.accept(atoms, simplex, model);
            }
        }
        match self.advance(cx, atoms, simplex, &fractional) {
            Outcome::Model(model) => self.accept(atoms, simplex, model),
            outcome => outcome,
        }
    }

    fn accept(&mut self, atoms: &Atoms, simplex: &mut Simplex, model: Vec<Rational>) -> Outcome {
        simplex.adopt(atoms, &model);
        Outcome::Model(self.found.insert(model).clone())
    }

    fn advance(
        &mut self,
        cx: &mut Context,
        atoms: &Atoms,
        simplex: &mut Simplex,
        fractional: &[VarId],
    ) -> Outcome {
        let trace = |what: &str, o: &Option<Outcome>| {
            if crate::tune!("TRACE", 0) == 1 {
                eprintln!(
                    "{what} {} of {}",
                    match o {
                        None => "-",
                        Some(Outcome::Model(_)) => "model",
                        Some(Outcome::Conflict(..)) => "conflict",
                        Some(Outcome::Cuts(_)) => "cuts",
                        _ => "branch",
                    },
                    fractional.len()
                )
            }
        };
        if self.dividing.is_due() {
            let state = State { atoms, simplex };
            let split = fractional
                .iter()
                .filter_map(|&var| state.test_row(var))
                .min_by_key(|split| split.premises.len());
            self.dividing.report(split.is_some());
            if let Some(split) = split {
                let o = Some(state.conflict(cx, &split));
                trace("gcd", &o);
                return o.unwrap();
            }
        }
        if self.deciding.is_due() {
            let (values, needed) = (simplex.model(atoms), simplex.needed_bounds(atoms));
            let budget = self.deciding.waited() * crate::tune!("OBUDGET", 1000) as u64;
            let outcome = State { atoms, simplex }.omega(cx, &needed, &values, budget).ok();
            self.deciding.report(outcome.is_some());
            trace("omega", &outcome);
            if let Some(outcome) = outcome {
                return outcome;
            }
        }
        let due = [&mut self.solving, &mut self.rounding, &mut self.refuting].map(Backoff::is_due);
        if due.contains(&true) {
            let values = simplex.model(atoms);
            let outcome =
                self.use_lattice(cx, &State { atoms, simplex }, values, due).ok().flatten();
            trace(&format!("lattice {due:?}"), &outcome);
            if let Some(outcome) = outcome {
                return outcome;
            }
        }
        let state = State { atoms, simplex };
        if self.cutting.is_due() {
            let outcome = self.cut(cx, &state, fractional);
            self.cutting.report(outcome.is_some());
            trace("gomory", &outcome);
            if let Some(outcome) = outcome {
                return outcome;
            }
        }
        trace("branch", &None);
        let var = self.choose_unknown(&state, fractional);
        let value = simplex.value(var);
        let value = if value.real.is_integer() {
            value.at(&Rational::new(&1i64.into(), &(value.epsilon.abs().ceil() * &2i64.into())))
        } else {
            value.real.clone()
        };
        branch(cx, atoms, &Form::unit(var), &value)
    }

    fn use_lattice(
        &mut self,
        cx: &mut Context,
        state: &State,
        values: Vec<Rational>,
        [solve, round, refute]: [bool; 3],
    ) -> Result<Option<Outcome>, Exhausted> {
        let atoms = state.atoms;
        let waited = [(solve, &self.solving), (round, &self.rounding), (refute, &self.refuting)]
            .iter()
            .filter(|pair| pair.0)
            .map(|pair| pair.1.waited())
            .max()
            .unwrap_or(1);
        let budget =
            crate::tune!("LBASE", 200000) as u64 + waited * crate::tune!("LBUDGET", 2000) as u64;
        let mut lattice =
            Lattice::new(atoms, values, budget, |var| state.simplex.bounds(var) != [None; 2]);
        let outcome = match state.solve_equations(&mut lattice) {
            Ok(Some(split)) => Ok(Some(state.conflict(cx, &split))),
            Ok(None) => {
                let sides = atoms.ids().flat_map(|var| [(var, UPPER), (var, LOWER)]);
                let splits = sides.filter_map(|(var, side)| state.tighten(&lattice, var, side));
                let cuts: Vec<_> = splits.map(|split| state.prove(cx, &split)).collect();
                Ok((!cuts.is_empty()).then_some(Outcome::Cuts(cuts)))
            }
            Err(Exhausted) => Err(Exhausted),
        };
        if solve || matches!(outcome, Ok(Some(_))) {
            self.solving.report(matches!(outcome, Ok(Some(_))));
        }
        if matches!(outcome, Ok(Some(_))) {
            return outcome;
        }
        if round {
            self.rounding.report(false);
            outcome?;
            return Ok(match state.round(&mut lattice, &state.simplex.needed_bounds(atoms))? {
                Rounding::Point(point) => {
                    self.rounding.report(true);
                    self.rounding.report(true);
                    Some(Outcome::Model(state.complete(point)))
                }
                Rounding::Narrow(form, value) => (form.len() > 1
                    && form.bits() <= crate::tune!("NBITS", 12) as u64
                    && !value.is_integer())
                .then(|| {
                    self.rounding.report(true);
                    branch(cx, atoms, &form, &value)
                }),
            });
        }
        if refute {
            self.refuting.report(false);
            outcome?;
            let parameter = state.refute_vertex(&mut lattice)?;
            return Ok(parameter
                .filter(|&parameter| {
                    lattice.definition(parameter).bits() <= crate::tune!("HBITS", 6) as u64
                })
                .map(|parameter| {
                    self.refuting.report(true);
                    branch(
                        cx,
                        atoms,
                        lattice.definition(parameter),
                        &lattice.values[parameter as usize],
                    )
                }));
        }
        Ok(None)
    }

    /// The Gomory cuts with the smallest coefficients, from the shortest rows.
    fn cut(&mut self, cx: &mut Context, state: &State, fractional: &[VarId]) -> Option<Outcome> {
        let mut rows = fractional.to_vec();
        rows.sort_by_key(|&var| state.simplex.row(var).len());
        let size = |split: &Split| {
            split
                .conclusion
                .as_ref()
                .map_or(0, |cut| cut.form.scaled(&cut.form.content().inverse()).bits())
        };
        let cuts = rows
            .into_iter()
            .take(crate::tune!("CROWS", 8) as usize)
            .filter_map(|var| state.gomory_cut(var));
        let mut cuts: Vec<(u64, Split)> = cuts.map(|split| (size(&split), split)).collect();
        cuts.retain(|cut| cut.0 <= crate::tune!("CBITS", 10) as u64);
        cuts.sort_by_key(|cut| cut.0);
        Some(match &cuts.first()?.1 {
            conflict @ Split { conclusion: None, .. } => state.conflict(cx, conflict),
            _ => Outcome::Cuts(
                cuts.iter()
                    .take(crate::tune!("CUTS", 2) as usize)
                    .map(|cut| state.prove(cx, &cut.1))
                    .collect(),
            ),
        })
    }

    /// A fractional unknown with the narrowest range, by chance among equals.
    fn choose_unknown(&mut self, state: &State, fractional: &[VarId]) -> VarId {
        let cost = |&var: &VarId| {
            self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let width = state.range(var).map_or(u64::MAX, |[upper, lower]| (upper - lower).bits());
            (width, self.random >> 32)
        };
        fractional.iter().copied().min_by_key(cost).expect("there is a fraction")
    }
}

/// Splits an integer form at its fractional `value`, and tries the nearer side first.
fn branch(cx: &mut Context, atoms: &Atoms, form: &Form, value: &Rational) -> Outcome {
    let at_most = form.literal(cx.terms, atoms, Relation::LessEqual, &value.floor().into());
    Outcome::Branch(at_most.negate_if(match crate::tune!("DIR", 0) {
        0 => value.round() != value.floor(),
        1 => value.is_negative(),
        2 => true,
        _ => false,
    }))
}

/// Takes all but the newest cuts and branch forms out of the tableau, unless they are tight.
fn end_trials(atoms: &mut Atoms, simplex: &mut Simplex) {
    let is_on_trial = |&var: &VarId| {
        atoms.variables[var as usize].role == Role::OnTrial && !atoms.is_unknown(var)
    };
    let old = atoms.ids().rev().filter(is_on_trial).skip(crate::tune!("KEEP", 16) as usize);
    let ended: Vec<VarId> = old.filter(|&var| simplex.row(var).len() > 0).collect();
    if !ended.is_empty() {
        ended.into_iter().for_each(|var| atoms.variables[var as usize].role = Role::Idle);
        simplex.drop_idle(atoms);
    }
}
