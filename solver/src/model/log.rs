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
        self.listed = cx.terms.functions().len();
        let mut changed = Vec::from_iter(cx.terms.functions()[previous.listed..].iter().copied());
        changed.extend(previous.tables.keys().filter(|op| !self.tables.contains_key(op)));
        if cx.proof.is_enabled() {
            let differs = |&(op, table): &(&Op, _)| previous.tables.get(op) != Some(table);
            changed.extend(self.tables.iter().filter(differs).map(|(op, _)| op));
        }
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
