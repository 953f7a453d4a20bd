//! From the refutation of the SAT core to one of the check as it was posed.

use super::{Engine, Goal, Verdict};
use crate::base::limit::Stopped;
use crate::proof::{Context, Derived, Reach, Rule};
use crate::sat::{Lit, Retention};
use crate::simplify::Breaker;
use crate::term::Term;
use rustc_hash::FxHashMap;

impl Engine {
    /// Restates the core's refutation in terms of the assumptions as they were given.
    pub(super) fn refute(&mut self, cx: &mut Context, goal: &Goal) -> Verdict {
        let (clause, refutation) = self.encoder.sat.refutation();
        let lits = &goal.lits[goal.lits.len() - goal.assumptions.len()..];
        let sources: FxHashMap<Lit, Term> =
            lits.iter().copied().zip(goal.assumptions.iter().copied()).collect();
        let core: Vec<Term> =
            clause.iter().filter_map(|&lit| sources.get(&!lit).copied()).collect();
        let mut implications = Vec::new();
        for &assumption in &core {
            if let (normal, Some(equation)) = self.rewriter.rewrite(cx, assumption) {
                implications.push(cx.step(
                    &[!assumption, normal],
                    &[equation],
                    Rule::Congruence(&[]),
                ));
            }
        }
        if cx.limit.reason().is_some() {
            return Verdict::Unknown;
        }
        let antecedents = Vec::from_iter(implications.iter().map(Derived::id).chain([refutation]));
        let negations =
            Vec::from_iter(core.iter().chain(&self.hypothesis).map(|&assumption| !assumption));
        Verdict::Unsat(core, cx.step(&negations, &antecedents, Rule::Resolve))
    }

    /// Checks all live `assertions` with a symmetry broken. What the search learns rests on a
    /// hypothesis, so it is discarded afterwards.
    pub(crate) fn check_breaking(
        &mut self,
        cx: &mut Context,
        assertions: &[Term],
        breaker: &Breaker,
    ) -> Result<Verdict, Stopped> {
        let goal = self.pose(cx, &[])?;
        let (normal, equation) = self.rewriter.rewrite(cx, breaker.hypothesis);
        let implication =
            cx.step(&[!breaker.hypothesis, normal], equation.as_slice(), Rule::Congruence(&[]));
        let lit = self.encoder.require(cx, normal);
        self.encoder.sat.add_clause(&[lit], implication, Retention::Permanent);
        self.hypothesis = Some(breaker.hypothesis);
        cx.proof.set_hypothesis(cx.terms, Some((breaker.hypothesis, Reach::Core)));
        let verdict = self.solve(cx, &goal);
        // Another search may write to the proof before this one is discarded.
        cx.proof.set_hypothesis(cx.terms, None);
        Ok(match verdict {
            Verdict::Unsat(core, refutation) => {
                Verdict::Unsat(core, breaker.discharge(cx, assertions, refutation)?)
            }
            verdict => verdict,
        })
    }
}
