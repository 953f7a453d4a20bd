//! Calls: of the program's functions, and of those that state its specification.
//!
//! A function that the program defines means what its body says. Only `reach_error` and
//! `__VERIFIER_error` are errors whatever they do.

use super::conversions::{compare_with_zero, convert};
use super::literals::Text;
use super::scope::Symbol;
use super::{Lowering, Need, Routine};
use crate::program::{
    Action, Blame, Comparison, Expression, External, Float, Integer, Place, Role, Signature, Type,
    Variable,
};
use crate::source::{Error, Result, Span};
use lang_c::ast::{CallExpression, Expression as Syntax};
use lang_c::span::Node;
use std::rc::Rc;

const NONDET: &str = "__VERIFIER_nondet_";

/// Those whose violations are reported at their callers, if the program defines them.
const ASSERTIONS: [&str; 2] = ["assert", "__VERIFIER_assert"];
const ASSUMPTIONS: [&str; 3] = ["assume", "__VERIFIER_assume", "assume_abort_if_not"];
const ERRORS: [&str; 2] = ["reach_error", "__VERIFIER_error"];

pub(super) struct Call<'a> {
    pub(super) name: &'a str,
    pub(super) arguments: &'a [Node<Syntax>],
    /// None if the function is not declared.
    signature: Option<Rc<Signature>>,
    pub(super) span: Span,
    pub(super) is_used: bool,
}

impl<'a> Call<'a> {
    pub(super) fn expect(&self, count: usize) -> Result<&'a [Node<Syntax>]> {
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
        let call = Call { name, arguments: &it.node.arguments, signature, span, is_used };
        match index {
            _ if ERRORS.contains(&name) => self.intrinsic(&call),
            Some(index) if self.routines[index].definition.is_some() => self.invoke(index, &call),
            Some(index) if !self.is_evaluated => {
                let ty = self.routines[index].signature.result.clone();
                Ok(self.result(&ty, true, span)?.1)
            }
            _ => self.intrinsic(&call),
        }
    }

    fn invoke(&mut self, function: usize, call: &Call<'a>) -> Result<Expression> {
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
        let blame = match call.arguments {
            [claim] if ASSERTIONS.contains(&call.name) => {
                Blame::Claim(failure(self.source.quote(claim.span.into())))
            }
            _ => Blame::Callee,
        };
        self.emit_call(function, arguments, blame, call.is_used, span)
    }

    /// The arguments have the types of the parameters.
    pub(super) fn emit_call(
        &mut self,
        function: usize,
        arguments: Vec<Expression>,
        blame: Blame,
        is_used: bool,
        span: Span,
    ) -> Result<Expression> {
        self.need(Need::Routine(function));
        let ty = self.routines[function].signature.result.clone();
        let (result, value) = self.result(&ty, is_used, span)?;
        self.emit(Action::Call { function, arguments, result, blame }, span);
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
        if is_statement(name) && !self.is_defined(name) {
            self.note_external(name, None);
        }
        let action = match name {
            _ if ASSERTIONS.contains(&name) => {
                let claim = self.claim(call)?;
                Action::Assert(claim, failure(self.source.quote(call.arguments[0].span.into())))
            }
            _ if ASSUMPTIONS.contains(&name) => Action::Assume(self.claim(call)?),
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
                return convert(value, &Type::Integer(self.model().long()));
            }
            _ if name.starts_with(NONDET) => return self.input(call),
            _ => return self.library_call(call),
        };
        self.emit(action, span);
        Ok(Expression::nothing(span))
    }

    /// The only argument. A prototype may narrow it, as it would in the compiled program.
    pub(super) fn claim(&mut self, call: &Call<'a>) -> Result<Expression> {
        let mut value = self.value(&call.expect(1)?[0])?;
        if let ([ty], Type::Integer(_) | Type::Float(_)) = (call.parameters(), &value.ty) {
            value = convert(value, ty)?;
        }
        compare_with_zero(Comparison::Unequal, value)
    }

    /// Any value of the type that the name says, or else of the one that is declared.
    fn input(&mut self, call: &Call<'a>) -> Result<Expression> {
        call.arguments.iter().try_for_each(|argument| self.effect(argument))?;
        let declared = call.signature.as_ref().map(|signature| signature.result.clone());
        let integer = match &call.name[NONDET.len()..] {
            "bool" | "_Bool" => Some(Integer::BOOL),
            "char" | "schar" => Some(Integer::CHAR),
            "uchar" | "u8" => Some(Integer::unsigned(8)),
            "short" => Some(Integer::signed(16)),
            "ushort" | "u16" => Some(Integer::unsigned(16)),
            "int" => Some(Integer::INT),
            "uint" | "unsigned" | "u32" => Some(Integer::unsigned(32)),
            "long" => Some(self.model().long()),
            "ulong" | "size_t" => Some(self.model().size()),
            "longlong" | "loff_t" => Some(Integer::LONG_LONG),
            "ulonglong" | "u64" => Some(Integer::unsigned(64)),
            _ => None,
        };
        let named = match &call.name[NONDET.len()..] {
            "float" => Some(Type::Float(Float::Single)),
            "double" => Some(Type::Float(Float::Double)),
            _ => integer.map(Type::Integer),
        };
        let Some(ty) = named.or(declared.clone().filter(is_number)) else {
            let construct = format!("`{}`, which gives no number,", call.name);
            return Err(Error::unsupported(call.span, construct));
        };
        let declared = declared.unwrap_or(ty.clone());
        if is_number(&declared) && declared.float().is_some() != ty.float().is_some() {
            let construct = format!("`{}` with a result of the type `{declared}`", call.name);
            return Err(Error::unsupported(call.span, construct));
        }
        self.note_external(call.name, Some(declared.clone()).filter(is_number));
        convert(self.any_value(format!("{}()", call.name), ty, Role::Input, call.span)?, &declared)
    }

    pub(super) fn any_value(
        &mut self,
        name: String,
        ty: Type,
        role: Role,
        span: Span,
    ) -> Result<Expression> {
        let value = self.transient(Variable { name, ty, role }, span)?.load();
        // The first read puts it among the inputs, which must be in the order of the calls.
        self.discard(value.clone());
        Ok(value)
    }

    fn is_defined(&self, name: &str) -> bool {
        matches!(self.linked.get(name), Some(&Symbol::Routine(it)) if self.routines[it].definition.is_some())
    }

    pub(super) fn note_external(&mut self, name: &str, result: Option<Type>) {
        if self.is_evaluated && self.externals.iter().all(|known| known.name != name) {
            self.externals.push(External { name: name.to_owned(), result });
        }
    }

    /// A function that `main` never calls must find its callees all the same.
    pub(super) fn note_declared_externals(&mut self) {
        for Routine { name, signature, definition, .. } in self.routines.clone() {
            if definition.is_none() && (is_statement(name) || name.starts_with(NONDET)) {
                self.note_external(
                    name,
                    Some(signature.result.clone())
                        .filter(|it| is_number(it) && !is_statement(name)),
                );
            }
        }
    }
}

/// Whether the function states a part of the specification.
fn is_statement(name: &str) -> bool {
    ASSERTIONS.contains(&name) || ASSUMPTIONS.contains(&name) || ERRORS.contains(&name)
}

fn is_number(ty: &Type) -> bool {
    ty.word().is_some()
}

fn failure(claim: String) -> String {
    format!("the assertion `{claim}` fails")
}
