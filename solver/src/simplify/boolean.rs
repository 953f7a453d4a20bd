//! Rules for conjunctions, equivalences and plain equations.

use super::{Forms, Rewrite};
use crate::proof::{Context, Rule};
use crate::term::{Op, Term, TermMap};

/// Scratch space for the rules of conjunctions.
#[derive(Default)]
pub(super) struct Conjunctions {
    args: Vec<Term>,
    /// Which signs of a term the conjunction at hand holds.
    signs: TermMap<u8>,
}

impl Conjunctions {
    /// Pulls up the conjuncts of nested conjunctions that have no other use.
    pub(super) fn flatten(
        &mut self,
        cx: &mut Context,
        forms: &Forms,
        term: Term,
    ) -> Option<Rewrite> {
        let terms = &*cx.terms;
        let is_nested = |arg: Term| {
            !arg.is_negated()
                && terms.op(arg) == Op::And
                && !terms.is_shared(arg)
                && !forms.is_known(arg)
        };
        if !terms.args(term).iter().any(|&arg| is_nested(arg)) {
            return None;
        }
        let mut stack: Vec<Term> = terms.args(term).iter().rev().copied().collect();
        self.args.clear();
        while let Some(conjunct) = stack.pop() {
            if is_nested(conjunct) {
                stack.extend(terms.args(conjunct).iter().rev());
            } else {
                self.args.push(conjunct);
            }
        }
        let result = cx.terms.and(&self.args);
        Rewrite::by(cx, term, result, Rule::Identity)
    }

    /// Drops `true` and repeated conjuncts, and finds opposite ones.
    pub(super) fn simplify(&mut self, cx: &mut Context, term: Term) -> Option<Rewrite> {
        let sign_bit = |literal: Term| 1 << u8::from(literal.is_negated());
        let mut is_false = false;
        self.args.clear();
        for &conjunct in cx.terms.args(term) {
            let signs = &mut self.signs[conjunct];
            is_false |= conjunct == Term::FALSE || *signs & sign_bit(!conjunct) != 0;
            if conjunct != Term::TRUE && *signs == 0 {
                *signs = sign_bit(conjunct);
                self.args.push(conjunct);
            }
        }
        self.args.iter().for_each(|&conjunct| self.signs[conjunct] = 0);
        if !is_false && self.args.len() == cx.terms.args(term).len() {
            return None;
        }
        let result = if is_false { Term::FALSE } else { cx.terms.and(&self.args) };
        Rewrite::by(cx, term, result, Rule::Identity)
    }
}

/// A normal equivalence has positive sides, the older first.
pub(super) fn simplify_equivalence(cx: &mut Context, term: Term) -> Option<Rewrite> {
    let [left, right] = cx.terms.operands(term);
    let (older, newer) = (left.min(right).positive(), left.max(right).positive());
    let result = match older {
        _ if older == newer => Term::TRUE,
        Term::TRUE => newer,
        _ => cx.terms.equal(older, newer),
    };
    by_table(cx, term, result.negate_if(left.is_negated() != right.is_negated()))
}

/// Proves a rewrite of a Boolean term by a truth table over its two or three arguments.
pub(super) fn by_table(cx: &mut Context, term: Term, result: Term) -> Option<Rewrite> {
    let (columns, count) = cx.terms.table_columns(term);
    Rewrite::by(cx, term, result, Rule::Table(&columns[..count]))
}

/// A normal equation has different sides, the older first.
pub(crate) fn orient_equation(cx: &mut Context, term: Term) -> Option<Rewrite> {
    let [left, right] = cx.terms.operands(term);
    if left == right {
        return Some(Rewrite {
            result: Term::TRUE,
            equation: cx.step(&[term], &[], Rule::Congruence(&[])),
        });
    }
    let result = cx.terms.oriented_equal(left, right);
    Rewrite::by(cx, term, result, Rule::Congruence(&[term, result]))
}
