//! One check: bring the search up to date with the scopes, then alternate between the SAT core and
//! the theories' final check until they agree.
//!
//! The clauses of a pushed scope are guarded by a selector, which is assumed while the scope lives.
//! Everything else is valid, so whatever was learned without that selector outlives the scope.

mod collect;

use crate::base::limit::Limit;
use crate::base::procedure::Procedure;
use crate::encode::Clausifier;
use crate::model::{Evaluator, Model};
use crate::preprocess::{self, Breaker};
use crate::proof::{ClauseId, Context, Fact, Rule, Trace};
use crate::rewrite::Rewriter;
use crate::sat::{Lit, Outcome, Retention};
use crate::term::Term;
use crate::theory::Valuation;
use collect::Garbage;
use rustc_hash::FxHashMap;

pub(crate) enum Verdict {
    /// A full assignment stands, and all theories agree on these values.
    Sat(Box<Valuation>),
    /// The assumptions that are refuted, and the clause of their negations, which the caller frees.
    Unsat(Vec<Term>, ClauseId),
    /// The limit was reached, or the search can do no more.
    Unknown,
}

/// Assumptions that are ready for the search.
pub(crate) struct Goal {
    assumptions: Vec<Term>,
    /// Their normal forms.
    pub(crate) formulas: Vec<Term>,
    /// The selectors of the scopes, then the literals of the assumptions.
    lits: Vec<Lit>,
}

#[derive(Default)]
struct Scope {
    facts: Vec<Fact>,
    /// The facts from here on have no clauses yet.
    encoded: usize,
    selector: Option<Lit>,
}

pub(crate) struct Engine {
    pub(crate) seed: u64,
    procedure: Procedure,
    trace: Trace,
    rewriter: Rewriter,
    pub(crate) search: Clausifier,
    scopes: Vec<Scope>,
    garbage: Garbage,
    /// The hypothesis under which the search was run, if any.
    hypothesis: Option<Term>,
    final_checks: u64,
    /// The counts of the searches that were discarded.
    past_statistics: Vec<(&'static str, u64)>,
}

impl Engine {
    /// With the default procedures, and no trace.
    pub(crate) fn new() -> Self {
        Engine::following(Procedure::default(), Trace::default())
    }

    pub(crate) fn following(procedure: Procedure, trace: Trace) -> Self {
        Engine {
            seed: 0,
            rewriter: Rewriter::default(),
            search: Clausifier::new(&procedure, &trace),
            procedure,
            trace,
            scopes: vec![Scope::default()],
            garbage: Garbage::default(),
            hypothesis: None,
            final_checks: 0,
            past_statistics: Vec::new(),
        }
    }

    /// An engine that has nothing of this one but its procedures and its statistics.
    pub(crate) fn successor(&self) -> Engine {
        Engine {
            past_statistics: self.statistics(),
            ..Engine::following(self.procedure, self.trace.clone())
        }
    }

    /// Starts a check, and ends the scopes deeper than `depth`.
    pub(crate) fn backtrack(&mut self, cx: &mut Context, depth: usize) {
        self.search.sat.backtrack_to_root(&mut self.search.theories);
        if self.hypothesis.take().is_some() {
            self.discard_search(cx).forget(cx);
            cx.proof.set_hypothesis(cx.terms, None);
        }
        self.rewriter.backtrack(cx, depth as u32);
        for scope in self.scopes.drain(self.scopes.len().min(depth + 1)..) {
            scope.selector.into_iter().for_each(|selector| self.search.sat.retire(selector));
            for fact in scope.facts {
                self.garbage.add(fact.formula);
                cx.proof.free(fact.id);
            }
        }
    }

    /// Adds assertions to the scope at `depth`. No deeper scope has any.
    pub(crate) fn assert(&mut self, cx: &mut Context, assertions: &[Term], depth: usize) {
        if self.scopes.len() <= depth {
            self.scopes.resize_with(depth + 1, Scope::default);
        }
        self.scopes[depth].facts.extend(preprocess::prepare(
            cx,
            &mut self.rewriter,
            assertions,
            depth as u32,
        ));
    }

    /// Gives all facts their clauses, and readies `assumptions`. The trail must be at the root.
    pub(crate) fn pose(&mut self, cx: &mut Context, assumptions: &[Term]) -> Goal {
        let normal: Vec<Term> = assumptions.iter().map(|&term| self.normalize(cx, term)).collect();
        self.encode_scopes(cx, &normal);
        let mut lits: Vec<Lit> = self.scopes.iter().filter_map(|scope| scope.selector).collect();
        for &term in &normal {
            self.garbage.add(term);
            lits.push(self.search.require(cx, term));
        }
        Goal { assumptions: assumptions.to_vec(), formulas: normal, lits }
    }

    pub(crate) fn normalize(&mut self, cx: &mut Context, term: Term) -> Term {
        self.rewriter.rewrite(cx, term).0
    }

    /// Adds a fact to the innermost scope in the middle of a check, and returns its normal form.
    pub(crate) fn learn(&mut self, cx: &mut Context, fact: Fact) -> Term {
        let fact = self.rewriter.rewrite_fact(cx, fact);
        let scope = self.scopes.last_mut().expect("a check has a scope");
        scope.facts.push(fact);
        scope.encoded += 1;
        self.search.announce(cx, fact.formula);
        self.search.assert(cx, fact, scope.selector);
        fact.formula
    }

    pub(crate) fn depth(&self) -> usize {
        self.scopes.len() - 1
    }

    pub(crate) fn facts(&self) -> impl Iterator<Item = Term> {
        self.scopes.iter().flat_map(|scope| &scope.facts).map(|fact| fact.formula)
    }

    /// Checks all live `assertions` with a symmetry broken. What the search learns rests on a
    /// hypothesis, so it is discarded afterwards.
    pub(crate) fn check_breaking(
        &mut self,
        cx: &mut Context,
        assertions: &[Term],
        breaker: &Breaker,
        limit: &Limit,
    ) -> Verdict {
        let goal = self.pose(cx, &[]);
        let (normal, equation) = self.rewriter.rewrite(cx, breaker.hypothesis);
        let id =
            cx.step(&[!breaker.hypothesis, normal], equation.as_slice(), Rule::Congruence(&[]));
        let lit = self.search.require(cx, normal);
        self.search.sat.add_clause(&[lit], id, Retention::Permanent);
        self.hypothesis = Some(breaker.hypothesis);
        cx.proof.set_hypothesis(cx.terms, self.hypothesis);
        let verdict = self.solve(cx, &goal, limit);
        match verdict {
            Verdict::Unsat(core, refutation) => {
                Verdict::Unsat(core, breaker.discharge(cx, assertions, refutation))
            }
            _ => verdict,
        }
    }

    /// Searches on from where the last call for this goal stopped.
    pub(crate) fn solve(&mut self, cx: &mut Context, goal: &Goal, limit: &Limit) -> Verdict {
        self.search.sat.reseed(self.seed);
        loop {
            self.work_off_agenda(cx);
            let Clausifier { sat, theories, agenda, .. } = &mut self.search;
            match sat.solve(&goal.lits, theories, cx.proof, limit) {
                Outcome::Unsat => return self.refute(cx, goal),
                Outcome::Unknown => return Verdict::Unknown,
                Outcome::Paused => theories.equality.make_lemmas(cx, agenda),
                Outcome::Sat => {
                    self.final_checks += 1;
                    if let Some(valuation) = self.search.final_check(cx) {
                        self.search.sat.extend_model();
                        return Verdict::Sat(Box::new(valuation));
                    }
                    if limit.is_reached() {
                        return Verdict::Unknown;
                    }
                }
            }
        }
    }

    fn encode_scopes(&mut self, cx: &mut Context, assumptions: &[Term]) {
        let discarded = self.collect_garbage(cx, assumptions);
        for fact in self.scopes.iter().flat_map(|scope| &scope.facts[scope.encoded..]) {
            self.search.announce(cx, fact.formula);
        }
        assumptions.iter().for_each(|&formula| self.search.announce(cx, formula));
        for (depth, scope) in self.scopes.iter_mut().enumerate() {
            let gets_facts = scope.encoded < scope.facts.len() || cx.terms.has_quantifiers();
            if depth > 0 && scope.selector.is_none() && gets_facts {
                scope.selector = Some(self.search.new_selector(cx));
            }
            for &fact in &scope.facts[scope.encoded..] {
                self.search.assert(cx, fact, scope.selector);
            }
            scope.encoded = scope.facts.len();
        }
        if let Some(discarded) = discarded {
            self.work_off_agenda(cx);
            self.inherit(cx, discarded);
        }
    }

    fn work_off_agenda(&mut self, cx: &mut Context) {
        self.search.flush(cx);
        while !self.search.agenda.axioms.is_empty() {
            for axiom in std::mem::take(&mut self.search.agenda.axioms) {
                let axiom = self.rewriter.rewrite_fact(cx, axiom);
                self.search.announce(cx, axiom.formula);
                self.search.assert(cx, axiom, None);
                cx.proof.free(axiom.id);
            }
            self.search.flush(cx);
        }
        self.search.settle(cx);
    }

    /// The model of the assignment that stands, with an evaluator that has seen part of it.
    pub(crate) fn model(&self, cx: &mut Context, valuation: &mut Valuation) -> (Model, Evaluator) {
        let (mut model, mut evaluator) =
            (Model::of_search(cx.terms, &self.search, valuation), Evaluator::new());
        model.add_solved(cx.terms, &mut evaluator, self.rewriter.solved());
        (model, evaluator)
    }

    /// Restates the core's refutation in terms of the assumptions as they were given.
    fn refute(&mut self, cx: &mut Context, goal: &Goal) -> Verdict {
        let (clause, refutation) = self.search.sat.refutation();
        let lits = &goal.lits[goal.lits.len() - goal.assumptions.len()..];
        let sources: FxHashMap<Lit, Term> =
            lits.iter().copied().zip(goal.assumptions.iter().copied()).collect();
        let core: Vec<Term> =
            clause.iter().filter_map(|&lit| sources.get(&!lit).copied()).collect();
        let mut antecedents = Vec::new();
        for &assumption in &core {
            if let (normal, Some(equation)) = self.rewriter.rewrite(cx, assumption) {
                antecedents.push(cx.step(
                    &[!assumption, normal],
                    &[equation],
                    Rule::Congruence(&[]),
                ));
            }
        }
        antecedents.push(refutation);
        let negations: Vec<Term> =
            core.iter().chain(&self.hypothesis).map(|&assumption| !assumption).collect();
        let id = cx.step(&negations, &antecedents, Rule::Resolve);
        antecedents.pop();
        antecedents.into_iter().for_each(|implication| cx.proof.free(implication));
        Verdict::Unsat(core, id)
    }

    pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
        let theories = &self.search.theories;
        let mut counts = self.search.sat.statistics();
        counts.extend([
            ("merges", theories.equality.merges),
            ("pivots", theories.arithmetic.pivots()),
            ("array-lemmas", theories.arrays.lemmas),
            ("final-checks", self.final_checks),
        ]);
        counts.iter_mut().zip(&self.past_statistics).for_each(|(count, past)| count.1 += past.1);
        counts
    }
}
