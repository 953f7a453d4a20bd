//! Operators of floating point, on the words that encode their operands. They round to the nearest even.
//!
//! Which encoding a NaN gets is left open, as no program can tell.

use super::{Formula, Term};
use crate::program::{Float, Integer};
use beleg_solver::Op;

fn value(word: Term) -> Option<f64> {
    Some(Float::of_width(word.width()).decode(word.unsigned()?))
}

impl Term {
    pub(crate) fn float(ty: Float, value: f64) -> Term {
        Term::word(ty.word().bits, ty.encode(value))
    }
}

impl Formula {
    pub(crate) fn float_binary(&mut self, op: Op, a: Term, b: Term) -> Term {
        let Some((x, y)) = value(a).zip(value(b)) else {
            let is_predicate = matches!(op, Op::FpEq | Op::FpLt | Op::FpLeq);
            return self.node(op, if is_predicate { 0 } else { a.width() }, &[a, b]);
        };
        let ty = Float::of_width(a.width());
        match op {
            Op::FpEq => Term::word(0, x == y),
            Op::FpLt => Term::word(0, x < y),
            Op::FpLeq => Term::word(0, x <= y),
            Op::FpAdd => Term::float(ty, x + y),
            Op::FpSub => Term::float(ty, x - y),
            Op::FpMul => Term::float(ty, x * y),
            Op::FpDiv => Term::float(ty, x / y),
            other => unreachable!("{other:?} is no binary operator of floats"),
        }
    }

    pub(crate) fn float_unary(&mut self, op: Op, a: Term) -> Term {
        let Some(x) = value(a) else { return self.node(op, a.width(), &[a]) };
        let result = match op {
            Op::FpNeg => -x,
            Op::FpAbs => x.abs(),
            Op::FpSqrt => x.sqrt(),
            other => unreachable!("{other:?} is no unary operator of floats"),
        };
        Term::float(Float::of_width(a.width()), result)
    }

    pub(crate) fn float_to_float(&mut self, a: Term, to: Float) -> Term {
        let (exponent, significand) = to.widths();
        match value(a) {
            Some(x) => Term::float(to, x),
            None => self.node(Op::ToFp { exponent, significand }, to.word().bits, &[a]),
        }
    }

    /// A negative number is rounded as its magnitude is.
    pub(crate) fn integer_to_float(&mut self, word: Term, is_signed: bool, to: Float) -> Term {
        if is_signed {
            let zero = Term::word(word.width(), 0);
            let is_negative = self.binary(Op::BvSlt, word, zero);
            let opposite = self.binary(Op::BvSub, zero, word);
            let magnitude = self.ite(is_negative, opposite, word);
            let positive = self.integer_to_float(magnitude, false, to);
            let negative = self.float_unary(Op::FpNeg, positive);
            return self.ite(is_negative, negative, positive);
        }
        let ((exponent, significand), width) = (to.widths(), to.word().bits);
        match word.unsigned() {
            Some(number) => Term::word(width, to.encode_integer(number.into())),
            None => self.node(Op::ToFpUnsigned { exponent, significand }, width, &[word]),
        }
    }

    /// Drops the fraction. The result means nothing unless it [fits](Self::float_fits).
    pub(crate) fn float_to_integer(&mut self, a: Term, to: Integer) -> Term {
        let op = if to.is_signed { Op::FpToSbv(to.bits) } else { Op::FpToUbv(to.bits) };
        match value(a) {
            Some(x) => Term::word(to.bits, x as i128),
            None => self.node(op, to.bits, &[a]),
        }
    }

    /// Whether the whole part of a float is in the range of `ty`.
    pub(crate) fn float_fits(&mut self, a: Term, ty: Integer) -> Term {
        let [below, least, above] = [ty.least() - 1, ty.least(), ty.greatest() + 1]
            .map(|it| Term::word(a.width(), Float::of_width(a.width()).encode_integer(it)));
        // Only `below` may have been rounded, and then no float lies between it and `least`.
        let is_high_enough =
            self.float_binary(if below == least { Op::FpLeq } else { Op::FpLt }, below, a);
        let is_low_enough = self.float_binary(Op::FpLt, a, above);
        self.and(is_high_enough, is_low_enough)
    }
}
