//! All that the checker knows about an SMT-LIB problem, and the records that only such a one has.

use crate::clauses::Clauses;
use crate::error::{Result, reject};
use crate::facts::Facts;
use crate::model::Model;
use crate::records::Records;
use crate::rules::Rules;
use crate::smtlib::Script;
use crate::terms::{Term, Terms};
use crate::verdict::{Answer, Verdict};
use beleg_proof_format::{self as format, Step};

pub(crate) struct Smt {
    pub script: Script,
    pub terms: Terms,
    pub records: Records,
    rules: Rules,
    model: Model,
}

impl Smt {
    /// For a script whose text starts at `position` of the input.
    pub fn new(position: usize, clauses: &mut Clauses) -> Result<Self> {
        Ok(Smt {
            script: Script::new(position, clauses)?,
            terms: Terms::new()?,
            records: Records::new(),
            rules: Rules::default(),
            model: Model::default(),
        })
    }

    /// Checks a step, and leaves its literals in `clause`.
    pub fn step(
        &mut self,
        step: &Step,
        clause: &mut Vec<Term>,
        facts: &mut Facts,
        clauses: &Clauses,
    ) -> Result {
        let Smt { script, terms, records, rules, .. } = self;
        for reference in step.clause.iter() {
            clause.push(records.literal(reference, terms)?);
        }
        facts.reserve(terms.count());
        if facts.deny(clause) || facts.propagate(step.antecedents, clauses)? {
            return Ok(());
        }
        rules.refute(&step.rule, facts, terms, records, &mut script.assertions, clauses)
    }

    pub fn answer(
        &mut self,
        answer: &format::Answer,
        clauses: &Clauses,
        input: &[u8],
    ) -> Result<Verdict> {
        let assertions = &mut self.script.assertions;
        match answer {
            format::Answer::Unknown => Ok(Answer::Unknown.into()),
            format::Answer::Unsat(id) => assertions.refute(clauses.get(*id)?.0, &self.terms, input),
            format::Answer::Sat(model) => {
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
