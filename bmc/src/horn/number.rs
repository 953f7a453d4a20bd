//! Integer terms with bounds, by which needless cases are left out.
//!
//! Invariant: the magnitude of a bound is below 2^127, so none is saturated. The caller sees to that.

use super::interval::Interval;
use crate::program::Integer;
use beleg_solver::{Error, Op, Solver, Term};

/// A value that may be off by at most so many periods is wrapped by `ite`, and any other by `mod`.
const MOST_PERIODS: i128 = 2;

type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Copy)]
pub(super) struct Number {
    pub(super) term: Term,
    pub(super) bounds: Interval,
}

pub(super) struct Arithmetic<'a>(pub(super) &'a mut Solver);

impl Arithmetic<'_> {
    pub(super) fn constant(&mut self, value: i128) -> Result<Number> {
        Ok(Number { term: self.0.int(value)?, bounds: Interval::point(value) })
    }

    fn apply(&mut self, op: Op, arguments: &[Term], bounds: Interval) -> Result<Number> {
        match bounds.as_point() {
            Some(value) => self.constant(value),
            None => Ok(Number { term: self.0.apply(op, arguments)?, bounds }),
        }
    }

    pub(super) fn add(&mut self, a: Number, b: Number) -> Result<Number> {
        match (a.bounds.as_point(), b.bounds.as_point()) {
            (Some(0), _) => Ok(b),
            (_, Some(0)) => Ok(a),
            _ => self.apply(
                Op::Add,
                &[a.term, b.term],
                a.bounds.combine(b.bounds, i128::saturating_add),
            ),
        }
    }

    pub(super) fn subtract(&mut self, a: Number, b: Number) -> Result<Number> {
        self.apply(
            Op::Subtract,
            &[a.term, b.term],
            a.bounds.combine(b.bounds, i128::saturating_sub),
        )
    }

    pub(super) fn multiply(&mut self, a: Number, b: Number) -> Result<Number> {
        self.apply(
            Op::Multiply,
            &[a.term, b.term],
            a.bounds.combine(b.bounds, i128::saturating_mul),
        )
    }

    pub(super) fn offset(&mut self, a: Number, by: i128) -> Result<Number> {
        let by = self.constant(by)?;
        self.add(a, by)
    }

    pub(super) fn scale(&mut self, a: Number, factor: i128) -> Result<Number> {
        let constant = self.constant(factor)?;
        if factor == 1 { Ok(a) } else { self.multiply(constant, a) }
    }

    /// Rounds down. The divisor is positive.
    pub(super) fn divide(&mut self, a: Number, divisor: i128) -> Result<Number> {
        let bounds = a.bounds.combine(Interval::point(divisor), i128::div_euclid);
        let constant = self.0.int(divisor)?;
        if divisor == 1 { Ok(a) } else { self.apply(Op::Div, &[a.term, constant], bounds) }
    }

    /// The value from `low` on that is congruent to `a`.
    fn residue(&mut self, a: Number, low: i128, period: i128) -> Result<Number> {
        let bounds = Interval { low, high: low + period - 1 };
        let [first, last] = [a.bounds.low, a.bounds.high].map(|it| (it - low).div_euclid(period));
        if last - first > MOST_PERIODS {
            let (moved, period) = (self.offset(a, -low)?, self.0.int(period)?);
            let rest = self.apply(
                Op::Mod,
                &[moved.term, period],
                Interval { low: 0, high: bounds.high - low },
            )?;
            return self.offset(rest, low);
        }
        let mut result = self.offset(a, -first * period)?;
        for periods in first + 1..=last {
            let (border, back) =
                (self.constant(low + periods * period)?, self.offset(a, -periods * period)?);
            let is_below = self.less(a, border)?;
            result = Number {
                term: self.0.apply(Op::Ite, &[is_below, result.term, back.term])?,
                bounds,
            };
        }
        Ok(result)
    }

    /// The divisor is positive.
    pub(super) fn modulo(&mut self, a: Number, divisor: i128) -> Result<Number> {
        self.residue(a, 0, divisor)
    }

    /// The value of the type that has the low bits of `a`.
    pub(super) fn wrap(&mut self, a: Number, ty: Integer) -> Result<Number> {
        self.residue(a, ty.least(), 1 << ty.bits)
    }

    pub(super) fn ite(
        &mut self,
        condition: Term,
        then: Number,
        otherwise: Number,
    ) -> Result<Number> {
        if condition == self.0.bool(true)? {
            return Ok(then);
        } else if condition == self.0.bool(false)? {
            return Ok(otherwise);
        }
        self.apply(
            Op::Ite,
            &[condition, then.term, otherwise.term],
            then.bounds.hull(otherwise.bounds),
        )
    }

    pub(super) fn less(&mut self, a: Number, b: Number) -> Result<Term> {
        if a.bounds.high < b.bounds.low || a.bounds.low >= b.bounds.high {
            return self.0.bool(a.bounds.high < b.bounds.low);
        }
        self.0.apply(Op::Less, &[a.term, b.term])
    }

    pub(super) fn is_negative(&mut self, a: Number) -> Result<Term> {
        let zero = self.constant(0)?;
        self.less(a, zero)
    }

    pub(super) fn negated_if(&mut self, condition: Term, a: Number) -> Result<Number> {
        let negated = self.scale(a, -1)?;
        self.ite(condition, negated, a)
    }

    pub(super) fn magnitude(&mut self, a: Number) -> Result<Number> {
        let is_negative = self.is_negative(a)?;
        let Number { term, bounds } = self.negated_if(is_negative, a)?;
        Ok(Number { term, bounds: Interval { low: bounds.low.max(0), ..bounds } })
    }

    /// Whether `a` and `b` differ by a multiple of `period`.
    pub(super) fn congruent(&mut self, a: Number, b: Number, period: i128) -> Result<Term> {
        let difference = a.bounds.combine(b.bounds, i128::saturating_sub);
        let (first, last) =
            (-(-difference.low).div_euclid(period), difference.high.div_euclid(period));
        if last - first > MOST_PERIODS {
            let difference = if b.bounds.as_point() == Some(0) { a } else { self.subtract(a, b)? };
            let (rest, zero) = (self.modulo(difference, period)?, self.0.int(0)?);
            return self.0.apply(Op::Equal, &[rest.term, zero]);
        }
        let mut ways = Vec::new();
        for periods in first..=last {
            let other = self.offset(b, periods * period)?;
            ways.push(self.0.apply(Op::Equal, &[a.term, other.term])?);
        }
        self.any(&ways)
    }

    /// Whether `a` lies outside a type.
    pub(super) fn exceeds(&mut self, a: Number, ty: Integer) -> Result<Term> {
        let (least, greatest) = (self.constant(ty.least())?, self.constant(ty.greatest())?);
        let ways = [self.less(a, least)?, self.less(greatest, a)?];
        self.any(&ways)
    }

    pub(super) fn any(&mut self, ways: &[Term]) -> Result<Term> {
        let never = self.0.bool(false)?;
        match Vec::from_iter(ways.iter().copied().filter(|&way| way != never))[..] {
            [] => Ok(never),
            [only] => Ok(only),
            ref ways => self.0.apply(Op::Or, ways),
        }
    }
}
