//! When signed arithmetic overflows. No formula here needs a wider word than its operands.

use super::{Application, Formula, Term};
use beleg_solver::Op;

/// The operator on words for one that is known not to overflow. Others stay.
pub(super) fn on_words(op: Op) -> Op {
    match op {
        Op::Add => Op::BvAdd,
        Op::Subtract => Op::BvSub,
        Op::Multiply => Op::BvMul,
        other => other,
    }
}

impl Formula {
    /// A signed operation whose result is of no account if it overflows.
    pub(crate) fn fitting(&mut self, op: Op, a: Term, b: Term) -> Term {
        let wrapping = self.binary(op, a, b);
        let plain =
            [Op::Add, Op::Subtract, Op::Multiply].into_iter().find(|&it| on_words(it) == op);
        match (plain, self.application(wrapping)) {
            (Some(plain), Some(Application(made, _)))
                if made == op && ![a, b].contains(&wrapping) =>
            {
                self.node(plain, a.width(), &[a, b])
            }
            _ => wrapping,
        }
    }

    /// For `+`, `-`, `*`, `/` and `%`.
    pub(crate) fn overflows(&mut self, op: Op, a: Term, b: Term) -> Term {
        let test = self.overflow_test(op, a, b);
        if test.number() > a.number().max(b.number()) {
            self.overflows.entry(test).or_insert(Application(op, [a, b, Term::FALSE]));
        }
        test
    }

    fn overflow_test(&mut self, op: Op, a: Term, b: Term) -> Term {
        let result = self.binary(op, a, b);
        match (op, a.signed(), b.signed()) {
            (Op::BvAdd, ..) => self.both_differ_in_sign(result, [a, b]),
            (Op::BvSub, ..) => self.both_differ_in_sign(a, [b, result]),
            (Op::BvMul, Some(factor), _) => self.multiple_overflows(b, factor),
            (Op::BvMul, _, Some(factor)) => self.multiple_overflows(a, factor),
            (Op::BvMul, ..) => self.product_overflows(a, b),
            _ => {
                let is_least = self.equal(a, Term::word(a.width(), 1u64 << (a.width() - 1)));
                let is_minus_one = self.equal(b, Term::word(b.width(), -1));
                self.and(is_least, is_minus_one)
            }
        }
    }

    fn both_differ_in_sign(&mut self, word: Term, others: [Term; 2]) -> Term {
        let [first, second] = others.map(|other| self.binary(Op::BvXor, word, other));
        let both = self.binary(Op::BvAnd, first, second);
        self.bit(both, word.width() - 1)
    }

    /// The words that a constant may multiply are an interval.
    fn multiple_overflows(&mut self, word: Term, factor: i64) -> Term {
        let (width, factor) = (word.width(), i128::from(factor));
        let (least, greatest) = (-1i128 << (width - 1), (1i128 << (width - 1)) - 1);
        let (low, high) = match factor {
            0 => return Term::FALSE,
            1.. => (least / factor, greatest / factor),
            _ => (greatest / factor, greatest.min(least / factor)),
        };
        let below = self.binary(Op::BvSlt, word, Term::word(width, low));
        let above = self.binary(Op::BvSlt, Term::word(width, high), word);
        self.or(below, above)
    }

    /// A word of length n, not counting copies of its sign, is between 2^(n-1) and 2^n in size. So the
    /// sum of the lengths settles nearly all cases with no look at the multiplier. In the others the
    /// product is at most 2^width in size, and an overflow leaves zero or the wrong sign.
    fn product_overflows(&mut self, a: Term, b: Term) -> Term {
        let (width, lengths) = (a.width() as usize, [self.lengths(a), self.lengths(b)]);
        let [must, may] = [width + 1, width - 1].map(|sum| {
            let splits = (0..width).filter(|first| sum - first < width);
            let ways: Vec<_> =
                splits.map(|it| self.and(lengths[0][it], lengths[1][sum - it])).collect();
            self.any(ways)
        });
        let product = self.binary(Op::BvMul, a, b);
        let signs = self.binary(Op::BvXor, a, b);
        let signs = self.binary(Op::BvXor, signs, product);
        let wrong = [self.bit(signs, a.width() - 1), self.is_zero(product)];
        let trivial = [self.is_zero(a), self.is_zero(b)];
        let (wrong, trivial) = (self.any(wrong), self.any(trivial));
        let shows = self.and_not(wrong, trivial);
        let does = self.and(may, shows);
        self.or(must, does)
    }

    /// For each n below the width: whether the length of the word is n or more.
    fn lengths(&mut self, word: Term) -> Vec<Term> {
        let width = word.width();
        let signs = self.binary(Op::BvAshr, word, Term::word(width, width - 1));
        let magnitude = self.binary(Op::BvXor, word, signs);
        let (mut lengths, mut reaches) = (vec![Term::TRUE; width as usize], Term::FALSE);
        for length in (1..width).rev() {
            let bit = self.bit(magnitude, length - 1);
            reaches = self.or(reaches, bit);
            lengths[length as usize] = reaches;
        }
        lengths
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_bytes_is_judged_rightly() {
        let mut formula = Formula::default();
        for (x, y) in (i8::MIN..=i8::MAX).flat_map(|x| (i8::MIN..=i8::MAX).map(move |y| (x, y))) {
            let (a, b) = (Term::word(8, x), Term::word(8, y));
            for (found, result) in [
                (formula.overflows(Op::BvAdd, a, b), x.checked_add(y)),
                (formula.overflows(Op::BvSub, a, b), x.checked_sub(y)),
                (formula.overflows(Op::BvMul, a, b), x.checked_mul(y)),
                (formula.product_overflows(a, b), x.checked_mul(y)),
                (
                    formula.overflows(Op::BvSdiv, a, b),
                    if y == 0 { Some(0) } else { x.checked_div(y) },
                ),
            ] {
                assert_eq!(found, Term::word(0, result.is_none()), "{x} and {y}");
            }
        }
    }
}
