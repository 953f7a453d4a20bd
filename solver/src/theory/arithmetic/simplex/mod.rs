//! The simplex method for bounded variables, after Dutertre and de Moura.
//!
//! Invariant: `values` satisfies every row, and every bound of a variable that is not basic. A basic
//! variable that may break a bound is in `suspects`. Backtracking only relaxes bounds, so it leaves
//! both the values and the tableau alone.

mod certificate;
mod dormant;
mod factor;
mod imply;
mod model;
mod moves;
mod primal;
mod program;

mod repair;
mod tableau;

pub(super) use program::{Program, Solution};

use super::atoms::{Atoms, BoundId, Bounds, Definition, Role, VarId};
use super::delta::Delta;
use super::side::Side;
use crate::base::limit::Limit;
use crate::base::number::{Int, Rational};
use crate::base::random::Random;
use crate::proof::{Derived, Proof};
use crate::sat::{Assignment, Lit};
use certificate::Certificates;
use factor::Factor;
use imply::RowQueue;
use repair::Suspects;
use tableau::{RowId, Tableau};

/// A bound that was asserted.
struct Change {
    trail_position: u32,
    bound: BoundId,
    /// Whether it became the variable's bound.
    is_tighter: bool,
    /// The variable's bound on that side until then.
    previous: Option<BoundId>,
}

#[derive(Default)]
pub(super) struct Simplex {
    tableau: Tableau,
    values: Vec<Delta>,
    /// The tightest asserted bound of each variable, by side.
    bounds: Vec<Bounds>,
    /// How many atoms of each variable are asserted.
    asserted: Vec<u32>,
    changes: Vec<Change>,
    /// For an asserted bound: the one that it has replaced.
    replaced: Vec<Option<BoundId>>,
    /// The bounds before this position of the trail were propagated, and then asserted again.
    replayed: usize,

    suspects: Suspects,
    /// By variable: the number of the last quick pivot that repaired it.
    last_repaired: Vec<u64>,
    /// The changes from here on are not yet propagated through the rows.
    propagated: usize,
    rows_to_visit: RowQueue,
    implications: Certificates,
    conflict: Certificates,
    /// By atom.
    was_in_conflict: Vec<bool>,
    /// Whether the rows of integer unknowns must stay in the tableau.
    watches_integers: bool,
    dormant: Vec<Vec<(VarId, Int)>>,
    is_dormant: Vec<bool>,
    /// How many of the atoms' bounds were there at the last extension.
    known_bounds: usize,

    random: Random,
    pub(super) pivots: u64,
}

impl Simplex {
    pub(super) fn new(atoms: &Atoms, limit: &Limit) -> Simplex {
        let mut simplex = Simplex::default();
        simplex.extend(atoms, limit);
        simplex
    }

    /// Adds the variables that are new. After a limit, the simplex is of no further use.
    pub(super) fn extend(&mut self, atoms: &Atoms, limit: &Limit) {
        for variable in &atoms.variables[self.values.len()..] {
            if limit.spend(1 + self.tableau.take_work()).is_err() {
                return;
            }
            let mut value = Delta::default();
            self.tableau.add_variable();
            if let Definition::Sum(sum) = &variable.definition {
                let mut row = vec![(VarId::new(self.values.len()), Int::ONE)];
                for (var, factor) in sum {
                    self.wake(*var);
                    value.add_multiple(&factor.clone().into(), &self.values[*var]);
                    row.push((*var, -factor));
                }
                self.tableau.add_row(&row);
            }
            self.is_dormant.push(false);
            self.values.push(value);
            self.bounds.push(Bounds::NONE);
            self.asserted.push(0);
            self.last_repaired.push(0);
        }
        let known = std::mem::replace(&mut self.known_bounds, atoms.bounds.len());
        atoms.bounds[known..].iter().for_each(|bound| self.wake(bound.var));
        self.replaced.resize(atoms.bounds.len(), None);
        self.was_in_conflict.resize(atoms.bounds.len() / 2, false);
        self.suspects.resize(self.values.len());
        self.rows_to_visit.resize(self.tableau.row_count());
    }

    pub(super) fn backtrack(&mut self, atoms: &Atoms, trail_len: usize) {
        self.retract(atoms, trail_len);
        self.implications.backtrack(trail_len);
        self.replayed = self.replayed.min(trail_len);
    }

    /// Has the trail read again from `start`, where it was read up to `head`.
    pub(super) fn replay(&mut self, atoms: &Atoms, start: usize, head: usize) {
        self.retract(atoms, start);
        self.replayed = self.replayed.max(head);
    }

    /// Takes back the bounds from this position of the trail on.
    fn retract(&mut self, atoms: &Atoms, trail_len: usize) {
        while let Some(change) =
            self.changes.pop_if(|change| change.trail_position as usize >= trail_len)
        {
            let var = atoms[change.bound].var;
            self.asserted[var] -= 1;
            if change.is_tighter {
                debug_assert_eq!(self.bounds[var][change.bound.side()], Some(change.bound));
                self.bounds[var][change.bound.side()] = change.previous;
            }
        }
        self.propagated = self.propagated.min(self.changes.len());
    }

    /// Asserts the bounds on the trail from `head` on, and meets them all unless a limit comes first.
    pub(super) fn propagate(
        &mut self,
        atoms: &Atoms,
        head: &mut usize,
        assignment: &mut Assignment,
        limit: &Limit,
    ) -> bool {
        while let Some(&lit) = assignment.trail().get(*head) {
            if atoms.bound_of(lit).is_some_and(|bound| !self.assert(atoms, bound, *head)) {
                return false;
            }
            *head += 1;
        }
        let verdict = self.repair(atoms, u64::MAX, limit);
        if verdict == Some(true) {
            self.imply_bounds(atoms, assignment);
        }
        verdict != Some(false)
    }

    fn assert(&mut self, atoms: &Atoms, bound: BoundId, trail_position: usize) -> bool {
        let (var, side, limit) = (atoms[bound].var, bound.side(), &atoms[bound].value);
        if atoms.variables[var].role == Role::Idle {
            return true;
        }
        debug_assert!(
            self.changes.last().is_none_or(|last| last.trail_position as usize <= trail_position)
        );
        let current = self.bounds[var];
        if let Some(opposite) =
            current[side.opposite()].filter(|&opposite| breaks(&atoms[opposite].value, limit, side))
        {
            self.conflict.clear();
            self.conflict.push(bound, Int::ONE);
            self.conflict.push(opposite, Int::ONE);
            self.conflict.close(0, &(&limit.real - &atoms[opposite].value.real));
            return false;
        }
        let is_tighter = self.is_enforced(atoms, bound)
            && current[side].is_none_or(|old| breaks(&atoms[old].value, limit, side));

        self.changes.push(Change {
            trail_position: trail_position as u32,
            bound,
            is_tighter,
            previous: current[side],
        });
        self.asserted[var] += 1;
        if is_tighter {
            self.replaced[bound] = self.bounds[var][side].replace(bound);
            if breaks(&self.values[var], limit, side) {
                match self.tableau.row_of(var) {
                    Some(_) => self.suspects.insert(var),
                    None => self.shift(var, &(limit - &self.values[var])),
                }
            }
        }
        true
    }

    /// No model needs the negation of an atom that the clauses have only as it is, and most such bounds
    /// would just be in the way. One counts once its atom has been in a conflict, since the search then
    /// splits on it; and on an integer unknown, since that spares branches.
    #[inline]
    fn is_enforced(&self, atoms: &Atoms, bound: BoundId) -> bool {
        atoms[bound].role != Role::Idle
            || self.was_in_conflict[bound.atom()]
            || atoms.is_integer_unknown(atoms[bound].var)
    }

    /// Adds `step` to a variable that is not basic, and moves the basic ones along.
    fn shift(&mut self, var: VarId, step: &Delta) {
        debug_assert!(self.tableau.row_of(var).is_none() && !self.is_dormant[var]);
        self.values[var].add_multiple(&Rational::ONE, step);
        for cell in self.tableau.column(var) {
            let (basic, rate) = self.tableau.rate(*cell);
            self.values[basic].add_multiple(&rate, step);
            if self.bounds[basic] != Bounds::NONE {
                self.suspects.insert(basic);
            }
        }
    }

    /// Whether the values make the sum of `row` zero.
    fn satisfies_row(&self, row: RowId) -> bool {
        let mut sum = Delta::default();
        for entry in self.tableau.row(row) {
            sum.add_multiple(&self.tableau.int(entry.factor).into(), &self.values[entry.var]);
        }
        sum == Delta::default()
    }

    /// The asserted bound that the value of `var` breaks, if any.
    #[inline]
    fn broken_bound(&self, atoms: &Atoms, var: VarId) -> Option<BoundId> {
        let mut bounds = self.bounds[var].present();
        bounds.find(|&bound| breaks(&self.values[var], &atoms[bound].value, bound.side()))
    }

    /// Whether the present value satisfies the bound or its negation. A fraction may lie between the two.
    pub(super) fn satisfies(&self, atoms: &Atoms, bound: BoundId) -> Option<bool> {
        let value = &self.values[atoms[bound].var];
        let holds = |bound: BoundId| !breaks(value, &atoms[bound].value, bound.side());
        if holds(bound) { Some(true) } else { holds(bound.negation()).then_some(false) }
    }

    #[inline]
    pub(super) fn value(&self, var: VarId) -> &Delta {
        &self.values[var]
    }

    /// The tightest asserted bounds, by side.
    #[inline]
    pub(super) fn bounds(&self, var: VarId) -> Bounds {
        self.bounds[var]
    }

    /// For each variable, the tightest of the asserted bounds that are needed.
    pub(super) fn needed_bounds(&self, atoms: &Atoms) -> Vec<Bounds> {
        let mut tightest = vec![Bounds::NONE; self.values.len()];
        for &Change { bound, .. } in &self.changes {
            let slot: &mut Option<BoundId> = &mut tightest[atoms[bound].var][bound.side()];
            if atoms[bound].role == Role::Needed
                && slot
                    .is_none_or(|old| breaks(&atoms[old].value, &atoms[bound].value, bound.side()))
            {
                *slot = Some(bound);
            }
        }
        tightest
    }

    /// The sum that is zero by the row of `var`, which comes first. It is empty if `var` has no row.
    pub(super) fn row(&self, var: VarId) -> impl ExactSizeIterator<Item = (VarId, Int)> + Clone {
        let entries = self.tableau.row_of(var).map_or(&[][..], |row| self.tableau.row(row));
        entries.iter().map(|entry| (entry.var, self.tableau.int(entry.factor)))
    }

    pub(super) fn explain_conflict(
        &self,
        atoms: &Atoms,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived {
        self.conflict.log(0, atoms, &self.replaced, clause, proof)
    }

    pub(super) fn explain(
        &self,
        atoms: &Atoms,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived {
        self.implications.log(token, atoms, &self.replaced, clause, proof)
    }
}

/// Whether `value` lies beyond `limit`, which is a bound on `side`.
#[inline]
pub(super) fn breaks(value: &Delta, limit: &Delta, side: Side) -> bool {
    match side {
        Side::Lower => value < limit,
        Side::Upper => value > limit,
    }
}

/// The side on which a variable is bounded if its product with `factor` is bounded on `side`.
#[inline]
fn side_for(factor: Factor, side: Side) -> Side {
    side.opposite_if(factor.is_negative())
}
