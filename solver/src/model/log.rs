//! Writes a model to the proof, as changes to the one before.
//!
//! Invariant: after an answer, the checker holds a table for every function that there is so far, and it
//! agrees with the model.

use super::Model;
use crate::proof::Context;
use crate::term::{Op, Table, first_value};
use rustc_hash::FxHashMap;

impl Model {
    /// `previous` is the model of the last `sat` answer, and is empty before the first.
    pub(crate) fn log(&mut self, cx: &mut Context, previous: &Model) {
        // Witnesses and placeholders are no part of the problem.
        self.tables.retain(|op, _| !matches!(op, Op::Witness(_) | Op::Placeholder(_)));
        self.listed = previous.listed;
        let mut changed = Vec::from_iter(
            previous.tables.keys().copied().filter(|op| !self.tables.contains_key(op)),
        );
        if cx.proof.is_enabled() {
            let differs = |&(op, table): &(&Op, _)| previous.tables.get(op) != Some(table);
            changed.extend(self.tables.iter().filter(differs).map(|(op, _)| op));
        }
        self.log_changes(cx, changed);
    }

    /// Takes the tables of `functions` from `part`, and logs that. This is the model of the last `sat` answer.
    pub(crate) fn patch(&mut self, cx: &mut Context, mut part: Model, functions: Vec<Op>) {
        for &op in &functions {
            match part.tables.remove(&op) {
                Some(table) => self.tables.insert(op, table),
                None => self.tables.remove(&op),
            };
        }
        self.log_changes(cx, functions);
    }

    /// Logs the tables of `changed`, and of the functions that are new.
    fn log_changes(&mut self, cx: &mut Context, mut changed: Vec<Op>) {
        changed.extend(&cx.terms.functions()[self.listed..]);
        self.listed = cx.terms.functions().len();
        changed.sort_unstable();
        changed.dedup();
        let unlisted = changed.iter().filter(|op| !self.tables.contains_key(op));
        let constant = |&op: &Op| {
            let default = first_value(cx.terms, cx.terms.range(op));
            (op, Table { rows: FxHashMap::default(), default })
        };
        let constants: FxHashMap<Op, Table> = unlisted.map(constant).collect();
        let table = |op: Op| (op, self.tables.get(&op).unwrap_or_else(|| &constants[&op]));
        let changes = Vec::from_iter(changed.into_iter().map(table));
        cx.proof.answer_sat(cx.terms, &changes, &self.domains, &std::mem::take(&mut self.lemmas));
    }
}
