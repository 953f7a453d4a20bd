//! The meaning of each operator, for the `evaluate` rule and for models alike.
//!
//! Invariant: a value that is kept is the term's value in every model that agrees with `tables`
//! and the domains. A term whose value could depend on anything else is [`Value::Missing`].

use super::values::{Value, Values};
use crate::error::{Result, ensure, reject};
use crate::number::Number;
use crate::terms::{Op, Term, Terms, Walk};
use rustc_hash::{FxHashMap, FxHashSet};

/// A function, with canonical values throughout.
#[derive(PartialEq)]
pub(super) struct Table {
    pub rows: FxHashMap<Vec<Value>, Value>,
    pub default: Value,
}

#[derive(Default)]
pub(crate) struct Evaluator {
    pub(super) values: Values,
    pub(super) tables: FxHashMap<Op, Table>,
    /// By term.
    pub(super) known: Vec<Option<Value>>,
    /// The terms that were evaluated since this was last emptied.
    pub(super) fresh: Vec<Term>,
    walk: Walk,
    arguments: Vec<Value>,
}

impl Evaluator {
    /// The result is canonical.
    pub fn evaluate(&mut self, root: Term, terms: &Terms) -> Result<Value> {
        self.known.resize(terms.count(), None);
        let is_due =
            |term: Term| self.known[term.number()].is_none() && terms.op(term) != Op::Forall;
        self.walk.run(terms, &[root], is_due)?;
        for place in 0..self.walk.order.len() {
            let term = self.walk.order[place];
            if self.known[term.number()].is_none() {
                let value = self.compute(term, terms)?;
                let work = 32 + terms.width(term) as usize / 128 + value.cost()?;
                terms.budget.spend(work + std::mem::take(&mut self.values.work))?;
                self.known[term.number()] = Some(value);
                self.fresh.push(term);
            }
        }
        self.values.canonical(self.recall(root), terms.sort(root), terms)
    }

    /// Gives a quantified formula its value: if the rest of a valid clause is false, its first literal holds.
    pub(super) fn settle(&mut self, valid: &[Term], terms: &Terms) -> Result {
        let (&first, rest) = valid.split_first().ok_or("a lemma is empty")?;
        ensure!(terms.op(first) == Op::Forall, "{} is not quantified", terms.show(first));
        for &literal in rest {
            let is_false = self.evaluate(literal, terms)? == Value::Bool(false);
            ensure!(is_false, "the model does not falsify {}", terms.show(literal));
        }
        // What had no value may get one now.
        for term in self.fresh.drain(..) {
            self.known[term.number()].take_if(|value| matches!(value, Value::Missing(_)));
        }
        self.known.resize(terms.count(), None);
        self.known[first.number()] = Some(Value::Bool(!first.is_negated()));
        Ok(())
    }

    fn recall(&self, term: Term) -> Value {
        match &self.known[term.number()] {
            Some(Value::Bool(value)) => Value::Bool(*value != term.is_negated()),
            Some(value) => value.clone(),
            None => Value::Missing(term),
        }
    }

    fn compute(&mut self, term: Term, terms: &Terms) -> Result<Value> {
        let (op, arguments) = terms.view(term);
        self.arguments.clear();
        for (place, &argument) in arguments.iter().enumerate() {
            let mut value = self.recall(argument);
            // An array that is only read, written or passed on can keep any description.
            if !matches!((op, place), (Op::Select | Op::Store, 0) | (Op::Ite, _)) {
                value = self.values.canonical(value, terms.sort(argument), terms)?;
            }
            terms.budget.spend(value.cost()?)?;
            self.arguments.push(value);
        }
        let arguments = &self.arguments[..];
        let missing = arguments.iter().find(|value| matches!(value, Value::Missing(_)));
        let defined = match (op, arguments) {
            (Op::Forall, _) => None,
            (Op::And, _) if arguments.contains(&Value::Bool(false)) => Some(Value::Bool(false)),
            (Op::Ite, [Value::Bool(condition), a, b]) => {
                Some(if *condition { a } else { b }.clone())
            }
            _ if missing.is_some() => missing.cloned(),
            (Op::True | Op::And, _) => Some(Value::Bool(true)),
            (Op::Equal, [a, b]) => Some(Value::Bool(a == b)),
            (Op::Distinct, _) => {
                Some(Value::Bool(FxHashSet::from_iter(arguments).len() == arguments.len()))
            }
            (Op::Numeral(_), _) => terms.as_numeral(term).cloned().map(Value::Number),
            (Op::Element(position), _) if self.values.domains.is_some() => {
                let size = self.values.size(terms.sort(term), terms)?;
                ensure!(size > position.into(), "element {position} is not in a domain of {size}");
                Some(Value::Element(position))
            }
            (Op::Apply(_), _) => self.look_up(op, arguments),
            (Op::Divide | Op::Div | Op::Mod, [_, Value::Number(divisor)]) if divisor.is_zero() => {
                self.look_up(op, &arguments[..1])
            }
            (Op::ConstArray(_), [v]) => Some(Value::Array(self.values.constant(v.clone()))),
            (Op::Select, [Value::Array(a), i]) => Some(self.values.select(*a, i.clone())),
            (Op::Store, [Value::Array(a), i, v]) => {
                Some(Value::Array(self.values.store(*a, i.clone(), v.clone())))
            }
            (Op::BitVector(op), _) => super::bitvector::evaluate(op, term, arguments, terms),
            (_, [Value::Number(first), rest @ ..]) => Some(arithmetic(op, first, rest, terms)?),
            _ => None,
        };
        Ok(defined.unwrap_or(Value::Missing(term)))
    }

    fn look_up(&self, function: Op, arguments: &[Value]) -> Option<Value> {
        let table = self.tables.get(&function)?;
        Some(table.rows.get(arguments).unwrap_or(&table.default).clone())
    }
}

/// An operator on numbers, with no division by zero.
fn arithmetic(op: Op, a: &Number, rest: &[Value], terms: &Terms) -> Result<Value> {
    let mut numbers = rest.iter().filter_map(|value| match value {
        Value::Number(number) => Some(number),
        _ => None,
    });
    let afford = |number| terms.budget.afford(number);
    let over = |b: &Number| b.reciprocal().map(|scale| a * &scale).ok_or("division by zero");
    let number = match (op, rest) {
        (Op::LessEqual, [Value::Number(b)]) => return Ok(Value::Bool(a <= b)),
        (Op::IsInt, _) => return Ok(Value::Bool(a.is_integer())),
        (Op::Add, _) => numbers.try_fold(a.clone(), |sum, b| afford(&sum + b))?,
        (Op::Subtract, []) => -a,
        (Op::Subtract, _) => numbers.try_fold(a.clone(), |sum, b| afford(&sum - b))?,
        (Op::Multiply, _) => numbers.try_fold(a.clone(), |product, b| afford(&product * b))?,
        (Op::Divide, [Value::Number(b)]) => over(b)?,
        // The remainder is never negative: a negative divisor rounds the quotient up.
        (Op::Div, [Value::Number(b)]) if b.is_negative() => -&over(&-b)?.floor(),
        (Op::Div, [Value::Number(b)]) => over(b)?.floor(),
        (Op::Mod, [Value::Number(b)]) => a - &(&b.abs() * &over(&b.abs())?.floor()),
        (Op::Abs, _) => a.abs(),
        (Op::ToReal, _) => a.clone(),
        (Op::ToInt, _) => a.floor(),
        _ => reject!("{op:?} has no meaning on numbers"),
    };
    Ok(Value::Number(number))
}
