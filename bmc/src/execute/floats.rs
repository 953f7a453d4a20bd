//! Floating expressions, and the conversions to and from them. A float is held as the word that encodes it.

use super::{Executor, Fault};
use crate::formula::Term;
use crate::program::{Arithmetic, Comparison, Expression, Float, Integer, Kind, Type, Unary};
use crate::source::Span;
use beleg_solver::Op;

/// Tells the result of an undefined conversion from the cells of an undefined read in the same text.
const CONVERTED: u32 = u32::MAX;

impl<'a> Executor<'a, '_> {
    pub(super) fn float(&mut self, expression: &'a Expression, ty: Float) -> Term {
        let result = match &expression.kind {
            Kind::Constant(bits) => Term::word(ty.word().bits, *bits),
            Kind::Convert(operand) => {
                let word = self.scalar(operand).word();
                match operand.ty.integer() {
                    Some(from) => self.formula.integer_to_float(word, from.is_signed, ty),
                    None => self.formula.float_to_float(word, ty),
                }
            }
            Kind::Unary(operator, operand) => {
                let op = match operator {
                    Unary::Negate => Op::FpNeg,
                    Unary::Absolute => Op::FpAbs,
                    Unary::SquareRoot => Op::FpSqrt,
                };
                let operand = self.float(operand, ty);
                self.formula.float_unary(op, operand)
            }
            Kind::Arithmetic(operator, operands) => {
                let op = match operator {
                    Arithmetic::Add => Op::FpAdd,
                    Arithmetic::Subtract => Op::FpSub,
                    Arithmetic::Multiply => Op::FpMul,
                    Arithmetic::Divide => Op::FpDiv,
                    _ => unreachable!("an operator of the integers"),
                };
                let [a, b] = operands.each_ref().map(|it| self.float(it, ty));
                self.formula.float_binary(op, a, b)
            }
            _ => return self.read_or_choose(expression).word(),
        };
        self.abstracted(result, ty.word())
    }

    pub(super) fn compare_floats(
        &mut self,
        comparison: Comparison,
        operands: &'a [Expression; 2],
        ty: Float,
    ) -> Term {
        let [a, b] = operands.each_ref().map(|it| self.float(it, ty));
        let holds = match comparison {
            Comparison::Equal | Comparison::Unequal => self.formula.float_binary(Op::FpEq, a, b),
            Comparison::Less => self.formula.float_binary(Op::FpLt, a, b),
            Comparison::LessOrEqual => self.formula.float_binary(Op::FpLeq, a, b),
            Comparison::Greater => self.formula.float_binary(Op::FpLt, b, a),
            Comparison::GreaterOrEqual => self.formula.float_binary(Op::FpLeq, b, a),
        };
        let holds = self.abstracted(holds, Integer::TRUTH);
        if comparison == Comparison::Unequal { self.formula.not(holds) } else { holds }
    }

    pub(super) fn truncate(&mut self, operand: &'a Expression, to: Integer, span: Span) -> Term {
        let float = self.scalar(operand).word();
        let fits = self.formula.float_fits(float, to);
        let fits = self.abstracted(fits, Integer::TRUTH);
        let is_outside = self.formula.not(fits);
        let is_undefined = self.trap(Fault::Conversion, span, is_outside);
        let result = self.formula.float_to_integer(float, to);
        let result = self.abstracted(result, to);
        if is_undefined == Term::FALSE {
            return result;
        }
        let any = self.undefined(span, CONVERTED, &Type::Integer(to)).word();
        self.formula.ite(is_undefined, any, result)
    }

    /// Horn clauses have no floats. In them, an operation gives any value unless it is folded.
    fn abstracted(&mut self, result: Term, ty: Integer) -> Term {
        if self.heads.is_none() || result.unsigned().is_some() {
            return result;
        }
        self.formula.unknown("(floating point)", ty)
    }
}
