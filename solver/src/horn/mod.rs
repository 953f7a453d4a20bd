//! Horn clauses: invariants that satisfy them, or a derivation of `false`.
//!
//! The clauses are [read] and [reduced](reduce), and then several methods take [turns] on them. None of that
//! is logged or trusted. The solution is [restored](restore) for the clauses as they were asserted, and certified as
//! any model or any set of instances is. `docs/horn.md` describes the methods.

mod analysis;
mod cegar;
mod derivation;
mod derive;
mod implicant;
mod inequality;
mod method;
mod pdr;
mod project;
mod read;
mod reduce;
mod restore;
mod search;
mod system;
mod tuning;
mod turns;
mod unroll;

use crate::base::limit::Stopped;
use crate::base::procedure::Horn;
use crate::proof::{Context, Proof, Trace};
use crate::quantifier::{certify_definitions, refute_by_instances};
use crate::search::Finding;
use crate::term::{Term, Terms};
use derivation::Line;
use method::{Problem, Solution};
use system::{ClauseId, Instance, System};

pub(crate) struct HornSolver {
    choice: Horn,
    trace: Trace,
    steps: u64,
    /// If the last check has refuted Horn clauses.
    refutation: Option<(System, Vec<Instance>)>,
}

impl HornSolver {
    pub(crate) fn new(choice: Horn, trace: Trace) -> Self {
        HornSolver { choice, trace, steps: 0, refutation: None }
    }

    pub(crate) fn start_check(&mut self) {
        self.refutation = None;
    }

    /// Nothing, if the formulas are no Horn clauses, or the methods for all quantifiers should have a try.
    pub(crate) fn solve(&mut self, cx: &mut Context, formulas: &[Term]) -> Option<Finding> {
        let (mut system, asserted) = read::read(cx.terms, formulas, cx.limit)?;
        let quiet = &mut Context { terms: cx.terms, proof: &mut Proof::default(), limit: cx.limit };
        let finding = match self.decide(quiet, &mut system, &asserted) {
            Ok(Solution::Invariants(interpretation)) => {
                let model = restore::model(cx.terms, &system, &interpretation);
                certify_definitions(cx, model, formulas)
            }
            Ok(Solution::Derivation(steps)) => {
                let instances =
                    steps.iter().flat_map(|it| restore::instantiations(cx.terms, &system, it));
                let instances = Vec::from_iter(instances);
                refute_by_instances(cx, formulas, &instances)
                    .inspect(|_| self.refutation = Some((system, steps)))
            }
            Err(Stopped) => None,
        };
        let is_over = cx.limit.reason().is_some() || self.choice != Horn::All;
        finding.or(is_over.then_some(Finding::Nothing))
    }

    fn decide(
        &mut self,
        cx: &mut Context,
        system: &mut System,
        asserted: &[ClauseId],
    ) -> Result<Solution, Stopped> {
        let mut simplified = Vec::new();
        for &id in asserted {
            simplified.extend(system.derive(cx, system.sole_draft(id)));
            cx.limit.spend(1)?;
        }
        let clauses = reduce::reduce(cx, system, &simplified)?;
        let problem = Problem { system, clauses: &clauses, trace: &self.trace };
        Ok(match turns::take_turns(cx, problem, self.choice, &mut self.steps)? {
            Solution::Invariants(found) => {
                Solution::Invariants(restore::complete(cx, system, asserted, &clauses, found)?)
            }
            Solution::Derivation(steps) => {
                Solution::Derivation(restore::asserted_instances(cx, system, steps)?)
            }
        })
    }

    /// If the last check has refuted Horn clauses. Its last line is `false`.
    pub(crate) fn derivation(&self, terms: &mut Terms) -> Option<Vec<Line>> {
        self.refutation.as_ref().map(|(system, steps)| derivation::lines(terms, system, steps))
    }

    pub(crate) fn statistics(&self) -> [(&'static str, u64); 1] {
        [("horn-steps", self.steps)]
    }
}
