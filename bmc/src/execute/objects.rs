//! Objects: the lifetimes of variables and of blocks, and how each is laid out in memory.

use super::Executor;
use super::unknowns::{Context, Origin};
use crate::program::{Role, Type, Variable};
use crate::source::Span;
use std::rc::Rc;

/// Where loops are cut, each cell is an argument of a predicate. So larger objects are kept in columns.
const MOST_ARGUMENTS: u32 = 16;

#[derive(Clone)]
pub(super) struct Object<'a> {
    pub(super) variable: &'a Variable,
    /// That of the variable, or what a block is used as.
    pub(super) ty: Type,
    pub(super) storage: Storage,
    pub(super) is_alive: bool,
    pub(super) is_zeroed: bool,
    /// The function that it is a local of.
    pub(super) owner: Option<&'a str>,
    /// It is the same in every walk.
    pub(super) key: (Context, Origin),
    pub(super) heap: Option<Allocation<'a>>,
}

/// What a block of the heap has beyond other objects.
#[derive(Clone, Copy)]
pub(super) struct Allocation<'a> {
    /// The object that tells whether it is still in use, which depends on the path.
    pub(super) flag: usize,
    pub(super) span: Span,
    pub(super) function: &'a str,
}

/// The slots of an object in memory.
#[derive(Clone)]
pub(super) enum Storage {
    /// One for each of so many cells.
    Cells(u32),
    /// One for each of these [columns](Type::columns). A column in an array is indexed by cell.
    Columns(Rc<[u32]>),
}

impl Object<'_> {
    pub(super) fn slots(&self) -> usize {
        match &self.storage {
            Storage::Cells(count) => *count as usize,
            Storage::Columns(columns) => columns.len(),
        }
    }

    pub(super) fn slot_of(&self, cell: u32) -> usize {
        match &self.storage {
            Storage::Cells(_) => cell as usize,
            Storage::Columns(columns) => {
                columns.binary_search(&self.ty.column_of(cell)).expect("a column")
            }
        }
    }

    /// The first cell of a slot, and whether the slot holds many.
    pub(super) fn content(&self, slot: usize) -> (u32, bool) {
        match &self.storage {
            Storage::Cells(_) => (slot as u32, false),
            Storage::Columns(columns) => (columns[slot], self.ty.is_in_array(columns[slot])),
        }
    }

    /// The name of the first part at `cell` that is small enough.
    pub(super) fn part_name(&self, cell: u64, is_small: impl Fn(&Type) -> bool) -> String {
        let mut name = String::new();
        for part in self.ty.parts_at(cell) {
            name += &part.designator.to_string();
            let is_open =
                matches!(part.ty, Type::Array(_, None)) || self.heap.is_some() && name.is_empty();
            if !is_open && is_small(part.ty) {
                break;
            }
        }
        name
    }
}

impl<'a> Executor<'a, '_> {
    pub(super) fn create_statics(&mut self) {
        for (index, variable) in (0..).zip(&self.task.program.statics) {
            self.create(self.object(variable, Origin::Static(index)));
        }
    }

    pub(super) fn begin(&mut self, local: usize) -> usize {
        self.end(local);
        let function = self.frame.function;
        let object = self.object(&function.locals[local], Origin::Local(local as u32));
        let object = self.create(Object { owner: Some(&function.name), ..object });
        *self.frame.locals[local].insert(object)
    }

    pub(super) fn end(&mut self, local: usize) {
        if let Some(object) = self.frame.locals[local].take() {
            self.objects[object].is_alive = false;
            self.state.memory.remove(&object);
        }
    }

    pub(super) fn object(&self, variable: &'a Variable, origin: Origin) -> Object<'a> {
        Object {
            variable,
            ty: variable.ty.clone(),
            storage: self.storage(&variable.ty, variable.role),
            is_alive: true,
            is_zeroed: matches!(variable.role, Role::Static | Role::Literal),
            owner: None,
            key: (self.frame.context, origin),
            heap: None,
        }
    }

    /// Where loops are cut, it gets the number that it had in the last walk.
    pub(super) fn create(&mut self, object: Object<'a>) -> usize {
        let number = self.heads.as_mut().map_or(self.objects.len(), |it| it.number(object.key));
        if number >= self.objects.len() {
            self.objects.resize(number + 1, Object { is_alive: false, ..object.clone() });
        }
        self.objects[number] = object;
        number
    }

    /// An object that is never used may have a type with no layout.
    pub(super) fn storage(&self, ty: &Type, role: Role) -> Storage {
        if let Type::Array(element, None) = ty
            && element.layout(Span::default()).is_ok()
        {
            return Storage::Columns(ty.columns().into());
        }
        let cells = ty.layout(Span::default()).map_or(0, |layout| layout.size.cells);
        if self.heads.is_some() && cells > MOST_ARGUMENTS && role != Role::Literal {
            let columns = ty.columns();
            // An array of pointers would be lost track of.
            if columns.iter().all(|&it| ty.scalar_at(it).word().is_some() || !ty.is_in_array(it)) {
                return Storage::Columns(columns.into());
            }
        }
        Storage::Cells(cells)
    }

    /// The name of the first part at `cell` that is small enough. Blocks are numbered from 1.
    pub(super) fn name_at(
        &self,
        object: usize,
        cell: u64,
        is_small: impl Fn(&Type) -> bool,
    ) -> String {
        self.name(object) + &self.objects[object].part_name(cell, is_small)
    }

    pub(super) fn name(&self, object: usize) -> String {
        let name = &self.objects[object].variable.name;
        match self.blocks.iter().position(|&block| block == object) {
            Some(earlier) => format!("{name}{}", earlier + 1),
            None => name.clone(),
        }
    }
}
