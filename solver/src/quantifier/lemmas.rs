//! The instances of quantified formulas that one search has been given.
//!
//! A lemma is valid, but its normal form may rest on the solved equations of a scope. So it is a fact of
//! the innermost scope, and is made again if it is needed after that scope has ended.

use crate::proof::{Context, Fact, Rule};
use crate::search::Engine;
use crate::term::{Term, TermMap};
use rustc_hash::FxHashMap;

pub(super) struct Lemma {
    /// The quantified literal, then a term for each variable if it is true.
    pub(super) instance: Box<[Term]>,
    /// The normal form of: the literal implies this instance of it.
    pub(super) formula: Term,
}

#[derive(Default)]
pub(super) struct Lemmas {
    by_literal: FxHashMap<Term, Vec<Lemma>>,
    formulas: FxHashMap<Box<[Term]>, Term>,
    /// By sign.
    is_lemma: TermMap<[bool; 2]>,
    /// The literal of each lemma, and the depth of its scope.
    trail: Vec<(Term, usize)>,
    pub(super) instances: u64,
    /// By the formula of the input.
    pub(super) counts: FxHashMap<Term, u64>,
}

impl Lemmas {
    pub(super) fn of(&self, literal: Term) -> &[Lemma] {
        self.by_literal.get(&literal).map_or(&[], Vec::as_slice)
    }

    pub(super) fn formula(&self, instance: &[Term]) -> Option<Term> {
        self.formulas.get(instance).copied()
    }

    pub(super) fn is_lemma(&self, formula: Term) -> bool {
        self.is_lemma[formula][usize::from(formula.is_negated())]
    }

    /// `instance` is a `forall`, then a normal term for each of its variables. Returns the lemma's formula.
    pub(super) fn instantiate(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        instance: &[Term],
    ) -> Term {
        self.formula(instance).unwrap_or_else(|| {
            self.instances += 1;
            *self.counts.entry(cx.terms.template(instance[0])).or_default() += 1;
            let body = cx.terms.instance(instance[0], &instance[1..]);
            let fact = implication(cx, instance[0], body, Rule::Instantiate(instance));
            self.add(engine, cx, instance, fact)
        })
    }

    /// The formula of the lemma that if `forall` is false, its witnesses show it.
    pub(super) fn skolemize(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        forall: Term,
    ) -> Term {
        self.formula(&[!forall]).unwrap_or_else(|| {
            let witnesses = cx.terms.witnesses(forall);
            let body = cx.terms.instance(forall, &witnesses);
            let fact = implication(cx, !forall, !body, Rule::Witness(forall));
            self.add(engine, cx, &[!forall], fact)
        })
    }

    fn add(
        &mut self,
        engine: &mut Engine,
        cx: &mut Context,
        instance: &[Term],
        fact: Fact,
    ) -> Term {
        let formula = engine.learn(cx, fact);
        self.is_lemma[formula][usize::from(formula.is_negated())] = true;
        self.formulas.insert(instance.into(), formula);
        self.by_literal
            .entry(instance[0])
            .or_default()
            .push(Lemma { instance: instance.into(), formula });
        self.trail.push((instance[0], engine.depth()));
        formula
    }

    pub(super) fn backtrack(&mut self, depth: usize) {
        while let Some((literal, _)) = self.trail.pop_if(|entry| entry.1 > depth) {
            let Lemma { instance, formula } =
                self.by_literal.get_mut(&literal).and_then(Vec::pop).expect("the trail lists it");
            self.is_lemma[formula] = [false; 2];
            self.formulas.remove(&instance);
        }
    }
}

/// `rule` shows that `conclusion` follows from `premise`.
fn implication(cx: &mut Context, premise: Term, conclusion: Term, rule: Rule) -> Fact {
    let denial = cx.terms.and(&[premise, !conclusion]);
    let parts = [(0, premise), (1, !conclusion)]
        .map(|(position, part)| cx.step(&[!denial, part], &[], Rule::Gate(denial, Some(position))));
    Fact { formula: !denial, unit: cx.conclude(&[!denial], &parts, rule) }
}
