//! The constructors and fields of datatype sorts, and what follows from them about the sorts' values.
//!
//! A datatype with parameters is a sort only once it has arguments, and each such sort has constructors and
//! fields of its own. The reader defines a sort together with all that it leads to.

mod analysis;
mod values;

pub(crate) use analysis::{DEEPEST_DATATYPE, MOST_FIELDS, Malformed};
pub(super) use values::{count, nth};

use super::{Op, Sort, Sorts, Term, Terms};
use crate::base::index::index;
use rustc_hash::FxHashMap;
use std::ops::Range;

index! {
    /// A constructor of one sort.
    pub(crate) Constructor
}

index! {
    /// A field of one [`Constructor`].
    pub(crate) Field
}

/// The way to as many different values as there can be classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Room {
    /// This field leads, in fewer steps than its owner, to a number, a wide word or a declared sort.
    Leaf(Field),
    /// This field leads to no such leaf, but to values of any height.
    Height(Field),
}

/// Whether a declared sort counts as a leaf with room.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Elements {
    #[default]
    Plenty,
    /// Some declared sort may be finite.
    Scarce,
}

struct Instance {
    constructors: Range<usize>,
    /// That of a value of the least height.
    smallest: Constructor,
    /// By [`Elements`]: a constructor that has room.
    roomy: [Option<Constructor>; 2],
    /// Whether it has values of any height.
    is_unbounded: bool,
    /// How many values it has if every declared sort is infinite, at most `u64::MAX`.
    count: Option<u64>,
    /// At least the length of any way through its parts that meets no sort twice.
    depth: usize,
}

struct ConstructorEntry {
    sort: Sort,
    fields: Range<usize>,
    /// By [`Elements`].
    room: [Option<Room>; 2],
}

struct FieldEntry {
    constructor: Constructor,
    sort: Sort,
    /// Whether a term has its selector.
    is_selected: bool,
}

#[derive(Default)]
pub(super) struct Datatypes {
    instances: FxHashMap<Sort, Instance>,
    constructors: Vec<ConstructorEntry>,
    fields: Vec<FieldEntry>,
    /// At least the height of the smallest value of any datatype.
    tallest: usize,
}

impl Sorts {
    pub(crate) fn has_datatypes(&self) -> bool {
        !self.datatypes.constructors.is_empty()
    }

    /// Whether `sort` is a datatype that has been defined.
    pub(crate) fn is_datatype(&self, sort: Sort) -> bool {
        matches!(self.kind(sort), super::SortKind::Datatype(..))
            && self.datatypes.instances.contains_key(&sort)
    }

    pub(crate) fn constructors(
        &self,
        sort: Sort,
    ) -> impl ExactSizeIterator<Item = Constructor> + Clone + use<> {
        self.datatypes.instances[&sort].constructors.clone().map(Constructor::new)
    }

    #[inline]
    pub(crate) fn fields(
        &self,
        constructor: Constructor,
    ) -> impl ExactSizeIterator<Item = Field> + Clone + use<> {
        self.datatypes.constructors[constructor].fields.clone().map(Field::new)
    }

    pub(crate) fn constructor(&self, sort: Sort, position: usize) -> Constructor {
        Constructor::new(self.datatypes.instances[&sort].constructors.start + position)
    }

    pub(crate) fn field(&self, constructor: Constructor, position: usize) -> Field {
        Field::new(self.datatypes.constructors[constructor].fields.start + position)
    }

    pub(crate) fn constructor_sort(&self, constructor: Constructor) -> Sort {
        self.datatypes.constructors[constructor].sort
    }

    pub(crate) fn field_sort(&self, field: Field) -> Sort {
        self.datatypes.fields[field].sort
    }

    /// Its place in its datatype.
    pub(crate) fn constructor_position(&self, constructor: Constructor) -> usize {
        constructor.index()
            - self.datatypes.instances[&self.constructor_sort(constructor)].constructors.start
    }

    /// The constructor of a field, and the field's place in it.
    #[inline]
    pub(crate) fn owner(&self, field: Field) -> (Constructor, usize) {
        let constructor = self.datatypes.fields[field].constructor;
        (constructor, field.index() - self.datatypes.constructors[constructor].fields.start)
    }

    pub(crate) fn is_sole(&self, constructor: Constructor) -> bool {
        self.constructors(self.constructor_sort(constructor)).len() == 1
    }

    pub(crate) fn room(&self, constructor: Constructor, elements: Elements) -> Option<Room> {
        self.datatypes.constructors[constructor].room[elements as usize]
    }

    /// A constructor of `sort` that has [room](Self::room).
    pub(crate) fn roomy_constructor(&self, sort: Sort, elements: Elements) -> Option<Constructor> {
        self.datatypes.instances[&sort].roomy[elements as usize]
    }

    /// At least the height of the first value of any datatype.
    pub(crate) fn tallest_first_value(&self) -> usize {
        self.datatypes.tallest
    }
}

impl Terms {
    /// The argument that a selector picks from `term`, if that applies the selector's constructor.
    #[inline]
    pub(crate) fn field_of(&self, term: Term, field: Field) -> Option<Term> {
        let (constructor, position) = self.sorts.owner(field);
        (self.op(term) == Op::Constructor(constructor)).then(|| self.args(term)[position])
    }

    /// The sort of a selector's results. One that can meet another constructor needs a table in models.
    pub(super) fn selector_sort(&mut self, field: Field) -> Sort {
        let entry = &mut self.sorts.datatypes.fields[field];
        let (is_new, constructor, sort) =
            (!std::mem::replace(&mut entry.is_selected, true), entry.constructor, entry.sort);
        if is_new && !self.sorts.is_sole(constructor) {
            self.functions.push(Op::Selector(field));
        }
        sort
    }
}
