//! Variable-length arrays.
//!
//! One is a flat array of its fixed part, and a local holds the count of those. A pointer to it moves through
//! the flat array by that count, and is confined to its row when it is indexed.

use super::Lowering;
use super::conversions::{arithmetic, compare, convert, integer_type, promote};
use super::scope::Symbol;
use crate::program::{
    Action, Arithmetic, Comparison, Expression, Integer, Kind, Place, PlaceKind, Requirement, Role,
    Type,
};
use crate::source::{Error, Result, Span};
use lang_c::ast::{Expression as Syntax, Identifier};
use lang_c::span::Node;
use std::rc::Rc;

const COUNT: Type = Type::Integer(Integer::COUNT);

/// How many fixed parts a variable-length array has. None for any other type.
pub(super) fn count(ty: &Type, span: Span) -> Result<Option<Expression>> {
    match *ty {
        Type::Variable(_, Some(local)) => {
            Ok(Some(Place { kind: PlaceKind::Local(local), ty: COUNT, span }.load()))
        }
        Type::Variable(_, None) => {
            Err(Error::unsupported(span, "this use of a variable-length array"))
        }
        _ => Ok(None),
    }
}

/// Whether `ty` is an array of `part`s, in any number of dimensions.
pub(super) fn is_made_of(ty: &Type, part: &Type) -> bool {
    matches!(ty, Type::Array(element, _) | Type::Variable(element, _) if element.is_like(part) || is_made_of(element, part))
}

impl<'a> Lowering<'a> {
    /// With the check off, a length that is not positive is zero.
    pub(super) fn variable_type(
        &mut self,
        element: Type,
        length: &'a Node<Syntax>,
    ) -> Result<Type> {
        let span = Span::from(length.span);
        let bytes = element.fixed_part().layout(span)?.size.bytes;
        let length = promote(self.value(length)?)?;
        let (ty, length) = (integer_type(&length)?, self.saved(length)?);
        let most = ty.greatest().min(self.model().long().greatest() / i128::from(bytes));
        let bound = |comparison, value| {
            compare(comparison, [length.clone(), Expression::number(value, ty, span)], span)
        };
        let is_positive = bound(Comparison::Greater, 0)?;
        for demand in [is_positive.clone(), bound(Comparison::LessOrEqual, most)?] {
            self.emit(Action::Require(demand, Requirement::Length), span);
        }
        let sides =
            [is_positive, convert(length, &COUNT)?, Expression::number(0, Integer::COUNT, span)];
        let mut total = Expression { kind: Kind::Choose(Box::new(sides)), ty: COUNT, span };
        if let Some(inner) = count(&element, span)? {
            total = arithmetic(Arithmetic::Multiply, [total, inner], span)?;
        }
        let local = self.variable("__length", COUNT, span);
        self.body.locals[local].role = Role::Temporary;
        self.emit(Action::Assign(self.local(local, span), total), span);
        Ok(Type::Variable(Rc::new(element), Some(local)))
    }

    pub(super) fn declare_variable_array(
        &mut self,
        name: &'a Node<Identifier>,
        ty: Type,
    ) -> Result<()> {
        let flat = Type::Array(Rc::new(ty.fixed_part().clone()), None);
        let local = self.variable(&name.node.name, flat, name.span.into());
        // Where the name is at hand, it is the best one for the count.
        if let Type::Variable(_, Some(count)) = ty {
            self.body.locals[count].name = format!("__length({})", name.node.name);
        }
        self.bind(name, Symbol::Array(local, ty))
    }

    /// The array of the type `ty` that a local holds.
    pub(super) fn variable_array(&self, local: usize, ty: Type, span: Span) -> Result<Expression> {
        let kind = Kind::Decay(Box::new(self.local(local, span)));
        let start = Expression { kind, ty: ty.clone().pointer(self.model()), span };
        let kind = row(start.clone(), &ty, span)?;
        Ok(Place { kind: PlaceKind::Target(Box::new(Expression { kind, ..start })), ty, span }
            .load())
    }

    /// `sizeof`
    pub(super) fn size_of(&mut self, ty: &Type, span: Span) -> Result<Expression> {
        let bytes = ty.fixed_part().layout(span)?.size.bytes;
        let bytes = Expression::number(bytes.into(), self.model().size(), span);
        if !self.is_evaluated && matches!(ty, Type::Variable(..)) {
            return Ok(self.temporary(bytes.ty, span)?.load());
        }
        let Some(count) = count(ty, span)? else { return Ok(bytes) };
        arithmetic(Arithmetic::Multiply, [convert(count, &bytes.ty)?, bytes], span)
    }
}

/// The first element of the variable-length array that `pointer` points to.
pub(super) fn row(pointer: Expression, ty: &Type, span: Span) -> Result<Kind> {
    let count = count(ty, span)?.expect("a variable-length array");
    Ok(Kind::Row(Box::new([pointer, count])))
}
