//! Linear resolution: each step resolves the last clause, the *centre*, with an input clause or an earlier centre.
//!
//! The chain is found by model elimination. To remove a literal from the centre, assume it, and look for a
//! clause with its negation whose other literals can all be removed too. If there is none, the literals that
//! were tried stay true: they satisfy every clause that they touch. So failure leaves a model.

use super::{Clause, Outcome, Prover, resolvent};
use crate::sat::Lit;

/// The search recurses, and gives up on a branch of more literals than this.
const DEEPEST: usize = 1000;

/// A clause, and how each of its literals is removed. One that contradicts an ancestor is not listed.
struct Plan<'a> {
    side: &'a Clause,
    removals: Vec<(Lit, Plan<'a>)>,
}

struct Search<'a, 'b> {
    prover: &'b Prover<'b>,
    /// By literal: the clauses that hold it.
    occurrences: Vec<Vec<&'a Clause>>,
    /// The ancestors, and the literals that could not be removed.
    assumed: Vec<Lit>,
    is_true: Vec<bool>,
}

impl<'a> Search<'a, '_> {
    /// The plan for one of `clauses`, if there is any. Nothing, if a limit is reached.
    fn refute_one(&mut self, clauses: &[&'a Clause], depth: usize) -> Option<Option<Plan<'a>>> {
        self.prover.has_time().filter(|()| depth < DEEPEST)?;
        'clauses: for &side in clauses {
            if side.lits.iter().any(|lit| self.is_true[lit.index()]) {
                continue;
            }
            let mut removals = Vec::new();
            for &lit in &side.lits {
                if !self.is_true[(!lit).index()] {
                    let Some(plan) = self.remove(lit, depth)? else { continue 'clauses };
                    removals.push((lit, plan));
                }
            }
            return Some(Some(Plan { side, removals }));
        }
        Some(None)
    }

    fn remove(&mut self, lit: Lit, depth: usize) -> Option<Option<Plan<'a>>> {
        let height = self.assumed.len();
        self.assumed.push(lit);
        self.is_true[lit.index()] = true;
        let plan = self.refute_one(&self.occurrences[(!lit).index()].clone(), depth + 1)?;
        if plan.is_some() {
            self.assumed.drain(height..).for_each(|lit| self.is_true[lit.index()] = false);
        }
        Some(plan)
    }
}

impl Prover<'_> {
    pub(super) fn linear(&mut self, clauses: &[Clause]) -> Option<Outcome> {
        let mut occurrences = vec![Vec::new(); 2 * self.numbers.len()];
        for clause in clauses {
            clause.lits.iter().for_each(|lit| occurrences[lit.index()].push(clause));
        }
        let is_true = vec![false; occurrences.len()];
        let mut search = Search { prover: self, occurrences, assumed: Vec::new(), is_true };
        let Some(plan) = search.refute_one(&Vec::from_iter(clauses), 0)? else {
            return Some(Outcome::Sat(search.is_true.into_iter().step_by(2).collect()));
        };
        self.trace.step("Top", || self.show(&plan.side.lits));
        Some(Outcome::Unsat(
            self.follow(&plan, plan.side.clone(), &[], &mut Vec::new()).derived.clone(),
        ))
    }

    /// Removes from `centre` the literals that the plan's clause has brought in, beside those that `wait`.
    /// Each of the `ancestors` is a literal, and the centre in which it was resolved on.
    fn follow(
        &mut self,
        plan: &Plan,
        mut centre: Clause,
        wait: &[Lit],
        ancestors: &mut Vec<(Lit, Clause)>,
    ) -> Clause {
        let pivot = ancestors.last().map(|ancestor| !ancestor.0);
        for &lit in plan.side.lits.iter().filter(|&&lit| !wait.contains(&lit) && Some(lit) != pivot)
        {
            if let Some((_, earlier)) = ancestors.iter().find(|ancestor| ancestor.0 == !lit) {
                centre =
                    self.derive("Ancestor", resolvent(&centre, earlier, lit), &[&centre, earlier]);
            } else if let Some((_, inner)) = plan.removals.iter().find(|removal| removal.0 == lit) {
                let next = self.derive(
                    "Resolve",
                    resolvent(&centre, inner.side, lit),
                    &[&centre, inner.side],
                );
                let rest =
                    Vec::from_iter(centre.lits.iter().copied().filter(|&other| other != lit));
                ancestors.push((lit, centre));
                centre = self.follow(inner, next, &rest, ancestors);
                ancestors.pop();
            }
        }
        centre
    }
}
