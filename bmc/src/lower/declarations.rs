//! Declarations of variables, functions and type names, in a block or in the file.

use super::initializers::Initial;
use super::scope::{Symbol, redefinition};
use super::{Global, Lowering, Routine, declarators};
use crate::program::{Action, Kind, Place, PlaceKind, Role, Signature, Type, Variable};
use crate::source::{Error, Result, Span};
use lang_c::ast::{Declaration, Identifier, Initializer, StaticAssert, StorageClassSpecifier};
use lang_c::span::Node;
use std::rc::Rc;

impl<'a> Lowering<'a> {
    pub(super) fn declaration(&mut self, declaration: &'a Node<Declaration>) -> Result<()> {
        use StorageClassSpecifier::{Extern, Static, Typedef};
        let (base, storage) = self.declaration_specifiers(&declaration.node.specifiers)?;
        for Node { node, span } in &declaration.node.declarators {
            let name = declarators::name(&node.declarator)
                .ok_or_else(|| Error::at(*span, "this declares no name"))?;
            let initializer = node.initializer.as_ref();
            match (self.declared_type(base.clone(), &node.declarator)?, storage) {
                (ty, Some(Typedef)) => self.bind(name, Symbol::Type(ty))?,
                (Type::Function(signature), _) => {
                    self.declare_routine(name, signature).map(drop)?
                }
                (ty, Some(Extern)) => self.declare_global(name, ty, initializer, false)?,
                (ty, _) if self.is_at_file_scope() => {
                    self.declare_global(name, ty, initializer, true)?;
                }
                (ty, Some(Static)) => {
                    let index = self.new_static(&name.node.name, ty, Role::Static);
                    self.bind(name, Symbol::Global(index))?;
                    if let Some(initializer) = initializer {
                        self.initialize_static(index, initializer.into())?;
                    }
                }
                (ty @ Type::Variable(..), _) if initializer.is_none() => {
                    self.declare_variable_array(name, ty)?
                }
                (ty, _) => self.declare_local(name, ty, initializer)?,
            }
        }
        Ok(())
    }

    fn declare_local(
        &mut self,
        name: &'a Node<Identifier>,
        ty: Type,
        initializer: Option<&'a Node<Initializer>>,
    ) -> Result<()> {
        let span = name.span.into();
        let local = self.variable(&name.node.name, ty, span);
        self.bind(name, Symbol::Local(local))?;
        if let Some(initializer) = initializer {
            self.body.locals[local].ty =
                self.initialize(self.local(local, span), initializer.into())?;
        } else {
            self.body.uninitialised.insert(local);
        }
        self.body.locals[local].ty.layout(span).map(drop)
    }

    pub(super) fn declare_routine(
        &mut self,
        name: &'a Node<Identifier>,
        signature: Rc<Signature>,
    ) -> Result<usize> {
        let fresh = Symbol::Routine(self.routines.len());
        let Symbol::Routine(index) = *self.linked.entry(&name.node.name).or_insert(fresh) else {
            return Err(redefinition(name));
        };
        match self.routines.get_mut(index) {
            Some(known) if known.definition.is_some() || signature.parameters.is_none() => {}
            Some(known) => known.signature = signature,
            None => {
                let name = &name.node.name;
                self.routines.push(Routine {
                    name,
                    signature,
                    definition: None,
                    element: None,
                    is_needed: false,
                });
            }
        }
        self.bind(name, Symbol::Routine(index)).map(|()| index)
    }

    fn declare_global(
        &mut self,
        name: &'a Node<Identifier>,
        ty: Type,
        initializer: Option<&'a Node<Initializer>>,
        is_definition: bool,
    ) -> Result<()> {
        let fresh = Symbol::Global(self.globals.len());
        let Symbol::Global(index) = *self.linked.entry(&name.node.name).or_insert(fresh) else {
            return Err(redefinition(name));
        };
        if index == self.globals.len() {
            let variable =
                Variable { name: name.node.name.clone(), ty: ty.clone(), role: Role::Static };
            let global =
                Global { variable, initializer: None, is_defined: false, is_needed: false };
            self.globals.push(global);
        }
        let global = &mut self.globals[index];
        match (&global.variable.ty, &ty) {
            (Type::Refused(_), _) | (Type::Array(..), Type::Array(_, None)) => {}
            (Type::Array(_, None), Type::Array(..)) | (_, Type::Refused(_)) => {
                global.variable.ty = ty;
            }
            (known, _) if known.is_like(&ty) => {}
            (known, _) => {
                let message = format!("`{}` was declared as `{known}` before", name.node.name);
                return Err(Error::at(name.span, message));
            }
        }
        global.is_defined |= is_definition || initializer.is_some();
        if initializer.is_some_and(|it| global.initializer.replace(it).is_some()) {
            return Err(redefinition(name));
        }
        let place = self.global(index, name.span.into());
        self.bind(name, Symbol::Global(index))?;
        if let (Type::Array(_, None), Some(initializer)) = (&place.ty, initializer) {
            let counted = self.unevaluated(|this| this.initialize(place, initializer.into()));
            self.globals[index].variable.ty = counted.map_or_else(Type::refused, |(ty, _)| ty);
        }
        Ok(())
    }

    /// A static without linkage, whose initialiser is not put off.
    pub(super) fn new_static(&mut self, name: &str, ty: Type, role: Role) -> usize {
        let variable = Variable { name: name.to_owned(), ty, role };
        self.globals.push(Global {
            variable,
            initializer: None,
            is_defined: true,
            is_needed: true,
        });
        self.globals.len() - 1
    }

    pub(super) fn global(&self, index: usize, span: Span) -> Place {
        Place { kind: PlaceKind::Static(index), ty: self.globals[index].variable.ty.clone(), span }
    }

    pub(super) fn initialize_global(&mut self, index: usize) -> Result<()> {
        self.globals[index]
            .initializer
            .map_or(Ok(()), |it| self.initialize_static(index, it.into()))
    }

    pub(super) fn initialize_static(
        &mut self,
        index: usize,
        initializer: Initial<'a>,
    ) -> Result<()> {
        let place = self.global(index, initializer.span());
        let (ty, mut code) = self.aside(|this| this.initialize(place, initializer))?;
        self.globals[index].variable.ty = ty;
        for instruction in &mut code {
            let variable = "the initialiser of a static object must be constant";
            let variable = || Error::at(instruction.span, variable);
            match &mut instruction.action {
                Action::Clear(_) => {}
                Action::Assign(_, value) if value.is_constant_address() => {}
                Action::Assign(_, value) => {
                    let constant = value.constant().or(value.encoding().map(i128::from));
                    value.kind = Kind::Constant(constant.ok_or_else(variable)?);
                }
                _ => return Err(variable()),
            }
        }
        if self.is_evaluated {
            self.startup.append(&mut code);
        }
        Ok(())
    }

    /// One in a header that speaks of unsupported types is passed over.
    pub(super) fn static_assertion(&mut self, assertion: &'a Node<StaticAssert>) -> Result<()> {
        match self.constant(&assertion.node.expression) {
            Ok(0) => {
                let message = self.source.quote(assertion.node.message.span.into());
                Err(Error::at(assertion.span, format!("a static assertion fails: {message}")))
            }
            Ok(_) => Ok(()),
            Err(error) => self.deferred(error).map(drop),
        }
    }
}
