//! Checks `sat` answers. A model is given as changes, and only what they reach is evaluated again.
//!
//! Invariant, between answers: every assertion that was live at the last `sat` answer has the
//! known value true, and each known value is listed as a user of all that it was computed from.

mod bitvector;
mod evaluator;
mod values;

pub(crate) use evaluator::Evaluator;
pub(crate) use values::Value;

use crate::assertions::Assertions;
use crate::clauses::Clauses;
use crate::error::{Result, ensure, reject};
use crate::records::Records;
use crate::terms::{INT, Op, REAL, Sort, Term, Terms};
use beleg_proof_format as format;
use evaluator::Table;
use rustc_hash::FxHashMap;
use values::{Domains, Values};

#[derive(Default)]
pub(crate) struct Model {
    evaluator: Evaluator,
    /// Each function as the proof last gave it: its rows, then its default.
    given: FxHashMap<Op, Vec<Term>>,
    users: Users,
    /// Nothing tracks what the value of a quantified formula rests on.
    had_lemmas: bool,
}

/// For each term and function, the terms whose values were computed from it.
#[derive(Default)]
struct Users {
    of_term: FxHashMap<Term, Vec<Term>>,
    of_function: FxHashMap<Op, Vec<Term>>,
    count: usize,
}

impl Model {
    /// Applies the changes. Every live assertion and assumption must then be true.
    pub fn check(
        &mut self,
        model: &format::Model,
        records: &Records,
        terms: &Terms,
        clauses: &Clauses,
        assertions: &mut Assertions,
    ) -> Result {
        let domains = domains(model, records, terms)?;
        // Lists of users gather repeats. Starting over now and then bounds their memory.
        let afresh = self.evaluator.values.domains.as_ref() != Some(&domains)
            || self.users.count > 8 * terms.size()
            || self.had_lemmas;
        self.had_lemmas = !model.lemmas.is_empty();
        let afresh = afresh || self.had_lemmas;
        if afresh {
            terms.budget.spend(terms.count() / 2)?;
            self.start_over(domains, terms);
        }
        self.register_users(terms);
        let mut formulas = Vec::new();
        for change in &model.changes {
            let function = records.operator(&change.function)?;
            let cells =
                change.rows.iter().chain([&change.default]).map(|&it| records.term(it, terms));
            let blame = |why| format!("the model of `{}`: {why}", terms.show_op(function));
            if self.interpret(function, cells.collect::<Result<_>>()?, terms).map_err(blame)? {
                self.forget_users(function, assertions, &mut formulas);
            }
        }
        for &id in &model.lemmas {
            self.evaluator.settle(clauses.valid(id)?, terms)?;
        }
        for formula in formulas.into_iter().chain(assertions.take_unevaluated(afresh)) {
            match self.evaluator.evaluate(formula, terms)? {
                Value::Bool(true) => {}
                Value::Missing(term) => reject!("the model gives {} no value", terms.show(term)),
                _ => reject!("the model falsifies {}", terms.show(formula)),
            }
        }
        Ok(())
    }

    /// Forgets all values. A function that does not fit the new domains is left without a table.
    fn start_over(&mut self, domains: Domains, terms: &Terms) {
        (self.evaluator, self.users) = Default::default();
        self.evaluator.values = Values::with_domains(domains);
        for (&function, cells) in &self.given {
            if let Ok(table) = tabulate(function, cells, &mut self.evaluator, terms) {
                self.evaluator.tables.insert(function, table);
            }
        }
    }

    /// Returns whether the function differs from before.
    fn interpret(&mut self, function: Op, cells: Vec<Term>, terms: &Terms) -> Result<bool> {
        let table = tabulate(function, &cells, &mut self.evaluator, terms)?;
        self.given.insert(function, cells);
        let tables = &mut self.evaluator.tables;
        Ok(tables.insert(function, table).as_ref() != tables.get(&function))
    }

    /// This waits for the next model, so a script with one check never pays for it.
    fn register_users(&mut self, terms: &Terms) {
        for term in self.evaluator.fresh.drain(..) {
            let (op, arguments) = terms.view(term);
            for argument in arguments.iter().filter(|&&argument| !terms.is_value(argument)) {
                self.users.of_term.entry(argument.positive()).or_default().push(term);
            }
            if matches!(op, Op::Apply(_) | Op::Divide | Op::Div | Op::Mod) {
                self.users.of_function.entry(op).or_default().push(term);
            }
            self.users.count += arguments.len();
        }
    }

    /// Forgets each value that rests on `function`, and notes the assertions among them.
    fn forget_users(&mut self, function: Op, assertions: &Assertions, reached: &mut Vec<Term>) {
        let mut pending = self.users.of_function.remove(&function).unwrap_or_default();
        while let Some(term) = pending.pop() {
            if self.evaluator.known[term.number()].take().is_some() {
                reached.extend([term, !term].into_iter().filter(|&each| assertions.contains(each)));
                pending.extend(self.users.of_term.remove(&term).unwrap_or_default());
            }
        }
    }
}

fn domains(model: &format::Model, records: &Records, terms: &Terms) -> Result<Domains> {
    let mut domains = FxHashMap::default();
    for &(sort, size) in &model.domains {
        let sort = records.declared_sort(sort, terms)?;
        ensure!(size > 0, "the domain of {} is empty", terms.show(sort));
        let agrees = *domains.entry(sort).or_insert(size) == size;
        ensure!(agrees, "the domain of {} has two sizes", terms.show(sort));
    }
    Ok(domains)
}

/// Checks that the cells are values of the right sorts. Of two rows for one point, the first counts.
fn tabulate(op: Op, cells: &[Term], evaluator: &mut Evaluator, terms: &Terms) -> Result<Table> {
    let (domain, range) = match op {
        Op::Apply(n) => {
            let declared = terms.functions.get(n as usize).ok_or("it is not declared")?;
            (&declared.domain[..], declared.range)
        }
        Op::Divide => (&[REAL][..], REAL),
        Op::Div | Op::Mod => (&[INT][..], INT),
        _ => reject!("its meaning is fixed"),
    };
    let mut value = |cell: Term, sort: Sort| {
        let fits = terms.is_value(cell) && terms.sort(cell) == sort;
        ensure!(fits, "{} is not a value of sort {}", terms.show(cell), terms.show(sort));
        evaluator.evaluate(cell, terms)
    };
    let (&default, cells) = cells.split_last().ok_or("it has no default")?;
    ensure!(cells.len().is_multiple_of(domain.len() + 1), "its last row is not whole");
    let mut rows = FxHashMap::default();
    for row in cells.chunks(domain.len() + 1) {
        let point = row.iter().zip(domain).map(|(&cell, &sort)| value(cell, sort));
        let point = point.collect::<Result<_>>()?;
        rows.entry(point).or_insert(value(row[domain.len()], range)?);
    }
    Ok(Table { rows, default: value(default, range)? })
}
