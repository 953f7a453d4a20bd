//! Objects and their cells, and the merging of paths.
//!
//! A state holds only the cells that its paths have written. Whether an object lives is no part of a state:
//! when the walk passes the end of a block, every path that is still to go on has left that block.

use super::guard::Guard;
use super::pointers::Pointer;
use super::unknowns::{Context, Origin};
use super::{Executor, State};
use crate::formula::Term;
use crate::program::{Role, Type, Variable};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub(super) enum Scalar {
    Word(Term),
    Pointer(Pointer),
}

impl Scalar {
    pub(super) fn zero(ty: &Type) -> Scalar {
        match ty.integer() {
            Some(integer) => Scalar::Word(Term::word(integer.bits, 0)),
            None => Scalar::Pointer(Pointer::null()),
        }
    }

    pub(super) fn word(self) -> Term {
        let Scalar::Word(word) = self else { unreachable!("an integer cell holds a word") };
        word
    }

    pub(super) fn pointer(self) -> Pointer {
        let Scalar::Pointer(pointer) = self else { unreachable!("a pointer cell holds a pointer") };
        pointer
    }
}

/// The cells of each object, shared between states until one writes. None is the initial value.
pub(super) type Memory = BTreeMap<usize, Rc<[Option<Scalar>]>>;

/// One lifetime of a variable.
pub(super) struct Object<'a> {
    pub(super) variable: &'a Variable,
    pub(super) is_alive: bool,
    context: Context,
    local: u32,
}

impl<'a> Object<'a> {
    pub(super) fn new(variable: &'a Variable, context: Context, local: usize) -> Self {
        Object { variable, is_alive: true, context, local: local as u32 }
    }
}

impl Variable {
    /// The name of the first part at `cell` that is small enough.
    pub(super) fn name_at(&self, cell: u32, is_small: impl Fn(&Type) -> bool) -> String {
        let mut name = self.name.clone();
        for part in self.ty.parts_at(cell) {
            name += &part.designator.to_string();
            if is_small(part.ty) {
                break;
            }
        }
        name
    }
}

impl Executor<'_, '_> {
    pub(super) fn begin(&mut self, local: usize) -> usize {
        self.end(local);
        let variable = &self.frame.function.locals[local];
        self.objects.push(Object::new(variable, self.frame.context, local));
        *self.frame.locals[local].insert(self.objects.len() - 1)
    }

    pub(super) fn end(&mut self, local: usize) {
        if let Some(object) = self.frame.locals[local].take() {
            self.objects[object].is_alive = false;
            self.state.memory.remove(&object);
        }
    }

    fn initial(&mut self, object: usize, cell: u32) -> Scalar {
        let Object { variable, context, local, .. } = self.objects[object];
        let ty = variable.ty.scalar_at(cell);
        if let Role::Static | Role::Literal = variable.role {
            return Scalar::zero(ty);
        }
        let name = || variable.name_at(cell, Type::is_scalar);
        self.unknown((context, Origin::Local(local), cell), ty, name)
    }

    pub(super) fn written(&self, object: usize, cell: u32) -> Option<&Scalar> {
        self.state.memory.get(&object)?[cell as usize].as_ref()
    }

    pub(super) fn read(&mut self, object: usize, cell: u32) -> Scalar {
        self.written(object, cell).cloned().unwrap_or_else(|| self.initial(object, cell))
    }

    pub(super) fn write(&mut self, object: usize, cell: u32, value: Scalar) {
        let blank = || vec![None; self.objects[object].variable.ty.size().cells as usize].into();
        let cells = self.state.memory.entry(object).or_insert_with(blank);
        Rc::make_mut(cells)[cell as usize] = Some(value);
    }

    pub(super) fn select(&mut self, condition: Term, then: Scalar, otherwise: Scalar) -> Scalar {
        match then {
            Scalar::Word(then) => Scalar::Word(self.formula.ite(condition, then, otherwise.word())),
            Scalar::Pointer(then) => {
                Scalar::Pointer(then.select(self.formula, condition, &otherwise.pointer()))
            }
        }
    }

    /// Adds the paths of `other` to the present ones.
    pub(super) fn merge(&mut self, mut other: State) {
        other.memory.retain(|&object, _| self.objects[object].is_alive);
        if self.state.guard == Guard::NEVER {
            self.state = other;
            return;
        }
        let (guard, is_other) = self.guards.join(self.formula, [other.guard, self.state.guard]);
        self.state.guard = guard;
        for (&object, cells) in &self.state.memory {
            other.memory.entry(object).or_insert_with(|| vec![None; cells.len()].into());
        }
        for (object, cells) in other.memory {
            if self.state.memory.get(&object).is_some_and(|own| Rc::ptr_eq(own, &cells)) {
                continue;
            }
            let is_temporary = self.objects[object].variable.role == Role::Temporary;
            for (cell, theirs) in (0..).zip(cells.iter()) {
                let merged = match (theirs, self.written(object, cell)) {
                    (theirs, own) if theirs.as_ref() == own => continue,
                    // The paths that have not written a temporary will not read it.
                    (None, _) if is_temporary => continue,
                    (Some(theirs), None) if is_temporary => theirs.clone(),
                    _ => {
                        let theirs = theirs.clone().unwrap_or_else(|| self.initial(object, cell));
                        let own = self.read(object, cell);
                        self.select(is_other, theirs, own)
                    }
                };
                self.write(object, cell, merged);
            }
        }
    }
}
