//! The CDCL core: a SAT solver on its own, and the search loop under the theories.
//!
//! Every clause carries the number under which the checker knows it, and every derived clause is
//! logged with its antecedents in propagation order. Variables are never renumbered, and literals
//! fixed at the root stay on the trail. `docs/sat.md` lists the techniques and how each is proved.

mod inprocess;
mod options;
mod propagator;
mod search;
mod statistics;
mod store;
pub(crate) mod textbook;

#[cfg(test)]
mod tests;

pub(crate) use crate::base::literal::{Lit, Var};
pub(crate) use options::{Options, Restarts};
pub(crate) use propagator::{NoTheory, Propagator};
pub(crate) use store::assignment::Assignment;

use crate::base::procedure::{Branching, Learning};
use crate::base::random;
use crate::proof::{ClauseId, Derived};
use inprocess::eliminate;
use rustc_hash::FxHashSet;
use search::{analyze, decide, justify, reduce, rephase, restart};
use store::arena::{Arena, ClauseRef};
use store::{extend, root, watch};
use textbook::narrate;

/// How a call of [`Sat::solve`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Sat,
    Unsat,
    /// The limit was reached.
    Unknown,
    /// The theory asked for a pause. The trail is at the root.
    Paused,
    /// Propagation has come to rest, and it is for the guide to decide.
    Quiet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Retention {
    Permanent,
    /// The clause may be dropped when the learned clauses are reduced.
    Learned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Active,
    /// Assigned at the root, with its unit clause in `units`.
    Fixed,
    /// A selector that is false at the root, with no proof.
    Retired,
    /// Its clauses are on the extension stack.
    Eliminated,
}

#[derive(Default)]
pub(crate) struct Sat {
    options: Options,
    learning: Option<Learning>,
    branching: Option<Branching>,
    /// The clauses that the first-cut scheme has learned.
    cuts: FxHashSet<Vec<Lit>>,
    pub(crate) narrator: narrate::Narrator,

    assignment: Assignment,
    status: Vec<Status>,
    frozen: Vec<bool>,
    units: Vec<Derived>,

    arena: Arena,
    /// The watched clauses, oldest first.
    clauses: Vec<ClauseRef>,
    /// Clauses that were added or restored and are not watched yet.
    pending: Vec<ClauseRef>,
    watches: watch::Watches,
    /// Whether the watches must be built anew before the search goes on. The trail is at the root meanwhile.
    lacks_watches: bool,
    extension: extend::Extension,

    /// The empty clause, once it is derived.
    contradiction: Option<Derived>,
    /// The negated assumptions that the last search refuted.
    failure: Option<(Vec<Lit>, Derived)>,
    order: decide::Order,
    guidance: search::guide::Guidance,
    phases: rephase::Phases,
    analysis: analyze::Analysis,
    justification: justify::Justification,
    restarts: restart::Schedule,
    reduction: reduce::Schedule,
    root: root::Progress,
    inprocessing: inprocess::Schedule,
    elimination: eliminate::Elimination,
    random: random::Random,
    seed: u64,
    has_started: bool,
    stats: statistics::Statistics,

    /// By literal. All false between uses.
    marked: Vec<bool>,
    /// A clause under construction.
    scratch: Vec<Lit>,
}

impl Drop for Sat {
    /// The arena has bare numbers, and cannot list its clauses.
    fn drop(&mut self) {
        let reasons = self.assignment.trail.iter().map(|lit| self.assignment.reason(lit.var()));
        let explanations = reasons.filter_map(|reason| reason.as_explanation());
        for clause in self.clauses.iter().chain(&self.pending).copied().chain(explanations) {
            drop(self.arena.disown(clause));
        }
    }
}

impl Sat {
    pub(crate) fn new(options: Options) -> Sat {
        let mut sat = Sat::default();
        sat.options = options;
        sat
    }

    /// May be called at any decision level. The caller binds the variable in the proof.
    pub(crate) fn new_var(&mut self) -> Var {
        let var = Var(self.var_count() as u32);
        self.assignment.add_var();
        self.status.push(Status::Active);
        self.frozen.push(false);
        self.units.push(Derived::default());
        self.watches.add_var();
        self.order.add_var(var);
        self.phases.add_var(self.options.initial_phase);
        self.analysis.marks.push(0);
        self.justification.add_var();
        self.marked.extend([false; 2]);
        var
    }

    pub(crate) fn var_count(&self) -> usize {
        self.status.len()
    }

    pub(crate) fn assignment(&self) -> &Assignment {
        &self.assignment
    }

    /// Keeps `var` from being eliminated or substituted, and restores it if it was.
    pub(crate) fn freeze(&mut self, var: Var) {
        self.frozen[var.index()] = true;
        self.restore(var);
    }

    /// After `Unsat`: a clause of negated assumptions. The core keeps owning it.
    pub(crate) fn refutation(&self) -> (&[Lit], ClauseId) {
        match (&self.contradiction, &self.failure) {
            (Some(empty), _) => (&[], empty.id()),
            (None, Some((clause, derived))) => (clause, derived.id()),
            (None, None) => unreachable!("the last search refuted nothing"),
        }
    }

    /// After `Unsat` under no assumptions: the empty clause. The core cannot search again.
    pub(crate) fn take_contradiction(&mut self) -> Derived {
        self.contradiction.take().expect("the empty clause was derived")
    }

    /// The root units and the learned clauses worth keeping.
    pub(crate) fn into_learned(mut self) -> Vec<(Vec<Lit>, Derived)> {
        let mut kept = Vec::from_iter(self.contradiction.take().map(|empty| (Vec::new(), empty)));
        self.backtrack(0, &mut NoTheory);
        for &lit in self.assignment.trail() {
            if self.status[lit.var().index()] == Status::Fixed {
                kept.push((vec![lit], std::mem::take(&mut self.units[lit.var().index()])));
            }
        }
        for &clause in self.clauses.iter().chain(&self.pending) {
            let lits = self.arena.lits(clause);
            let is_satisfied = lits.iter().any(|&lit| self.assignment.is_true(lit));
            if self.is_worth_keeping(clause) && !is_satisfied {
                kept.push((lits.to_vec(), self.arena.disown(clause)));
            }
        }
        kept
    }

    fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + Clone + use<> {
        (0..self.var_count() as u32).map(Var)
    }

    #[inline]
    fn is_active(&self, var: Var) -> bool {
        self.status[var.index()] == Status::Active
    }
}
