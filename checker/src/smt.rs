//! All that the checker knows about an SMT-LIB problem, and the answers that only such a one has.

use crate::base::{Result, reject};
use crate::clause::{Clauses, Facts};
use crate::model::Model;
use crate::records::Records;
use crate::rules::Rules;
use crate::script::{Parser, Script};
use crate::term::Terms;
use crate::theory;
use crate::theory::rules::Context;
use crate::verdict::{Answer, Verdict};
use beleg_proof_format::{Answer as Claim, Rule};

pub(crate) struct Smt {
    pub script: Script,
    pub terms: Terms,
    pub records: Records,
    rules: Rules,
    model: Model,
}

impl Smt {
    /// For a script whose text starts at `position` of the input.
    pub fn new(version: u32, position: usize, clauses: &mut Clauses) -> Result<Self> {
        Ok(Smt {
            script: Script::new(version, position, clauses.open_scope()?),
            terms: Terms::new(theory::OPERATORS)?,
            records: Records::new(),
            rules: Rules::default(),
            model: Model::default(),
        })
    }

    /// Tells whether there is another check.
    pub fn read_to_check(&mut self, input: &[u8], clauses: &mut Clauses) -> Result<bool> {
        let state = (&mut self.script, &mut self.terms, clauses);
        let is_found = Parser::new(&theory::LANGUAGE, input, state).read()?;
        if is_found {
            self.rules.sweep(&self.terms);
        }
        Ok(is_found)
    }

    #[inline]
    pub fn refute(&mut self, rule: &Rule, facts: &mut Facts, clauses: &Clauses) -> Result {
        let Smt { script, terms, records, rules, .. } = self;
        let assertions = &mut script.assertions;
        rules.refute(rule, facts, Context { terms, records, clauses, assertions })
    }

    pub fn answer(&mut self, answer: &Claim, clauses: &Clauses, input: &[u8]) -> Result<Verdict> {
        let Smt { script, terms, records, model, .. } = self;
        let cx = Context { terms, records, clauses, assertions: &mut script.assertions };
        match (answer, script.to_eliminate.take(), script.partition.take()) {
            (Claim::Unknown, ..) => Ok(Answer::Unknown.into()),
            (Claim::Unsat(id), None, None) => {
                cx.assertions.refute(clauses.get(*id)?.0, cx.terms, input)
            }
            (Claim::Sat(changes), None, None) => {
                model.check(changes, cx).map(|()| Answer::Sat.into())
            }
            (Claim::Qe(id), Some(formula), _) => {
                theory::quantifiers::elimination::check(formula, clauses.valid(*id)?, cx.terms)?;
                Ok(Answer::Qe.into())
            }
            (Claim::Interpolants(links), _, Some(partition)) => {
                theory::interpolants::check(&partition, links, cx)
            }
            _ => reject!("this kind of answer does not fit the command"),
        }
    }
}
