//! Constant expressions, as for the length of an array. An overflow wraps, as it does in compilers.

use super::{Arithmetic, Comparison, Expression, Kind, Place, PlaceKind, Unary};
use std::cmp::Ordering;

impl Expression {
    pub(crate) fn constant(&self) -> Option<i128> {
        let ty = self.ty.integer()?;
        let value = match &self.kind {
            Kind::Constant(value) => *value,
            Kind::Convert(operand) if operand.ty.float().is_some() => {
                let whole = operand.real().filter(|it| !it.is_nan())? as i128;
                ty.holds(whole).then_some(whole)?
            }
            Kind::Convert(operand) => operand.constant()?,
            Kind::Choose(parts) => {
                parts[if parts[0].constant()? != 0 { 1 } else { 2 }].constant()?
            }
            Kind::Compare(comparison, operands) => {
                let [left, right] = &**operands;
                let order = match left.ty.float() {
                    Some(_) => left.real()?.partial_cmp(&right.real()?),
                    None => Some(left.constant()?.cmp(&right.constant()?)),
                };
                i128::from(match comparison {
                    Comparison::Equal => order.is_some_and(Ordering::is_eq),
                    Comparison::Unequal => order.is_none_or(Ordering::is_ne),
                    Comparison::Less => order.is_some_and(Ordering::is_lt),
                    Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
                    Comparison::Greater => order.is_some_and(Ordering::is_gt),
                    Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
                })
            }
            Kind::Arithmetic(operator, operands) => {
                let (left, right) = (operands[0].constant()?, operands[1].constant()?);
                let count = (0..ty.bits.into()).contains(&right).then_some(right);
                match operator {
                    Arithmetic::Add => left + right,
                    Arithmetic::Subtract => left - right,
                    Arithmetic::Multiply => left.wrapping_mul(right),
                    Arithmetic::Divide => left.checked_div(right)?,
                    Arithmetic::Remainder => left.checked_rem(right)?,
                    Arithmetic::ShiftLeft => left << count?,
                    Arithmetic::ShiftRight => left >> count?,
                    Arithmetic::And => left & right,
                    Arithmetic::Or => left | right,
                    Arithmetic::Xor => left ^ right,
                }
            }
            _ => return None,
        };
        Some(ty.wrap(value))
    }

    /// Of a constant float.
    pub(crate) fn encoding(&self) -> Option<u64> {
        let ty = self.ty.float()?;
        let value = match &self.kind {
            Kind::Constant(bits) => return Some(*bits as u64),
            Kind::Convert(operand) if operand.ty.integer().is_some() => {
                return Some(ty.encode_integer(operand.constant()?));
            }
            Kind::Convert(operand) => operand.real()?,
            Kind::Choose(parts) => parts[if parts[0].constant()? != 0 { 1 } else { 2 }].real()?,
            Kind::Unary(Unary::Negate, operand) => -operand.real()?,
            Kind::Arithmetic(operator, operands) => {
                let (left, right) = (operands[0].real()?, operands[1].real()?);
                match operator {
                    Arithmetic::Add => left + right,
                    Arithmetic::Subtract => left - right,
                    Arithmetic::Multiply => left * right,
                    Arithmetic::Divide => left / right,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(ty.encode(value))
    }

    fn real(&self) -> Option<f64> {
        Some(self.ty.float()?.decode(self.encoding()?))
    }

    /// Whether this pointer is known before the program starts.
    pub(crate) fn is_constant_address(&self) -> bool {
        match &self.kind {
            Kind::Null => true,
            Kind::Address(place) | Kind::Decay(place) => place.is_constant(),
            Kind::Recover(pointer, _) => pointer.is_constant_address(),
            Kind::Advance(parts) => parts[0].is_constant_address() && parts[1].constant().is_some(),
            Kind::Choose(parts) => parts[0]
                .constant()
                .is_some_and(|test| parts[if test != 0 { 1 } else { 2 }].is_constant_address()),
            _ => false,
        }
    }
}

impl Place {
    fn is_constant(&self) -> bool {
        match &self.kind {
            PlaceKind::Local(_) => false,
            PlaceKind::Static(_) => true,
            PlaceKind::Part(whole, _) => whole.is_constant(),
            PlaceKind::Target(pointer) => pointer.is_constant_address(),
        }
    }
}
