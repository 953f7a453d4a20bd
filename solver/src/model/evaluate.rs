//! The value of a term under a model.
//!
//! Putting an array in its one form takes time in its length, so a `store` only wraps the chain
//! inside it. Such a *loose* value is put in form when it is compared, stored or handed out.
//!
//! An array that holds a `lambda` has no one form. It can be read and written, but comparing it takes a proof.

use super::Model;
use super::contents::Contents;
use crate::base::number::Rational;
use crate::term::{Op, Term, Terms, array_entries, array_value, first_value, nth_value};
use rustc_hash::{FxHashMap, FxHashSet};

/// Remembers what it has evaluated, so it serves one model. That model may gain tables for
/// functions that no evaluated term mentions.
#[derive(Default)]
pub(crate) struct Evaluator {
    /// The loose value of each positive term that was visited.
    values: FxHashMap<Term, Term>,
    /// Those whose values rest on a guess.
    guessed: FxHashSet<Term>,
    in_form: FxHashMap<Term, Term>,
    contents: Contents,
    stack: Vec<Term>,
    args: Vec<Term>,
}

impl Evaluator {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// Lets a positive term have `value`, whatever the model says.
    pub(crate) fn preset(&mut self, term: Term, value: Term) {
        self.values.insert(term, value);
    }

    /// What the model does not settle is guessed: a quantified formula that it has no truth for counts as false.
    pub(crate) fn value(&mut self, terms: &mut Terms, model: &Model, term: Term) -> Term {
        let mut args = std::mem::take(&mut self.args);
        self.stack.push(term.positive());
        while let Some(&next) = self.stack.last() {
            if terms.is_quantified(next) {
                self.take_whole(terms, model, next);
            }
            if self.values.contains_key(&next) || self.compute(terms, model, next, &mut args) {
                self.stack.pop();
            }
        }
        self.args = args;
        let value = self.known(term).expect("the loop ends with the root");
        self.put_in_form(terms, model, value)
    }

    /// The value, unless it would be a guess.
    pub(crate) fn sure_value(
        &mut self,
        terms: &mut Terms,
        model: &Model,
        term: Term,
    ) -> Option<Term> {
        let value = self.value(terms, model, term);
        (!self.guessed.contains(&term.positive())).then_some(value)
    }

    /// Gives `term` its value if the model has one for it, or if it is a binder.
    fn take_whole(&mut self, terms: &mut Terms, model: &Model, term: Term) {
        if let Some(&truth) = model.truths.get(&term) {
            self.values.insert(term, truth);
            self.guessed.remove(&term);
        } else if terms.is_binder(term) && !self.values.contains_key(&term) {
            let value = model.lambda_value(terms, term).unwrap_or_else(|| {
                self.guessed.insert(term);
                let searched = model.searched.get(&term).copied();
                searched.unwrap_or_else(|| first_value(terms, terms.sort(term)))
            });
            self.values.insert(term, value);
        }
    }

    /// Gives `term` its value, or else stacks what that waits for and returns false.
    fn compute(
        &mut self,
        terms: &mut Terms,
        model: &Model,
        term: Term,
        args: &mut Vec<Term>,
    ) -> bool {
        args.clear();
        for &arg in terms.args(term) {
            match self.known(arg) {
                Some(value) => args.push(value),
                None => self.stack.push(arg.positive()),
            }
        }
        if args.len() < terms.args(term).len() {
            return false;
        }
        let mut is_guess = compares_lambda(terms, term, args)
            || terms.args(term).iter().any(|arg| self.guessed.contains(&arg.positive()));
        let mut value = self.apply(terms, model, term, args);
        if terms.op(term) == Op::Select && terms.is_quantified(args[0]) {
            let Some(element) = self.known(value) else {
                self.stack.push(value.positive());
                return false;
            };
            is_guess |= self.guessed.contains(&value.positive());
            value = element;
        }
        if is_guess {
            match model.truths.get(&term) {
                Some(&truth) => value = truth,
                None => _ = self.guessed.insert(term),
            }
        }
        self.values.insert(term, value);
        true
    }

    fn known(&self, term: Term) -> Option<Term> {
        self.values.get(&term.positive()).map(|value| value.negate_if(term.is_negated()))
    }

    fn put_in_form(&mut self, terms: &mut Terms, model: &Model, value: Term) -> Term {
        if terms.op(value) != Op::Store || terms.is_quantified(value) {
            return value;
        }
        *self.in_form.entry(value).or_insert_with(|| {
            let (default, mut entries) = array_entries(terms, value);
            array_value(terms, &model.domains, terms.sort(value), default, &mut entries)
        })
    }

    /// The value of `term`, given the loose values of its arguments.
    fn apply(&mut self, terms: &mut Terms, model: &Model, term: Term, args: &mut [Term]) -> Term {
        let op = terms.op(term);
        let may_stay_loose = match op {
            Op::Ite => 3,
            Op::Select | Op::Store => 1,
            Op::Equal if args[0] == args[1] => return Term::TRUE,
            _ => 0,
        };
        for arg in &mut args[may_stay_loose..] {
            *arg = self.put_in_form(terms, model, *arg);
        }
        match op {
            Op::True | Op::Element(_) | Op::Numeral(_) => term,
            Op::Parameter(_) => unreachable!("a parameter is preset"),
            Op::Gate(_) => unreachable!("a gate never leaves the search"),
            Op::BitVector(op) => terms.calculate(op, args),
            Op::ToNatural | Op::ToWord(_) => terms.convert(op, args[0]),
            Op::Forall(_)
            | Op::Lambda
            | Op::Variable(_)
            | Op::Pattern
            | Op::NoPattern
            | Op::Weight(_)
            | Op::Qid(_)
            | Op::Recursive => unreachable!("no binder is entered"),
            Op::Apply(_) | Op::Witness(_) | Op::Placeholder(_) | Op::Unspecified(_) => {
                look_up(terms, model, term, args)
            }
            Op::Float(..) => {
                let choose = |terms: &mut Terms| {
                    let function = terms.unspecified(term);
                    let choice = terms.app(function, args);
                    Some(look_up(terms, model, choice, args))
                };
                terms.calculate_float(term, args, choose).expect("the model settles all")
            }
            Op::And => Term::from(!args.contains(&Term::FALSE)),
            Op::Equal => Term::from(args[0] == args[1]),
            Op::Distinct => {
                args.sort_unstable();
                Term::from(args.windows(2).all(|pair| pair[0] != pair[1]))
            }
            Op::Ite => args[if args[0] == Term::TRUE { 1 } else { 2 }],
            Op::LessEqual => Term::from(number(terms, args[0]) <= number(terms, args[1])),
            Op::IsInt => Term::from(number(terms, args[0]).is_integer()),
            Op::Divide | Op::Div | Op::Mod if number(terms, args[1]).is_zero() => {
                look_up(terms, model, term, &args[..1])
            }
            Op::Add
            | Op::Subtract
            | Op::Multiply
            | Op::Divide
            | Op::Div
            | Op::Mod
            | Op::Abs
            | Op::ToReal
            | Op::ToInt => terms.numeral(calculate(terms, op, args), terms.sort(term)),
            Op::Select => self.contents.select(terms, args[0], args[1]),
            Op::Store | Op::ConstArray(_) | Op::Constructor(_) => terms.app(op, args),
            Op::Tester(constructor) => {
                Term::from(terms.op(args[0]) == Op::Constructor(constructor))
            }
            Op::Selector(field) => {
                terms.field_of(args[0], field).unwrap_or_else(|| look_up(terms, model, term, args))
            }
            Op::Diff => self.difference(terms, model, term, [args[0], args[1]]),
        }
    }

    fn difference(&mut self, terms: &mut Terms, model: &Model, diff: Term, of: [Term; 2]) -> Term {
        let sort = terms.sort(diff);
        if let Some(&index) = model.searched.get(&diff) {
            return index;
        }
        if of[0] == of[1] || of.iter().any(|&array| terms.is_quantified(array)) {
            return first_value(terms, sort);
        }
        let mut differs = |terms: &mut Terms, index| {
            self.contents.select(terms, of[0], index) != self.contents.select(terms, of[1], index)
        };
        let listed = of.map(|array| array_entries(terms, array).1).into_iter().flatten();
        if let Some(index) = listed.map(|entry| entry.0).find(|&index| differs(terms, index)) {
            return index;
        }
        // They differ in their defaults, so the search ends at the first index that is not listed.
        let mut position = 0;
        loop {
            let index = nth_value(terms, &model.domains, sort, position);
            if differs(terms, index) {
                return index;
            }
            position += 1;
        }
    }
}

/// Whether the value of `term` may depend on the equality of an array that holds a `lambda` with another.
fn compares_lambda(terms: &Terms, term: Term, args: &[Term]) -> bool {
    let compared = match terms.op(term) {
        Op::Ite | Op::ConstArray(_) | Op::Constructor(_) | Op::Tester(_) => &[],
        Op::Selector(field) if terms.field_of(args[0], field).is_some() => &[],
        Op::Equal if args[0] == args[1] => &[],
        Op::Select | Op::Store => &args[1..2],
        _ => args,
    };
    compared.iter().any(|&value| terms.is_quantified(value))
}

fn look_up(terms: &mut Terms, model: &Model, application: Term, args: &[Term]) -> Term {
    match model.tables.get(&terms.op(application)) {
        Some(table) if terms.has_parameter(table.default) => {
            // A definition applies no function, so this goes no deeper.
            let mut inside = Evaluator::new();
            for (position, &arg) in (0..).zip(args) {
                inside.preset(terms.parameter(position, terms.sort(arg)), arg);
            }
            inside.value(terms, model, table.default)
        }
        Some(table) => table.rows.get(args).copied().unwrap_or(table.default),
        None => first_value(terms, terms.sort(application)),
    }
}

fn number(terms: &Terms, value: Term) -> &Rational {
    terms.as_numeral(value).expect("an arithmetic value is a numeral")
}

fn calculate(terms: &Terms, op: Op, args: &[Term]) -> Rational {
    let first = number(terms, args[0]);
    let rest = args[1..].iter().map(|&arg| number(terms, arg));
    let div_mod = || first.numerator().div_mod(&number(terms, args[1]).numerator());
    match op {
        Op::Add => rest.fold(first.clone(), |sum, next| sum + next),
        Op::Subtract if args.len() == 1 => -first,
        Op::Subtract => rest.fold(first.clone(), |difference, next| difference - next),
        Op::Multiply => rest.fold(first.clone(), |product, next| product * next),
        Op::Divide => first / number(terms, args[1]),
        Op::Div => div_mod().0.into(),
        Op::Mod => div_mod().1.into(),
        Op::Abs => first.abs(),
        Op::ToInt => first.floor().into(),
        Op::ToReal => first.clone(),
        _ => unreachable!("{op:?} does not yield a number"),
    }
}
