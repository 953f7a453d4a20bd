//! Rules for words. Rules that move bits about are proved by `blast`, and those of the ring by `polynomial`.
//!
//! | A normal word is | See |
//! |---|---|
//! | a concatenation of numerals and of slices of other words, perhaps inverted | `slices` |
//! | a sum or product | `sums`, `polynomial` |
//! | if it has one bit: the flag of a formula | `flags` |
//! | if one condition gives all its bits: an `ite` between numerals | `masks` |

mod flags;
mod masks;
mod polynomial;
mod slices;
mod solve;
mod sums;

use super::laws;
use crate::proof::{Context, Derived, Fact, Rule};
use crate::simplify::{Forms, Rewrite, Rules, Solution, orient_equation};
use crate::term::{BitVector, Op, Term, Terms};
use sums::Sums;

/// One step opens at most this many concatenations, since the checker looks only so deep.
const MOST_FLATTENED: usize = 256;

#[derive(Default)]
pub(crate) struct WordRules {
    sums: Sums,
}

impl Rules for WordRules {
    fn flatten(&mut self, cx: &mut Context, forms: &Forms, term: Term) -> Option<Rewrite> {
        (cx.terms.op(term) == Op::BitVector(BitVector::Concat))
            .then(|| flatten_concatenation(cx, forms, term))?
    }

    fn simplify<All: Rules>(
        &mut self,
        cx: &mut Context,
        forms: &mut Forms,
        term: Term,
    ) -> Option<Rewrite> {
        match cx.terms.op(term) {
            Op::BitVector(op) => self.simplify_operation(cx, forms, term, op),
            Op::Equal if cx.terms.is_word(cx.terms.args(term)[0]) => {
                simplify_equation(cx, forms, term)
            }
            Op::Ite => flags::simplify(cx.terms, term).and_then(|result| by_bits(cx, term, result)),
            _ => None,
        }
    }

    fn isolate(
        cx: &mut Context,
        fact: &Fact,
        is_solvable: &impl Fn(&Terms, Term) -> bool,
    ) -> Option<Solution> {
        solve::isolate(cx, fact, is_solvable)
    }

    fn prove_different(cx: &mut Context, [left, right]: [Term; 2]) -> Option<Derived> {
        cx.terms.is_word(left).then(|| polynomial::prove_different(cx, left, right))?
    }
}

impl WordRules {
    fn simplify_operation(
        &mut self,
        cx: &mut Context,
        forms: &mut Forms,
        term: Term,
        op: BitVector,
    ) -> Option<Rewrite> {
        use BitVector::*;
        // Rules take time in the width of the word.
        cx.limit.spend(cx.terms.width(term) as usize / 64).ok()?;
        let args = cx.terms.args(term).to_vec();
        if args.iter().all(|&arg| cx.terms.is_value(arg)) {
            let value = cx.terms.calculate(op, &args);
            return Rewrite::by(cx, term, value, Rule::Evaluate);
        }
        if let Some(result) = flags::simplify(cx.terms, term) {
            return by_bits(cx, term, result);
        }
        if let Some(rewrite) = masks::simplify(cx, term, op) {
            return Some(rewrite);
        }
        let terms = &mut *cx.terms;
        let result = match op {
            Add | Subtract | Multiply => return self.sums.simplify(cx, forms, term),
            Concat | Extract(..) | Not => slices::normalize(terms, term),
            Bit(position) => slices::bit(terms, args[0], position.into()),
            And | Or | Xor => slices::combine(terms, op, args[0], args[1]).unwrap_or_else(|| {
                terms.bit_vector(op, &[args[0].min(args[1]), args[0].max(args[1])])
            }),
            ShiftLeft | ShiftRight | SignedShiftRight
                if terms.op(args[0]) == terms.op(term) && !terms.is_value(args[1]) =>
            {
                let (result, equation) = laws::two_shifts(cx, term);
                return Some(Rewrite { result, equation });
            }
            ShiftLeft | ShiftRight | SignedShiftRight => {
                let distance = terms.as_word(args[1])?.to_i64().unwrap_or(i64::MAX);
                let distance = distance.min(terms.width(term).into()) as u32;
                polynomial::scale(terms, op, args[0], distance)
                    .unwrap_or_else(|| slices::shift(terms, op, args[0], distance))
            }
            LessEqual | SignedLessEqual => match slices::compare(terms, op, args[0], args[1]) {
                Some(truth) => truth.into(),
                None => return forms.lift_constant_ite(cx, term),
            },
            Divide | Remainder | Bits => return None,
        };
        by_bits(cx, term, result)
    }
}

/// Pulls up the parts of nested concatenations that have no other use.
fn flatten_concatenation(cx: &mut Context, forms: &Forms, term: Term) -> Option<Rewrite> {
    let terms = &mut *cx.terms;
    let mut parts = Vec::new();
    let mut opened = 0;
    let mut stack: Vec<Term> = terms.args(term).iter().rev().copied().collect();
    while let Some(part) = stack.pop() {
        let is_nested =
            terms.op(part) == terms.op(term) && !terms.is_shared(part) && !forms.is_known(part);
        if is_nested && opened < MOST_FLATTENED {
            opened += 1;
            stack.extend(terms.args(part).iter().rev());
        } else {
            parts.push(part);
        }
    }
    let result = (opened > 0).then(|| terms.bit_vector(BitVector::Concat, &parts))?;
    Rewrite::by(cx, term, result, Rule::Blast(&parts))
}

fn simplify_equation(cx: &mut Context, forms: &Forms, equation: Term) -> Option<Rewrite> {
    let [left, right] = cx.terms.operands(equation);
    if left == right {
        return orient_equation(cx, equation);
    }
    if cx.terms.is_value(left) && cx.terms.is_value(right) {
        return Rewrite::by(cx, equation, Term::FALSE, Rule::Evaluate);
    }
    if let Some(result) =
        flags::simplify(cx.terms, equation).or_else(|| slices::split(cx.terms, equation))
    {
        return by_bits(cx, equation, result);
    }
    polynomial::normalize_equation(cx, equation)
        .or_else(|| forms.lift_constant_ite(cx, equation))
        .or_else(|| orient_equation(cx, equation))
}

/// Proves that `term` and `result` have the same bits, given the sources of the arguments of `term`.
fn by_bits(cx: &mut Context, term: Term, result: Term) -> Option<Rewrite> {
    let mut sources = Vec::new();
    if cx.proof.is_enabled() && term != result {
        name_sources(cx.terms, cx.terms.args(term), &mut sources);
    }
    Rewrite::by(cx, term, result, Rule::Blast(&sources))
}

/// Looks through all that only moves bits about, which normal terms nest but a few levels deep.
fn name_sources(terms: &Terms, roots: &[Term], sources: &mut Vec<Term>) {
    use BitVector::*;
    for run in roots.chunk_by(|a, b| a == b) {
        let term = run[0];
        match (terms.op(term), terms.args(term)) {
            (Op::BitVector(Concat | Extract(..) | Not | Bit(_)), args) => {
                name_sources(terms, args, sources)
            }
            (Op::Ite, [condition, ..]) if flags::is_flag(terms, term) => {
                name_sources(terms, &[*condition], sources)
            }
            (Op::Numeral(_) | Op::True, _) => {}
            _ => sources.push(term.positive()),
        }
    }
}
