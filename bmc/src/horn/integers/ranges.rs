//! What the condition of a clause says outright of its unknowns. After `i < n`, the sum `i + 1` needs no wrapping.

use crate::formula::{Application, Formula, Term, View};
use crate::horn::interval::Interval;
use crate::program::Integer;
use beleg_solver::Op;
use rustc_hash::FxHashMap;

/// The condition implies each of these.
#[derive(Default)]
pub(super) struct Ranges(FxHashMap<Term, Interval>);

impl Ranges {
    pub(super) fn new(formula: &Formula, condition: Term) -> Ranges {
        let mut ranges = Ranges::default();
        for (atom, holds) in formula.conjuncts(condition) {
            let View::Apply(Application(op, [a, b, _])) = formula.view(atom) else { continue };
            match op {
                Op::BvSlt | Op::BvUlt => {
                    let (less, greater) = if holds { (a, b) } else { (b, a) };
                    ranges.order(formula, [less, greater], holds.into(), op == Op::BvSlt);
                }
                // It is not the least or the greatest value that it might have been.
                Op::Equal if !holds && b.unsigned().is_some() => {
                    for is_signed in [false, true] {
                        let [range, point] =
                            [a, b].map(|it| ranges.read_as(formula, it, is_signed));
                        if range.low == point.low {
                            ranges.order(formula, [b, a], 1, is_signed);
                        } else if range.high == point.high {
                            ranges.order(formula, [a, b], 1, is_signed);
                        }
                    }
                }
                _ => {}
            }
        }
        ranges
    }

    /// Of an unknown of this type.
    pub(super) fn get(&self, unknown: Term, ty: Integer) -> Interval {
        self.0.get(&unknown).copied().unwrap_or(ty.into())
    }

    fn read_as(&self, formula: &Formula, word: Term, is_signed: bool) -> Interval {
        let ty = Integer { bits: word.width(), is_signed };
        match (word.unsigned(), unknown_in(formula, word, is_signed)) {
            (Some(bits), _) => Interval::point(ty.wrap(bits.into())),
            (_, Some((unknown, ty))) => self.get(unknown, ty),
            _ => ty.into(),
        }
    }

    /// Notes that the first is below the second by `gap` or more.
    fn order(&mut self, formula: &Formula, words: [Term; 2], gap: i128, is_signed: bool) {
        let [less, greater] = words.map(|it| self.read_as(formula, it, is_signed));
        let narrowed = [
            Interval { high: less.high.min(greater.high - gap), ..less },
            Interval { low: greater.low.max(less.low + gap), ..greater },
        ];
        for (word, range) in words.into_iter().zip(narrowed).filter(|it| it.1.low <= it.1.high) {
            self.0
                .extend(unknown_in(formula, word, is_signed).map(|(unknown, _)| (unknown, range)));
        }
    }
}

/// The unknown, with its type, whose value the word has when it is read with this sign.
fn unknown_in(formula: &Formula, word: Term, is_signed: bool) -> Option<(Term, Integer)> {
    let (word, is_signed) = match formula.view(word) {
        View::Apply(Application(Op::ZeroExtend(_), [inner, ..])) => (inner, false),
        View::Apply(Application(Op::SignExtend(_), [inner, ..])) if is_signed => (inner, true),
        _ => (word, is_signed),
    };
    matches!(formula.view(word), View::Unknown { is_signed: own, .. } if own == is_signed)
        .then_some((word, Integer { bits: word.width(), is_signed }))
}
