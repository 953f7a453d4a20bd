//! The operators that do not write. `&&`, `||` and `?:` become jumps only if a side has effects.

use super::Lowering;
use super::conversions::{arithmetic, common_type, compare, compare_with_zero, convert, promote};
use super::expressions::target;
use crate::program::{
    Action, Arithmetic, Comparison, Expression, Instruction, Integer, Kind, PlaceKind, Type, Unary,
};
use crate::source::{Result, Span};
use lang_c::ast::{self, BinaryOperator, Expression as Syntax, UnaryOperator};
use lang_c::span::Node;

pub(super) enum Binary {
    Index,
    Arithmetic(Arithmetic),
    Compare(Comparison),
    /// `&&` or `||`, with its value if the right side is skipped.
    Logical(bool),
    Assign(Option<Arithmetic>),
}

impl From<&BinaryOperator> for Binary {
    fn from(operator: &BinaryOperator) -> Binary {
        use BinaryOperator as Token;
        match operator {
            Token::Index => Binary::Index,
            Token::Plus => Binary::Arithmetic(Arithmetic::Add),
            Token::Minus => Binary::Arithmetic(Arithmetic::Subtract),
            Token::Multiply => Binary::Arithmetic(Arithmetic::Multiply),
            Token::Divide => Binary::Arithmetic(Arithmetic::Divide),
            Token::Modulo => Binary::Arithmetic(Arithmetic::Remainder),
            Token::ShiftLeft => Binary::Arithmetic(Arithmetic::ShiftLeft),
            Token::ShiftRight => Binary::Arithmetic(Arithmetic::ShiftRight),
            Token::BitwiseAnd => Binary::Arithmetic(Arithmetic::And),
            Token::BitwiseOr => Binary::Arithmetic(Arithmetic::Or),
            Token::BitwiseXor => Binary::Arithmetic(Arithmetic::Xor),
            Token::Equals => Binary::Compare(Comparison::Equal),
            Token::NotEquals => Binary::Compare(Comparison::Unequal),
            Token::Less => Binary::Compare(Comparison::Less),
            Token::LessOrEqual => Binary::Compare(Comparison::LessOrEqual),
            Token::Greater => Binary::Compare(Comparison::Greater),
            Token::GreaterOrEqual => Binary::Compare(Comparison::GreaterOrEqual),
            Token::LogicalAnd => Binary::Logical(false),
            Token::LogicalOr => Binary::Logical(true),
            Token::Assign => Binary::Assign(None),
            Token::AssignPlus => Binary::Assign(Some(Arithmetic::Add)),
            Token::AssignMinus => Binary::Assign(Some(Arithmetic::Subtract)),
            Token::AssignMultiply => Binary::Assign(Some(Arithmetic::Multiply)),
            Token::AssignDivide => Binary::Assign(Some(Arithmetic::Divide)),
            Token::AssignModulo => Binary::Assign(Some(Arithmetic::Remainder)),
            Token::AssignShiftLeft => Binary::Assign(Some(Arithmetic::ShiftLeft)),
            Token::AssignShiftRight => Binary::Assign(Some(Arithmetic::ShiftRight)),
            Token::AssignBitwiseAnd => Binary::Assign(Some(Arithmetic::And)),
            Token::AssignBitwiseOr => Binary::Assign(Some(Arithmetic::Or)),
            Token::AssignBitwiseXor => Binary::Assign(Some(Arithmetic::Xor)),
        }
    }
}

/// A side of a choice, with the code that must run before its value is read.
type Side = (Expression, Vec<Instruction>);

impl<'a> Lowering<'a> {
    pub(super) fn unary(
        &mut self,
        operation: &'a ast::UnaryOperatorExpression,
        span: Span,
    ) -> Result<Expression> {
        let (operand, number) =
            (&*operation.operand, |it| Expression::number(it, Integer::INT, span));
        match operation.operator.node {
            UnaryOperator::Plus => match self.value(operand)? {
                value if value.ty.float().is_some() => Ok(value),
                value => promote(value),
            },
            UnaryOperator::Minus => match self.value(operand)? {
                value if value.ty.float().is_some() => Ok(value.unary(Unary::Negate, span)),
                value => arithmetic(Arithmetic::Subtract, [number(0), promote(value)?], span),
            },
            UnaryOperator::Complement => {
                arithmetic(Arithmetic::Xor, [self.value(operand)?, number(-1)], span)
            }
            UnaryOperator::Negate => compare_with_zero(Comparison::Equal, self.value(operand)?),
            UnaryOperator::Indirection => Ok(target(self.value(operand)?, span)?.load()),
            UnaryOperator::Address => self.address(operand, span),
            _ => self.increment(operation, true, span),
        }
    }

    /// `&*p` is `p`, so `&a[i]` may move through all of `a`.
    fn address(&mut self, operand: &'a Node<Syntax>, span: Span) -> Result<Expression> {
        let place = self.place(operand)?;
        let ty = place.ty.clone().pointer(self.model());
        Ok(match place.kind {
            PlaceKind::Target(pointer) => *pointer,
            _ => Expression { kind: Kind::Address(Box::new(place)), ty, span },
        })
    }

    pub(super) fn binary(
        &mut self,
        operation: &'a ast::BinaryOperatorExpression,
        span: Span,
    ) -> Result<Expression> {
        let ast::BinaryOperatorExpression { operator, lhs, rhs } = operation;
        match Binary::from(&operator.node) {
            Binary::Arithmetic(it) => arithmetic(it, [self.value(lhs)?, self.value(rhs)?], span),
            Binary::Compare(it) => compare(it, [self.value(lhs)?, self.value(rhs)?], span),
            Binary::Index => {
                let sum = arithmetic(Arithmetic::Add, [self.value(lhs)?, self.value(rhs)?], span)?;
                Ok(target(sum, span)?.load())
            }
            Binary::Logical(shortcut) => {
                let left = self.condition(lhs)?;
                let long = self.aside(|this| this.condition(rhs))?;
                let short = (Expression::number(shortcut.into(), Integer::INT, span), Vec::new());
                self.choose(left, if shortcut { [short, long] } else { [long, short] }, span)
            }
            Binary::Assign(operator) => self.assignment(operation, operator, true, span),
        }
    }

    pub(super) fn conditional(
        &mut self,
        choice: &'a ast::ConditionalExpression,
        span: Span,
    ) -> Result<Expression> {
        let condition = self.condition(&choice.condition)?;
        let then = self.aside(|this| this.value(&choice.then_expression))?;
        let otherwise = self.aside(|this| this.value(&choice.else_expression))?;
        self.choose(condition, [then, otherwise], span)
    }

    fn choose(
        &mut self,
        condition: Expression,
        sides: [Side; 2],
        span: Span,
    ) -> Result<Expression> {
        let ty = common_type(&sides[0].0, &sides[1].0)?;
        if ty.is_scalar() && sides.iter().all(|side| side.1.is_empty()) {
            let [then, otherwise] = sides.map(|side| convert(side.0, &ty));
            let kind = Kind::Choose(Box::new([condition, then?, otherwise?]));
            return Ok(Expression { kind, ty, span });
        }
        let result = if let Type::Void = ty { None } else { Some(self.temporary(ty, span)?) };
        self.branch(condition, sides, |this, (value, code)| {
            this.body.code.extend(code);
            match &result {
                Some(it) => this.emit(Action::Assign(it.clone(), convert(value, &it.ty)?), span),
                None => this.discard(value),
            }
            Ok(())
        })?;
        Ok(result.map_or(Expression::nothing(span), |it| it.load()))
    }
}
