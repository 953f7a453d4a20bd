//! The code of the function that is being lowered, with its locals and labels.

use super::Lowering;
use super::statements::Switch;
use crate::program::{
    Action, Expression, Instruction, Kind, Label, Place, PlaceKind, Role, Type, Variable,
};
use crate::source::{Result, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem;

#[derive(Default)]
pub(super) struct Body<'a> {
    pub(super) name: &'a str,
    pub(super) locals: Vec<Variable>,
    pub(super) code: Vec<Instruction>,
    /// The locals whose lifetimes end with the present statement.
    pub(super) temporaries: Vec<usize>,
    pub(super) named_labels: FxHashMap<&'a str, Label>,
    /// The variables that are declared with no initialiser.
    pub(super) uninitialised: FxHashSet<usize>,
    pub(super) labels_made: u32,
    pub(super) on_break: Option<Label>,
    pub(super) on_continue: Option<Label>,
    pub(super) switch: Option<Switch>,
}

impl<'a> Lowering<'a> {
    pub(super) fn emit(&mut self, action: Action, span: Span) {
        self.body.code.push(Instruction { action, span });
    }

    /// Lowers something, and hands back its code for the caller to place.
    pub(super) fn aside<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Instruction>)> {
        let outer = mem::take(&mut self.body.code);
        let outcome = inside(self);
        let code = mem::replace(&mut self.body.code, outer);
        Ok((outcome?, code))
    }

    /// Lowers something that never runs, for its type or its constant value.
    pub(super) fn unevaluated<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Instruction>)> {
        let outer = mem::replace(&mut self.is_evaluated, false);
        let outcome = self.aside(inside);
        self.is_evaluated = outer;
        outcome
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.body.labels_made += 1;
        Label(self.body.labels_made)
    }

    pub(super) fn named_label(&mut self, name: &'a str) -> Label {
        let fresh = self.new_label();
        *self.body.named_labels.entry(name).or_insert(fresh)
    }

    /// Those of the library are not shown.
    pub(super) fn automatic(&self, name: &str, ty: Type) -> Variable {
        let role = if self.is_in_library() { Role::Temporary } else { Role::Automatic };
        Variable { name: name.to_owned(), ty, role }
    }

    /// A local that lives until the end of the block.
    pub(super) fn variable(&mut self, name: &str, ty: Type, span: Span) -> usize {
        let local = self.begin(self.automatic(name, ty), span);
        self.scope().locals.push(local);
        local
    }

    /// A local that lives until the end of the statement.
    pub(super) fn transient(&mut self, variable: Variable, span: Span) -> Result<Place> {
        variable.ty.layout(span)?;
        let local = self.begin(variable, span);
        self.body.temporaries.push(local);
        Ok(self.local(local, span))
    }

    pub(super) fn temporary(&mut self, ty: Type, span: Span) -> Result<Place> {
        self.transient(Variable { name: "(temporary)".to_owned(), ty, role: Role::Temporary }, span)
    }

    fn begin(&mut self, variable: Variable, span: Span) -> usize {
        self.body.locals.push(variable);
        self.emit(Action::Begin(self.body.locals.len() - 1), span);
        self.body.locals.len() - 1
    }

    pub(super) fn local(&self, local: usize, span: Span) -> Place {
        Place { kind: PlaceKind::Local(local), ty: self.body.locals[local].ty.clone(), span }
    }

    /// The value that `expression` has now, whatever is written later.
    pub(super) fn saved(&mut self, expression: Expression) -> Result<Expression> {
        if matches!(expression.kind, Kind::Constant(_) | Kind::Null | Kind::Nothing) {
            return Ok(expression);
        }
        let span = expression.span;
        let place = self.temporary(expression.ty.clone(), span)?;
        self.emit(Action::Assign(place.clone(), expression), span);
        Ok(place.load())
    }

    pub(super) fn discard(&mut self, expression: Expression) {
        if !matches!(expression.kind, Kind::Nothing) {
            let span = expression.span;
            self.emit(Action::Evaluate(expression), span);
        }
    }
}
