//! One check: bring the search up to date with the scopes, then alternate between the SAT core and
//! the theories' final check until they agree.
//!
//! The clauses of a pushed scope are guarded by a selector, which is assumed while the scope lives.
//! Everything else is valid, so whatever was learned without that selector outlives the scope.

mod afresh;
mod apart;
mod collect;

mod products;
mod refute;
mod slice;
mod turns;
mod valid;

pub(crate) use slice::{Slice, Slicer};

use crate::base::limit::{Reason, Stopped};
use crate::base::procedure::Procedure;
use crate::encode::Encoder;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Derived, Fact, Rule, Trace};
use crate::sat::{Lit, Outcome};
use crate::simplify::{Rewriter, assume};
use crate::term::Term;
use crate::theory::{Rewriting, Theories, Valuation};
use collect::{Garbage, History};

pub(crate) enum Verdict {
    /// A full assignment stands, and all theories agree on these values.
    Sat(Box<Valuation>),
    /// The assumptions that are refuted, and the clause of their negations.
    Unsat(Vec<Term>, Derived),
    /// A limit was reached, or the search can do no more.
    Unknown,
}

/// What a check has come to.
pub(crate) enum Finding {
    /// It may yet falsify an assertion, since the search does not know all about products. Each quantified formula
    /// that it gives a value has its lemma.
    Model(Box<(Model, Evaluator)>),
    /// A model of the instances that were made, which takes each quantified formula for what the search did.
    Guess(Model),
    /// As [`Verdict::Unsat`].
    Refutation(Vec<Term>, Derived),
    Nothing,
}

/// Where a search has stopped.
pub(crate) enum Progress {
    /// Under a guide, propagation has come to rest. Else the pause that was asked for has come.
    Quiet,
    /// Every variable is assigned.
    Full,
    Ended(Verdict),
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
    /// Whether one of its facts is an equation that came too late, or too deep, to be put to full use.
    has_late_equation: bool,
}

/// After a limit it is of no further use, unless it [can resume](Self::can_resume).
pub(crate) struct Engine {
    pub(crate) seed: u64,
    /// Whether the present check has a quantifier, so that facts will be learned during it.
    pub(crate) is_quantified: bool,
    procedure: Procedure,
    trace: Trace,
    rewriter: Rewriter<Rewriting>,
    pub(crate) encoder: Encoder,
    theories: Theories,
    scopes: Vec<Scope>,
    garbage: Garbage,
    history: History,
    /// The hypothesis under which the search was run, if any.
    hypothesis: Option<Term>,
    /// The deepest scope whose solved equations went into an axiom, as they may into the body of a `lambda`.
    axiom_depth: usize,
    can_resume: bool,
    /// How many checks in a row were [attempted afresh](afresh) in vain.
    failed_afresh: u32,
    repairs: turns::Repairs,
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
            is_quantified: false,
            rewriter: Rewriter::default(),
            encoder: Encoder::new(&procedure, &trace),
            theories: Theories::new(procedure.combination),
            procedure,
            trace,
            scopes: vec![Scope::default()],
            garbage: Garbage::default(),
            history: History::default(),
            hypothesis: None,
            axiom_depth: 0,
            can_resume: false,
            failed_afresh: 0,
            repairs: turns::Repairs::default(),
            final_checks: 0,
            past_statistics: Vec::new(),
        }
    }

    /// An engine that has nothing of this one but its settings and its statistics.
    pub(crate) fn successor(&self) -> Engine {
        let (seed, past_statistics) = (self.seed, self.statistics());
        Engine { seed, past_statistics, ..Engine::following(self.procedure, self.trace.clone()) }
    }

    /// Whether the limit that ended the last check was met by the SAT core, which leaves everything whole.
    pub(crate) fn can_resume(&self) -> bool {
        self.can_resume
    }

    /// Why the last check has found nothing, if it met no limit.
    pub(crate) fn excuse(&self) -> Reason {
        if !self.is_quantified && self.theories.suspect_irrationals() {
            Reason::Irrational
        } else {
            Reason::Incomplete
        }
    }

    /// Starts a check, and ends the scopes deeper than `depth`.
    pub(crate) fn backtrack(&mut self, cx: &mut Context, depth: usize) {
        self.can_resume = false;
        self.theories.backtrack_to_root(cx, &mut self.encoder);
        self.encoder.sat.set_guided(false);
        self.encoder.defers_floats = false;
        let is_burdened = depth < self.depth() && self.theories.are_burdened();
        if self.hypothesis.take().is_some() || self.axiom_depth > depth || is_burdened {
            self.axiom_depth = 0;
            self.discard_search();
        }
        self.rewriter.backtrack(depth as u32);
        for scope in self.scopes.drain(self.scopes.len().min(depth + 1)..) {
            scope.selector.into_iter().for_each(|selector| self.encoder.sat.retire(selector));
            scope.facts.iter().for_each(|fact| self.garbage.add(fact.formula));
        }
    }

    /// Adds assertions to the scope at `depth`. No deeper scope has any.
    pub(crate) fn assert(&mut self, cx: &mut Context, assertions: &[Term], depth: usize) {
        let facts = assume(cx, assertions);
        self.add_facts(cx, facts, depth);
    }

    fn add_facts(&mut self, cx: &mut Context, facts: Vec<Fact>, depth: usize) {
        debug_assert!(self.scopes.len() <= depth + 1);
        self.scopes.resize_with(depth + 1, Scope::default);
        let is_late = depth > 0 || !self.scopes[0].facts.is_empty();
        let (facts, scope) =
            (self.rewriter.prepare(cx, facts, depth as u32), &mut self.scopes[depth]);
        scope.has_late_equation |=
            is_late && facts.iter().any(|it| afresh::is_equation(cx.terms, it.formula));
        scope.facts.extend(facts);
    }

    /// Gives all facts their clauses, and readies `assumptions`. The trail must be at the root.
    pub(crate) fn pose(&mut self, cx: &mut Context, assumptions: &[Term]) -> Result<Goal, Stopped> {
        let normal: Vec<Term> = assumptions.iter().map(|&term| self.normalize(cx, term)).collect();
        cx.limit.spend(0)?;
        self.encode_scopes(cx, &normal)?;
        let mut lits: Vec<Lit> = self.scopes.iter().filter_map(|scope| scope.selector).collect();
        for &term in &normal {
            self.garbage.add(term);
            lits.push(self.encoder.require(cx, term));
        }
        Ok(Goal { assumptions: assumptions.to_vec(), formulas: normal, lits })
    }

    pub(crate) fn normalize(&mut self, cx: &mut Context, term: Term) -> Term {
        self.rewriter.rewrite(cx, term).0
    }

    /// Adds a fact to the innermost scope in the middle of a check, and returns its normal form.
    pub(crate) fn learn(&mut self, cx: &mut Context, mut fact: Fact) -> Term {
        // The next search reports a limit.
        _ = self.add_fact(cx, &mut fact, self.scopes[self.depth()].selector);
        let (formula, scope) = (fact.formula, self.scopes.last_mut().expect("a check has a scope"));
        scope.facts.push(fact);
        scope.encoded += 1;
        formula
    }

    /// A solved equation is gone from the facts, but its terms may yet match a trigger. This gives them nodes.
    pub(crate) fn keep_solved_terms(&mut self, cx: &mut Context) -> Vec<Term> {
        let values = Vec::from_iter(
            self.rewriter
                .solved()
                .map(|(_, value)| value)
                .filter(|&value| !cx.terms.args(value).is_empty()),
        );
        values.iter().for_each(|&value| _ = self.encoder.graph.add_term(cx, value));
        values
    }

    pub(crate) fn depth(&self) -> usize {
        self.scopes.len() - 1
    }

    pub(crate) fn facts(&self) -> impl Iterator<Item = Term> {
        self.scopes.iter().flat_map(|scope| &scope.facts).map(|fact| fact.formula)
    }

    /// Searches on from where the last call for this goal stopped.
    pub(crate) fn solve(&mut self, cx: &mut Context, goal: &Goal) -> Verdict {
        loop {
            match self.advance(cx, goal) {
                Progress::Ended(verdict) => return verdict,
                Progress::Quiet => self.encoder.sat.release(),
                Progress::Full => {
                    if let Some(valuation) = self.final_check(cx) {
                        return Verdict::Sat(valuation);
                    }
                }
            }
        }
    }

    /// Searches on until there is something for the caller to do.
    pub(crate) fn advance(&mut self, cx: &mut Context, goal: &Goal) -> Progress {
        self.encoder.sat.reseed(self.seed);
        while self.work_off_agenda(cx).is_ok() {
            match self.theories.search(cx, &mut self.encoder, &goal.lits) {
                Outcome::Quiet => return Progress::Quiet,
                Outcome::Sat => return Progress::Full,
                Outcome::Unsat => return Progress::Ended(self.refute(cx, goal)),
                Outcome::Paused => {
                    let Encoder { graph, agenda, admission, .. } = &mut self.encoder;
                    graph.make_lemmas(cx, &mut agenda.lemmas);
                    agenda.screen(cx.terms, admission);
                    if self.theories.is_pause_due(cx.limit) {
                        return Progress::Quiet;
                    }
                }
                Outcome::Unknown => {
                    self.can_resume = !self.is_quantified;
                    break;
                }
            }
        }
        Progress::Ended(Verdict::Unknown)
    }

    /// After [`Progress::Quiet`].
    pub(crate) fn decide(&mut self, cx: &mut Context, lit: Lit) {
        self.theories.decide(cx, &mut self.encoder, lit);
    }

    /// After [`Progress::Full`]: the values that all theories agree on. Else the search has something new.
    pub(crate) fn final_check(&mut self, cx: &mut Context) -> Option<Box<Valuation>> {
        self.final_checks += 1;
        // It walks all variables and nodes.
        cx.limit.spend(self.encoder.var_terms().len()).ok()?;
        let valuation = self.theories.final_check(cx, &mut self.encoder)?;
        self.encoder.sat.extend_model();
        Some(Box::new(valuation))
    }

    fn encode_scopes(&mut self, cx: &mut Context, assumptions: &[Term]) -> Result<(), Stopped> {
        let discarded = self.collect_garbage(cx, assumptions);
        let Engine { encoder, theories, scopes, .. } = self;
        let facts = scopes.iter().flat_map(|scope| &scope.facts[scope.encoded..]);
        for &formula in facts.map(|fact| &fact.formula).chain(assumptions) {
            cx.limit.spend(1)?;
            theories.announce(cx.terms, encoder, formula);
        }
        for (depth, scope) in scopes.iter_mut().enumerate() {
            let gets_facts = scope.encoded < scope.facts.len() || self.is_quantified;
            if depth > 0 && scope.selector.is_none() && gets_facts {
                scope.selector = Some(encoder.new_selector(cx));
            }
            for fact in &scope.facts[scope.encoded..] {
                theories.assert(cx, encoder, fact, scope.selector)?;
            }
            scope.encoded = scope.facts.len();
        }
        if let Some(discarded) = discarded {
            self.work_off_agenda(cx)?;
            self.inherit(discarded);
        }
        Ok(())
    }

    /// Rewrites and encodes a fact that arrives during the search.
    fn add_fact(
        &mut self,
        cx: &mut Context,
        fact: &mut Fact,
        selector: Option<Lit>,
    ) -> Result<(), Stopped> {
        self.rewriter.rewrite_fact(cx, fact);
        cx.limit.spend(0)?;
        self.theories.announce(cx.terms, &mut self.encoder, fact.formula);
        self.theories.assert(cx, &mut self.encoder, fact, selector)
    }

    fn add_definition(&mut self, cx: &mut Context, definition: &Fact) -> Result<(), Stopped> {
        let [defined, meaning] = cx.terms.operands(definition.formula);
        let (normal, equation) = self.rewriter.rewrite(cx, meaning);
        cx.limit.spend(0)?;
        self.axiom_depth = self.axiom_depth.max(self.rewriter.depth_of(meaning));
        let formula = match normal {
            _ if normal == defined => return Ok(()),
            Term::TRUE | Term::FALSE => defined.negate_if(normal == Term::FALSE),
            _ => cx.terms.equal(defined, normal),
        };
        let antecedents = Vec::from_iter([definition.id()].into_iter().chain(equation));
        let fact = cx.fact(formula, &antecedents, Rule::Congruence(&[]));
        self.theories.announce(cx.terms, &mut self.encoder, formula);
        self.theories.assert(cx, &mut self.encoder, &fact, None)
    }

    fn work_off_agenda(&mut self, cx: &mut Context) -> Result<(), Stopped> {
        self.theories.encode(cx, &mut self.encoder)?;
        while !self.encoder.agenda.axioms.is_empty() || !self.encoder.agenda.definitions.is_empty()
        {
            for definition in std::mem::take(&mut self.encoder.agenda.definitions) {
                self.add_definition(cx, &definition)?;
            }
            for mut axiom in std::mem::take(&mut self.encoder.agenda.axioms) {
                let formula = axiom.formula;
                self.add_fact(cx, &mut axiom, None)?;
                self.axiom_depth = self.axiom_depth.max(self.rewriter.depth_of(formula));
            }
            self.theories.encode(cx, &mut self.encoder)?;
        }
        self.theories.prepare(cx, &mut self.encoder)
    }

    /// What a verdict comes to if there are no quantifiers.
    pub(crate) fn finding(&mut self, cx: &mut Context, verdict: Verdict) -> Finding {
        match verdict {
            Verdict::Sat(mut valuation) => Finding::Model(Box::new(self.model(cx, &mut valuation))),
            Verdict::Unsat(core, refutation) => Finding::Refutation(core, refutation),
            Verdict::Unknown => Finding::Nothing,
        }
    }

    /// The model of the assignment that stands, with an evaluator that has seen part of it.
    pub(crate) fn model(
        &mut self,
        cx: &mut Context,
        valuation: &mut Valuation,
    ) -> (Model, Evaluator) {
        let model = Model::of_search(cx.terms, &self.encoder, &mut self.theories, valuation);
        self.complete_model(cx, model)
    }

    /// Extends a model of the facts to the constants that rewriting has removed.
    fn complete_model(&mut self, cx: &mut Context, mut model: Model) -> (Model, Evaluator) {
        let mut evaluator = Evaluator::new();
        model.add_solved(cx.terms, &mut evaluator, self.rewriter.solved());
        (model, evaluator)
    }

    /// Adds the counts of another engine to its own.
    fn count_in(&mut self, other: &Engine) {
        self.past_statistics = self.with_past(other.statistics());
    }

    fn with_past(&self, mut counts: Vec<(&'static str, u64)>) -> Vec<(&'static str, u64)> {
        counts.iter_mut().zip(&self.past_statistics).for_each(|(count, past)| count.1 += past.1);
        counts
    }

    pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
        let mut counts = self.encoder.sat.statistics();
        counts.push(("merges", self.encoder.graph.merges));
        self.theories.statistics(&mut counts);
        counts.push(("final-checks", self.final_checks));
        self.with_past(counts)
    }
}
