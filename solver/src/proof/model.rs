//! The `sat` answer of a script: a model, written as changes to the one before.
//!
//! Invariant: after an answer, the checker holds a table for every symbol declared so far and for
//! each division by zero, and it agrees with the model.

use super::Proof;
use crate::model::{Model, first_value};
use crate::term::{Op, Sort, Symbol, Term, Terms};
use beleg_proof_format::{self as format, Answer, Interpretation, TermRef};

const DIVISIONS: [Op; 3] = [Op::Divide, Op::Div, Op::Mod];

impl Proof {
    /// `previous` is the model of the last `sat` answer, and is empty before the first.
    pub(crate) fn answer_sat(&mut self, terms: &mut Terms, model: &Model, previous: &Model) {
        if model.lemmas.is_empty() {
            self.drop_needless_steps();
        }
        let declared = terms.signatures().len() as u32;
        let listed = self.symbols_listed.replace(declared);
        let mut changed: Vec<Op> =
            (listed.unwrap_or(0)..declared).map(|position| Op::Apply(Symbol(position))).collect();
        if listed.is_none() {
            changed.extend(DIVISIONS);
        }
        changed.extend(previous.tables.keys().filter(|op| !model.tables.contains_key(op)));
        if self.enabled {
            let differs = |&(op, table): &(&Op, _)| previous.tables.get(op) != Some(table);
            changed.extend(model.tables.iter().filter(differs).map(|(op, _)| op));
        }
        changed.sort_unstable();
        changed.dedup();

        let mut record = format::Model::default();
        for op in changed {
            let table = model.tables.get(&op);
            let default = match table {
                Some(table) => table.default,
                None => first_value(terms, result_sort(terms, op)),
            };
            if self.enabled {
                let rows = table.iter().flat_map(|table| &table.rows);
                let cells = rows.flat_map(|(args, result)| args.iter().chain([result]));
                record.changes.push(Interpretation {
                    function: function(op),
                    rows: cells.map(|&cell| self.value(terms, cell)).collect(),
                    default: self.value(terms, default),
                });
            }
        }
        if self.enabled {
            record.lemmas = model.lemmas.iter().map(|lemma| lemma.0).collect();
            let domains = model.domains.iter();
            record.domains = domains.map(|(&sort, &size)| (self.sort(terms, sort), size)).collect();
        }
        self.answer(Answer::Sat(record));
    }

    fn value(&mut self, terms: &Terms, value: Term) -> TermRef {
        self.introduce(terms, value);
        self.reference(value)
    }
}

fn result_sort(terms: &Terms, op: Op) -> Sort {
    match op {
        Op::Apply(symbol) => terms.signatures()[symbol.0 as usize].result,
        Op::Divide => Sort::REAL,
        _ => Sort::INT,
    }
}

fn function(op: Op) -> format::Op {
    match op {
        Op::Apply(symbol) => format::Op::Apply(symbol.0),
        Op::Divide => format::Op::Divide,
        Op::Div => format::Op::Div,
        Op::Mod => format::Op::Mod,
        _ => unreachable!("{op:?} has no table"),
    }
}
