//! Attempts at a check as if it were the only one, beside the search that serves all checks.
//!
//! That search cannot put to use an equation that is assumed, or that a scope asserts about what is older. Yet
//! such an equation may make a hard problem trivial. So while a check lasts, a new engine now and then takes all
//! that is live as one scope, for a share of the work.
//!
//! Assumptions are no assertions, so the new engine has those that are equations as one hypothesis.

use super::{Engine, Finding, Goal, Slice, Verdict};
use crate::proof::{Context, Fact, Reach, Rule};
use crate::simplify::assume;
use crate::term::{Occurrences, Op, Term, Terms};
use rustc_hash::FxHashMap;

/// The first attempt waits for this much work, and so much for each variable, since it must encode them all anew.
const FIRST_WAIT: u64 = 100_000;
const WAIT_PER_VARIABLE: u64 = 50;
/// An attempt gets this part of the work so far, and the next waits for this many times that work.
const SHARE: u64 = 4;
const GROWTH: u64 = 4;
/// Each check in a row that the attempts fail at doubles the first wait, up to so many times.
const MOST_DOUBLINGS: u32 = 8;

/// The schedule of the attempts in one check.
pub(super) struct Afresh {
    start: u64,
    wait: u64,
    /// What the engine's count of failures becomes if this check is one.
    failures: u32,
}

impl Afresh {
    /// Nothing, unless there is an equation that a new engine could do more with.
    pub(super) fn if_promising(engine: &Engine, cx: &Context, goal: &Goal) -> Option<Afresh> {
        let has_equation = engine.scopes.iter().any(|scope| scope.has_late_equation)
            || goal.formulas.iter().any(|&formula| is_equation(cx.terms, formula));
        let size = engine.encoder.var_terms().len() as u64;
        has_equation.then(|| Afresh {
            start: cx.limit.work(),
            wait: (FIRST_WAIT + WAIT_PER_VARIABLE * size) << engine.failed_afresh,
            failures: (engine.failed_afresh + 1).min(MOST_DOUBLINGS),
        })
    }

    /// Makes an attempt if one is due.
    pub(super) fn take_turn(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        assumptions: &[Term],
        assertions: impl Fn() -> Vec<Term>,
    ) -> Option<Finding> {
        let spent = cx.limit.work() - self.start;
        if spent < self.wait {
            return None;
        }
        let finding = Attempt { owner: engine, assertions: &assertions(), work: spent / SHARE }
            .run(cx, assumptions);
        let has_failed = matches!(finding, Finding::Nothing);
        (engine.failed_afresh, self.wait) =
            (if has_failed { self.failures } else { 0 }, spent * GROWTH);
        (!has_failed).then_some(finding)
    }
}

/// A slice may take this much work for each term of its context, which is about what the whole would take.
const WORK_PER_CONTEXT_TERM: u64 = 8;

impl Engine {
    /// Tries to decide a slice by itself. This engine takes no notice of the check.
    pub(crate) fn attempt_slice(&mut self, cx: &mut Context, slice: &Slice) -> Finding {
        let work = WORK_PER_CONTEXT_TERM * slice.context as u64;
        Attempt { owner: self, assertions: &slice.assertions, work }.run(cx, &slice.assumptions)
    }
}

pub(super) fn is_equation(terms: &Terms, formula: Term) -> bool {
    terms.op(formula) == Op::Equal && !formula.is_negated()
}

struct Attempt<'a> {
    owner: &'a mut Engine,
    assertions: &'a [Term],
    work: u64,
}

impl Attempt<'_> {
    fn run(&mut self, cx: &mut Context, assumptions: &[Term]) -> Finding {
        let finding = self.decide(cx, assumptions);
        // A refutation rests on the whole hypothesis. It gets a smaller core by doing without most.
        if let Finding::Refutation(core, _) = &finding
            && let fewer = without_idle_definitions(cx.terms, self.assertions, core)
            && fewer.len() < core.len()
            && let smaller @ Finding::Refutation(..) = self.decide(cx, &fewer)
        {
            return smaller;
        }
        finding
    }

    fn decide(&mut self, cx: &mut Context, assumptions: &[Term]) -> Finding {
        let (equations, others): (Vec<Term>, Vec<Term>) =
            assumptions.iter().partition(|&&it| is_equation(cx.terms, it));
        // With `true` it is no normal form, so no clause has it for another reason.
        let hypothesis = cx.terms.app(Op::And, &[&equations[..], &[Term::TRUE]].concat());
        let (mut engine, mut bindings, limit) = (self.owner.successor(), Vec::new(), cx.limit);
        engine.past_statistics.clear();
        cx.proof.swap_bindings(&mut bindings);
        cx.proof
            .set_hypothesis(cx.terms, (!equations.is_empty()).then_some((hypothesis, Reach::All)));
        let verdict = limit.within(self.work, || {
            let mut facts = assume(cx, self.assertions);
            facts.extend((0..).zip(&equations).map(|(position, &formula)| {
                let rule = Rule::Gate(hypothesis, Some(position));
                Fact { formula, unit: cx.step(&[formula, !hypothesis], &[], rule) }
            }));
            engine.add_facts(cx, facts, 0);
            engine.pose(cx, &others).map_or(Verdict::Unknown, |goal| engine.solve(cx, &goal))
        });
        cx.proof.set_hypothesis(cx.terms, None);
        cx.proof.swap_bindings(&mut bindings);
        self.owner.count_in(&engine);
        match engine.finding(cx, verdict) {
            Finding::Refutation(mut core, refutation) if !equations.is_empty() => {
                core.extend(equations);
                let negations = Vec::from_iter(core.iter().map(|&it| !it));
                let refutation =
                    cx.conclude(&negations, &[refutation], Rule::Gate(hypothesis, None));
                Finding::Refutation(core, refutation)
            }
            finding => finding,
        }
    }
}

/// The members of a core, less each equation whose first side is a constant that nothing else leads to.
fn without_idle_definitions(terms: &Terms, assertions: &[Term], core: &[Term]) -> Vec<Term> {
    let defined = |formula: Term| {
        let side = is_equation(terms, formula).then(|| terms.args(formula)[0].positive());
        side.filter(|&side| terms.is_constant(side))
    };
    let (mut definitions, mut stack) =
        (FxHashMap::<Term, Vec<Term>>::default(), assertions.to_vec());
    for &member in core {
        match defined(member) {
            Some(constant) => definitions.entry(constant).or_default().push(member),
            None => stack.push(member),
        }
    }
    let mut reached = Occurrences::default();
    while let Some(formula) = stack.pop() {
        reached.add_with(terms, formula, |term| {
            stack.extend(definitions.remove(&term).unwrap_or_default())
        });
    }
    core.iter().copied().filter(|&member| reached.contains(member)).collect()
}
