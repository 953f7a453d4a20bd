//! The `sat` answer of a script.

use super::{Derived, Proof};
use crate::term::{Domains, Op, Table, Term, Terms};
use beleg_proof_format::{self as format, Answer, Interpretation, TermRef};

impl Proof {
    /// `changes` are the tables that differ from those of the last `sat` answer, and `lemmas` show the values
    /// of quantified formulas.
    pub(crate) fn answer_sat(
        &mut self,
        terms: &Terms,
        changes: &[(Op, &Table)],
        domains: &Domains,
        lemmas: &[Derived],
    ) {
        if !self.enabled {
            return self.answer_unknown();
        }
        if lemmas.is_empty() {
            self.drop_needless_steps();
        }
        let mut record = format::Model::default();
        for &(op, table) in changes.iter().filter(|change| terms.has_written_table(change.0)) {
            let cells = table.rows.iter().flat_map(|(args, result)| args.iter().chain([result]));
            record.changes.push(Interpretation {
                function: self.function(terms, op),
                rows: cells.map(|&cell| self.value(terms, cell)).collect(),
                default: self.value(terms, table.default),
            });
        }
        record.lemmas = lemmas.iter().map(|lemma| lemma.id().0).collect();
        let domains = domains.iter().filter(|&(&sort, _)| !terms.sorts.reach_opaque([sort]));
        record.domains = domains.map(|(&sort, &size)| (self.sort(terms, sort), size)).collect();
        self.answer(Answer::Sat(record));
    }

    fn value(&mut self, terms: &Terms, value: Term) -> TermRef {
        self.introduce(terms, value);
        self.reference(value)
    }

    fn function(&mut self, terms: &Terms, op: Op) -> format::Op {
        match op {
            Op::Apply(symbol) => self.symbol(terms, symbol),
            Op::Selector(field) => self.selector(terms, field),
            Op::Unspecified(number) => self.unspecified(terms, number),
            Op::Divide => format::Op::Divide,
            Op::Div => format::Op::Div,
            Op::Mod => format::Op::Mod,
            _ => unreachable!("{op:?} has no table"),
        }
    }
}
