//! The functions of `math.h`, and the built-in functions that its macros stand for.

use super::Lowering;
use super::calls::Call;
use super::conversions::{arithmetic, compare, convert};
use crate::program::{Arithmetic, Comparison, Expression, Float, Type, Unary};
use crate::source::{Error, Result};

impl<'a> Lowering<'a> {
    /// None if `name` is no such function.
    pub(super) fn math_call(&mut self, name: &str, call: &Call<'a>) -> Result<Option<Expression>> {
        let span = call.span;
        let number = |value, ty: Float| Expression::float(ty.encode(value), ty, span);
        let infinity = number(f64::INFINITY, Float::Single);
        let is = |comparison, left, right| compare(comparison, [left, right], span);
        let is_builtin = name != call.name;
        Ok(Some(match name {
            "inf" | "huge_val" if is_builtin => number(f64::INFINITY, Float::Double),
            "inff" | "huge_valf" if is_builtin => infinity,
            "nan" if is_builtin => number(f64::NAN, Float::Double),
            "nanf" if is_builtin => number(f64::NAN, Float::Single),
            "fabs" => self.argument(call, Float::Double)?.unary(Unary::Absolute, span),
            "fabsf" => self.argument(call, Float::Single)?.unary(Unary::Absolute, span),
            "sqrt" => self.argument(call, Float::Double)?.unary(Unary::SquareRoot, span),
            "sqrtf" => self.argument(call, Float::Single)?.unary(Unary::SquareRoot, span),
            "isnan" | "isnanf" => {
                let value = self.classified(name, call)?;
                is(Comparison::Unequal, value.clone(), value)?
            }
            "isinf" | "isinff" | "isfinite" => {
                let magnitude = self.classified(name, call)?.unary(Unary::Absolute, span);
                let test = if name == "isfinite" { Comparison::Less } else { Comparison::Equal };
                is(test, magnitude, infinity)?
            }
            "isinf_sign" => {
                let value = self.classified(name, call)?;
                let is_least = is(
                    Comparison::Equal,
                    value.clone(),
                    infinity.clone().unary(Unary::Negate, span),
                )?;
                let is_greatest = is(Comparison::Equal, value, infinity)?;
                arithmetic(Arithmetic::Subtract, [is_greatest, is_least], span)?
            }
            _ => return Ok(None),
        }))
    }

    /// As it is when the call starts.
    fn argument(&mut self, call: &Call<'a>, ty: Float) -> Result<Expression> {
        let value = self.value(&call.expect(1)?[0])?;
        self.saved(convert(value, &Type::Float(ty))?)
    }

    /// The argument of a test, which keeps its type unless the name says `float`.
    fn classified(&mut self, name: &str, call: &Call<'a>) -> Result<Expression> {
        if matches!(name, "isnanf" | "isinff") {
            return self.argument(call, Float::Single);
        }
        let value = self.value(&call.expect(1)?[0])?;
        if value.ty.float().is_none() {
            let message = format!("a `float` or a `double` is expected, not `{}`", value.ty);
            return Err(Error::at(value.span, message));
        }
        self.saved(value)
    }
}
