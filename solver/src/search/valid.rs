//! Proves a clause valid, by a search of its own that has no assertions.

use super::{Engine, Verdict};
use crate::proof::{Context, Derived, Fact, Reach, Rule};
use crate::term::{Op, Term};

impl Engine {
    /// `clause` has no quantifier. The negations of its literals are one hypothesis, so that their equations can be solved.
    pub(crate) fn prove(cx: &mut Context, clause: &[Term]) -> Option<Derived> {
        let denials = Vec::from_iter(clause.iter().map(|&literal| !literal));
        // With `true` it is no normal form, so no clause has it for another reason.
        let hypothesis = cx.terms.app(Op::And, &[&denials[..], &[Term::TRUE]].concat());
        let (mut engine, mut bindings) = (Engine::new(), Vec::new());
        cx.proof.swap_bindings(&mut bindings);
        cx.proof.set_hypothesis(cx.terms, Some((hypothesis, Reach::All)));
        let facts = Vec::from_iter((0..).zip(denials).map(|(position, formula)| {
            let rule = Rule::Gate(hypothesis, Some(position));
            Fact { formula, unit: cx.step(&[formula, !hypothesis], &[], rule) }
        }));
        engine.add_facts(cx, facts, 0);
        let verdict = engine.pose(cx, &[]).map(|goal| engine.solve(cx, &goal));
        cx.proof.set_hypothesis(cx.terms, None);
        cx.proof.swap_bindings(&mut bindings);
        let Ok(Verdict::Unsat(_, refutation)) = verdict else { return None };
        Some(cx.conclude(clause, &[refutation], Rule::Gate(hypothesis, None)))
    }
}
