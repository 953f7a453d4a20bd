//! The contents of objects, and the merging of paths.
//!
//! A state holds only the slots that its paths have written. Whether an object lives is no part of a state:
//! when the walk passes the end of a block, every path that is still to go on has left that block.

use super::guard::Guard;
use super::pointers::Pointer;
use super::table::Table;
use super::unknowns::bits_of;
use super::{Executor, State};
use crate::formula::Term;
use crate::program::{Role, Type};
use beleg_solver::Op;
use std::collections::BTreeMap;
use std::rc::Rc;

/// What a cell holds, or in a slot also what a column does.
#[derive(Clone, PartialEq)]
pub(super) enum Scalar {
    /// For a column, an array.
    Word(Term),
    Pointer(Pointer),
    Table(Table),
}

impl Scalar {
    pub(super) fn zero(ty: &Type) -> Scalar {
        match ty.word() {
            Some(integer) => Scalar::Word(Term::word(integer.bits, 0)),
            None => Scalar::Pointer(Pointer::null()),
        }
    }

    pub(super) fn word(self) -> Term {
        let Scalar::Word(word) = self else { unreachable!("the cell of a number holds a word") };
        word
    }

    pub(super) fn pointer(self) -> Pointer {
        let Scalar::Pointer(pointer) = self else { unreachable!("a pointer cell holds a pointer") };
        pointer
    }
}

/// The slots of each object, shared between states until one writes. None is the initial value.
pub(super) type Memory = BTreeMap<usize, Rc<[Option<Scalar>]>>;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) object: usize,
    pub(super) offset: u32,
    /// More cells, which make up whole elements. It is zero unless the object is kept in columns.
    pub(super) shift: Term,
}

impl Cell {
    pub(super) fn first(object: usize) -> Cell {
        Cell { object, offset: 0, shift: Term::index(0) }
    }

    /// In a replay.
    pub(super) fn position(self) -> u64 {
        self.shift.unsigned().expect("a constant").wrapping_add(self.offset.into())
    }
}

impl Executor<'_, '_> {
    fn initial(&mut self, object: usize, slot: usize) -> Scalar {
        let it = &self.objects[object];
        let ((cell, is_column), (context, origin)) = (it.content(slot), it.key);
        let ty = it.ty.scalar_at(cell).clone();
        match (is_column, ty.word()) {
            (true, Some(_)) => Scalar::Word(self.initial_bits(object, cell)),
            (true, None) => Scalar::Table(Table::default()),
            _ if it.is_zeroed => Scalar::zero(&ty),
            _ => {
                let name = it.variable.name.clone() + &it.part_name(cell.into(), Type::is_scalar);
                self.unknown((context, origin, cell), &ty, || name)
            }
        }
    }

    fn initial_bits(&mut self, object: usize, column: u32) -> Term {
        let it = &self.objects[object];
        let (ty, (context, origin)) = (it.ty.scalar_at(column).clone(), it.key);
        match it.is_zeroed {
            true => self.formula.zeros(bits_of(&ty)),
            false => self.unknown_array((context, origin, column), &ty, &it.variable.name),
        }
    }

    fn written(&self, object: usize, slot: usize) -> Option<&Scalar> {
        self.state.memory.get(&object)?[slot].as_ref()
    }

    pub(super) fn slot(&mut self, object: usize, slot: usize) -> Scalar {
        self.written(object, slot).cloned().unwrap_or_else(|| self.initial(object, slot))
    }

    pub(super) fn set_slot(&mut self, object: usize, slot: usize, value: Scalar) {
        let blank = || vec![None; self.objects[object].slots()].into();
        let slots = self.state.memory.entry(object).or_insert_with(blank);
        Rc::make_mut(slots)[slot] = Some(value);
    }

    /// The slot of a cell, and if that holds a column, its index there.
    fn find(&mut self, cell: Cell) -> (usize, Option<Term>) {
        let object = &self.objects[cell.object];
        let slot = object.slot_of(cell.offset);
        let index = || self.formula.binary(Op::BvAdd, cell.shift, Term::index(cell.offset));
        (slot, object.content(slot).1.then(index))
    }

    /// Also tells, in a replay, whether the cell has never been written.
    pub(super) fn read(&mut self, cell: Cell) -> (Scalar, bool) {
        let (object, (slot, index)) = (cell.object, self.find(cell));
        let content = self.slot(object, slot);
        let Some(index) = index else { return (content, self.written(object, slot).is_none()) };
        let column = self.objects[object].content(slot).0;
        let ty = self.objects[object].ty.scalar_at(column).clone();
        if let Scalar::Table(table) = content {
            let bits = self.initial_bits(object, column);
            let bits = self.formula.select(bits, index);
            let initial = self.with_bits(&ty, bits).pointer();
            let (pointer, is_initial) = table.read(self.formula, index, initial);
            return (Scalar::Pointer(pointer), is_initial);
        }
        let word = self.formula.select(content.word(), index);
        (self.with_bits(&ty, word), word.unsigned().is_none())
    }

    /// The cell stays as it is unless `when` holds.
    pub(super) fn write(&mut self, cell: Cell, when: Term, mut value: Scalar) {
        let (object, (slot, index)) = (cell.object, self.find(cell));
        if index.is_some() || when != Term::TRUE {
            value = match (self.slot(object, slot), index) {
                (old, None) => self.select(when, value, old),
                (Scalar::Table(mut table), Some(index)) => {
                    table.write(when, index, value.pointer());
                    Scalar::Table(table)
                }
                (old, Some(index)) => {
                    let old = old.word();
                    let new = self.formula.store(old, index, value.word());
                    Scalar::Word(self.formula.ite(when, new, old))
                }
            };
        }
        self.set_slot(object, slot, value);
    }

    pub(super) fn clear(&mut self, object: usize, when: Term) {
        for slot in 0..self.objects[object].slots() {
            let (cell, is_column) = self.objects[object].content(slot);
            let ty = self.objects[object].ty.scalar_at(cell);
            let mut zero = match (is_column, ty.word()) {
                (false, _) => Scalar::zero(ty),
                (true, Some(element)) => Scalar::Word(self.formula.zeros(element)),
                (true, None) => Scalar::Table(Table::filled(Pointer::null())),
            };
            if when != Term::TRUE {
                let old = self.slot(object, slot);
                zero = self.select(when, zero, old);
            }
            self.set_slot(object, slot, zero);
        }
    }

    pub(super) fn select(&mut self, condition: Term, then: Scalar, otherwise: Scalar) -> Scalar {
        match (then, otherwise) {
            (Scalar::Word(a), b) => Scalar::Word(self.formula.ite(condition, a, b.word())),
            (Scalar::Table(a), Scalar::Table(b)) => {
                Scalar::Table(a.select(self.formula, condition, &b))
            }
            (a, b) => Scalar::Pointer(a.pointer().select(self.formula, condition, &b.pointer())),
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
        if other.histories != self.state.histories {
            Rc::make_mut(&mut self.state.histories).extend(other.histories.iter().cloned());
        }
        for (&object, slots) in &self.state.memory {
            other.memory.entry(object).or_insert_with(|| vec![None; slots.len()].into());
        }
        for (object, slots) in other.memory {
            if self.state.memory.get(&object).is_some_and(|own| Rc::ptr_eq(own, &slots)) {
                continue;
            }
            let is_temporary = self.objects[object].variable.role == Role::Temporary;
            for (slot, theirs) in slots.iter().enumerate() {
                let merged = match (theirs, self.written(object, slot)) {
                    (theirs, own) if theirs.as_ref() == own => continue,
                    // The paths that have not written a temporary will not read it.
                    (None, _) if is_temporary => continue,
                    (Some(theirs), None) if is_temporary => theirs.clone(),
                    _ => {
                        let theirs = theirs.clone().unwrap_or_else(|| self.initial(object, slot));
                        let own = self.slot(object, slot);
                        self.select(is_other, theirs, own)
                    }
                };
                self.set_slot(object, slot, merged);
            }
        }
    }
}
