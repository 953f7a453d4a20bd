//! The certificate of a model for formulas with quantifiers.
//!
//! The checker evaluates the assertions as they are written, and needs no value for what a false conjunct
//! or an `ite` passes over. For each `forall` that it does need it gets a valid clause: an instance that
//! the model falsifies, or the proof of a region that holds the model.

use super::{DEEPEST, Games, Point, Truth};
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Rule};
use crate::term::{Op, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Settles `formulas`, or returns false. The model has counterexamples for the `forall`s in `refuted`.
pub(in crate::quantifier) fn settle(
    cx: &mut Context,
    games: &mut Games,
    model: &mut Model,
    refuted: &[Term],
    formulas: &[Term],
) -> bool {
    let (counterexamples, visited, evaluator) = Default::default();
    let mut settler = Settler { games, model, counterexamples, visited, evaluator, depth: 0 };
    for &forall in refuted {
        let witnesses = cx.terms.witnesses(forall);
        let (key, values) = (settler.key(cx, forall), settler.values(cx, &witnesses));
        settler.counterexamples.insert(key, values);
    }
    settler.evaluator = Evaluator::new();
    formulas.iter().all(|&formula| settler.settle(cx, formula).is_some())
}

struct Settler<'a> {
    games: &'a mut Games,
    model: &'a mut Model,

    /// By a formula of the input and the values of its free variables.
    counterexamples: FxHashMap<(Term, Vec<Term>), Vec<Term>>,
    /// The terms that are settled or out of reach.
    visited: FxHashSet<Term>,
    evaluator: Evaluator,
    depth: usize,
}

impl Settler<'_> {
    fn key(&mut self, cx: &mut Context, forall: Term) -> (Term, Vec<Term>) {
        let origin = cx.terms.origin(forall);
        (origin.template, self.values(cx, &origin.arguments))
    }

    fn values(&mut self, cx: &mut Context, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|&term| self.evaluator.value(cx.terms, self.model, term)).collect()
    }

    fn known(&mut self, cx: &mut Context, term: Term) -> Option<Term> {
        self.model
            .determines(cx.terms, term)
            .then(|| self.evaluator.value(cx.terms, self.model, term))
    }

    /// The value of `root`, if it is within reach.
    fn settle(&mut self, cx: &mut Context, root: Term) -> Option<Term> {
        // Each term with the position of the argument to look at next.
        let mut stack = vec![(root.positive(), 0)];
        while let Some((term, position)) = stack.pop() {
            if !cx.terms.is_quantified(term) || self.visited.contains(&term) {
                continue;
            }
            let value = match self.advance(cx, term, position) {
                Ok(value) => value,
                Err(arg) => {
                    stack.extend([(term, position + 1), (arg.positive(), 0)]);
                    continue;
                }
            };
            self.visited.insert(term);
            self.model.settled.extend(value.map(|value| (term, value)));
        }
        self.known(cx, root)
    }

    /// The value of `term` once `position` of its arguments are visited, or else the argument to visit next.
    fn advance(
        &mut self,
        cx: &mut Context,
        term: Term,
        position: usize,
    ) -> Result<Option<Term>, Term> {
        let (op, count) = (cx.terms.op(term), cx.terms.args(term).len());
        let mut known = |position: usize| self.known(cx, cx.terms.args(term)[position]);
        let next = match (op, position) {
            (Op::Forall(_), _) => return Ok(self.prove(cx, term).map(Term::from)),
            (Op::And, 0) if (0..count).any(|it| known(it) == Some(Term::FALSE)) => {
                return Ok(Some(Term::FALSE));
            }
            (Op::And, 1..) if known(position - 1) == Some(Term::FALSE) => {
                return Ok(Some(Term::FALSE));
            }
            (Op::Ite, 1..) => match known(0).map(|it| if it == Term::TRUE { 1 } else { 2 }) {
                Some(branch) if position == 1 => branch,
                branch => return Ok(branch.and_then(known)),
            },
            _ if position < count => position,
            _ if (0..count).all(|it| known(it).is_some()) => {
                return Ok(Some(self.evaluator.value(cx.terms, self.model, term)));
            }
            _ => return Ok(None),
        };
        Err(cx.terms.args(term)[next])
    }

    /// Finds the truth of a `forall`, and adds the lemma that shows it.
    fn prove(&mut self, cx: &mut Context, forall: Term) -> Option<bool> {
        let key = (self.depth < DEEPEST).then(|| self.key(cx, forall))?;
        if let Some(values) = self.counterexamples.get(&key).cloned()
            && self.disprove(cx, forall, &values)
        {
            return Some(false);
        }
        let point = &mut Point { model: self.model, evaluator: &mut self.evaluator };
        let region = self.games.decide(cx, forall, point, false)?;
        match region.truth {
            Truth::False(terms) => {
                let values = self.values(cx, &terms);
                self.disprove(cx, forall, &values).then_some(false)
            }
            Truth::True { proof, .. } => {
                let origin = cx.terms.origin(forall);
                let placeholders = cx.terms.placeholders(origin.template);
                let pairs =
                    placeholders.into_iter().zip(origin.arguments).flat_map(<[Term; 2]>::from);
                let clause =
                    Vec::from_iter([forall].into_iter().chain(region.cube.iter().map(|&it| !it)));
                self.model.lemmas.push(cx.step(
                    &clause,
                    &[],
                    Rule::Substitute(proof, &Vec::from_iter(pairs)),
                ));
                Some(true)
            }
        }
    }

    /// Returns whether `values` are a counterexample.
    fn disprove(&mut self, cx: &mut Context, forall: Term, values: &[Term]) -> bool {
        let body = cx.terms.instance(forall, values);
        self.depth += 1;
        let is_false = self.settle(cx, body) == Some(Term::FALSE);
        self.depth -= 1;
        if is_false {
            let rule = Rule::Instantiate(&[&[forall], values].concat());
            self.model.lemmas.push(cx.step(&[!forall, body], &[], rule));
        }
        is_false
    }
}
