//! Calls: of the program's functions, and of those that state its specification.
//!
//! A function that the program defines means what its body says. Only `reach_error` and
//! `__VERIFIER_error` are errors whatever they do.

use super::conversions::{compare_with_zero, convert};
use super::literals::Text;
use super::scope::Symbol;
use super::{Lowering, Need};
use crate::program::{
    Action, Comparison, Expression, Integer, Place, Role, Signature, Type, Variable,
};
use crate::source::{Error, Result, Span};
use lang_c::ast::{CallExpression, Expression as Syntax};
use lang_c::span::Node;
use std::rc::Rc;

const NONDET: &str = "__VERIFIER_nondet_";

struct Call<'a> {
    name: &'a str,
    arguments: &'a [Node<Syntax>],
    /// None if the function is not declared.
    signature: Option<Rc<Signature>>,
    span: Span,
}

impl<'a> Call<'a> {
    fn expect(&self, count: usize) -> Result<&'a [Node<Syntax>]> {
        let (name, given) = (self.name, self.arguments.len());
        let plural = if count == 1 { "" } else { "s" };
        let message = || format!("`{name}` takes {count} argument{plural}, not {given}");
        if given == count { Ok(self.arguments) } else { Err(Error::at(self.span, message())) }
    }

    fn parameters(&self) -> &[Type] {
        self.signature.as_ref().and_then(|it| it.parameters.as_deref()).unwrap_or_default()
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn call(
        &mut self,
        it: &'a Node<CallExpression>,
        is_used: bool,
    ) -> Result<Expression> {
        let span = it.span.into();
        let indirect = || Error::unsupported(span, "a call through a function pointer");
        let Syntax::Identifier(callee) = &it.node.callee.node else { return Err(indirect()) };
        let name = callee.node.name.as_str();
        let index = match self.symbol(name) {
            Some(&Symbol::Routine(index)) => Some(index),
            Some(_) => return Err(indirect()),
            None => None,
        };
        let signature = index.map(|index| self.routines[index].signature.clone());
        let call = Call { name, arguments: &it.node.arguments, signature, span };
        match index {
            _ if matches!(name, "reach_error" | "__VERIFIER_error") => self.intrinsic(&call),
            Some(index) if self.routines[index].definition.is_some() => {
                self.invoke(index, &call, is_used)
            }
            Some(index) if !self.is_evaluated => {
                let ty = self.routines[index].signature.result.clone();
                Ok(self.result(&ty, true, span)?.1)
            }
            _ => self.intrinsic(&call),
        }
    }

    fn invoke(&mut self, function: usize, call: &Call<'a>, is_used: bool) -> Result<Expression> {
        let (signature, span) = (self.routines[function].signature.clone(), call.span);
        if let Type::Refused(refusal) = &signature.result {
            return Err((**refusal).clone());
        } else if signature.is_variadic {
            return Err(Error::unsupported(span, format!("the variadic function `{}`", call.name)));
        }
        if call.name == "main" && !call.parameters().is_empty() {
            return Err(Error::unsupported(span, "a call of `main` with arguments"));
        }
        let mut arguments = Vec::new();
        for (argument, ty) in call.expect(call.parameters().len())?.iter().zip(call.parameters()) {
            arguments.push(convert(self.value(argument)?, ty)?);
        }
        self.need(Need::Routine(function));
        let (result, value) = self.result(&signature.result, is_used, span)?;
        self.emit(Action::Call { function, arguments, result }, span);
        Ok(value)
    }

    /// Where the result of a call goes, and how it is read from there.
    fn result(
        &mut self,
        ty: &Type,
        is_used: bool,
        span: Span,
    ) -> Result<(Option<Place>, Expression)> {
        if !is_used || matches!(ty, Type::Void) {
            return Ok((None, Expression::nothing(span)));
        }
        let place = self.temporary(ty.clone(), span)?;
        Ok((Some(place.clone()), place.load()))
    }

    fn intrinsic(&mut self, call: &Call<'a>) -> Result<Expression> {
        let (name, span) = (call.name, call.span);
        let never = Expression::number(0, Integer::INT, span);
        let failure = |claim| format!("the assertion `{claim}` fails");
        let action = match name {
            "assert" | "__VERIFIER_assert" => {
                let claim = self.claim(call)?;
                Action::Assert(claim, failure(self.source.quote(call.arguments[0].span.into())))
            }
            "assume" | "__VERIFIER_assume" | "assume_abort_if_not" => {
                Action::Assume(self.claim(call)?)
            }
            // What `assert.h` calls, in glibc and musl, on macOS, and on the BSDs.
            "__assert_fail" | "__assert_rtn" | "__assert" | "__assert2" => {
                let position = if name == "__assert_fail" { 0 } else { 3 };
                let text = match call.arguments.get(position).map(|it| &it.node) {
                    Some(Syntax::StringLiteral(literal)) => Text::read(literal)?.readable(),
                    _ => self.source.quote(span),
                };
                Action::Assert(never, failure(text))
            }
            "reach_error" | "__VERIFIER_error" | "__builtin_unreachable" | "__builtin_trap" => {
                Action::Assert(never, format!("`{name}` is reached"))
            }
            "abort" | "exit" | "_Exit" | "_exit" => {
                call.arguments.iter().try_for_each(|argument| self.effect(argument))?;
                Action::Assume(never)
            }
            "__builtin_expect" => {
                let value = self.value(&call.expect(2)?[0])?;
                self.effect(&call.arguments[1])?;
                return convert(value, &Type::Integer(Integer::LONG));
            }
            _ if name.starts_with(NONDET) => return self.input(call),
            "malloc" | "calloc" | "realloc" | "free" | "alloca" | "__builtin_alloca" => {
                return Err(Error::unsupported(span, format!("dynamic memory (`{name}`)")));
            }
            _ => {
                let construct = format!("a call of `{name}`, which the program does not define,");
                return Err(Error::unsupported(span, construct));
            }
        };
        self.emit(action, span);
        Ok(Expression::nothing(span))
    }

    /// The only argument. A prototype may narrow it, as it would in the compiled program.
    fn claim(&mut self, call: &Call<'a>) -> Result<Expression> {
        let mut value = self.value(&call.expect(1)?[0])?;
        if let ([ty], Type::Integer(_)) = (call.parameters(), &value.ty) {
            value = convert(value, ty)?;
        }
        compare_with_zero(Comparison::Unequal, value)
    }

    /// Any value of the type that the name says, or else of the one that is declared.
    fn input(&mut self, call: &Call<'a>) -> Result<Expression> {
        call.expect(0)?;
        let declared = call.signature.as_ref().map(|signature| signature.result.clone());
        let named = match &call.name[NONDET.len()..] {
            "bool" | "_Bool" => Some(Integer::BOOL),
            "char" | "schar" => Some(Integer::CHAR),
            "uchar" | "u8" => Some(Integer::unsigned(8)),
            "short" => Some(Integer::signed(16)),
            "ushort" | "u16" => Some(Integer::unsigned(16)),
            "int" => Some(Integer::INT),
            "uint" | "unsigned" | "u32" => Some(Integer::unsigned(32)),
            "long" | "longlong" | "loff_t" => Some(Integer::LONG),
            "ulong" | "ulonglong" | "size_t" | "u64" => Some(Integer::SIZE),
            _ => declared.as_ref().and_then(Type::integer),
        };
        let Some(ty) = named.map(Type::Integer) else {
            let construct = format!("`{}`, which gives no integer,", call.name);
            return Err(Error::unsupported(call.span, construct));
        };
        let variable = Variable { name: format!("{}()", call.name), ty, role: Role::Input };
        let value = self.transient(variable, call.span)?.load();
        // The first read puts it among the inputs, which must be in the order of the calls.
        self.discard(value.clone());
        let declared = declared.unwrap_or(value.ty.clone());
        convert(value, &declared)
    }
}
