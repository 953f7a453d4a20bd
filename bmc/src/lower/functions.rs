//! Definitions of functions.

use super::code::Body;
use super::conversions::{compare_with_zero, convert};
use super::scope::{Symbol, redefinition};
use super::{Lowering, declarators, library};
use crate::program::{Action, Comparison, Expression, Function, Label, Signature, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::{DerivedDeclarator, FunctionDefinition, ParameterDeclaration};
use lang_c::span::Node;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// No other label has this number.
const EXIT: Label = Label(0);

impl<'a> Lowering<'a> {
    pub(super) fn note_definition(&mut self, it: &'a Node<FunctionDefinition>) -> Result<()> {
        let (base, _) = self.declaration_specifiers(&it.node.specifiers)?;
        let ty = self.declared_type(base, &it.node.declarator)?;
        let (Some(name), Type::Function(mut signature)) =
            (declarators::name(&it.node.declarator), ty)
        else {
            return Err(Error::at(it.span, "only a function can have a body"));
        };
        if let Err(refusal) = declared_parameters(it) {
            let result = Type::refused(refusal);
            signature = Rc::new(Signature { result, parameters: None, is_variadic: false });
        }
        let index = self.declare_routine(name, signature.clone())?;
        let routine = &mut self.routines[index];
        routine.signature = signature;
        routine.definition.replace(it).map_or(Ok(()), |_| Err(redefinition(name)))
    }

    pub(super) fn function(&mut self, index: usize) -> Result<Function> {
        let routine = &self.routines[index];
        let (name, signature) = (routine.name, routine.signature.clone());
        let definition = routine.definition.expect("a needed function is defined");
        let span = Span::from(definition.node.declarator.span);
        if !matches!(signature.result, Type::Void) {
            signature.result.layout(span)?;
        }
        self.body = Body { name, ..Body::default() };
        self.body.locals.push(self.automatic(&format!("{name}()"), signature.result.clone()));
        let parameters = signature.parameters.as_deref().unwrap_or_default();
        self.scoped(span, |this| {
            if let Some(element) = this.routines[index].element.clone() {
                this.scope().symbols.insert(library::ELEMENT, Symbol::Type(element));
            }
            this.parameters(declared_parameters(definition)?, parameters, span)?;
            this.statement(&definition.node.statement)
        })?;
        self.emit(Action::Label(EXIT), span);
        self.ensure_labels_are_placed()?;
        let (is_library, Body { locals, code, .. }) =
            (self.is_in_library(), std::mem::take(&mut self.body));
        Ok(Function {
            name: name.to_owned(),
            span,
            parameters: parameters.len(),
            is_library,
            locals,
            code,
        })
    }

    fn parameters(
        &mut self,
        list: &'a [Node<ParameterDeclaration>],
        types: &[Type],
        span: Span,
    ) -> Result<()> {
        let name = |it: &'a Node<ParameterDeclaration>| {
            it.node.declarator.as_ref().and_then(declarators::name)
        };
        for (parameter, ty) in list.iter().zip(types) {
            ty.layout(span)?;
            let label = name(parameter).map_or("(unnamed)", |it| &it.node.name);
            self.body.locals.push(self.automatic(label, ty.clone()));
        }
        for (local, (parameter, ty)) in (1..).zip(list.iter().zip(types)) {
            // The lengths in its type may name the parameters before it.
            if matches!(ty, Type::Pointer(target, _) if matches!(**target, Type::Variable(..))) {
                self.body.locals[local].ty = self.parameter_type(parameter)?;
            }
            let Some(name) = name(parameter) else { continue };
            let is_main = self.body.name == "main";
            let symbol =
                if is_main { self.command_line(local, span)? } else { Symbol::Local(local) };
            self.bind(name, symbol)?;
        }
        Ok(())
    }

    /// `argc` is any count, and the other parameters of `main` cannot be used.
    fn command_line(&mut self, local: usize, span: Span) -> Result<Symbol> {
        let parameter = self.local(local, span).load();
        if parameter.ty.integer().is_none() {
            let name = &self.body.locals[local].name;
            return Ok(Symbol::Refused(format!("the command line (`{name}`) is not supported")));
        }
        self.emit(Action::Assume(compare_with_zero(Comparison::GreaterOrEqual, parameter)?), span);
        Ok(Symbol::Local(local))
    }

    pub(super) fn leave(&mut self, value: Expression, span: Span) -> Result<()> {
        let result = self.local(0, span);
        if matches!(result.ty, Type::Void) || matches!(value.ty, Type::Void) {
            self.discard(value);
        } else {
            let value = convert(value, &result.ty)?;
            self.emit(Action::Assign(result, value), span);
        }
        self.go_to(EXIT, span);
        Ok(())
    }

    fn ensure_labels_are_placed(&self) -> Result<()> {
        let mut ahead = FxHashSet::default();
        for instruction in self.body.code.iter().rev() {
            let span = instruction.span;
            match instruction.action {
                Action::Label(label) if !ahead.insert(label) => {
                    return Err(Error::at(span, "this label is defined twice"));
                }
                Action::Jump(_, label) if !ahead.contains(&label) => {
                    return Err(Error::at(span, "the label of this jump is not defined"));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn declared_parameters(it: &Node<FunctionDefinition>) -> Result<&[Node<ParameterDeclaration>]> {
    match declarators::derivations(&it.node.declarator).last().map(|last| &last.node) {
        Some(DerivedDeclarator::Function(function)) => Ok(&function.node.parameters),
        Some(DerivedDeclarator::KRFunction(names)) if names.is_empty() => Ok(&[]),
        _ => Err(Error::unsupported(it.span, "an old-style list of parameters")),
    }
}
