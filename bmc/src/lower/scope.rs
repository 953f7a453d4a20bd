//! What names mean, block by block.

use super::Lowering;
use crate::program::{Action, Integer, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::Identifier;
use lang_c::span::Node;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(super) enum Symbol {
    Local(usize),
    /// A local that holds a variable-length array of this type.
    Array(usize, Type),
    Global(usize),
    Routine(usize),
    Enumerator(i128, Integer),
    Type(Type),
    /// Any use is an error with this message.
    Refused(String),
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) symbols: FxHashMap<&'a str, Symbol>,
    pub(super) tags: FxHashMap<&'a str, Type>,
    /// The locals whose lifetimes end with this scope.
    pub(super) locals: Vec<usize>,
}

impl<'a> Lowering<'a> {
    pub(super) fn scoped<T>(
        &mut self,
        span: Span,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.scopes.push(Scope::default());
        let outcome = inside(self);
        for local in self.scopes.pop().expect("a scope").locals {
            self.emit(Action::End(local), span);
        }
        outcome
    }

    pub(super) fn scope(&mut self) -> &mut Scope<'a> {
        self.scopes.last_mut().expect("the scope of the file")
    }

    pub(super) fn is_at_file_scope(&self) -> bool {
        self.scopes.len() == 1
    }

    pub(super) fn bind(&mut self, name: &'a Node<Identifier>, symbol: Symbol) -> Result<()> {
        match (self.scope().symbols.insert(&name.node.name, symbol.clone()), symbol) {
            (None, _) | (Some(Symbol::Type(_)), Symbol::Type(_)) => Ok(()),
            (Some(Symbol::Global(old)), Symbol::Global(new)) if old == new => Ok(()),
            (Some(Symbol::Routine(old)), Symbol::Routine(new)) if old == new => Ok(()),
            _ => Err(redefinition(name)),
        }
    }

    pub(super) fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.scopes.iter().rev().find_map(|scope| scope.symbols.get(name))
    }

    pub(super) fn tag(&self, name: &str) -> Option<&Type> {
        self.scopes.iter().rev().find_map(|scope| scope.tags.get(name))
    }
}

pub(super) fn redefinition(name: &Node<Identifier>) -> Error {
    Error::at(name.span, format!("`{}` is defined twice", name.node.name))
}
