//! Calls of the standard library, whose model is `source/library.c`, and the primitives of that model.

use super::calls::Call;
use super::conversions::{convert, target_type};
use super::expressions::target;
use super::literals::Text;
use super::scope::Symbol;
use super::{Lowering, Routine};
use crate::program::{Action, Blame, Expression, Integer, Kind, Requirement, Role, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::Expression as Syntax;
use lang_c::span::Node;

const BYTE: Type = Type::Integer(Integer::unsigned(8));
const PREFIX: &str = "__bmc_";
pub(super) const ELEMENT: &str = "__bmc_element";

/// Those that take their arguments as C passes them.
const PLAIN: [&str; 25] = [
    "malloc", "calloc", "free", "abs", "labs", "llabs", "atoi", "rand", "srand", "memchr",
    "strlen", "strnlen", "strcmp", "strncmp", "strcpy", "strncpy", "strcat", "strncat", "strchr",
    "strrchr", "strstr", "strspn", "strcspn", "strdup", "getchar",
];

/// Those that work on any type, each with the count of its arguments that point to that.
const GENERIC: [(&str, usize); 5] =
    [("realloc", 1), ("memset", 1), ("memcpy", 2), ("memmove", 2), ("memcmp", 2)];

impl<'a> Lowering<'a> {
    pub(super) fn is_in_library(&self) -> bool {
        self.body.name.starts_with(PREFIX)
    }

    /// Of a function that the program does not define.
    pub(super) fn library_call(&mut self, call: &Call<'a>) -> Result<Expression> {
        let name = call.name.strip_prefix("__builtin_").unwrap_or(call.name);
        if let Some(primitive) = name.strip_prefix(PREFIX).filter(|_| self.is_in_library()) {
            return self.primitive(primitive, call);
        }
        if let Some(value) = self.math_call(name, call)? {
            return Ok(value);
        }
        let generic = GENERIC.iter().find(|it| it.0 == name);
        if generic.is_none() && !PLAIN.contains(&name) {
            return self.stdio_call(call);
        }
        self.note_external(name, None);
        let mut function = self.library_function(name);
        let count = self.routines[function].signature.parameters.as_ref().map_or(0, Vec::len);
        let (pointers, others) = call.expect(count)?.split_at(generic.map_or(0, |it| it.1));
        let mut arguments =
            pointers.iter().map(|it| self.memory(it)).collect::<Result<Vec<_>>>()?;
        if let Some(element) = arguments
            .iter()
            .filter_map(|it| target_type(it).ok())
            .find(|it| !it.is_like(&Type::Void))
        {
            if name == "memcmp" && element.integer().is_none() {
                return Err(Error::unsupported(call.span, format!("`memcmp` on `{element}`")));
            }
            function = self.instance(function, element);
        }
        for other in others {
            arguments.push(self.value(other)?);
        }
        match (name, &arguments[..]) {
            ("memset", [pointer, byte, bytes]) => {
                self.fill_whole(pointer, byte, bytes, call.span)?
            }
            _ => None,
        }
        .map_or_else(|| self.enter_library(function, arguments, call.span), Ok)
    }

    /// A `memset` that is known to cover just one object or member needs no loop.
    fn fill_whole(
        &mut self,
        pointer: &Expression,
        byte: &Expression,
        bytes: &Expression,
        span: Span,
    ) -> Result<Option<Expression>> {
        let Kind::Flatten(inner, _) = &pointer.kind else { return Ok(None) };
        let (Kind::Address(place) | Kind::Decay(place)) = &inner.kind else { return Ok(None) };
        if bytes.constant() != Some(place.ty.size().bytes.into()) {
            return Ok(None);
        }
        let result = self.saved(convert(pointer.clone(), &Type::Void.pointer(self.model()))?)?;
        self.emit(Action::Fill((**place).clone(), convert(byte.clone(), &BYTE)?), span);
        Ok(Some(result))
    }

    pub(super) fn call_library(
        &mut self,
        name: &str,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Result<Expression> {
        self.enter_library(self.library_function(name), arguments, span)
    }

    fn library_function(&self, name: &str) -> usize {
        let Symbol::Routine(index) = self.linked[&*format!("{PREFIX}{name}")] else {
            unreachable!("the library defines it")
        };
        index
    }

    fn enter_library(
        &mut self,
        function: usize,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Result<Expression> {
        let signature = self.routines[function].signature.clone();
        let typed = arguments.into_iter().zip(signature.parameters.iter().flatten());
        let arguments = typed.map(|(argument, ty)| convert(argument, ty)).collect::<Result<_>>()?;
        self.emit_call(function, arguments, Blame::Caller, true, span)
    }

    /// A pointer to memory, with the type that it has before any cast, and moving through scalars or structs.
    fn memory(&mut self, mut syntax: &'a Node<Syntax>) -> Result<Expression> {
        while let Syntax::Cast(cast) = &syntax.node
            && matches!(
                self.type_of(&cast.node.expression)?,
                Type::Pointer(..) | Type::Array(..) | Type::Variable(..)
            )
            && !matches!(self.type_of(&cast.node.expression)?, Type::Pointer(it, _) if it.is_like(&Type::Void))
        {
            syntax = &cast.node.expression;
        }
        let pointer = self.value(syntax)?;
        let Some(mut element) = target_type(&pointer).ok().filter(|it| !it.is_like(&Type::Void))
        else {
            return Ok(pointer);
        };
        element.fixed_part().layout(pointer.span)?;
        while let Type::Array(inner, _) | Type::Variable(inner, _) = element {
            element = inner;
        }
        let (size, ty, span) =
            (element.size(), element.clone().pointer(self.model()), pointer.span);
        Ok(Expression { kind: Kind::Flatten(Box::new(pointer), size), ty, span })
    }

    /// The copy of a function that works on this type.
    fn instance(&mut self, function: usize, element: &Type) -> usize {
        let generic = self.routines[function].clone();
        let is_it = |it: &Routine| {
            it.name == generic.name && it.element.as_ref().is_some_and(|it| it.is_like(element))
        };
        self.routines.iter().position(is_it).unwrap_or_else(|| {
            self.routines.push(Routine {
                element: Some(element.clone()),
                is_needed: false,
                ..generic
            });
            self.routines.len() - 1
        })
    }

    fn primitive(&mut self, name: &str, call: &Call<'a>) -> Result<Expression> {
        let span = call.span;
        if let [Node { node: Syntax::StringLiteral(label), .. }, example] = call.arguments {
            let role = if name == "input" { Role::Input } else { Role::Automatic };
            let (label, ty) = (Text::read(label)?.readable(), self.type_of(example)?);
            return self.any_value(label, ty, role, span);
        }
        let values = call.arguments.iter().map(|it| self.value(it)).collect::<Result<Vec<_>>>()?;
        let value = |position: usize| values[position].clone();
        let action = match name {
            "allocation_may_fail" => {
                return Ok(Expression::number(
                    self.platform.can_allocation_fail.into(),
                    Integer::INT,
                    span,
                ));
            }
            "length" => {
                let kind = Kind::Length(Box::new(value(0)));
                return Ok(Expression { kind, ty: Type::Integer(Integer::COUNT), span });
            }
            "is_new_block" => {
                let kind = Kind::IsNewBlock(Box::new([
                    value(0),
                    convert(value(1), &Type::Integer(Integer::COUNT))?,
                ]));
                return Ok(Expression { kind, ty: Type::INT, span });
            }
            "allocate" => {
                let result = self.temporary(Type::Void.pointer(self.model()), span)?;
                let is_zeroed = values[1].constant() == Some(1);
                self.emit(
                    Action::Allocate { result: result.clone(), bytes: value(0), is_zeroed },
                    span,
                );
                return Ok(result.load());
            }
            "clear_block" => Action::ClearBlock(value(0)),
            "release" => Action::Free(value(0)),
            "assume" => Action::Assume(value(0)),
            "require_apart" => Action::Require(value(0), Requirement::NoOverlap),
            "require_whole" => Action::Require(value(0), Requirement::WholeElements),
            "copy" => Action::Assign(target(value(0), span)?, target(value(1), span)?.load()),
            "fill" => Action::Fill(target(value(0), span)?, convert(value(1), &BYTE)?),
            _ => return self.stdio_call(call),
        };
        self.emit(action, span);
        Ok(Expression::nothing(span))
    }
}
