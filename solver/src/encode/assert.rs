//! The clauses of facts. A connective that is asserted and occurs nowhere else needs no variable.

use super::connectives::is_connective;
use super::{Encoder, Premise};
use crate::proof::{Context, Fact, Rule};
use crate::sat::Lit;
use crate::term::{Op, Term, Terms};

impl Encoder {
    /// Notes a formula that is about to be asserted, so that sharing among several is seen in time. `visit`
    /// is shown each subterm that is new.
    #[inline]
    pub(crate) fn announce(&mut self, terms: &Terms, formula: Term, visit: impl FnMut(Term)) {
        self.occurrences.add_with(terms, formula, visit);
    }

    /// Adds clauses for an announced fact, under `selector` if there is one. `visit` is shown each conjunct.
    pub(crate) fn assert(
        &mut self,
        cx: &mut Context,
        fact: &Fact,
        selector: Option<Lit>,
        mut visit: impl FnMut(&mut Context, &Fact),
    ) {
        let mut conjuncts = Vec::new();
        visit(cx, fact);
        self.assert_conjunct(cx, fact, selector, &mut conjuncts);
        while let Some(conjunct) = conjuncts.pop().filter(|_| cx.limit.spend(1).is_ok()) {
            visit(cx, &conjunct);
            self.assert_conjunct(cx, &conjunct, selector, &mut conjuncts);
        }
    }

    fn assert_conjunct(
        &mut self,
        cx: &mut Context,
        fact: &Fact,
        selector: Option<Lit>,
        conjuncts: &mut Vec<Fact>,
    ) {
        let (formula, premise) = (fact.formula, Premise::Asserted(fact.id(), selector));
        if !self.occurrences.is_single(formula) || !is_connective(cx.terms, formula) {
            self.emit(cx, formula, premise, &[formula], Rule::Resolve);
        } else if cx.terms.op(formula) == Op::And && !formula.is_negated() {
            for position in (0..cx.terms.args(formula).len()).rev() {
                let conjunct = cx.terms.args(formula)[position];
                conjuncts.push(cx.fact(
                    conjunct,
                    &[fact.id()],
                    Rule::Gate(formula, Some(position as u32)),
                ));
            }
        } else {
            self.encode_connective(cx, formula, premise);
        }
    }
}
