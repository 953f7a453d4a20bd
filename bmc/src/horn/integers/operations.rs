//! The operations that give a word.

use super::{GREATEST_MAGNITUDE, Integers, Result, element_type};
use crate::formula::{Application, Term};
use crate::horn::interval::Interval;
use crate::horn::number::{Arithmetic, Number};
use crate::program::Integer;
use beleg_solver::{Op, Sort};

/// A mask with more runs of set bits is not spelt out.
const MOST_RUNS: u32 = 4;

impl Integers<'_> {
    pub(super) fn word(
        &mut self,
        math: &mut Arithmetic,
        term: Term,
        Application(op, [a, b, c]): Application,
    ) -> Result<Number> {
        let width = term.width();
        let count = b.unsigned().filter(|&count| count < width.into());
        match op {
            Op::Ite => {
                let (then, otherwise) = (self.congruent(math, b)?, self.congruent(math, c)?);
                math.ite(self.others[&a], then, otherwise)
            }
            Op::Select => {
                let index = self.value(math, b, true)?;
                let term = math.0.apply(Op::Select, &[self.others[&a], index.term])?;
                Ok(Number { term, bounds: element_type(a).into() })
            }
            Op::SignExtend(_) => self.value(math, a, true),
            Op::ZeroExtend(_) => self.value(math, a, false),
            Op::Extract { low, .. } => math.divide(self.numbers[&a], 1 << low),
            Op::BvAdd | Op::BvSub => {
                let (a, b) = (self.congruent(math, a)?, self.congruent(math, b)?);
                if op == Op::BvAdd { math.add(a, b) } else { math.subtract(a, b) }
            }
            Op::BvMul => self.product(math, a, b),
            Op::Add | Op::Subtract | Op::Multiply => {
                let [a, b] = self.values(math, [a, b], true)?;
                let Number { term, bounds } = match op {
                    Op::Add => math.add(a, b)?,
                    Op::Subtract => math.subtract(a, b)?,
                    _ => math.multiply(a, b)?,
                };
                Ok(Number { term, bounds: bounds.clamp(Integer::signed(width).into()) })
            }
            Op::BvUdiv | Op::BvUrem | Op::BvSdiv | Op::BvSrem => {
                self.division(math, term, op, [a, b])
            }
            Op::BvShl | Op::BvLshr | Op::BvAshr => match (op, count) {
                (Op::BvShl, Some(count)) => self.product(math, a, Term::word(width, 1u64 << count)),
                (_, Some(count)) => {
                    let a = self.value(math, a, op == Op::BvAshr)?;
                    math.divide(a, 1 << count)
                }
                _ => self.any_word(math, term, Integer::unsigned(width).into()),
            },
            _ => self.bitwise(math, term, op, [a, b]),
        }
    }

    fn product(&self, math: &mut Arithmetic, a: Term, b: Term) -> Result<Number> {
        let [mut x, mut y] = [self.congruent(math, a)?, self.congruent(math, b)?];
        if x.bounds.magnitude().saturating_mul(y.bounds.magnitude()) > GREATEST_MAGNITUDE {
            [x, y] = self.values(math, [a, b], true)?;
        }
        math.multiply(y, x)
    }

    /// A new variable in the place of `term`.
    fn any_word(&mut self, math: &mut Arithmetic, term: Term, bounds: Interval) -> Result<Number> {
        self.is_exact = false;
        Ok(Number { term: self.variable(math, term, "bits", Sort::INT)?, bounds })
    }

    /// The result for the divisor 0 is of no account.
    fn division(
        &mut self,
        math: &mut Arithmetic,
        term: Term,
        op: Op,
        operands: [Term; 2],
    ) -> Result<Number> {
        let [a, b] = self.values(math, operands, matches!(op, Op::BvSdiv | Op::BvSrem))?;
        let (dividend, divisor) = (math.magnitude(a)?, math.magnitude(b)?);
        let is_quotient = matches!(op, Op::BvUdiv | Op::BvSdiv);
        let magnitude = match divisor.bounds.as_point() {
            Some(divisor @ 1..) if is_quotient => math.divide(dividend, divisor)?,
            Some(divisor @ 1..) if op == Op::BvUrem && divisor.count_ones() == 1 => {
                let dividend = self.congruent(math, operands[0])?;
                math.modulo(dividend, divisor)?
            }
            Some(divisor @ 1..) => math.modulo(dividend, divisor)?,
            _ => {
                let (zero, limit) = (math.constant(0)?, math.offset(dividend, 1)?);
                let is_small = math.less(dividend, divisor)?;
                let any = self.any_below(math, term, if is_quotient { limit } else { divisor })?;
                math.ite(is_small, if is_quotient { zero } else { dividend }, any)?
            }
        };
        let mut result = magnitude;
        for operand in [a].into_iter().chain(is_quotient.then_some(b)) {
            let is_negative = math.is_negative(operand)?;
            result = math.negated_if(is_negative, result)?;
        }
        Ok(result)
    }

    /// Zero, or any positive number below `limit`.
    fn any_below(&mut self, math: &mut Arithmetic, term: Term, limit: Number) -> Result<Number> {
        let bounds = Interval { low: 0, high: (limit.bounds.high - 1).max(0) };
        let (any, zero) = (self.any_word(math, term, bounds)?.term, math.0.int(0)?);
        self.unbounded.insert(term);
        let both =
            [math.0.apply(Op::Less, &[zero, any])?, math.0.apply(Op::Less, &[any, limit.term])?];
        let is_between = math.0.apply(Op::And, &both)?;
        Ok(Number { term: math.0.apply(Op::Ite, &[is_between, any, zero])?, bounds })
    }

    /// `a | b` is `a + b - (a & b)`, and `a ^ b` is less than that by `a & b` again.
    fn bitwise(
        &mut self,
        math: &mut Arithmetic,
        term: Term,
        op: Op,
        [a, b]: [Term; 2],
    ) -> Result<Number> {
        let [x, y] = [self.congruent(math, a)?, self.congruent(math, b)?];
        let both = match b.unsigned() {
            _ if y.bounds.as_point() == Some(-1) => x,
            Some(mask) if (mask & !(mask << 1)).count_ones() <= MOST_RUNS => masked(math, x, mask)?,
            _ if x.bounds.fits(Integer::BOOL) && y.bounds.fits(Integer::BOOL) => {
                let is_less = math.less(x, y)?;
                math.ite(is_less, x, y)?
            }
            _ => {
                let [x, y] = self.values(math, [a, b], false)?.map(|it| it.bounds.high);
                let filled = (1 << (i128::BITS - x.max(y).leading_zeros())) - 1;
                let high = if op == Op::BvAnd { x.min(y) } else { filled };
                return self.any_word(math, term, Interval { low: 0, high });
            }
        };
        if op == Op::BvAnd {
            return Ok(both);
        }
        let (sum, shared) =
            (math.add(x, y)?, math.scale(both, if op == Op::BvOr { 1 } else { 2 })?);
        math.subtract(sum, shared)
    }
}

/// A run of set bits keeps the residue up to its end, less the residue up to its start.
fn masked(math: &mut Arithmetic, word: Number, mut mask: u64) -> Result<Number> {
    let (mut result, greatest) = (math.constant(0)?, mask.into());
    while mask != 0 {
        let start = mask.trailing_zeros();
        let end = start + (mask >> start).trailing_ones();
        let mut run = math.modulo(word, 1 << end)?;
        if start > 0 {
            let below = math.modulo(word, 1 << start)?;
            run = math.subtract(run, below)?;
        }
        result = math.add(result, run)?;
        mask &= u64::MAX.checked_shl(end).unwrap_or(0);
    }
    Ok(Number { bounds: result.bounds.clamp(Interval { low: 0, high: greatest }), ..result })
}
