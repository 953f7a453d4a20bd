//! What the theories ask of the encoder when they do not accept an assignment.

use super::Admission;
use crate::proof::{Fact, Lemma};
use crate::term::{Term, Terms};

#[derive(Default)]
pub(crate) struct Agenda {
    /// Atoms to decide soon, each with the sign to try first.
    pub(crate) splits: Vec<Term>,
    /// Equations between shared terms, which the equality graph and the theory of their sort are both to
    /// know. Each has the sign to try first.
    pub(crate) interface: Vec<Term>,
    /// Clauses over normal terms, to add as they are.
    pub(crate) lemmas: Vec<Lemma>,
    /// Valid formulas, to be rewritten and asserted.
    pub(crate) axioms: Vec<Fact>,
    /// Valid equations whose left sides the search has as they are. Only the right sides are rewritten.
    pub(crate) definitions: Vec<Fact>,
}

impl Agenda {
    /// Drops what is not admitted, and returns whether there was any.
    pub(crate) fn screen(&mut self, terms: &Terms, admission: &mut Admission) -> bool {
        let mut has_dropped = false;
        let mut admits = |literals: &[Term]| {
            let is_admitted = admission.admits(terms, literals);
            has_dropped |= !is_admitted;
            is_admitted
        };
        self.splits.retain(|&literal| admits(&[literal]));
        self.interface.retain(|&literal| admits(&[literal]));
        self.lemmas.retain(|lemma| admits(&lemma.clause));
        self.axioms.retain(|axiom| admits(&[axiom.formula]));
        has_dropped
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.splits.is_empty()
            && self.interface.is_empty()
            && self.lemmas.is_empty()
            && self.axioms.is_empty()
            && self.definitions.is_empty()
    }
}
