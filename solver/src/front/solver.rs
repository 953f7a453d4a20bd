//! The assertion stack, and the checks on it.
//!
//! Commands only take note. All work waits for a check, since only then can the proof have steps.

use crate::base::limit::{Limit, Reason};
use crate::base::procedure::Procedure;
use crate::model::{Evaluator, Model};
use crate::preprocess::Breaker;
use crate::proof::{ClauseId, Context, Proof, Rule, Trace};
use crate::quantifier::{self, Elimination, Quantifiers};
use crate::search::{Engine, Verdict};
use crate::term::{Term, Terms};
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
        (self.engine, self.quantifiers) = (self.engine.successor(), Quantifiers::default());
        self.proof.free_all();
    }

    /// Decides the live assertions under `assumptions`, and logs the answer with its certificate.
    pub(crate) fn check(&mut self, assumptions: &[Term], limit: &Limit) -> Answer {
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof };
        let first_changed = std::mem::replace(&mut self.unbroken_depth, self.scopes.len() - 1);
        self.engine.backtrack(cx, first_changed);
        self.quantifiers.backtrack(first_changed);
        for (depth, scope) in self.scopes.iter_mut().enumerate().skip(first_changed) {
            self.engine.assert(cx, &scope.assertions[scope.prepared..], depth);
            scope.prepared = scope.assertions.len();
        }
        let tracked = self.scopes.iter().flat_map(|scope| &scope.tracked);
        let assumptions: Vec<Term> = tracked.chain(assumptions).copied().collect();

        let formulas =
            || self.scopes.iter().flat_map(|scope| &scope.assertions).chain(&assumptions);

        // The test for symmetry walks all assertions, which a long script cannot afford at each check.
        let is_plain = assumptions.is_empty() && !cx.terms.has_quantifiers();
        let symmetry = (std::mem::take(&mut self.is_first_check) && is_plain).then(|| {
            let assertions: Vec<Term> = formulas().copied().collect();
            Breaker::find(cx.terms, &assertions).map(|breaker| (assertions, breaker))
        });
        let verdict = match symmetry.flatten() {
            Some((assertions, breaker)) => {
                self.engine.check_breaking(cx, &assertions, &breaker, limit)
            }
            None => {
                let goal = self.engine.pose(cx, &assumptions);
                self.quantifiers.solve(&mut self.engine, cx, &goal, limit)
            }
        };
        match verdict {
            Verdict::Unsat(core, refutation) => {
                self.core = core;
                self.proof.answer_unsat(refutation);
                self.proof.free(refutation);
                return Answer::Unsat;
            }
            Verdict::Sat(mut valuation) => {
                if self.adopt(&mut valuation, &Vec::from_iter(formulas().copied()), limit) {
                    return Answer::Sat;
                }
            }
            Verdict::Unknown => {}
        }
        self.proof.answer_unknown();
        Answer::Unknown(Reason::Incomplete)
    }

    /// Logs the model of the search if it satisfies `formulas`. It may not, since products of unknowns are
    /// mere functions to the search, and it has seen only some instances of a quantifier.
    fn adopt(&mut self, valuation: &mut Valuation, formulas: &[Term], limit: &Limit) -> bool {
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof };
        let (mut model, mut evaluator) = self.engine.model(cx, valuation);
        let mut holds = true;
        if cx.terms.has_quantifiers() {
            holds = self.quantifiers.settle(cx, &mut model, formulas, limit);
            evaluator = Evaluator::new();
        }
        holds &= formulas.iter().all(|&it| evaluator.value(cx.terms, &model, it) == Term::TRUE);
        if holds {
            self.proof.answer_sat(&mut self.terms, &model, &self.model);
        }
        model.lemmas.drain(..).for_each(|lemma| self.proof.free(lemma));
        if holds {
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
        let result = quantifier::eliminate(&mut self.terms, formula, method, limit);
        let equation = result.map(|result| self.terms.equal(formula, result));
        let Some(id) = equation.and_then(|equation| self.prove_valid(equation, limit)) else {
            self.proof.answer_unknown();
            return None;
        };
        self.proof.answer_qe(id);
        self.proof.free(id);
        result
    }

    /// The unit clause of `formula`, by a search of its own that has no assertions.
    fn prove_valid(&mut self, formula: Term, limit: &Limit) -> Option<ClauseId> {
        let (mut engine, mut bindings) = (Engine::new(), Vec::new());
        let cx = &mut Context { terms: &mut self.terms, proof: &mut self.proof };
        cx.proof.swap_bindings(&mut bindings);
        let goal = engine.pose(cx, &[!formula]);
        let verdict = Quantifiers::default().solve(&mut engine, cx, &goal, limit);
        cx.proof.swap_bindings(&mut bindings);
        let Verdict::Unsat(_, refutation) = verdict else { return None };
        Some(cx.conclude(&[formula], &[refutation], Rule::Resolve))
    }

    pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
        [&self.engine.statistics()[..], &self.quantifiers.statistics()].concat()
    }
}
