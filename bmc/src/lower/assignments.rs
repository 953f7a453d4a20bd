//! The operators that write, and expressions whose value is not used.

use super::Lowering;
use super::conversions::{arithmetic, convert};
use super::operators::Binary;
use crate::program::{Action, Arithmetic, Expression, Integer, Kind, Place};
use crate::source::{Error, Result, Span};
use lang_c::ast::{self, BinaryOperator, Expression as Syntax, UnaryOperator};
use lang_c::span::Node;

impl<'a> Lowering<'a> {
    /// A value that nobody reads needs no temporary.
    pub(super) fn effect(&mut self, syntax: &'a Node<Syntax>) -> Result<()> {
        let span = syntax.span.into();
        let rest = match &syntax.node {
            Syntax::Call(call) => self.call(call, false)?,
            Syntax::Comma(sequence) => return sequence.iter().try_for_each(|it| self.effect(it)),
            Syntax::UnaryOperator(it) if step(&it.node.operator.node).is_some() => {
                self.increment(&it.node, false, span)?
            }
            Syntax::BinaryOperator(it) => match Binary::from(&it.node.operator.node) {
                Binary::Assign(operator) => self.assignment(&it.node, operator, false, span)?,
                _ => self.value(syntax)?,
            },
            _ => self.value(syntax)?,
        };
        self.discard(rest);
        Ok(())
    }

    /// An lvalue.
    pub(super) fn place(&mut self, syntax: &'a Node<Syntax>) -> Result<Place> {
        match self.operand(syntax)?.kind {
            Kind::Load(place) if is_lvalue(&syntax.node) => Ok(*place),
            _ => {
                let text = self.source.quote(syntax.span.into());
                Err(Error::at(syntax.span, format!("`{text}` is not an object")))
            }
        }
    }

    pub(super) fn assignment(
        &mut self,
        operation: &'a ast::BinaryOperatorExpression,
        operator: Option<Arithmetic>,
        is_used: bool,
        span: Span,
    ) -> Result<Expression> {
        let place = self.place(&operation.lhs)?;
        let mut value = self.value(&operation.rhs)?;
        if let Some(operator) = operator {
            value = arithmetic(operator, [place.clone().load(), value], span)?;
        }
        self.store(place, value, is_used, span)
    }

    pub(super) fn increment(
        &mut self,
        operation: &'a ast::UnaryOperatorExpression,
        is_used: bool,
        span: Span,
    ) -> Result<Expression> {
        let (direction, is_postfix) = step(&operation.operator.node).expect("`++` or `--`");
        let place = self.place(&operation.operand)?;
        let (old, one) = (place.clone().load(), Expression::number(1, Integer::INT, span));
        if is_postfix && is_used {
            let old = self.saved(old)?;
            self.store(place, arithmetic(direction, [old.clone(), one], span)?, false, span)?;
            return Ok(old);
        }
        self.store(place, arithmetic(direction, [old, one], span)?, is_used, span)
    }

    fn store(
        &mut self,
        place: Place,
        value: Expression,
        is_used: bool,
        span: Span,
    ) -> Result<Expression> {
        let mut value = convert(value, &place.ty)?;
        let mut result = Expression::nothing(span);
        if is_used {
            value = self.saved(value)?;
            result = value.clone();
        }
        self.emit(Action::Assign(place, value), span);
        Ok(result)
    }
}

/// The direction of `++` or `--`, and whether it follows its operand.
fn step(operator: &UnaryOperator) -> Option<(Arithmetic, bool)> {
    match operator {
        UnaryOperator::PreIncrement => Some((Arithmetic::Add, false)),
        UnaryOperator::PostIncrement => Some((Arithmetic::Add, true)),
        UnaryOperator::PreDecrement => Some((Arithmetic::Subtract, false)),
        UnaryOperator::PostDecrement => Some((Arithmetic::Subtract, true)),
        _ => None,
    }
}

fn is_lvalue(syntax: &Syntax) -> bool {
    match syntax {
        Syntax::Identifier(_) | Syntax::StringLiteral(_) | Syntax::CompoundLiteral(_) => true,
        Syntax::UnaryOperator(it) => it.node.operator.node == UnaryOperator::Indirection,
        Syntax::BinaryOperator(it) => it.node.operator.node == BinaryOperator::Index,
        Syntax::Member(it) => {
            it.node.operator.node == ast::MemberOperator::Indirect
                || is_lvalue(&it.node.expression.node)
        }
        _ => false,
    }
}
