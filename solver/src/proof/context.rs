//! What every stage writes to.

use super::{ClauseId, Derived, Proof, Rule};
use crate::base::limit::Limit;
use crate::term::{Term, Terms};

/// The term table and the proof, which outlive any one search, and the limits of the check.
pub(crate) struct Context<'a> {
    pub(crate) terms: &'a mut Terms,
    pub(crate) proof: &'a mut Proof,
    pub(crate) limit: &'a Limit,
}

/// A formula, with the unit clause that proves it.
#[derive(Debug)]
pub(crate) struct Fact {
    pub(crate) formula: Term,
    pub(crate) unit: Derived,
}

impl Fact {
    #[inline]
    pub(crate) fn id(&self) -> ClauseId {
        self.unit.id()
    }
}

/// A valid clause.
pub(crate) struct Lemma {
    pub(crate) clause: Vec<Term>,
    pub(crate) derived: Derived,
}

impl Context<'_> {
    #[inline]
    pub(crate) fn step(
        &mut self,
        clause: &[Term],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> Derived {
        self.proof.step(self.terms, clause, antecedents, rule)
    }

    /// A step from clauses that the caller owns.
    pub(crate) fn conclude(
        &mut self,
        clause: &[Term],
        premises: &[Derived],
        rule: Rule,
    ) -> Derived {
        if !self.proof.is_enabled() {
            return Derived::default();
        }
        self.step(clause, &Vec::from_iter(premises.iter().map(Derived::id)), rule)
    }

    /// The unit clause that denies the equation of two different values.
    pub(crate) fn tell_apart(&mut self, [a, b]: [Term; 2]) -> Derived {
        let equation = self.terms.equal(a, b);
        let rule = if self.terms.sorts.is_datatype(self.terms.sort(a)) {
            Rule::Evaluate
        } else {
            Rule::Congruence(&[])
        };
        self.step(&[!equation], &[], rule)
    }

    /// The clause of an axiom that is a disjunction.
    pub(crate) fn disjuncts(&mut self, clause: &[Term], axiom: Rule) -> Derived {
        let formula = self.terms.or(clause);
        let instance = self.step(&[formula], &[], axiom);
        if clause.len() == 1 {
            instance
        } else {
            self.conclude(clause, &[instance], Rule::Gate(!formula, None))
        }
    }

    /// A clause of two or more literals as one formula.
    pub(crate) fn disjunction(&mut self, clause: &[Term], derived: Derived) -> Fact {
        let formula = self.terms.or(clause);
        let mut premises = Vec::from_iter(clause.iter().zip(0..).map(|(&literal, position)| {
            self.step(&[formula, !literal], &[], Rule::Gate(!formula, Some(position)))
        }));
        premises.push(derived);
        Fact { formula, unit: self.conclude(&[formula], &premises, Rule::Resolve) }
    }

    pub(crate) fn fact(&mut self, formula: Term, antecedents: &[ClauseId], rule: Rule) -> Fact {
        Fact { formula, unit: self.step(&[formula], antecedents, rule) }
    }

    #[inline]
    pub(crate) fn equation(
        &mut self,
        sides: [Term; 2],
        antecedents: &[ClauseId],
        rule: Rule,
    ) -> Derived {
        self.proof.equation(self.terms, sides, antecedents, rule)
    }
}
