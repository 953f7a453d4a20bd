//! The assertion stack, and the checks on it.
//!
//! Commands only take note. All work waits for a check, since only then can the proof have steps.

use crate::base::limit::{Limit, Reason, Stopped};
use crate::base::memory;
use crate::base::procedure::Procedure;
use crate::horn::HornSolver;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Derived, Proof, Rule, Trace};
use crate::quantifier::{self, Elimination, Quantifiers};
use crate::search::{Engine, Finding, Slicer};
use crate::simplify::Breaker;
use crate::term::{Mark, Term, Terms};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The result of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    Unsat,
    Unknown(Reason),
}

#[derive(Default)]
struct Scope {
    assertions: Vec<Term>,
    /// The engine has the assertions before this position.
    prepared: usize,
    /// Assertions that are passed as assumptions, so that a core can name them.
    tracked: Vec<Term>,
    /// Whether an assertion of this scope or of one around it has a quantifier.
    is_quantified: bool,
    /// How many assertions, tracked or not, the scopes around it have.
    outer_count: usize,
}

/// What a limit has left of the search.
enum Aftermath {
    None,
    /// It may go on, as long as the next check has all that this one had: the scopes, and these assumptions.
    Resumable {
        depth: usize,
        assumptions: Vec<Term>,
    },
    Ruined,
}

/// How far a check goes.
#[derive(Default)]
pub(crate) struct Goals {
    /// It ends when the triggers of its quantifiers find nothing more.
    pub(crate) has_triggers_only: bool,
    /// It makes a core minimal.
    pub(crate) minimizes_cores: bool,
}

pub(crate) struct Solver {
    pub(crate) terms: Terms,
    pub(crate) proof: Proof,
    /// After `sat`, the model. After `unknown`, it may be a guess.
    pub(crate) model: Model,
    /// While that is a guess: the model of the last `sat` answer.
    logged: Option<Model>,
    /// Whether the last check has left a guess.
    pub(crate) has_guess: bool,
    /// After `unsat`, the tracked assertions and the assumptions that the refutation needs.
    pub(crate) core: Vec<Term>,
    engine: Engine,
    quantifiers: Quantifiers,
    pub(crate) horn: HornSolver,
    slicer: Slicer,
    scopes: Vec<Scope>,
    /// The deepest scope that has lived without a break since the last check.
    unbroken_depth: usize,
    is_first_check: bool,
    aftermath: Aftermath,
    pub(crate) goals: Goals,
}

impl Solver {
    pub(crate) fn new(proof: Proof, procedure: Procedure, trace: Trace) -> Self {
        Solver {
            terms: Terms::new(),
            proof,
            model: Model::default(),
            logged: None,
            has_guess: false,
            core: Vec::new(),
            horn: HornSolver::new(procedure.horn, trace.clone()),
            engine: Engine::following(procedure, trace),
            quantifiers: Quantifiers::default(),
            slicer: Slicer::default(),
            scopes: vec![Scope::default()],
            unbroken_depth: 0,
            is_first_check: true,
            aftermath: Aftermath::None,
            goals: Goals::default(),
        }
    }

    /// Only a `tracked` assertion can be left out of a core.
    pub(crate) fn assert(&mut self, formula: Term, tracked: bool) {
        let scope = self.scopes.last_mut().expect("the outermost scope stays");
        scope.is_quantified |= self.terms.is_quantified(formula);
        self.slicer.assert(formula, tracked);
        if tracked { &mut scope.tracked } else { &mut scope.assertions }.push(formula);
    }

    /// Those that are live, tracked or not.
    pub(super) fn assertions(&self) -> impl Iterator<Item = Term> {
        self.scopes.iter().flat_map(|scope| scope.assertions.iter().chain(&scope.tracked)).copied()
    }

    /// Holds until the next reset.
    pub(crate) fn set_seed(&mut self, seed: u64) {
        self.engine.seed = seed;
    }

    /// Opens one scope.
    pub(crate) fn push(&mut self) {
        let is_quantified = self.scopes.last().is_some_and(|scope| scope.is_quantified);
        self.scopes.push(Scope {
            is_quantified,
            outer_count: self.slicer.len(),
            ..Scope::default()
        });
    }

    /// Ends one scope that `push` opened.
    pub(crate) fn pop(&mut self) {
        self.scopes.pop().into_iter().for_each(|scope| self.slicer.truncate(scope.outer_count));
        self.unbroken_depth = self.unbroken_depth.min(self.scopes.len() - 1);
    }

    /// Ends every scope, the outermost too. Terms and symbols stay.
    pub(crate) fn reset(&mut self) {
        self.scopes = vec![Scope::default()];
        (self.is_first_check, self.slicer) = (true, Slicer::default());
        self.start_over();
    }

    /// Has the next check take in all live assertions anew.
    fn start_over(&mut self) {
        self.scopes.iter_mut().for_each(|scope| scope.prepared = 0);
        (self.unbroken_depth, self.aftermath) = (0, Aftermath::None);
        (self.engine, self.quantifiers) = (self.engine.successor(), self.quantifiers.successor());
        self.proof.free_all();
        self.proof.swap_bindings(&mut Vec::new());
    }

    /// Decides the live assertions under `assumptions`, and logs the answer with its certificate.
    pub(crate) fn check(&mut self, assumptions: &[Term], limit: &Limit) -> Answer {
        self.recover(assumptions);
        self.horn.start_check();
        let mark = self.terms.mark();
        let tracked = self.scopes.iter().flat_map(|scope| &scope.tracked);
        let all_assumptions: Vec<Term> = tracked.chain(assumptions).copied().collect();
        self.has_guess = false;
        let finding = match self.decide_slice(assumptions, limit) {
            ControlFlow::Break(()) => return Answer::Sat,
            ControlFlow::Continue(Finding::Nothing) => self.decide(&all_assumptions, limit),
            ControlFlow::Continue(finding) => Ok(finding),
        };
        let answer = match finding {
            Ok(Finding::Refutation(core, mut refutation)) => {
                let assumed = FxHashSet::from_iter(&all_assumptions);
                self.core = core.into_iter().filter(|it| assumed.contains(it)).collect();
                if self.goals.minimizes_cores {
                    refutation = self.minimize(refutation, limit);
                }
                self.proof.answer_unsat(refutation.id());
                Some(Answer::Unsat)
            }
            Ok(Finding::Model(found)) => {
                self.adopt(*found, &all_assumptions, limit).then_some(Answer::Sat)
            }
            Ok(Finding::Guess(model)) => {
                self.keep_guess(model, limit);
                None
            }
            Ok(Finding::Nothing) | Err(Stopped) => None,
        };
        self.aftermath = match limit.reason() {
            None => Aftermath::None,
            Some(reason) if reason != Reason::Memory && self.engine.can_resume() => {
                Aftermath::Resumable {
                    depth: self.unbroken_depth,
                    assumptions: assumptions.to_vec(),
                }
            }
            Some(_) => Aftermath::Ruined,
        };
        answer.unwrap_or_else(|| {
            self.proof.answer_unknown();
            if let Aftermath::Ruined = self.aftermath {
                self.forget_terms(mark);
            }
            Answer::Unknown(limit.reason().unwrap_or(self.engine.excuse()))
        })
    }

    /// Neither what made a check too hard nor a long history may slow the checks after it.
    fn recover(&mut self, now_assumed: &[Term]) {
        match std::mem::replace(&mut self.aftermath, Aftermath::None) {
            Aftermath::None if !self.engine.is_outworn(self.quantifiers.weight()) => {}
            Aftermath::None => self.start_over(),
            Aftermath::Resumable { depth, assumptions }
                if depth == self.unbroken_depth && assumptions == now_assumed => {}
            _ => {
                self.start_over();
                memory::give_back();
            }
        }
    }

    /// Drops the terms that a check has made, if they are most of all. Nothing that holds any may be used again.
    pub(super) fn forget_terms(&mut self, mark: Mark) {
        if self.terms.truncate(mark) {
            self.proof.forget_terms_from(self.terms.count());
            self.quantifiers.forget_terms_from(self.terms.count());
        }
    }

    /// Breaks off with `sat` logged, if a model of the check's slice makes the last model one of the whole.
    fn decide_slice(&mut self, assumptions: &[Term], limit: &Limit) -> ControlFlow<(), Finding> {
        let is_quantified = self.scopes.last().is_some_and(|scope| scope.is_quantified);
        let Some(slice) =
            (!is_quantified).then(|| self.slicer.slice(&self.terms, assumptions)).flatten()
        else {
            return ControlFlow::Continue(Finding::Nothing);
        };
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof, limit };
        let (part, mut evaluator) = match self.engine.attempt_slice(cx, &slice) {
            Finding::Model(found) => *found,
            finding => return ControlFlow::Continue(finding),
        };
        if !satisfies(
            cx.terms,
            &part,
            &mut evaluator,
            &[slice.assertions, slice.assumptions].concat(),
        ) {
            return ControlFlow::Continue(Finding::Nothing);
        }
        self.model.patch(cx, part, slice.functions);
        self.slicer.set_satisfied(true);
        ControlFlow::Break(())
    }

    fn decide(&mut self, assumptions: &[Term], limit: &Limit) -> Result<Finding, Stopped> {
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof, limit };
        let first_changed = std::mem::replace(&mut self.unbroken_depth, self.scopes.len() - 1);
        self.engine.backtrack(cx, first_changed);
        self.quantifiers.backtrack(first_changed);
        self.engine.is_quantified = self.scopes[self.unbroken_depth].is_quantified
            || assumptions.iter().any(|&it| cx.terms.is_quantified(it));
        for (depth, scope) in self.scopes.iter_mut().enumerate().skip(first_changed) {
            self.engine.assert(cx, &scope.assertions[scope.prepared..], depth);
            scope.prepared = scope.assertions.len();
        }
        // The test for symmetry walks all assertions, which a long script cannot afford at each check.
        if std::mem::take(&mut self.is_first_check)
            && assumptions.is_empty()
            && !self.engine.is_quantified
        {
            let assertions = live(&self.scopes, &[]);
            if let Some(breaker) = Breaker::find(cx.terms, &assertions, limit) {
                let verdict = self.engine.check_breaking(cx, &assertions, &breaker)?;
                return Ok(self.engine.finding(cx, verdict));
            }
        }
        if !self.engine.is_quantified {
            return self.engine.check(cx, assumptions, || live(&self.scopes, &[]), &self.model);
        }
        let formulas = live(&self.scopes, assumptions);
        if let Some(finding) = self.horn.solve(cx, &formulas) {
            return Ok(finding);
        }
        let goal = self.engine.pose(cx, assumptions)?;
        self.quantifiers.has_triggers_only = self.goals.has_triggers_only;
        Ok(self.quantifiers.solve(&mut self.engine, cx, &goal, &formulas))
    }

    /// Drops each member of the core without which there is a refutation too. A limit leaves it as it is by then.
    fn minimize(&mut self, mut refutation: Derived, limit: &Limit) -> Derived {
        for member in self.core.clone() {
            let rest = Vec::from_iter(self.core.iter().copied().filter(|&it| it != member));
            if rest.len() < self.core.len()
                && limit.reason().is_none()
                && let Ok(Finding::Refutation(core, smaller)) = self.decide(&rest, limit)
            {
                refutation = smaller;
                self.core = rest.into_iter().filter(|it| core.contains(it)).collect();
            }
        }
        refutation
    }

    /// Logs a model if it satisfies all that is asserted and assumed. Else it is a guess.
    fn adopt(
        &mut self,
        (mut model, mut evaluator): (Model, Evaluator),
        assumptions: &[Term],
        limit: &Limit,
    ) -> bool {
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof, limit };
        let formulas = live(&self.scopes, assumptions);
        if !satisfies(cx.terms, &model, &mut evaluator, &formulas) {
            self.keep_guess(model, limit);
            return false;
        }
        model.log(cx, self.logged.as_ref().unwrap_or(&self.model));
        (self.model, self.logged) = (model, None);
        self.slicer.set_satisfied(!self.engine.is_quantified);
        true
    }

    /// After a limit its terms may be dropped, so it is not kept.
    fn keep_guess(&mut self, mut model: Model, limit: &Limit) {
        if limit.reason().is_none() {
            model.lemmas.clear();
            self.logged.get_or_insert(std::mem::replace(&mut self.model, model));
            self.has_guess = true;
            self.slicer.set_satisfied(false);
        }
    }

    /// Finds an equivalent of `formula` with no quantifier, and logs it with the proof. The assertions play no part.
    pub(crate) fn eliminate(
        &mut self,
        formula: Term,
        method: Elimination,
        limit: &Limit,
    ) -> Option<Term> {
        let mark = self.terms.mark();
        // An opaque symbol has no text that a result could be written with, and floats are not eliminated.
        let result = (!self.terms.have_opaque_symbol(&[formula])
            && !self.terms.have_floats(&[formula]))
        .then(|| quantifier::eliminate(&mut self.terms, formula, method, limit))
        .flatten();
        let equation = result.map(|result| self.terms.equal(formula, result));
        let Some(equation) = equation.and_then(|equation| self.prove_valid(equation, limit)) else {
            self.proof.answer_unknown();
            self.forget_terms(mark);
            memory::give_back();
            return None;
        };
        self.proof.answer_qe(equation.id());
        result
    }

    /// The unit clause of `formula`, by a search of its own that has no assertions.
    pub(super) fn prove_valid(&mut self, formula: Term, limit: &Limit) -> Option<Derived> {
        let (mut engine, mut bindings) = (Engine::new(), Vec::new());
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof, limit };
        engine.is_quantified = true;
        cx.proof.swap_bindings(&mut bindings);
        let finding = engine
            .pose(cx, &[!formula])
            .map(|goal| Quantifiers::default().solve(&mut engine, cx, &goal, &[!formula]));
        cx.proof.swap_bindings(&mut bindings);
        let Ok(Finding::Refutation(_, refutation)) = finding else { return None };
        Some(cx.conclude(&[formula], &[refutation], Rule::Resolve))
    }

    /// The names of the quantifiers that have had instances, and how many, the most first.
    pub(crate) fn instance_counts(&self) -> Vec<(String, u64)> {
        let mut by_name: BTreeMap<String, u64> = BTreeMap::new();
        for (forall, count) in self.quantifiers.instance_counts() {
            *by_name.entry(self.terms.quantifier_name(forall)).or_default() += count;
        }
        let mut counts = Vec::from_iter(by_name);
        counts.sort_by_key(|&(_, count)| Reverse(count));
        counts
    }

    pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
        [&self.engine.statistics()[..], &self.quantifiers.statistics(), &self.horn.statistics()]
            .concat()
    }
}

/// Whether the formulas hold in a model, whatever opaque sorts mean.
fn satisfies(
    terms: &mut Terms,
    model: &Model,
    evaluator: &mut Evaluator,
    formulas: &[Term],
) -> bool {
    !terms.rest_on_opaque(formulas)
        && formulas.iter().all(|&it| evaluator.value(terms, model, it) == Term::TRUE)
}

/// The assertions that are not tracked, and then `assumptions`.
fn live(scopes: &[Scope], assumptions: &[Term]) -> Vec<Term> {
    scopes.iter().flat_map(|scope| &scope.assertions).chain(assumptions).copied().collect()
}
