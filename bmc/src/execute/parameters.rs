//! The parameters of heads, and how C says each.

use super::Executor;
use super::heads::{Field, Key};
use super::pointers::Region;
use crate::formula::{Formula, Term};
use crate::program::{Integer, Type};

#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) unknown: Term,
    /// For an array, that of its elements.
    pub(crate) ty: Integer,
    pub(crate) text: String,
    pub(crate) meaning: Meaning,
}

#[derive(Clone)]
pub(crate) enum Meaning {
    Scalar,
    /// The column with this first cell, in an object of this type that the text names.
    Column(Type, u32),
}

impl Parameter {
    fn new(formula: &mut Formula, text: String, ty: Integer, meaning: Meaning) -> Parameter {
        let unknown = match meaning {
            Meaning::Scalar => formula.unknown(&text, ty),
            Meaning::Column(..) => formula.unknown_array(&text, ty),
        };
        Parameter { unknown, ty, text, meaning }
    }

    /// Another of the same sort.
    pub(super) fn copy(&self, formula: &mut Formula, text: String) -> Parameter {
        Parameter::new(formula, text, self.ty, self.meaning.clone())
    }
}

impl Executor<'_, '_> {
    pub(super) fn parameter(&mut self, Key { object, slot, field }: Key) -> Parameter {
        let it = &self.objects[object];
        let (cell, is_column) = it.content(slot);
        let (text, ty) = match field {
            Field::Case(region, position) => self.describe_pointer(object, cell, region, position),
            Field::Table => (String::new(), Integer::TRUTH),
            Field::Word => {
                let ty = it.ty.scalar_at(cell).word().expect("a number");
                let part = it.part_name(cell.into(), Type::is_scalar);
                (self.qualified(object) + if is_column { "" } else { &part }, ty)
            }
        };
        let is_array = field == Field::Word && is_column;
        let meaning = if is_array { Meaning::Column(it.ty.clone(), cell) } else { Meaning::Scalar };
        Parameter::new(self.formula, text, ty, meaning)
    }

    /// A local of a caller is named as debuggers do.
    fn qualified(&self, object: usize) -> String {
        match self.objects.get(object).filter(|it| it.is_alive).map(|it| it.owner) {
            None => "(ended)".to_owned(),
            Some(Some(owner)) if owner != self.frame.function.name => {
                format!("{owner}::{}", self.name(object))
            }
            _ => self.name(object),
        }
    }

    /// The text and the type of one of the terms of a case.
    fn describe_pointer(
        &self,
        object: usize,
        cell: u32,
        region: Region,
        position: usize,
    ) -> (String, Integer) {
        let pointer =
            self.qualified(object) + &self.objects[object].part_name(cell.into(), Type::is_scalar);
        let target = match region {
            Region::Array(array)
                if self.objects.get(array.object).is_some_and(|it| it.is_alive) =>
            {
                let (whole, name) = (&self.objects[array.object], self.qualified(array.object));
                match array.length.filter(|_| whole.heap.is_none()) {
                    None => name,
                    Some(length) => {
                        let is_array = |ty: &Type| ty.size() == array.element * length;
                        let part = whole.part_name(array.start.cells.into(), is_array);
                        format!("{}{name}{part}", if length == 1 { "&" } else { "" })
                    }
                }
            }
            Region::Null => "0".to_owned(),
            _ => "__nowhere".to_owned(),
        };
        match position {
            0 if region == Region::Null => (format!("!{pointer}"), Integer::TRUTH),
            0 => (format!("__points_into({pointer}, {target})"), Integer::TRUTH),
            1 => (format!("({pointer} - {target})"), Integer::LONG_LONG),
            2 => (format!("__row_start({pointer})"), Integer::LONG_LONG),
            3 => (format!("__length({pointer})"), Integer::COUNT),
            4 => (format!("__array_cell({pointer})"), Integer::LONG_LONG),
            _ => (format!("__array_byte({pointer})"), Integer::LONG_LONG),
        }
    }
}
