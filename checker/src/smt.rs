//! All that the checker knows about an SMT-LIB problem, and the records that only such a one has.

use crate::clauses::Clauses;
use crate::error::{Result, ensure, reject};
use crate::model::Model;
use crate::records::Records;
use crate::rules::Rules;
use crate::smtlib::Script;
use crate::terms::{Op, Term, Terms, Walk};
use crate::verdict::{Answer, Verdict};
use beleg_proof_format::Answer as Claim;

pub(crate) struct Smt {
    pub script: Script,
    pub terms: Terms,
    pub records: Records,
    pub rules: Rules,
    model: Model,
    walk: Walk,
}

impl Smt {
    /// For a script whose text starts at `position` of the input.
    pub fn new(position: usize, version: u32, clauses: &mut Clauses) -> Result<Self> {
        let (script, terms) = (Script::new(position, version, clauses)?, Terms::new()?);
        let (rules, model, walk) = Default::default();
        Ok(Smt { script, terms, records: Records::new(), rules, model, walk })
    }

    pub fn answer(&mut self, answer: &Claim, clauses: &Clauses, input: &[u8]) -> Result<Verdict> {
        let assertions = &mut self.script.assertions;
        match (answer, self.script.to_eliminate.take()) {
            (Claim::Unknown, _) => Ok(Answer::Unknown.into()),
            (Claim::Unsat(id), None) => assertions.refute(clauses.get(*id)?.0, &self.terms, input),
            (Claim::Sat(model), None) => {
                self.model.check(model, &self.records, &self.terms, clauses, assertions)?;
                Ok(Answer::Sat.into())
            }
            (Claim::Qe(id), Some(formula)) => {
                eliminated(formula, clauses.valid(*id)?, &self.terms, &mut self.walk)
            }
            _ => reject!("this kind of answer does not fit the command"),
        }
    }
}

/// The `valid` clause equates `formula` with one that has no quantifier, and that a problem could hold.
fn eliminated(formula: Term, valid: &[Term], terms: &Terms, walk: &mut Walk) -> Result<Verdict> {
    let sides = valid.first().and_then(|&literal| terms.as_equation(literal));
    let Some((_, result)) = sides.filter(|sides| valid.len() == 1 && sides.0 == formula) else {
        reject!("the clause is not an equation for {}", terms.show(formula));
    };
    walk.run(terms, &[result], |_| true)?;
    for &term in &walk.order {
        let is_foreign = matches!(
            terms.op(term),
            Op::Variable(_) | Op::Placeholder(_) | Op::Element(_) | Op::Diff
        );
        ensure!(!is_foreign, "the result holds {}", terms.show(term));
    }
    Ok(Answer::Qe.into())
}
