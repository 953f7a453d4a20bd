//! The assertion stack, and the checks on it.
//!
//! Commands only take note. All work waits for a check, since only then can the proof have steps.

use crate::context::Context;
use crate::engine::{Engine, Verdict};
use crate::limit::Limit;
use crate::model::Model;
use crate::preprocess::Breaker;
use crate::proof::Proof;
use crate::term::{Term, Terms};

/// The result of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    Unsat,
    Unknown(Reason),
}

/// Why a check was not decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    Timeout,
    Memory,
    /// A script's `:reproducible-resource-limit` was reached.
    Conflicts,
    Interrupted,
    /// No answer could be certified, as for most nonlinear arithmetic.
    Incomplete,
}

#[derive(Default)]
struct Scope {
    assertions: Vec<Term>,
    /// The engine has the assertions before this position.
    prepared: usize,
    /// Assertions that are passed as assumptions, so that a core can name them.
    tracked: Vec<Term>,
}

pub(crate) struct Solver {
    pub(crate) terms: Terms,
    pub(crate) proof: Proof,
    /// After `sat`, the model.
    pub(crate) model: Model,
    /// After `unsat`, the tracked assertions and the assumptions that the refutation needs.
    pub(crate) core: Vec<Term>,
    engine: Engine,
    scopes: Vec<Scope>,
    /// The deepest scope that has lived without a break since the last check.
    unbroken_depth: usize,
    is_first_check: bool,
}

impl Solver {
    pub(crate) fn new(proof: Proof) -> Self {
        Solver {
            terms: Terms::new(),
            proof,
            model: Model::default(),
            core: Vec::new(),
            engine: Engine::new(),
            scopes: vec![Scope::default()],
            unbroken_depth: 0,
            is_first_check: true,
        }
    }

    /// Only a `tracked` assertion can be left out of a core.
    pub(crate) fn assert(&mut self, formula: Term, tracked: bool) {
        let scope = self.scopes.last_mut().expect("the outermost scope stays");
        if tracked { &mut scope.tracked } else { &mut scope.assertions }.push(formula);
    }

    /// Holds until the next reset.
    pub(crate) fn set_seed(&mut self, seed: u64) {
        self.engine.seed = seed;
    }

    /// Opens one scope.
    pub(crate) fn push(&mut self) {
        self.scopes.push(Scope::default());
    }

    /// Ends one scope that `push` opened.
    pub(crate) fn pop(&mut self) {
        self.scopes.pop();
        self.unbroken_depth = self.unbroken_depth.min(self.scopes.len() - 1);
    }

    /// Ends every scope, the outermost too. Terms and symbols stay.
    pub(crate) fn reset(&mut self) {
        self.scopes = vec![Scope::default()];
        (self.unbroken_depth, self.is_first_check) = (0, true);
        self.engine = self.engine.successor();
        self.proof.free_all();
    }

    /// Decides the live assertions under `assumptions`, and logs the answer with its certificate.
    pub(crate) fn check(&mut self, assumptions: &[Term], limit: &Limit) -> Answer {
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof };
        let first_changed = std::mem::replace(&mut self.unbroken_depth, self.scopes.len() - 1);
        self.engine.backtrack(cx, first_changed);
        for (depth, scope) in self.scopes.iter_mut().enumerate().skip(first_changed) {
            self.engine.assert(cx, &scope.assertions[scope.prepared..], depth);
            scope.prepared = scope.assertions.len();
        }
        let tracked = self.scopes.iter().flat_map(|scope| &scope.tracked);
        let assumptions: Vec<Term> = tracked.chain(assumptions).copied().collect();

        let mut verdict = None;
        // The test for symmetry walks all assertions, which a long script cannot afford at each check.
        if std::mem::take(&mut self.is_first_check) && assumptions.is_empty() {
            let assertions: Vec<Term> =
                self.scopes.iter().flat_map(|scope| &scope.assertions).copied().collect();
            let breaker = Breaker::find(cx.terms, &assertions);
            verdict =
                breaker.map(|breaker| self.engine.check_breaking(cx, &assertions, &breaker, limit));
        }
        let reason = match verdict.unwrap_or_else(|| self.engine.check(cx, &assumptions, limit)) {
            Verdict::Unsat(core, refutation) => {
                self.core = core;
                self.proof.answer_unsat(refutation);
                self.proof.free(refutation);
                return Answer::Unsat;
            }
            // Products of unknowns are mere functions to the search, so its model may not be one.
            Verdict::Sat(model, mut evaluator) => {
                let mut formulas =
                    self.scopes.iter().flat_map(|scope| &scope.assertions).chain(&assumptions);
                if formulas
                    .all(|&formula| evaluator.value(&mut self.terms, &model, formula) == Term::TRUE)
                {
                    self.proof.answer_sat(&mut self.terms, &model, &self.model);
                    self.model = model;
                    return Answer::Sat;
                }
                Reason::Incomplete
            }
            Verdict::OutOfTime => Reason::Timeout,
        };
        self.proof.answer_unknown();
        Answer::Unknown(reason)
    }

    pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
        self.engine.statistics()
    }
}
