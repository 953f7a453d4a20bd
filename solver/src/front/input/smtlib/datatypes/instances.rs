//! From a datatype and its arguments to a sort with constructors, and back to the names.

use super::Datatype;
use crate::front::input::smtlib::builder::NEW_GROWTH;
use crate::front::input::smtlib::names::{Meaning, Name};
use crate::front::input::smtlib::sort::{Part, ensure_small};
use crate::front::input::smtlib::{Builder, Context, Result, fail};
use crate::term::{
    Constructor, DEEPEST_DATATYPE, Field, MOST_FIELDS, Malformed, Sort, SortKind, Sorts,
};

impl Builder<'_> {
    pub(in crate::front::input::smtlib) fn datatype_sort(
        &mut self,
        position: u32,
        arguments: &[Sort],
        offset: usize,
    ) -> Result<Sort> {
        let parts = (0..arguments.len()).map(Part::Parameter).chain([Part::Datatype(position)]);
        self.build_sort(&Vec::from_iter(parts), arguments, offset)
    }

    /// The sort of `parts` with these arguments for its parameters. All datatypes that it leads to are defined.
    pub(in crate::front::input::smtlib) fn build_sort(
        &mut self,
        parts: &[Part],
        arguments: &[Sort],
        offset: usize,
    ) -> Result<Sort> {
        let (mut new, mut group) = (Vec::new(), Vec::new());
        let sort = self.context.intern(&mut self.terms.sorts, parts, arguments, &mut new);
        while let Some(&instance) = new.get(group.len()) {
            if new.len() > DEEPEST_DATATYPE {
                return self.malformed(Malformed::TooDeep, offset);
            }
            ensure_small(self.size(instance), offset)?;
            let SortKind::Datatype(position, arguments) = self.terms.sorts.kind(instance).clone()
            else {
                unreachable!("only datatypes are listed")
            };
            let mut constructors = Vec::new();
            for constructor in &self.context.datatypes[position as usize].constructors {
                let sort_of = |(_, parts): &(Name, Vec<Part>)| {
                    self.context.intern(&mut self.terms.sorts, parts, &arguments, &mut new)
                };
                let fields = Vec::from_iter(constructor.fields.iter().map(sort_of));
                fields.iter().try_for_each(|&field| ensure_small(self.size(field), offset))?;
                constructors.push(fields);
            }
            group.push((instance, constructors));
        }
        self.grow(
            group.iter().flat_map(|member| &member.1).map(|fields| 1 + fields.len()).sum::<usize>()
                * NEW_GROWTH,
            offset,
        )?;
        self.terms
            .sorts
            .define(&group)
            .map(|()| sort)
            .or_else(|error| self.malformed(error, offset))
    }

    fn malformed<T>(&self, error: Malformed, offset: usize) -> Result<T> {
        let name = |sort: Sort| {
            self.context
                .show(self.context.datatype_of(&self.terms.sorts, sort).expect("a datatype").name)
        };
        fail(
            offset,
            match error {
                Malformed::NoFiniteValue(sort) => {
                    format!("the datatype {} has no finite value", name(sort))
                }
                Malformed::RecursiveArray(sort) => {
                    format!("the datatype {} holds itself in an array", name(sort))
                }
                Malformed::TooManyFields => {
                    format!("a constructor has at most {MOST_FIELDS} fields")
                }
                Malformed::TooDeep => {
                    format!("a datatype may lead through at most {DEEPEST_DATATYPE} others")
                }
            },
        )
    }
}

impl Context {
    /// Adds to `new` each datatype sort that is neither defined nor listed there.
    fn intern(
        &self,
        sorts: &mut Sorts,
        parts: &[Part],
        arguments: &[Sort],
        new: &mut Vec<Sort>,
    ) -> Sort {
        let mut stack = Vec::new();
        for &part in parts {
            let own = stack.split_off(stack.len() - self.arity(part));
            let sort = match part {
                Part::Builtin(sort) => sort,
                Part::Parameter(position) => arguments[position],
                Part::Array => sorts.intern(SortKind::Array { index: own[0], element: own[1] }),
                Part::Declared(position) => sorts.intern(SortKind::Declared(position, own.into())),
                Part::Datatype(position) => sorts.intern(SortKind::Datatype(position, own.into())),
            };
            if matches!(part, Part::Datatype(_)) && !sorts.is_datatype(sort) && !new.contains(&sort)
            {
                new.push(sort);
            }
            stack.push(sort);
        }
        stack[0]
    }

    pub(super) fn datatype_of(&self, sorts: &Sorts, sort: Sort) -> Option<&Datatype> {
        let &SortKind::Datatype(position, _) = sorts.kind(sort) else { return None };
        Some(&self.datatypes[position as usize])
    }

    pub(super) fn constructor_named(
        &self,
        sorts: &Sorts,
        sort: Sort,
        name: Name,
    ) -> Option<Constructor> {
        Some(sorts.constructor(sort, *self.datatype_of(sorts, sort)?.positions.get(&name)?))
    }

    pub(super) fn field_named(&self, sorts: &Sorts, sort: Sort, name: Name) -> Option<Field> {
        let &(position, field) = self.datatype_of(sorts, sort)?.selectors.get(&name)?;
        Some(sorts.field(sorts.constructor(sort, position), field))
    }

    fn variant(&self, sorts: &Sorts, constructor: Constructor) -> (&Datatype, &super::Variant) {
        let datatype = self
            .datatype_of(sorts, sorts.constructor_sort(constructor))
            .expect("it has a constructor");
        (datatype, &datatype.constructors[sorts.constructor_position(constructor)])
    }

    pub(crate) fn constructor_name(&self, sorts: &Sorts, constructor: Constructor) -> &[u8] {
        self.spelling(self.variant(sorts, constructor).1.name)
    }

    pub(crate) fn selector_name(&self, sorts: &Sorts, field: Field) -> &[u8] {
        let (constructor, position) = sorts.owner(field);
        self.spelling(self.variant(sorts, constructor).1.fields[position].0)
    }

    /// Whether a constructor needs `as`, since its name and its arguments do not tell its sort.
    pub(crate) fn is_ambiguous(&self, sorts: &Sorts, constructor: Constructor) -> bool {
        let (datatype, variant) = self.variant(sorts, constructor);
        let occurs = |parameter| {
            variant.fields.iter().any(|field| field.1.contains(&Part::Parameter(parameter)))
        };
        matches!(self.resolve(variant.name), Meaning::Overloaded(_))
            || !(0..datatype.arity).all(occurs)
    }
}
