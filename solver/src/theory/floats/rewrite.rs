//! Rules for floats. Operators on numerals are worked out, and the others give way to their definitions.
//!
//! Once there is a quantifier they stay, since its triggers may need them.

use super::axioms::{define, has_definition, is_equation};
use crate::proof::{Context, Fact, Rule};
use crate::simplify::{Forms, Rewrite, Rules, ite, orient_equation};
use crate::term::{FloatOp, Op, Term};

#[derive(Default)]
pub(crate) struct FloatRules;

impl Rules for FloatRules {
    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        forms: &mut Forms,
        term: Term,
    ) -> Option<Rewrite> {
        let op = match cx.terms.op(term) {
            Op::Float(op, _) => op,
            _ if is_equation(cx.terms, term) => return simplify_equation(cx, term),
            _ => return None,
        };
        let args = cx.terms.args(term).to_vec();
        let last = args[args.len() - 1];
        if args.iter().all(|&arg| cx.terms.is_value(arg))
            && let Some(value) = cx.terms.calculate_float(term, &args, |_| None)
        {
            return Rewrite::by(cx, term, value, Rule::Evaluate);
        }
        match op {
            FloatOp::Bits if cx.terms.op(last) == Op::Ite => Some(ite::lift(cx, term, 0)),
            FloatOp::Bits => unfold(cx, last),
            FloatOp::FromReal | FloatOp::ToReal if forms.is_constant_ite(last) => {
                Some(ite::lift(cx, term, args.len() - 1))
            }
            _ if cx.terms.is_floating(term) => None,
            _ => unfold(cx, term),
        }
    }
}

fn simplify_equation(cx: &mut Context, equation: Term) -> Option<Rewrite> {
    let [left, right] = cx.terms.operands(equation);
    if left != right && cx.terms.is_value(left) && cx.terms.is_value(right) {
        return Rewrite::by(cx, equation, Term::FALSE, Rule::Evaluate);
    }
    orient_equation(cx, equation).or_else(|| unfold(cx, equation))
}

/// Rewrites the term, or the word of its bits.
fn unfold(cx: &mut Context, term: Term) -> Option<Rewrite> {
    if cx.terms.has_binders() || !has_definition(cx.terms, term) {
        return None;
    }
    let Fact { formula, unit } = define(cx, term);
    Some(Rewrite { result: cx.terms.args(formula)[1], equation: unit })
}
