//! Expressions. Their side effects are emitted at once, from left to right, and what is returned
//! only reads. That is one of the orders that C allows.

use super::conversions::{compare_with_zero, convert, integer_type, target_type};
use super::initializers::Initial;
use super::literals::{self, Text};
use super::scope::Symbol;
use super::{Lowering, Need, tags, variable};
use crate::program::{Comparison, Expression, Kind, Place, PlaceKind, Role, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::{self, Expression as Syntax, MemberOperator, OffsetMember};
use lang_c::span::Node;

impl<'a> Lowering<'a> {
    /// An array becomes a pointer to its first element.
    pub(super) fn value(&mut self, syntax: &'a Node<Syntax>) -> Result<Expression> {
        let operand = self.operand(syntax)?;
        self.decayed(operand)
    }

    pub(super) fn decayed(&self, operand: Expression) -> Result<Expression> {
        Ok(match operand {
            Expression { kind: Kind::Load(place), ty: Type::Array(element, _), span } => {
                Expression {
                    kind: Kind::Decay(place),
                    ty: Type::Pointer(element, self.model()),
                    span,
                }
            }
            Expression { kind: Kind::Load(place), ty: Type::Variable(element, _), span } => {
                let PlaceKind::Target(pointer) = place.kind else {
                    unreachable!("it has no layout")
                };
                let kind = variable::row(*pointer, &place.ty, span)?;
                Expression { kind, ty: Type::Pointer(element, self.model()), span }
            }
            other => other,
        })
    }

    /// 1 if the scalar is not zero, else 0.
    pub(super) fn condition(&mut self, syntax: &'a Node<Syntax>) -> Result<Expression> {
        compare_with_zero(Comparison::Unequal, self.value(syntax)?)
    }

    pub(super) fn type_of(&mut self, syntax: &'a Node<Syntax>) -> Result<Type> {
        Ok(self.unevaluated(|this| this.operand(syntax))?.0.ty)
    }

    pub(super) fn try_constant(&mut self, syntax: &'a Node<Syntax>) -> Result<Option<i128>> {
        let (value, code) = self.unevaluated(|this| this.value(syntax))?;
        integer_type(&value)?;
        Ok(value.constant().filter(|_| code.is_empty()))
    }

    pub(super) fn constant(&mut self, syntax: &'a Node<Syntax>) -> Result<i128> {
        self.try_constant(syntax)?.ok_or_else(|| Error::at(syntax.span, "a constant is expected"))
    }

    /// What can be assigned to has the kind `Load`, even an array.
    pub(super) fn operand(&mut self, syntax: &'a Node<Syntax>) -> Result<Expression> {
        let span = syntax.span.into();
        match &syntax.node {
            Syntax::Identifier(name) => self.identifier(&name.node.name, span),
            Syntax::Constant(constant) => literals::constant(constant, self.model()),
            Syntax::StringLiteral(literal) => self.string(&Text::read(literal)?, span),
            Syntax::Member(access) => self.member(&access.node, span),
            Syntax::Call(call) => self.call(call, true),
            Syntax::CompoundLiteral(literal) => self.compound_literal(&literal.node, span),
            Syntax::SizeOfTy(it) => {
                self.type_name(&it.node.0).and_then(|ty| self.size_of(&ty, span))
            }
            Syntax::SizeOfVal(it) => {
                self.type_of(&it.node.0).and_then(|ty| self.size_of(&ty, span))
            }
            Syntax::AlignOf(it) => {
                let alignment = self.type_name(&it.node.0)?.layout(span)?.alignment;
                Ok(Expression::number(
                    alignment.min(self.model().word_bytes()).into(),
                    self.model().size(),
                    span,
                ))
            }
            Syntax::OffsetOf(it) => self.offset_of(&it.node, span),
            Syntax::UnaryOperator(it) => self.unary(&it.node, it.span.into()),
            Syntax::BinaryOperator(it) => self.binary(&it.node, it.span.into()),
            Syntax::Conditional(choice) => self.conditional(&choice.node, span),
            Syntax::Cast(cast) => match self.type_name(&cast.node.type_name)? {
                Type::Void => {
                    self.effect(&cast.node.expression).map(|()| Expression::nothing(span))
                }
                ty => Ok(Expression { span, ..convert(self.value(&cast.node.expression)?, &ty)? }),
            },
            Syntax::Comma(sequence) => {
                let (last, others) = sequence.split_last().expect("two operands");
                others.iter().try_for_each(|other| self.effect(other))?;
                self.value(last)
            }
            Syntax::Statement(block) => self.statement_expression(block),
            Syntax::GenericSelection(_) => Err(Error::unsupported(span, "`_Generic`")),
            Syntax::VaArg(_) => Err(Error::unsupported(span, "`va_arg`")),
        }
    }

    fn identifier(&mut self, name: &str, span: Span) -> Result<Expression> {
        let place = match self.symbol(name) {
            Some(&Symbol::Enumerator(value, ty)) => return Ok(Expression::number(value, ty, span)),
            Some(&Symbol::Local(local)) => self.local(local, span),
            Some(Symbol::Array(local, ty)) => return self.variable_array(*local, ty.clone(), span),
            Some(&Symbol::Global(index)) => {
                if self.is_evaluated && !self.globals[index].is_defined {
                    return Err(Error::at(span, format!("`{name}` is declared but not defined")));
                }
                self.need(Need::Global(index));
                self.global(index, span)
            }
            Some(Symbol::Routine(_)) => return Err(Error::unsupported(span, "a function pointer")),
            Some(Symbol::Refused(message)) => return Err(Error::at(span, message)),
            Some(Symbol::Type(_)) => return Err(Error::at(span, format!("`{name}` is a type"))),
            None if matches!(name, "__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__") => {
                return self.string(&Text::plain(self.body.name), span);
            }
            None => return Err(Error::at(span, format!("`{name}` is not declared"))),
        };
        place.ty.layout(span)?;
        Ok(place.load())
    }

    pub(super) fn string(&mut self, text: &Text, span: Span) -> Result<Expression> {
        text.ty().layout(span)?;
        let index = self.new_static(&self.source.quote(span), text.ty(), Role::Literal);
        let place = self.global(index, span);
        let (_, code) = self.aside(|this| this.spell(&place, text, span))?;
        self.startup.extend(code);
        Ok(place.load())
    }

    fn member(&mut self, access: &'a ast::MemberExpression, span: Span) -> Result<Expression> {
        let whole = self.value(&access.expression)?;
        let whole = match (&access.operator.node, whole) {
            (MemberOperator::Indirect, pointer) => target(pointer, span)?,
            (_, Expression { kind: Kind::Load(place), ty: Type::Struct(_), .. }) => *place,
            (_, other) => {
                return Err(Error::at(span, format!("a struct is expected, not `{}`", other.ty)));
            }
        };
        let (offset, ty) = tags::member(&whole.ty, &access.identifier)?;
        Ok(Place { span, ..whole.part(offset, ty) }.load())
    }

    fn compound_literal(&mut self, it: &'a ast::CompoundLiteral, span: Span) -> Result<Expression> {
        let (ty, name) = (self.type_name(&it.type_name)?, "(compound literal)");
        let initial = Initial::List(&it.initializer_list, span);
        if self.is_at_file_scope() {
            let index = self.new_static(name, ty, Role::Static);
            self.initialize_static(index, initial)?;
            return Ok(self.global(index, span).load());
        }
        let local = self.variable(name, ty, span);
        self.body.locals[local].ty = self.initialize(self.local(local, span), initial)?;
        Ok(self.local(local, span).load())
    }

    fn offset_of(&mut self, it: &'a ast::OffsetOfExpression, span: Span) -> Result<Expression> {
        let (first, mut ty) =
            tags::member(&self.type_name(&it.type_name)?, &it.designator.node.base)?;
        let mut bytes = i128::from(first.bytes);
        for step in &it.designator.node.members {
            ty = match (&step.node, &ty) {
                (OffsetMember::Member(name), _) => {
                    let (offset, member) = tags::member(&ty, name)?;
                    bytes += i128::from(offset.bytes);
                    member
                }
                (OffsetMember::Index(index), Type::Array(element, _)) => {
                    bytes += self.constant(index)? * i128::from(element.size().bytes);
                    (**element).clone()
                }
                _ => return Err(Error::at(step.span, format!("`{ty}` has no such part"))),
            };
        }
        Ok(Expression::number(bytes, self.model().size(), span))
    }
}

/// `*pointer`
pub(super) fn target(pointer: Expression, span: Span) -> Result<Place> {
    let ty = target_type(&pointer)?.clone();
    ty.fixed_part().layout(span)?;
    Ok(Place { kind: PlaceKind::Target(Box::new(pointer)), ty, span })
}
