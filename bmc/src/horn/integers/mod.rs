//! Words as integers.
//!
//! A word becomes a number that is congruent to it, and is wrapped into a type only where its value counts:
//! in a comparison, a division, an extension or an argument of a predicate. What integers cannot say cheaply,
//! such as the `&` of two unknowns, becomes a new variable. The clauses then allow more than the program does.
//!
//! Invariant: nothing is asserted but the ranges of unknowns. So an operation that a path does not run, and
//! whose value is of no account, never rules out that path.

mod operations;
mod ranges;

use super::Translation;
use super::interval::Interval;
use super::number::{Arithmetic, Number};
use crate::formula::{Application, Formula, Term, View};
use crate::program::Integer;
use beleg_solver::{self as smt, Error, Op, Solver, Sort};
use ranges::Ranges;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

/// A number that may be greater is wrapped, so that bounds never saturate.
const GREATEST_MAGNITUDE: i128 = 1 << 100;

type Result<T> = std::result::Result<T, Error>;

pub(super) struct Integers<'a> {
    formula: &'a Formula,
    ranges: Ranges,
    /// The words, but for constants.
    numbers: FxHashMap<Term, Number>,
    /// The truth values and the arrays. An array holds values of its element type.
    others: FxHashMap<Term, smt::Term>,
    /// The variable of each unknown, and of each term that is not said exactly.
    variables: FxHashMap<Term, smt::Term>,
    /// Those of all clauses so far.
    declared: FxHashMap<Term, smt::Term>,
    /// The variables that are no values of words, and have no range.
    unbounded: FxHashSet<Term>,
    is_exact: bool,
}

impl Translation for Integers<'_> {
    fn is_exact(&self) -> bool {
        self.is_exact
    }

    fn begin(&mut self, condition: Term) {
        let (declared, ranges) =
            (std::mem::take(&mut self.declared), Ranges::new(self.formula, condition));
        *self =
            Integers { ranges, declared, is_exact: self.is_exact, ..Integers::new(self.formula) };
    }

    fn term(&mut self, solver: &mut Solver, term: Term, ty: Integer) -> Result<smt::Term> {
        let math = &mut Arithmetic(solver);
        for part in self.formula.cone([term]) {
            if !self.numbers.contains_key(&part) && !self.others.contains_key(&part) {
                self.translate(math, part)?;
            }
        }
        match self.others.get(&term) {
            Some(&other) => Ok(other),
            None => Ok(self.value(math, term, ty.is_signed)?.term),
        }
    }

    fn scope(&mut self, solver: &mut Solver, terms: &[Term]) -> Result<[Vec<smt::Term>; 2]> {
        let (mut variables, mut ranges) = (Vec::new(), Vec::new());
        let math = &mut Arithmetic(solver);
        let cone = self.formula.cone(terms.iter().copied());
        let mut within = |math: &mut Arithmetic, term, Interval { low, high }| {
            let [low, high] = [math.0.int(low)?, math.0.int(high)?];
            ranges.extend([
                math.0.apply(Op::LessEqual, &[low, term])?,
                math.0.apply(Op::LessEqual, &[term, high])?,
            ]);
            Ok::<(), Error>(())
        };
        for term in &cone {
            if let Some(&variable) = self.variables.get(term) {
                variables.push(variable);
                if let Some(number) =
                    self.numbers.get(term).filter(|_| !self.unbounded.contains(term))
                {
                    within(math, variable, number.bounds)?;
                }
            } else if let View::Apply(Application(Op::Select, [array, index, _])) =
                self.formula.view(*term)
            {
                let index = self.value(math, index, true)?.term;
                for origin in self.origins(array) {
                    let element = math.0.apply(Op::Select, &[self.others[&origin], index])?;
                    within(math, element, element_type(origin).into())?;
                }
            }
        }
        Ok([variables, ranges])
    }
}

fn element_type(array: Term) -> Integer {
    let Term::Array { element, .. } = array else { unreachable!("an array") };
    element
}

impl<'a> Integers<'a> {
    pub(super) fn new(formula: &'a Formula) -> Self {
        let (ranges, numbers, others, variables, declared, unbounded) = Default::default();
        Integers {
            formula,
            ranges,
            numbers,
            others,
            variables,
            declared,
            unbounded,
            is_exact: true,
        }
    }

    /// The unknown arrays that an array is made from.
    fn origins(&self, array: Term) -> Vec<Term> {
        let (mut origins, mut reached, mut stack) = (Vec::new(), FxHashSet::default(), vec![array]);
        while let Some(array) = stack.pop() {
            match self.formula.view(array) {
                _ if !reached.insert(array) => {}
                View::Apply(Application(Op::Ite, [_, a, b])) => stack.extend([a, b]),
                View::Apply(Application(_, [before, ..])) => stack.push(before),
                View::Unknown { .. } => origins.push(array),
                _ => {}
            }
        }
        origins
    }

    /// A number that is congruent to a word. For a constant, the one that is nearest to zero.
    fn congruent(&self, math: &mut Arithmetic, word: Term) -> Result<Number> {
        match word.signed() {
            Some(value) if word.width() == 1 => math.constant(-i128::from(value)),
            Some(value) => math.constant(value.into()),
            None => Ok(self.numbers[&word]),
        }
    }

    fn value(&self, math: &mut Arithmetic, word: Term, is_signed: bool) -> Result<Number> {
        let number = self.congruent(math, word)?;
        math.wrap(number, Integer { bits: word.width(), is_signed })
    }

    fn values(
        &self,
        math: &mut Arithmetic,
        [a, b]: [Term; 2],
        is_signed: bool,
    ) -> Result<[Number; 2]> {
        Ok([self.value(math, a, is_signed)?, self.value(math, b, is_signed)?])
    }

    fn variable(
        &mut self,
        math: &mut Arithmetic,
        term: Term,
        name: &str,
        sort: Sort,
    ) -> Result<smt::Term> {
        let variable = match self.declared.entry(term) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(room) => *room.insert(math.0.declare_const(name, sort)?),
        };
        self.variables.insert(term, variable);
        Ok(variable)
    }

    /// Its parts have been translated.
    fn translate(&mut self, math: &mut Arithmetic, term: Term) -> Result<()> {
        let view = self.formula.view(term);
        if let Term::Array { element, .. } = term {
            let array = self.array(math, term, element)?;
            self.others.insert(term, array);
        } else if term.width() == 0 {
            let truth = match view {
                View::Unknown { name, .. } => self.variable(math, term, name, Sort::BOOL)?,
                View::Apply(application) => self.truth(math, application)?,
                View::Overflows(operation) => self.overflows(math, operation)?,
                _ => math.0.bool(term == Term::TRUE)?,
            };
            self.others.insert(term, truth);
        } else if let View::Unknown { name, is_signed } = view {
            let bounds = self.ranges.get(term, Integer { bits: term.width(), is_signed });
            let variable = self.variable(math, term, name, Sort::INT)?;
            self.numbers.insert(term, Number { term: variable, bounds });
        } else if let View::Apply(application) = view {
            let mut number = self.word(math, term, application)?;
            if number.bounds.magnitude() > GREATEST_MAGNITUDE {
                number = math.wrap(number, Integer::signed(term.width()))?;
            }
            self.numbers.insert(term, number);
        }
        Ok(())
    }

    fn array(&mut self, math: &mut Arithmetic, term: Term, element: Integer) -> Result<smt::Term> {
        let sort = math.0.array_sort(Sort::INT, Sort::INT)?;
        match self.formula.view(term) {
            View::Unknown { name, .. } => self.variable(math, term, name, sort),
            View::Apply(Application(Op::Store, [before, index, value])) => {
                let (index, value) =
                    (self.value(math, index, true)?, self.value(math, value, element.is_signed)?);
                math.0.apply(Op::Store, &[self.others[&before], index.term, value.term])
            }
            View::Apply(Application(op, parts)) => {
                math.0.apply(op, &parts.map(|it| self.others[&it]))
            }
            _ => {
                let zero = math.0.int(0)?;
                math.0.apply(Op::ConstArray(sort), &[zero])
            }
        }
    }

    fn truth(
        &self,
        math: &mut Arithmetic,
        Application(op, parts @ [a, b, _]): Application,
    ) -> Result<smt::Term> {
        match op {
            Op::Not => math.0.apply(op, &[self.others[&a]]),
            Op::And => math.0.apply(op, &[self.others[&a], self.others[&b]]),
            Op::Ite => math.0.apply(op, &parts.map(|it| self.others[&it])),
            Op::Equal => self.equal(math, a, b),
            Op::BvUlt => self.below(math, a, b),
            _ => {
                let [a, b] = self.values(math, [a, b], true)?;
                math.less(a, b)
            }
        }
    }

    fn equal(&self, math: &mut Arithmetic, a: Term, b: Term) -> Result<smt::Term> {
        // Whether a remainder is zero does not depend on how the quotient is rounded.
        if let View::Apply(Application(Op::BvSrem, [dividend, divisor, _])) = self.formula.view(a)
            && let (Some(0), Some(divisor @ 1..)) = (b.signed(), divisor.signed())
        {
            let (dividend, zero) = (self.value(math, dividend, true)?, math.constant(0)?);
            return math.congruent(dividend, zero, divisor.into());
        }
        let (period, a, b) = (1 << a.width(), self.congruent(math, a)?, self.congruent(math, b)?);
        math.congruent(a, b, period)
    }

    /// The unsigned `<`. An index that may be negative is compared with a length as it is.
    fn below(&self, math: &mut Arithmetic, a: Term, b: Term) -> Result<smt::Term> {
        let (ty, index) = (Integer::signed(a.width()), self.congruent(math, a)?);
        let [a, b] = self.values(math, [a, b], false)?;
        if index.bounds.low >= 0 || !index.bounds.fits(ty) || !b.bounds.fits(ty) {
            return math.less(a, b);
        }
        let is_negative = math.is_negative(index)?;
        let both = [math.0.apply(Op::Not, &[is_negative])?, math.less(index, b)?];
        math.0.apply(Op::And, &both)
    }

    fn overflows(
        &self,
        math: &mut Arithmetic,
        Application(op, [a, b, _]): Application,
    ) -> Result<smt::Term> {
        let (ty, [a, b]) = (Integer::signed(a.width()), self.values(math, [a, b], true)?);
        let result = match op {
            Op::BvAdd => math.add(a, b)?,
            Op::BvSub => math.subtract(a, b)?,
            Op::BvMul => math.multiply(a, b)?,
            _ => {
                let [least, minus_one] = [math.0.int(ty.least())?, math.0.int(-1)?];
                let both = [
                    math.0.apply(Op::Equal, &[a.term, least])?,
                    math.0.apply(Op::Equal, &[b.term, minus_one])?,
                ];
                return math.0.apply(Op::And, &both);
            }
        };
        math.exceeds(result, ty)
    }
}

#[cfg(test)]
mod tests;
