//! Conversions, and the operators whose operands are converted. Nothing here emits code.
//!
//! A pointer is converted only to one of a like type, or to and from `void *`. So a cell is always
//! read with the width it was written with.

use crate::program::{Arithmetic, Comparison, Expression, Integer, Kind, Type};
use crate::source::{Error, Result, Span};

pub(super) fn convert(value: Expression, to: &Type) -> Result<Expression> {
    let span = value.span;
    let kind = match (&value.ty, to) {
        (Type::Integer(from), Type::Integer(to)) if from == to => value.kind,
        (from, Type::Integer(Integer::BOOL)) if from.is_scalar() => {
            Kind::Convert(Box::new(compare_with_zero(Comparison::Unequal, value)?))
        }
        (Type::Integer(_), Type::Integer(_)) => Kind::Convert(Box::new(value)),
        (_, Type::Pointer(_)) if is_null(&value) => Kind::Null,
        (Type::Pointer(from), Type::Pointer(target)) => match (&**from, &**target) {
            (_, Type::Void) => value.kind,
            _ if from.is_like(target) => value.kind,
            (Type::Void, target) => {
                target.layout(span)?;
                Kind::Recover(Box::new(value), target.clone())
            }
            (_, Type::Refused(error)) => return Err(Error::at(span, &error.message)),
            _ => return Err(unsupported(&value, to)),
        },
        (Type::Pointer(_), Type::Integer(_)) | (Type::Integer(_), Type::Pointer(_)) => {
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
    let points_to_void = |ty: &Type| ty.is_like(&Type::Void.pointer());
    Ok(match (&left.ty, &right.ty) {
        (Type::Integer(a), Type::Integer(b)) => Type::Integer(a.common(*b)),
        (Type::Void, _) | (_, Type::Void) => Type::Void,
        (ty @ Type::Pointer(_), _) if is_null(right) && !points_to_void(ty) => ty.clone(),
        (_, ty @ Type::Pointer(_)) if is_null(left) || points_to_void(ty) => ty.clone(),
        (ty @ (Type::Pointer(_) | Type::Struct(_)), _) => ty.clone(),
        (a, b) => return Err(Error::at(left.span, format!("`{a}` and `{b}` do not go together"))),
    })
}

pub(super) fn compare(
    comparison: Comparison,
    [left, right]: [Expression; 2],
    span: Span,
) -> Result<Expression> {
    if let Some(other) = [&left, &right].into_iter().find(|it| !it.ty.is_scalar()) {
        let message = format!("an integer or a pointer is expected, not `{}`", other.ty);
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
        (Arithmetic::Subtract, Type::Pointer(_), Type::Pointer(_)) => {
            let right = convert(right, &left.ty)?;
            ensure_sized(&left)?;
            let kind = Kind::Distance(Box::new([left, right]));
            return Ok(Expression { kind, ty: Type::Integer(Integer::LONG), span });
        }
        (Arithmetic::Add | Arithmetic::Subtract, Type::Pointer(_), _) => {
            return advance(left, operator, right, span);
        }
        (Arithmetic::Add, _, Type::Pointer(_)) => return advance(right, operator, left, span),
        (Arithmetic::ShiftLeft | Arithmetic::ShiftRight, ..) => [promote(left)?, promote(right)?],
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
    count: Expression,
    span: Span,
) -> Result<Expression> {
    ensure_sized(&pointer)?;
    integer_type(&count)?;
    let mut count = convert(count, &Type::Integer(Integer::SIZE))?;
    if direction == Arithmetic::Subtract {
        count = arithmetic(direction, [Expression::number(0, Integer::SIZE, span), count], span)?;
    }
    let ty = pointer.ty.clone();
    Ok(Expression { kind: Kind::Advance(Box::new([pointer, count])), ty, span })
}

fn ensure_sized(pointer: &Expression) -> Result<()> {
    match target_type(pointer)? {
        Type::Void => Err(Error::unsupported(pointer.span, "arithmetic on `void *`")),
        target => target.layout(pointer.span).map(drop),
    }
}

pub(super) fn target_type(pointer: &Expression) -> Result<&Type> {
    match &pointer.ty {
        Type::Pointer(target) => Ok(target),
        other => Err(Error::at(pointer.span, format!("a pointer is expected, not `{other}`"))),
    }
}
