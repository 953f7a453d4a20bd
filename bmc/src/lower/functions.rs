//! Definitions of functions.

use super::code::Body;
use super::conversions::{compare_with_zero, convert};
use super::scope::{Symbol, redefinition};
use super::{Lowering, declarators};
use crate::program::{
    Action, Comparison, Expression, Function, Label, Role, Signature, Type, Variable,
};
use crate::source::{Error, Result, Span};
use lang_c::ast::{DerivedDeclarator, FunctionDefinition, Identifier};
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
        if let Err(refusal) = parameter_names(it) {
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
        let automatic =
            |name: String, ty: &Type| Variable { name, ty: ty.clone(), role: Role::Automatic };
        let locals = vec![automatic(format!("{name}()"), &signature.result)];
        self.body = Body { name, locals, ..Body::default() };
        self.scoped(span, |this| {
            let names = parameter_names(definition)?;
            for (parameter, ty) in names.into_iter().zip(signature.parameters.iter().flatten()) {
                ty.layout(span)?;
                let label = parameter.map_or("(unnamed)", |it| &it.node.name);
                this.body.locals.push(automatic(label.to_owned(), ty));
                let Some(parameter) = parameter else { continue };
                let local = this.body.locals.len() - 1;
                let symbol = if name == "main" {
                    this.command_line(local, span)?
                } else {
                    Symbol::Local(local)
                };
                this.bind(parameter, symbol)?;
            }
            this.statement(&definition.node.statement)
        })?;
        self.emit(Action::Label(EXIT), span);
        self.ensure_jumps_go_forwards()?;
        let Body { locals, code, .. } = std::mem::take(&mut self.body);
        let parameters = signature.parameters.as_ref().map_or(0, Vec::len);
        Ok(Function { name: name.to_owned(), span, parameters, locals, code })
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

    fn ensure_jumps_go_forwards(&self) -> Result<()> {
        let is_placed = |label| {
            self.body.code.iter().any(|it| matches!(it.action, Action::Label(it) if it == label))
        };
        let mut ahead = FxHashSet::default();
        for instruction in self.body.code.iter().rev() {
            let span = instruction.span;
            match instruction.action {
                Action::Label(label) if !ahead.insert(label) => {
                    return Err(Error::at(span, "this label is defined twice"));
                }
                Action::Jump(_, label) if !ahead.contains(&label) => {
                    return Err(match is_placed(label) {
                        true => Error::unsupported(span, "a backward `goto`"),
                        false => Error::at(span, "the label of this jump is not defined"),
                    });
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn parameter_names(it: &Node<FunctionDefinition>) -> Result<Vec<Option<&Node<Identifier>>>> {
    match declarators::derivations(&it.node.declarator).last().map(|last| &last.node) {
        Some(DerivedDeclarator::Function(function)) => {
            let declarators = function.node.parameters.iter().map(|it| it.node.declarator.as_ref());
            Ok(declarators.map(|it| it.and_then(declarators::name)).collect())
        }
        Some(DerivedDeclarator::KRFunction(names)) if names.is_empty() => Ok(Vec::new()),
        _ => Err(Error::unsupported(it.span, "an old-style list of parameters")),
    }
}
