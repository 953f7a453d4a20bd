//! All that the checker knows about an SMT-LIB problem, and the records that only such a one has.

use crate::clauses::Clauses;
use crate::error::{Result, reject};
use crate::model::Model;
use crate::records::Records;
use crate::rules::Rules;
use crate::smtlib::Script;
use crate::terms::Terms;
use crate::verdict::{Answer, Verdict};
use beleg_proof_format::Answer as Claim;

pub(crate) struct Smt {
    pub script: Script,
    pub terms: Terms,
    pub records: Records,
    pub rules: Rules,
    model: Model,
}

impl Smt {
    /// For a script whose text starts at `position` of the input.
    pub fn new(position: usize, clauses: &mut Clauses) -> Result<Self> {
        let (script, terms) = (Script::new(position, clauses)?, Terms::new()?);
        let (rules, model) = Default::default();
        Ok(Smt { script, terms, records: Records::new(), rules, model })
    }

    pub fn answer(&mut self, answer: &Claim, clauses: &Clauses, input: &[u8]) -> Result<Verdict> {
        let assertions = &mut self.script.assertions;
        match answer {
            Claim::Unknown => Ok(Answer::Unknown.into()),
            Claim::Unsat(id) => assertions.refute(clauses.get(*id)?.0, &self.terms, input),
            Claim::Sat(model) => {
                self.model.check(model, &self.records, &self.terms, assertions)?;
                Ok(Answer::Sat.into())
            }
            _ => reject!("this kind of answer has no place in an SMT-LIB proof"),
        }
    }
}

/// Where the text starts, after any byte-order mark, and whether it is SMT-LIB and not DIMACS.
pub(crate) fn recognize(input: &[u8]) -> (usize, bool) {
    let text = input.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(input);
    (input.len() - text.len(), matches!(text.trim_ascii_start(), [] | [b'(' | b';', ..]))
}
