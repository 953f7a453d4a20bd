//! The second half of a declaration: the name, and the pointers, arrays and functions around it.

use super::Lowering;
use super::scope::Symbol;
use super::specifiers::refused_attribute;
use crate::program::{DataModel, Signature, Type};
use crate::source::{Error, Result};
use lang_c::ast::{
    ArrayDeclarator, ArraySize, Declarator, DeclaratorKind, DerivedDeclarator, Ellipsis,
    FunctionDeclarator, Identifier, ParameterDeclaration, PointerQualifier,
};
use lang_c::span::Node;
use std::rc::Rc;

pub(super) fn name(mut declarator: &Node<Declarator>) -> Option<&Node<Identifier>> {
    loop {
        match &declarator.node.kind.node {
            DeclaratorKind::Abstract => return None,
            DeclaratorKind::Identifier(name) => return Some(name),
            DeclaratorKind::Declarator(inner) => declarator = inner,
        }
    }
}

/// A declarator and those in its parentheses.
fn layers(declarator: &Node<Declarator>) -> impl Iterator<Item = &Declarator> {
    std::iter::successors(Some(&declarator.node), |layer| match &layer.kind.node {
        DeclaratorKind::Declarator(inner) => Some(&inner.node),
        _ => None,
    })
}

/// In the order in which they wrap the base type. What follows a name binds tighter than `*`.
pub(super) fn derivations(declarator: &Node<Declarator>) -> Vec<&Node<DerivedDeclarator>> {
    let is_prefix = |it: &&Node<DerivedDeclarator>| {
        matches!(it.node, DerivedDeclarator::Pointer(_) | DerivedDeclarator::Block(_))
    };
    let mut derivations = Vec::new();
    for layer in layers(declarator) {
        derivations.extend(layer.derived.iter().filter(is_prefix));
        derivations.extend(layer.derived.iter().rev().filter(|it| !is_prefix(it)));
    }
    derivations
}

fn pointer_type(
    target: Type,
    qualifiers: &[Node<PointerQualifier>],
    model: DataModel,
) -> Result<Type> {
    for qualifier in qualifiers {
        if let PointerQualifier::Extension(extensions) = &qualifier.node
            && let Some(refusal) = refused_attribute(extensions)?
        {
            return Ok(Type::refused(refusal));
        }
    }
    Ok(target.pointer(model))
}

impl<'a> Lowering<'a> {
    pub(super) fn declared_type(
        &mut self,
        base: Type,
        declarator: &'a Node<Declarator>,
    ) -> Result<Type> {
        let ty = self.derive(base, &derivations(declarator))?;
        for layer in layers(declarator) {
            // A function stays a function, since an alias or an alignment leaves its calls alone.
            if let Some(refusal) = refused_attribute(&layer.extensions)?
                && !matches!(ty, Type::Function(_))
            {
                return Ok(Type::refused(refusal));
            }
        }
        Ok(ty)
    }

    fn derive(&mut self, base: Type, steps: &[&'a Node<DerivedDeclarator>]) -> Result<Type> {
        steps.iter().try_fold(base, |ty, step| match &step.node {
            DerivedDeclarator::Pointer(qualifiers) => pointer_type(ty, qualifiers, self.model()),
            DerivedDeclarator::Array(array) => {
                self.array_type(ty, array).or_else(|error| self.deferred(error))
            }
            DerivedDeclarator::Function(function) => self.function_type(ty, function),
            DerivedDeclarator::KRFunction(_) => {
                let signature = Signature { result: ty, parameters: None, is_variadic: false };
                Ok(Type::Function(Rc::new(signature)))
            }
            DerivedDeclarator::Block(_) => {
                Ok(Type::refused(Error::unsupported(step.span, "a block (`^`)")))
            }
        })
    }

    fn array_type(&mut self, element: Type, array: &'a Node<ArrayDeclarator>) -> Result<Type> {
        let length = match &array.node.size {
            ArraySize::Unknown => return Ok(Type::Array(Rc::new(element), None)),
            ArraySize::VariableUnknown => return Ok(Type::Variable(Rc::new(element), None)),
            ArraySize::VariableExpression(it) | ArraySize::StaticExpression(it) => it,
        };
        let known = match self.try_constant(length) {
            // It may name a parameter, which has no value yet.
            Err(_) if self.is_in_prototype => None,
            other => other?.filter(|_| !matches!(element, Type::Variable(..))),
        };
        match known.map(u64::try_from) {
            Some(Ok(length)) => Ok(Type::Array(Rc::new(element), Some(length))),
            Some(Err(_)) => Err(Error::at(array.span, "the length of an array is negative")),
            None if self.is_in_prototype || !self.is_evaluated || self.body.name.is_empty() => {
                Ok(Type::Variable(Rc::new(element), None))
            }
            None => self.variable_type(element, length),
        }
    }

    fn function_type(&mut self, result: Type, it: &'a Node<FunctionDeclarator>) -> Result<Type> {
        let list = &it.node.parameters;
        let outer = std::mem::replace(&mut self.is_in_prototype, true);
        let parameters = self.scoped(it.span.into(), |this| {
            let mut types = Vec::new();
            for parameter in list {
                types.push(this.parameter_type(parameter)?);
                if let Some(name) = parameter.node.declarator.as_ref().and_then(name) {
                    let refusal = "this use of a parameter is not supported".to_owned();
                    this.bind(name, Symbol::Refused(refusal))?;
                }
            }
            Ok(types)
        });
        self.is_in_prototype = outer;
        let mut parameters = parameters?;
        if let [Type::Void] = parameters[..] {
            parameters.clear();
        }
        let parameters = (!list.is_empty()).then_some(parameters);
        let is_variadic = it.node.ellipsis == Ellipsis::Some;
        Ok(Type::Function(Rc::new(Signature { result, parameters, is_variadic })))
    }

    /// An array becomes a pointer, whatever its length is said to be.
    pub(super) fn parameter_type(
        &mut self,
        parameter: &'a Node<ParameterDeclaration>,
    ) -> Result<Type> {
        let (base, _) = self.declaration_specifiers(&parameter.node.specifiers)?;
        let steps = parameter.node.declarator.as_ref().map(derivations).unwrap_or_default();
        if let Some(refusal) = refused_attribute(&parameter.node.extensions)? {
            return Ok(Type::refused(refusal));
        } else if let [inner @ .., Node { node: DerivedDeclarator::Array(_), .. }] = &steps[..] {
            return Ok(self.derive(base, inner)?.pointer(self.model()));
        }
        Ok(match self.derive(base, &steps)? {
            Type::Array(element, _) | Type::Variable(element, _) => {
                Type::Pointer(element, self.model())
            }
            function @ Type::Function(_) => function.pointer(self.model()),
            other => other,
        })
    }
}
