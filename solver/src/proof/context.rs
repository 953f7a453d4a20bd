//! What every stage writes to.

use super::{ClauseId, Proof, Rule};
use crate::term::{Term, Terms};

/// The term table and the proof, which outlive any one search.
pub(crate) struct Context<'a> {
    pub(crate) terms: &'a mut Terms,
    pub(crate) proof: &'a mut Proof,
}

/// A formula, with the unit clause that proves it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub(crate) formula: Term,
    pub(crate) id: ClauseId,
}

impl Context<'_> {
    #[inline]
    pub(crate) fn step(
        &mut self,
        clause: &[Term],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> ClauseId {
        self.proof.step(self.terms, clause, antecedents, rule)
    }

    /// A step that is the last use of its antecedents.
    pub(crate) fn conclude(
        &mut self,
        clause: &[Term],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> ClauseId {
        let id = self.step(clause, antecedents, rule);
        antecedents.iter().for_each(|&antecedent| self.proof.free(antecedent));
        id
    }

    pub(crate) fn fact(&mut self, formula: Term, antecedents: &[ClauseId], rule: Rule) -> Fact {
        Fact { formula, id: self.step(&[formula], antecedents, rule) }
    }

    #[inline]
    pub(crate) fn equation(
        &mut self,
        sides: [Term; 2],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> ClauseId {
        self.proof.equation(self.terms, sides, antecedents, rule)
    }
}
