//! Conversions, and the operators whose operands are converted. Nothing here emits code.
//!
//! A pointer is converted only to one of a like type, or to and from `void *`. So a cell is always
//! read with the width it was written with.

use super::variable;
use crate::program::{Arithmetic, Comparison, Expression, Integer, Kind, Type};
use crate::source::{Error, Result, Span};

pub(super) fn convert(value: Expression, to: &Type) -> Result<Expression> {
    let span = value.span;
    let kind = match (&value.ty, to) {
        (Type::Integer(from), Type::Integer(to)) if from == to => value.kind,
        (Type::Float(from), Type::Float(to)) if from == to => value.kind,
        (from, Type::Integer(Integer::BOOL)) if from.is_scalar() => {
            Kind::Convert(Box::new(compare_with_zero(Comparison::Unequal, value)?))
        }
        (Type::Integer(_) | Type::Float(_), Type::Integer(_) | Type::Float(_)) => {
            Kind::Convert(Box::new(value))
        }
        (_, Type::Pointer(..)) if is_null(&value) => Kind::Null,
        (Type::Pointer(from, _), Type::Pointer(target, _)) => match (&**from, &**target) {
            (_, Type::Void) => value.kind,
            _ if from.is_like(target) => value.kind,
            (Type::Void, target) => {
                target.fixed_part().layout(span)?;
                Kind::Recover(Box::new(value), target.fixed_part().clone())
            }
            (from, Type::Variable(..)) if variable::is_made_of(from, target.fixed_part()) => {
                from.fixed_part().layout(span)?;
                Kind::Flatten(Box::new(value), target.fixed_part().size())
            }
            (_, Type::Refused(error)) => return Err(Error::at(span, &error.message)),
            _ => return Err(unsupported(&value, to)),
        },
        (Type::Pointer(..), Type::Integer(_)) | (Type::Integer(_), Type::Pointer(..)) => {
            return Err(unsupported(&value, to));
        }
        (Type::Struct(_), _) if value.ty.is_like(to) => value.kind,
        (_, Type::Refused(error)) => return Err(Error::at(span, &error.message)),
        (from, _) => return Err(Error::at(span, format!("`{from}` cannot become `{to}`"))),
    };
    Ok(Expression { kind, ty: to.clone(), span })
}

fn unsupported(value: &Expression, to: &Type) -> Error {
    Error::unsupported(value.span, format!("a conversion from `{}` to `{to}`", value.ty))
}

fn is_null(value: &Expression) -> bool {
    matches!(value.kind, Kind::Null) || value.constant() == Some(0)
}

pub(super) fn integer_type(value: &Expression) -> Result<Integer> {
    let mismatch = || Error::at(value.span, format!("an integer is expected, not `{}`", value.ty));
    value.ty.integer().ok_or_else(mismatch)
}

pub(super) fn promote(value: Expression) -> Result<Expression> {
    let promoted = integer_type(&value)?.promoted();
    convert(value, &Type::Integer(promoted))
}

/// The type that both sides of a comparison or of `?:` take.
pub(super) fn common_type(left: &Expression, right: &Expression) -> Result<Type> {
    let points_to_void = |ty: &Type| matches!(ty, Type::Pointer(it, _) if it.is_like(&Type::Void));
    Ok(match (&left.ty, &right.ty) {
        (Type::Integer(a), Type::Integer(b)) => Type::Integer(a.common(*b)),
        (Type::Float(a), Type::Float(b)) => Type::Float(*a.max(b)),
        (Type::Float(it), Type::Integer(_)) | (Type::Integer(_), Type::Float(it)) => {
            Type::Float(*it)
        }
        (Type::Void, _) | (_, Type::Void) => Type::Void,
        (ty @ Type::Pointer(..), _) if is_null(right) && !points_to_void(ty) => ty.clone(),
        (_, ty @ Type::Pointer(..)) if is_null(left) || points_to_void(ty) => ty.clone(),
        (ty @ (Type::Pointer(..) | Type::Struct(_)), _) => ty.clone(),
        (a, b) => return Err(Error::at(left.span, format!("`{a}` and `{b}` do not go together"))),
    })
}

pub(super) fn compare(
    comparison: Comparison,
    [left, right]: [Expression; 2],
    span: Span,
) -> Result<Expression> {
    if let Some(other) = [&left, &right].into_iter().find(|it| !it.ty.is_scalar()) {
        let message = format!("a number or a pointer is expected, not `{}`", other.ty);
        return Err(Error::at(other.span, message));
    }
    let ty = common_type(&left, &right)?;
    let operands = Box::new([convert(left, &ty)?, convert(right, &ty)?]);
    Ok(Expression { kind: Kind::Compare(comparison, operands), ty: Type::INT, span })
}

pub(super) fn compare_with_zero(comparison: Comparison, value: Expression) -> Result<Expression> {
    let span = value.span;
    compare(comparison, [value, Expression::number(0, Integer::INT, span)], span)
}

pub(super) fn arithmetic(
    operator: Arithmetic,
    [left, right]: [Expression; 2],
    span: Span,
) -> Result<Expression> {
    let operands = match (operator, &left.ty, &right.ty) {
        (Arithmetic::Subtract, Type::Pointer(target, model), Type::Pointer(..)) => {
            let (right, ty) = (convert(right, &left.ty)?, Type::Integer(model.long()));
            ensure_sized(&left)?;
            let stride = variable::count(target, span)?;
            let distance =
                Expression { kind: Kind::Distance(Box::new([left, right])), ty: ty.clone(), span };
            let Some(stride) = stride else { return Ok(distance) };
            return arithmetic(Arithmetic::Divide, [distance, convert(stride, &ty)?], span);
        }
        (Arithmetic::Add | Arithmetic::Subtract, Type::Pointer(..), _) => {
            return advance(left, operator, right, span);
        }
        (Arithmetic::Add, _, Type::Pointer(..)) => return advance(right, operator, left, span),
        (Arithmetic::ShiftLeft | Arithmetic::ShiftRight, ..) => [promote(left)?, promote(right)?],
        (
            Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply | Arithmetic::Divide,
            a,
            b,
        ) if a.word().and(b.word()).is_some() => {
            let ty = common_type(&left, &right)?;
            [convert(left, &ty)?, convert(right, &ty)?]
        }
        _ => {
            let ty = Type::Integer(integer_type(&left)?.common(integer_type(&right)?));
            [convert(left, &ty)?, convert(right, &ty)?]
        }
    };
    let ty = operands[0].ty.clone();
    Ok(Expression { kind: Kind::Arithmetic(operator, Box::new(operands)), ty, span })
}

fn advance(
    pointer: Expression,
    direction: Arithmetic,
    mut count: Expression,
    span: Span,
) -> Result<Expression> {
    ensure_sized(&pointer)?;
    // A wide count of rows could wrap around to one that is in bounds, so that is made an overflow.
    let wide = Type::Integer(Integer { bits: 64, is_signed: integer_type(&count)?.bits == 64 });
    if let Some(stride) = variable::count(target_type(&pointer)?, span)? {
        count = arithmetic(
            Arithmetic::Multiply,
            [convert(count, &wide)?, convert(stride, &wide)?],
            span,
        )?;
    }
    count = convert(count, &Type::Integer(Integer::COUNT))?;
    if direction == Arithmetic::Subtract {
        count = arithmetic(direction, [Expression::number(0, Integer::COUNT, span), count], span)?;
    }
    let ty = pointer.ty.clone();
    Ok(Expression { kind: Kind::Advance(Box::new([pointer, count])), ty, span })
}

fn ensure_sized(pointer: &Expression) -> Result<()> {
    match target_type(pointer)? {
        Type::Void => Err(Error::unsupported(pointer.span, "arithmetic on `void *`")),
        target => target.fixed_part().layout(pointer.span).map(drop),
    }
}

pub(super) fn target_type(pointer: &Expression) -> Result<&Type> {
    match &pointer.ty {
        Type::Pointer(target, _) => Ok(target),
        other => Err(Error::at(pointer.span, format!("a pointer is expected, not `{other}`"))),
    }
}
