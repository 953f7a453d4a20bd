//! The sorts and numerals of floating point.

use super::{Op, Solver, Sort, Term, refusal};
use crate::base::number::Int;
use crate::front::session::Error;
use crate::term::{Mode, SortKind};
use num_bigint::BigInt;

/// A rounding mode of IEEE 754.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoundingMode {
    NearestTiesToEven,
    NearestTiesToAway,
    TowardPositive,
    TowardNegative,
    TowardZero,
}

impl RoundingMode {
    pub(super) fn of(bits: &Int) -> RoundingMode {
        use RoundingMode::*;
        [NearestTiesToEven, NearestTiesToAway, TowardPositive, TowardNegative, TowardZero]
            [Mode::position(bits)]
    }
}

impl Solver {
    /// `(_ FloatingPoint exponent significand)`. The significand counts its hidden bit, so `f32` is 8 and 24.
    pub fn float_sort(&mut self, exponent: u32, significand: u32) -> Result<Sort, Error> {
        let sort = self.builder().float_sort((exponent, significand), 0).map_err(refusal)?;
        Ok(self.sort_handle(sort))
    }

    /// The sort of the five rounding modes.
    pub fn rounding_mode_sort(&mut self) -> Result<Sort, Error> {
        let sort = self.session.solver.terms.sorts.intern(SortKind::Mode);
        Ok(self.sort_handle(sort))
    }

    /// The numeral for a rounding mode.
    pub fn rounding_mode(&mut self, mode: RoundingMode) -> Result<Term, Error> {
        let (terms, (mode, name, _)) = (&mut self.session.solver.terms, Mode::ALL[mode as usize]);
        let sort = terms.sorts.intern(SortKind::Mode);
        let term = terms.decode(mode.bits(), sort);
        Ok(self.literal(term, name.to_owned()))
    }

    /// The float of these widths whose encoding in IEEE 754 is `bits`.
    ///
    /// ```
    /// # use beleg_solver::{Answer, Op, Options, RoundingMode, Solver};
    /// # let mut solver = Solver::new(Options::default())?;
    /// let single = solver.float_sort(8, 24)?;
    /// let (x, one) = (solver.declare_const("x", single)?, solver.float(8, 24, 1f32.to_bits())?);
    /// let nearest = solver.rounding_mode(RoundingMode::NearestTiesToEven)?;
    /// let next = solver.apply(Op::FpAdd, &[nearest, x, one])?;
    /// let claims = [solver.apply(Op::FpIsNormal, &[x])?, solver.apply(Op::FpEq, &[next, x])?];
    /// assert_eq!(solver.check_assuming(&claims)?, Answer::Sat);
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn float(
        &mut self,
        exponent: u32,
        significand: u32,
        bits: impl Into<BigInt>,
    ) -> Result<Term, Error> {
        self.float_sort(exponent, significand)?;
        let word = self.bit_vec(exponent + significand, bits)?;
        self.apply(Op::ToFp { exponent, significand }, &[word])
    }
}
