//! Integer expressions and conditions, with the faults of arithmetic.

use super::memory::Scalar;
use super::{Check, Executor, Fault};
use crate::formula::Term;
use crate::program::{Arithmetic, Comparison, Expression, Integer, Kind, Type};
use crate::source::Span;
use beleg_solver::Op;

fn type_of(expression: &Expression) -> Integer {
    expression.ty.integer().expect("an integer expression")
}

impl<'a> Executor<'a, '_> {
    pub(super) fn scalar(&mut self, expression: &'a Expression) -> Scalar {
        match expression.ty {
            Type::Integer(_) => Scalar::Word(self.word(expression)),
            Type::Float(ty) => Scalar::Word(self.float(expression, ty)),
            _ => Scalar::Pointer(self.pointer(expression)),
        }
    }

    /// The kinds of expression that all scalars have in common.
    pub(super) fn read_or_choose(&mut self, expression: &'a Expression) -> Scalar {
        match &expression.kind {
            Kind::Load(place) => {
                let site = self.locate(place);
                self.load_cell(&site, &place.ty, 0, place.span)
            }
            Kind::Choose(parts) => self.choose(parts, Self::scalar),
            _ => unreachable!("an expression of the wrong type"),
        }
    }

    fn choose(
        &mut self,
        [condition, then, otherwise]: &'a [Expression; 3],
        evaluate: impl Fn(&mut Self, &'a Expression) -> Scalar,
    ) -> Scalar {
        let holds = self.truth(condition);
        if let Some(known) = holds.unsigned() {
            return evaluate(self, if known == 1 { then } else { otherwise });
        }
        let (outer, fails) = (self.state.guard, self.formula.not(holds));
        let [then, otherwise] = [(holds, then), (fails, otherwise)].map(|(when, side)| {
            self.state.guard = self.guards.narrow(self.formula, outer, when);
            evaluate(self, side)
        });
        self.state.guard = outer;
        self.select(holds, then, otherwise)
    }

    /// Whether an integer is not zero.
    pub(super) fn truth(&mut self, expression: &'a Expression) -> Term {
        match &expression.kind {
            Kind::Compare(comparison, operands) => {
                self.compare(*comparison, operands, expression.span)
            }
            Kind::Choose(parts) => {
                self.choose(parts, |this, it| Scalar::Word(this.truth(it))).word()
            }
            _ => {
                let word = self.word(expression);
                let is_zero = self.formula.is_zero(word);
                self.formula.not(is_zero)
            }
        }
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        operands: &'a [Expression; 2],
        span: Span,
    ) -> Term {
        let [left, right] = operands;
        if let Type::Float(ty) = left.ty {
            return self.compare_floats(comparison, operands, ty);
        }
        let (is_order, is_swapped, is_negated) = match comparison {
            Comparison::Equal => (false, false, false),
            Comparison::Unequal => (false, false, true),
            Comparison::Less => (true, false, false),
            Comparison::Greater => (true, true, false),
            Comparison::LessOrEqual => (true, true, true),
            Comparison::GreaterOrEqual => (true, false, true),
        };
        let holds = match left.ty.integer() {
            Some(_) if !is_order && matches!(right.kind, Kind::Constant(0)) => {
                let is_set = self.truth(left);
                self.formula.not(is_set)
            }
            Some(ty) => {
                let (a, b) = (self.word(left), self.word(right));
                let (a, b) = if is_swapped { (b, a) } else { (a, b) };
                let less = if ty.is_signed { Op::BvSlt } else { Op::BvUlt };
                self.formula.binary(if is_order { less } else { Op::Equal }, a, b)
            }
            None if is_order => {
                let (a, b) = (self.pointer(left), self.pointer(right));
                let (less, related) =
                    self.relate(Op::BvSlt, if is_swapped { [b, a] } else { [a, b] }, span);
                let less = self.flag(less, Integer::BOOL);
                let less = self.if_related(related, less, Integer::BOOL, span);
                self.formula.equal(less, Term::word(1, 1))
            }
            None => {
                let pointers = [self.pointer(left), self.pointer(right)];
                self.relate(Op::Equal, pointers, span).0
            }
        };
        if is_negated { self.formula.not(holds) } else { holds }
    }

    fn flag(&mut self, truth: Term, ty: Integer) -> Term {
        self.formula.ite(truth, Term::word(ty.bits, 1), Term::word(ty.bits, 0))
    }

    fn if_related(&mut self, related: Term, word: Term, ty: Integer, span: Span) -> Term {
        let unrelated = self.formula.not(related);
        let is_undefined = self.trap(Fault::UnrelatedPointers, span, unrelated);
        self.unless(is_undefined, span, ty, word)
    }

    pub(super) fn word(&mut self, expression: &'a Expression) -> Term {
        let (ty, span) = (type_of(expression), expression.span);
        match &expression.kind {
            Kind::Constant(value) => Term::word(ty.bits, *value),
            Kind::Convert(operand) if operand.ty.float().is_some() => {
                self.truncate(operand, ty, span)
            }
            Kind::Convert(operand) => {
                let word = self.word(operand);
                self.formula.resize(word, ty.bits, type_of(operand).is_signed)
            }
            Kind::Compare(..) => {
                let holds = self.truth(expression);
                self.flag(holds, ty)
            }
            Kind::Arithmetic(operator, operands) => {
                let operands = [self.word(&operands[0]), self.word(&operands[1])];
                self.arithmetic(*operator, operands, ty, span)
            }
            Kind::Distance(operands) => {
                let pointers = [self.pointer(&operands[0]), self.pointer(&operands[1])];
                let (distance, related) = self.relate(Op::BvSub, pointers, span);
                let distance = self.formula.resize(distance, ty.bits, true);
                self.if_related(related, distance, ty, span)
            }
            Kind::IsNewBlock(operands) => {
                let (pointer, bytes) = (self.pointer(&operands[0]), self.word(&operands[1]));
                let holds = self.is_new_block(&pointer, bytes);
                self.flag(holds, ty)
            }
            Kind::Length(pointer) => self.length(pointer),
            _ => self.read_or_choose(expression).word(),
        }
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        [a, b]: [Term; 2],
        ty: Integer,
        span: Span,
    ) -> Term {
        let by_sign = |signed, unsigned| if ty.is_signed { signed } else { unsigned };
        let op = match operator {
            Arithmetic::And => return self.formula.binary(Op::BvAnd, a, b),
            Arithmetic::Or => return self.formula.binary(Op::BvOr, a, b),
            Arithmetic::Xor => return self.formula.binary(Op::BvXor, a, b),
            Arithmetic::ShiftLeft => return self.shift(Op::BvShl, [a, b], ty, span),
            Arithmetic::ShiftRight => {
                return self.shift(by_sign(Op::BvAshr, Op::BvLshr), [a, b], ty, span);
            }
            Arithmetic::Add => Op::BvAdd,
            Arithmetic::Subtract => Op::BvSub,
            Arithmetic::Multiply => Op::BvMul,
            Arithmetic::Divide => by_sign(Op::BvSdiv, Op::BvUdiv),
            Arithmetic::Remainder => by_sign(Op::BvSrem, Op::BvUrem),
        };
        // Only Horn clauses gain from knowing that nothing wraps around.
        let mut result = match ty.is_signed && self.checks(Check::Overflow) && self.heads.is_some()
        {
            true => self.formula.fitting(op, a, b),
            false => self.formula.binary(op, a, b),
        };
        if let Arithmetic::Divide | Arithmetic::Remainder = operator {
            let is_zero = self.formula.is_zero(b);
            let is_undefined = self.trap(Fault::DivisionByZero, span, is_zero);
            result = self.unless(is_undefined, span, ty, result);
        }
        if ty.is_signed {
            let overflows = self.formula.overflows(op, a, b);
            self.trap(Fault::Overflow, span, overflows);
        }
        result
    }

    fn shift(&mut self, op: Op, [word, count]: [Term; 2], ty: Integer, span: Span) -> Term {
        // A negative count is a large one, read without its sign.
        let too_far = self.formula.binary(Op::BvUlt, Term::word(count.width(), ty.bits - 1), count);
        let is_undefined = self.trap(Fault::ShiftCount, span, too_far);
        let count = self.formula.resize(count, ty.bits, false);
        if op == Op::BvShl && ty.is_signed {
            let greatest = Term::word(ty.bits, (1u64 << (ty.bits - 1)) - 1);
            let most = self.formula.binary(Op::BvLshr, greatest, count);
            let too_large = self.formula.binary(Op::BvUlt, most, word);
            self.trap(Fault::ShiftedValue, span, too_large);
        }
        let result = self.formula.binary(op, word, count);
        self.unless(is_undefined, span, ty, result)
    }
}
