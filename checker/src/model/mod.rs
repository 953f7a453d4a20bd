//! Checks `sat` answers. A model is given as changes, and only what they reach is evaluated again.
//!
//! Invariant, between answers: every assertion that was live at the last `sat` answer has the
//! known value true, and each known value is listed as a user of all that it was computed from.

mod evaluator;

pub(crate) use evaluator::Evaluator;

use crate::base::{Result, ensure, reject};
use crate::clause::Assertions;
use crate::records::Records;
use crate::term::{Op, Term, Terms};
use crate::theory;
use crate::theory::quantifiers::models::put_in;
use crate::theory::rules::Context;
use crate::theory::values::{Domains, Value};
use beleg_proof_format as format;
use rustc_hash::FxHashMap;

/// Values of ended scopes and repeated users pile up. So the checker starts over once it has done this
/// many times the work of the last start, and [`SPARE_WORK`] more.
const WORK_PER_START: usize = 8;
const SPARE_WORK: usize = 1 << 16;

#[derive(Default)]
pub(crate) struct Model {
    evaluator: Evaluator,
    users: Users,
    /// The work of the evaluator at which to start over.
    work_limit: usize,
    /// Nothing tracks what a value rests on that a lemma or a definition gave.
    is_untracked: bool,
}

/// For each term and function, the terms whose values were computed from it.
#[derive(Default)]
struct Users {
    of_term: FxHashMap<Term, Vec<Term>>,
    of_function: FxHashMap<Op, Vec<Term>>,
}

impl Model {
    /// Applies the changes. Every live assertion and assumption must then be true.
    pub fn check(&mut self, model: &format::Model, context: Context) -> Result {
        let Context { records, terms, clauses, assertions } = context;
        let domains = domains(model, records, terms)?;
        let has_lemmas = !model.lemmas.is_empty();
        let starts_over = has_lemmas
            || self.is_untracked
            || self.evaluator.domains() != Some(&domains)
            || self.evaluator.work > self.work_limit;
        self.is_untracked = has_lemmas;
        if starts_over {
            self.evaluator.start_over(domains);
            self.users = Users::default();
        }
        self.register_users(terms);
        let mut reached = Vec::new();
        for change in &model.changes {
            let function = theory::records::operator(&change.function, records, terms)?;
            let cells = change.rows.iter().chain([&change.default]);
            let cells = cells.map(|&cell| records.term(cell, terms)).collect::<Result<_>>()?;
            let differs = self.evaluator.interpret(function, cells, terms);
            if differs
                .map_err(|why| format!("the model of `{}`: {why}", terms.show_op(function)))?
            {
                self.forget_users(function, assertions, &mut reached);
            }
        }
        for &id in &model.lemmas {
            self.evaluator.apply_lemma(clauses.valid(id)?, terms)?;
        }
        for formula in reached.into_iter().chain(assertions.take_unevaluated(starts_over)) {
            let mut value = self.evaluator.evaluate(formula, terms)?;
            if let Value::Missing(_) = value {
                self.is_untracked = true;
                let copy = put_in(formula, &self.evaluator.given, terms)?;
                value = self.evaluator.evaluate(copy, terms)?;
            }
            match value {
                Value::Bool(true) => {}
                Value::Missing(term) => reject!("the model gives {} no value", terms.show(term)),
                _ => reject!("the model falsifies {}", terms.show(formula)),
            }
        }
        if starts_over {
            self.work_limit = WORK_PER_START * self.evaluator.work + SPARE_WORK;
        }
        Ok(())
    }

    /// This waits for the next model, so a script with one check never pays for it.
    fn register_users(&mut self, terms: &Terms) {
        for term in self.evaluator.fresh.drain(..) {
            let (op, arguments) = terms.view(term);
            for argument in arguments.iter().filter(|&&argument| !terms.is_value(argument)) {
                self.users.of_term.entry(argument.positive()).or_default().push(term);
            }
            if let Some(function) = op.function_in_models() {
                self.users.of_function.entry(function).or_default().push(term);
            }
        }
    }

    /// Forgets each value that rests on `function`, and notes the assertions among them.
    fn forget_users(&mut self, function: Op, assertions: &Assertions, reached: &mut Vec<Term>) {
        let mut pending = self.users.of_function.remove(&function).unwrap_or_default();
        while let Some(term) = pending.pop() {
            if self.evaluator.forget(term) {
                reached.extend([term, !term].into_iter().filter(|&each| assertions.contains(each)));
                pending.extend(self.users.of_term.remove(&term).unwrap_or_default());
            }
        }
    }
}

fn domains(model: &format::Model, records: &Records, terms: &Terms) -> Result<Domains> {
    let mut domains = Domains::default();
    for &(sort, size) in &model.domains {
        let sort = records.declared_sort(sort, terms)?;
        ensure!(size > 0, "the domain of {} is empty", terms.show(sort));
        let agrees = *domains.entry(sort).or_insert(size) == size;
        ensure!(agrees, "the domain of {} has two sizes", terms.show(sort));
    }
    Ok(domains)
}
