//! Defines datatype sorts, and works out by fixpoints which have values and how many.

use super::{Constructor, ConstructorEntry, Elements, Field, FieldEntry, Instance, Room};
use crate::term::{Domains, ROOMY_WIDTH, Sort, SortKind, Sorts};
use rustc_hash::FxHashSet;

/// Work on values recurses through the parts of a sort, so their depth is bounded.
pub(crate) const DEEPEST_DATATYPE: usize = 2000;
/// The most fields of a constructor. The checker holds the position of one in 16 bits.
pub(crate) const MOST_FIELDS: usize = 1 << 16;

/// Why sorts cannot be defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Malformed {
    NoFiniteValue(Sort),
    RecursiveArray(Sort),
    TooDeep,
    TooManyFields,
}

impl Sorts {
    /// Defines sorts by the fields of their constructors. Every datatype in a field is among them or was
    /// defined before. After an error none is defined.
    pub(crate) fn define(&mut self, group: &[(Sort, Vec<Vec<Sort>>)]) -> Result<(), Malformed> {
        let fields = group.iter().flat_map(|(_, constructors)| constructors).flatten();
        let depth = group.len() + fields.map(|&sort| self.depth(sort)).max().unwrap_or(0);
        if depth > DEEPEST_DATATYPE {
            return Err(Malformed::TooDeep);
        } else if group.iter().flat_map(|it| &it.1).any(|fields| fields.len() > MOST_FIELDS) {
            return Err(Malformed::TooManyFields);
        }
        group.iter().for_each(|(sort, constructors)| self.add_instance(*sort, constructors, depth));
        let sorts = Vec::from_iter(group.iter().map(|member| member.0));
        if let Err(error) =
            self.find_smallest(&sorts).and_then(|()| self.refuse_recursive_arrays(&sorts))
        {
            sorts.iter().for_each(|sort| _ = self.datatypes.instances.remove(sort));
            return Err(error);
        }
        self.datatypes.tallest = self.datatypes.tallest.max(depth);
        self.find_bounded(&sorts);
        self.find_room(&sorts, Elements::Plenty);
        self.find_room(&sorts, Elements::Scarce);
        for sort in sorts {
            self.instance_mut(sort).count = Some(super::count(self, &Domains::default(), sort));
        }
        Ok(())
    }

    fn instance_mut(&mut self, sort: Sort) -> &mut Instance {
        self.datatypes.instances.get_mut(&sort).expect("it is being defined")
    }

    fn depth(&self, sort: Sort) -> usize {
        match self.array_parts(sort) {
            Some((index, element)) => 1 + self.depth(index).max(self.depth(element)),
            None => self.datatypes.instances.get(&sort).map_or(0, |instance| instance.depth),
        }
    }

    fn add_instance(&mut self, sort: Sort, constructors: &[Vec<Sort>], depth: usize) {
        let tables = &mut self.datatypes;
        let first = tables.constructors.len();
        for fields in constructors {
            let (constructor, start) =
                (Constructor::new(tables.constructors.len()), tables.fields.len());
            tables.fields.extend(fields.iter().map(|&sort| FieldEntry {
                constructor,
                sort,
                is_selected: false,
            }));
            tables.constructors.push(ConstructorEntry {
                sort,
                fields: start..tables.fields.len(),
                room: [None; 2],
            });
        }
        let constructors = first..tables.constructors.len();
        let smallest = Constructor::new(first);
        tables.instances.insert(
            sort,
            Instance {
                constructors,
                smallest,
                roomy: [None; 2],
                is_unbounded: true,
                count: None,
                depth,
            },
        );
    }

    /// The sorts of all fields of a datatype, or the index and element of an array.
    pub(crate) fn parts(&self, sort: Sort) -> Vec<Sort> {
        match *self.kind(sort) {
            SortKind::Array { index, element } => vec![index, element],
            SortKind::Datatype(..) => self
                .constructors(sort)
                .flat_map(|it| self.fields(it))
                .map(|it| self.field_sort(it))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Round `n` finds the sorts that have a value of height `n`, counting only the new sorts.
    fn find_smallest(&mut self, sorts: &[Sort]) -> Result<(), Malformed> {
        let mut open = sorts.to_vec();
        while let Some(&first) = open.first() {
            let is_empty = FxHashSet::from_iter(open.iter().copied());
            for sort in std::mem::take(&mut open) {
                let is_ready = |&it: &Constructor| {
                    self.fields(it).all(|field| !is_empty.contains(&self.field_sort(field)))
                };
                match self
                    .constructors(sort)
                    .filter(is_ready)
                    .min_by_key(|&it| self.fields(it).len())
                {
                    Some(smallest) => self.instance_mut(sort).smallest = smallest,
                    None => open.push(sort),
                }
            }
            if open.len() == is_empty.len() {
                return Err(Malformed::NoFiniteValue(first));
            }
        }
        Ok(())
    }

    /// A cycle may pass through a sequence, but not through an array.
    fn refuse_recursive_arrays(&self, sorts: &[Sort]) -> Result<(), Malformed> {
        let is_new = FxHashSet::from_iter(sorts.iter().copied());
        for &sort in sorts {
            // Each sort with whether the way to it leads through an array.
            let (mut stack, mut seen) = (vec![(sort, false)], FxHashSet::default());
            while let Some((part, is_in_array)) = stack.pop() {
                let parts = match self.kind(part) {
                    _ if part == sort && is_in_array => {
                        return Err(Malformed::RecursiveArray(sort));
                    }
                    SortKind::Declared(number, args) if self.opaque.has(*number) => args.to_vec(),
                    // The old ones lead to none of the new.
                    SortKind::Datatype(..) if !is_new.contains(&part) => continue,
                    _ => self.parts(part),
                };
                let is_in_array = is_in_array || self.array_parts(part).is_some();
                stack.extend(
                    parts.into_iter().map(|it| (it, is_in_array)).filter(|&it| seen.insert(it)),
                );
            }
        }
        Ok(())
    }

    fn is_unbounded(&self, sort: Sort) -> bool {
        self.datatypes.instances.get(&sort).is_some_and(|instance| instance.is_unbounded)
    }

    /// The height of a sort's values is bounded if that of all its fields is.
    fn find_bounded(&mut self, sorts: &[Sort]) {
        let mut open = sorts.to_vec();
        while let Some(position) = open
            .iter()
            .position(|&sort| !self.parts(sort).iter().any(|&part| self.is_unbounded(part)))
        {
            self.instance_mut(open.swap_remove(position)).is_unbounded = false;
        }
    }

    fn find_room(&mut self, sorts: &[Sort], elements: Elements) {
        let constructors = Vec::from_iter(sorts.iter().flat_map(|&sort| self.constructors(sort)));
        let leads_to_leaf = |sorts: &Sorts, field: Field| match *sorts.kind(sorts.field_sort(field))
        {
            SortKind::Int | SortKind::Real => true,
            SortKind::Declared(..) => elements == Elements::Plenty,
            SortKind::BitVector(width) => width >= ROOMY_WIDTH,
            SortKind::Float(format) => format.width() > ROOMY_WIDTH,
            SortKind::Datatype(..) => sorts
                .roomy_constructor(sorts.field_sort(field), elements)
                .is_some_and(|it| matches!(sorts.room(it, elements), Some(Room::Leaf(_)))),
            SortKind::Bool | SortKind::Mode | SortKind::Array { .. } => false,
        };
        while self.make_room(&constructors, elements, |sorts, field| {
            leads_to_leaf(sorts, field).then_some(Room::Leaf(field))
        }) {}
        self.make_room(&constructors, elements, |sorts, field| {
            sorts.is_unbounded(sorts.field_sort(field)).then_some(Room::Height(field))
        });
    }

    /// Gives each constructor that has no room yet the first that a field offers. Returns whether any got one.
    fn make_room(
        &mut self,
        constructors: &[Constructor],
        elements: Elements,
        offer: impl Fn(&Sorts, Field) -> Option<Room>,
    ) -> bool {
        let mut has_changed = false;
        for &constructor in constructors {
            if self.room(constructor, elements).is_none()
                && let Some(room) = self.fields(constructor).find_map(|field| offer(self, field))
            {
                self.datatypes.constructors[constructor].room[elements as usize] = Some(room);
                self.instance_mut(self.constructor_sort(constructor)).roomy[elements as usize]
                    .get_or_insert(constructor);
                has_changed = true;
            }
        }
        has_changed
    }
}
