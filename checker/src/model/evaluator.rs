//! Evaluates terms, for the `evaluate` rule and for models alike.
//!
//! Invariant: a value that is kept is the term's value in every model that agrees with the functions
//! and the domains. A term whose value could depend on anything else is [`Value::Missing`].

use crate::base::{Result, ensure};
use crate::term::{Op, Sort, Term, TermMap, Terms, Walk};
use crate::theory::floats::operators::on_values;
use crate::theory::quantifiers::models;
use crate::theory::values::{self, Domains, Outcome, Value, Values};
use rustc_hash::{FxHashMap, FxHashSet};

/// A function, with canonical values throughout.
#[derive(PartialEq)]
struct Table {
    rows: FxHashMap<Vec<Value>, Value>,
    default: Value,
}

#[derive(Default)]
pub(crate) struct Evaluator {
    /// The terms that were evaluated since this was last emptied.
    pub(super) fresh: Vec<Term>,
    /// The terms, arguments and cells that were gone through since the last start.
    pub(super) work: usize,
    values: Values,
    known: TermMap<Option<Value>>,
    pub(super) given: models::Given,
    /// Those that were used since the last start. One that is defined by a term, or does not fit the
    /// domains, has no table.
    tables: FxHashMap<Op, Option<Table>>,
    walk: Walk,
    /// Scratch space.
    order: Vec<Term>,
    arguments: Vec<Value>,
}

impl Evaluator {
    /// The result is canonical.
    pub fn evaluate(&mut self, root: Term, terms: &mut Terms) -> Result<Value> {
        let is_known = |term: Term| matches!(self.known.get(term), Some(Some(_)));
        if !is_known(root) {
            self.walk.run(terms, &[root], |term| !is_known(term) && !terms.op(term).is_binder())?;
            // The cells of a table may be evaluated on the way, with the same walk.
            let mut order = std::mem::take(&mut self.order);
            order.clear();
            order.extend(self.walk.order().iter().filter(|&&term| !is_known(term)));
            for &term in &order {
                let value = self.compute(term, terms)?;
                terms.budget.spend(32 + value.cost()?)?;
                *self.known.entry(term) = Some(value);
                self.fresh.push(term);
            }
            self.order = order;
        }
        terms.budget.spend(2)?;
        self.values.canonical(self.recall(root), root, terms)
    }

    pub(super) fn domains(&self) -> Option<&Domains> {
        self.values.domains.as_ref()
    }

    /// Forgets all values, and keeps the functions.
    pub(super) fn start_over(&mut self, domains: Domains) {
        self.values = Values::default();
        self.values.domains = Some(domains);
        self.tables = FxHashMap::default();
        self.known.clear();
        self.fresh.clear();
        self.work = 0;
    }

    /// Returns whether the term had a value.
    pub(super) fn forget(&mut self, term: Term) -> bool {
        self.known.entry(term).take().is_some()
    }

    /// Returns whether the function may differ from the one that the known values rest on.
    pub fn interpret(&mut self, op: Op, cells: Vec<Term>, terms: &mut Terms) -> Result<bool> {
        let table = self.tabulate(op, &cells, terms)?;
        self.given.insert(op, cells);
        let differs = self.tables.get(&op) != Some(&table);
        self.tables.insert(op, table);
        Ok(differs)
    }

    /// Gives a `forall`, or a formula that holds a `lambda`, its value: if the rest of a valid clause is false, its
    /// first literal holds.
    pub(super) fn apply_lemma(&mut self, valid: &[Term], terms: &mut Terms) -> Result {
        let (&first, rest) = valid.split_first().ok_or("a lemma is empty")?;
        let is_quantified = terms.op(first).is_binder() || models::holds_lambda(first, terms)?;
        ensure!(is_quantified, "{} is not quantified", terms.show(first));
        for &literal in rest {
            let is_false = self.evaluate(literal, terms)? == Value::Bool(false);
            ensure!(is_false, "the model does not falsify {}", terms.show(literal));
        }
        // What had no value may get one now.
        for term in self.fresh.drain(..) {
            self.known.entry(term).take_if(|value| matches!(value, Value::Missing(_)));
        }
        *self.known.entry(first) = Some(Value::Bool(!first.is_negated()));
        Ok(())
    }

    #[inline]
    fn recall(&self, term: Term) -> Value {
        match self.known.get(term) {
            Some(Some(Value::Bool(value))) => Value::Bool(*value != term.is_negated()),
            Some(Some(value)) => value.clone(),
            _ => Value::Missing(term),
        }
    }

    /// The value of a term whose arguments are known.
    fn compute(&mut self, term: Term, terms: &mut Terms) -> Result<Value> {
        let op = terms.op(term);
        if op.is_binder() {
            let Some(domains) = self.domains() else { return Ok(Value::Missing(term)) };
            let holds = models::lists_domain(term, domains, terms)?;
            return Ok(if holds { Value::Bool(true) } else { Value::Missing(term) });
        }
        let mut arguments = std::mem::take(&mut self.arguments);
        arguments.clear();
        for place in 0..terms.arguments(term).len() {
            let argument = terms.arguments(term)[place];
            let mut value = self.recall(argument);
            if op != Op::Ite && !values::takes_any_description(op, place) {
                value = self.values.canonical(value, argument, terms)?;
            }
            if let Value::Number(number) = &value {
                terms.budget.spend(number.cost()?)?;
            }
            arguments.push(value);
        }
        self.work += 1 + arguments.len();
        let value = self.apply(term, &arguments, terms)?;
        self.arguments = arguments;
        Ok(value.unwrap_or(Value::Missing(term)))
    }

    fn apply(&mut self, term: Term, arguments: &[Value], terms: &mut Terms) -> Outcome {
        let op = terms.op(term);
        let missing = arguments.iter().find(|value| matches!(value, Value::Missing(_)));
        Ok(match (op, arguments) {
            (Op::And, _) if arguments.contains(&Value::Bool(false)) => Some(Value::Bool(false)),
            (Op::Ite, [Value::Bool(true), chosen, _] | [Value::Bool(false), _, chosen]) => {
                Some(chosen.clone())
            }
            _ if missing.is_some() => missing.cloned(),
            (Op::True | Op::And, _) => Some(Value::Bool(true)),
            (Op::Equal, [a, b]) => Some(Value::Bool(a == b)),
            (Op::Distinct, _) => {
                Some(Value::Bool(FxHashSet::from_iter(arguments).len() == arguments.len()))
            }
            (Op::Numeral(_), _) => terms.as_numeral(term).cloned().map(Value::Number),
            (Op::Element(position), _) => self.element(position, terms.sort(term))?,
            (Op::Apply(_) | Op::Unspecified(_), _) => self.look_up(op, arguments, terms),
            (Op::Float(_), _) => Some(self.evaluate(on_values(term, arguments, terms)?, terms)?),
            _ => {
                let value = self.values.apply(term, arguments, terms)?;
                value.or_else(|| self.look_up(op.function_in_models()?, &arguments[..1], terms))
            }
        })
    }

    /// With no model, an element is a constant like any other.
    fn element(&self, position: u32, sort: Sort) -> Outcome {
        let Some(domains) = self.domains() else { return Ok(None) };
        if let Some(&size) = domains.get(&sort) {
            ensure!(position < size, "element {position} is not in a domain of {size}");
        }
        Ok(Some(Value::Element(position)))
    }

    fn look_up(&mut self, function: Op, arguments: &[Value], terms: &mut Terms) -> Option<Value> {
        let table = match self.tables.get(&function) {
            Some(table) => table,
            None => {
                let cells = self.given.get(&function)?.clone();
                let table = self.tabulate(function, &cells, terms).ok().flatten();
                self.tables.entry(function).or_insert(table)
            }
        };
        table.as_ref().map(|table| table.rows.get(arguments).unwrap_or(&table.default).clone())
    }

    /// Of two rows for one point, the first counts.
    fn tabulate(&mut self, op: Op, cells: &[Term], terms: &mut Terms) -> Result<Option<Table>> {
        let (domain, range) = values::table_signature(op, terms)?;
        terms.budget.spend(domain.len())?;
        let (&default, cells) = cells.split_last().ok_or("it has no default")?;
        let may_be_defined = cells.is_empty() && matches!(op, Op::Apply(_));
        if may_be_defined && (terms.is_open(default) || models::holds_lambda(default, terms)?) {
            return models::check_definition(default, &domain, range, terms).map(|()| None);
        }
        ensure!(cells.len().is_multiple_of(domain.len() + 1), "its last row is not whole");
        self.work += 1 + cells.len();
        let mut rows = FxHashMap::default();
        for row in cells.chunks(domain.len() + 1) {
            let point = row.iter().zip(&domain).map(|(&cell, &sort)| self.cell(cell, sort, terms));
            let point = point.collect::<Result<_>>()?;
            rows.entry(point).or_insert(self.cell(row[domain.len()], range, terms)?);
        }
        Ok(Some(Table { rows, default: self.cell(default, range, terms)? }))
    }

    /// A value holds no function, so evaluating it looks none up.
    fn cell(&mut self, cell: Term, sort: Sort, terms: &mut Terms) -> Result<Value> {
        let fits = terms.is_value(cell) && terms.sort(cell) == sort;
        ensure!(fits, "{} is not a value of sort {}", terms.show(cell), terms.show(sort));
        self.evaluate(cell, terms)
    }
}
