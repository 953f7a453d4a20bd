//! The assertion stack, and the checks on it.
//!
//! Commands only take note. All work waits for a check, since only then can the proof have steps.

use crate::base::limit::{Limit, Reason, Stopped};
use crate::base::memory;
use crate::base::procedure::Procedure;
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Derived, Proof, Rule, Trace};
use crate::quantifier::{self, Elimination, Quantifiers};
use crate::search::{Engine, Verdict};
use crate::simplify::Breaker;
use crate::term::{Mark, Term, Terms};
use crate::theory::Valuation;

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

pub(crate) struct Solver {
    pub(crate) terms: Terms,
    pub(crate) proof: Proof,
    /// After `sat`, the model.
    pub(crate) model: Model,
    /// After `unsat`, the tracked assertions and the assumptions that the refutation needs.
    pub(crate) core: Vec<Term>,
    engine: Engine,
    quantifiers: Quantifiers,
    scopes: Vec<Scope>,
    /// The deepest scope that has lived without a break since the last check.
    unbroken_depth: usize,
    is_first_check: bool,
    aftermath: Aftermath,
}

impl Solver {
    pub(crate) fn new(proof: Proof, procedure: Procedure, trace: Trace) -> Self {
        Solver {
            terms: Terms::new(),
            proof,
            model: Model::default(),
            core: Vec::new(),
            engine: Engine::following(procedure, trace),
            quantifiers: Quantifiers::default(),
            scopes: vec![Scope::default()],
            unbroken_depth: 0,
            is_first_check: true,
            aftermath: Aftermath::None,
        }
    }

    /// Only a `tracked` assertion can be left out of a core.
    pub(crate) fn assert(&mut self, formula: Term, tracked: bool) {
        let scope = self.scopes.last_mut().expect("the outermost scope stays");
        scope.is_quantified |= self.terms.is_quantified(formula);
        if tracked { &mut scope.tracked } else { &mut scope.assertions }.push(formula);
    }

    /// Holds until the next reset.
    pub(crate) fn set_seed(&mut self, seed: u64) {
        self.engine.seed = seed;
    }

    /// Opens one scope.
    pub(crate) fn push(&mut self) {
        let is_quantified = self.scopes.last().is_some_and(|scope| scope.is_quantified);
        self.scopes.push(Scope { is_quantified, ..Scope::default() });
    }

    /// Ends one scope that `push` opened.
    pub(crate) fn pop(&mut self) {
        self.scopes.pop();
        self.unbroken_depth = self.unbroken_depth.min(self.scopes.len() - 1);
    }

    /// Ends every scope, the outermost too. Terms and symbols stay.
    pub(crate) fn reset(&mut self) {
        self.scopes = vec![Scope::default()];
        self.is_first_check = true;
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
        let mark = self.terms.mark();
        let tracked = self.scopes.iter().flat_map(|scope| &scope.tracked);
        let all_assumptions: Vec<Term> = tracked.chain(assumptions).copied().collect();
        let answer = match self.decide(&all_assumptions, limit) {
            Ok(Verdict::Unsat(core, refutation)) => {
                self.core = core;
                self.proof.answer_unsat(refutation.id());
                Some(Answer::Unsat)
            }
            Ok(Verdict::Sat(mut valuation)) => {
                self.adopt(&mut valuation, &all_assumptions, limit).then_some(Answer::Sat)
            }
            Ok(Verdict::Unknown) | Err(Stopped) => None,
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
            Answer::Unknown(limit.reason().unwrap_or(Reason::Incomplete))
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
    fn forget_terms(&mut self, mark: Mark) {
        if self.terms.truncate(mark) {
            self.proof.forget_terms_from(self.terms.count());
        }
    }

    fn decide(&mut self, assumptions: &[Term], limit: &Limit) -> Result<Verdict, Stopped> {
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
            let assertions =
                Vec::from_iter(self.scopes.iter().flat_map(|scope| &scope.assertions).copied());
            if let Some(breaker) = Breaker::find(cx.terms, &assertions, limit) {
                return self.engine.check_breaking(cx, &assertions, &breaker);
            }
        }
        let goal = self.engine.pose(cx, assumptions)?;
        Ok(self.quantifiers.solve(&mut self.engine, cx, &goal))
    }

    /// Logs the model of the search if it satisfies all that is asserted and assumed. It may not, since products of unknowns are
    /// mere functions to the search, and it has seen only some instances of a quantifier.
    fn adopt(&mut self, valuation: &mut Valuation, assumptions: &[Term], limit: &Limit) -> bool {
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof, limit };
        let formulas = Vec::from_iter(
            self.scopes.iter().flat_map(|scope| &scope.assertions).chain(assumptions).copied(),
        );
        let (mut model, mut evaluator) = self.engine.model(cx, valuation);
        let mut holds = true;
        if self.engine.is_quantified {
            holds = self.quantifiers.settle(cx, &mut model, &formulas);
            evaluator = Evaluator::new();
        }
        holds &= formulas.iter().all(|&it| evaluator.value(cx.terms, &model, it) == Term::TRUE);
        holds &= !cx.terms.rest_on_opaque(&formulas);
        if holds {
            model.log(cx, &self.model);
            self.model = model;
        }
        holds
    }

    /// Finds an equivalent of `formula` with no quantifier, and logs it with the proof. The assertions play no part.
    pub(crate) fn eliminate(
        &mut self,
        formula: Term,
        method: Elimination,
        limit: &Limit,
    ) -> Option<Term> {
        let mark = self.terms.mark();
        let result = quantifier::eliminate(&mut self.terms, formula, method, limit);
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
    fn prove_valid(&mut self, formula: Term, limit: &Limit) -> Option<Derived> {
        let (mut engine, mut bindings) = (Engine::new(), Vec::new());
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof, limit };
        engine.is_quantified = true;
        cx.proof.swap_bindings(&mut bindings);
        let verdict = engine
            .pose(cx, &[!formula])
            .map(|goal| Quantifiers::default().solve(&mut engine, cx, &goal));
        cx.proof.swap_bindings(&mut bindings);
        let Ok(Verdict::Unsat(_, refutation)) = verdict else { return None };
        Some(cx.conclude(&[formula], &[refutation], Rule::Resolve))
    }

    pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
        [&self.engine.statistics()[..], &self.quantifiers.statistics()].concat()
    }
}
