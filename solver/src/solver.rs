//! The assertion stack, and the checks on it.

use crate::limit::Limit;
use crate::model::Model;
use crate::proof::Proof;
use crate::term::{Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Sat,
    Unsat,
    Unknown(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Timeout,
    Incomplete,
}

pub(crate) struct Solver {
    pub(crate) terms: Terms,
    pub(crate) proof: Proof,
    /// After `sat`, the model.
    pub(crate) model: Model,
    /// After `unsat`, the tracked assertions and the assumptions that the refutation needs.
    pub(crate) core: Vec<Term>,
}

impl Solver {
    pub(crate) fn new(proof: Proof) -> Self {
        Solver { terms: Terms::new(), proof, model: Model::default(), core: Vec::new() }
    }

    /// Only a `tracked` assertion can be left out of a core.
    pub(crate) fn assert(&mut self, _formula: Term, _tracked: bool) {}

    /// Opens one scope.
    pub(crate) fn push(&mut self) {}

    /// Ends one scope that `push` opened.
    pub(crate) fn pop(&mut self) {}

    /// Ends every scope, the outermost too. Terms and symbols stay.
    pub(crate) fn reset(&mut self) {}

    /// Decides the live assertions under `assumptions`, and logs the answer with its certificate.
    pub(crate) fn check(&mut self, _assumptions: &[Term], _limit: &Limit) -> Answer {
        self.proof.answer_unknown();
        Answer::Unknown(Reason::Incomplete)
    }

    pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
        Vec::new()
    }
}
