//! The datatypes of the library, which has their sorts first and needs only names for them.

use crate::front::input::smtlib::names::Name;
use crate::front::input::smtlib::sort::Part;
use crate::front::input::smtlib::{Builder, Result};
use crate::term::{Sort, SortKind};

impl Builder<'_> {
    /// The sorts that the next `count` datatypes will be, if they have no parameters.
    pub(crate) fn next_datatypes(&mut self, count: usize) -> Vec<Sort> {
        let positions = (self.context.datatypes.len() as u32..).take(count);
        positions.map(|it| self.terms.sorts.intern(SortKind::Datatype(it, [].into()))).collect()
    }

    /// Declares the next datatype, which is defined as `sort`. The names are free. `members` has that of each
    /// constructor, followed by those of its selectors.
    pub(crate) fn name_datatype(
        &mut self,
        sort: Sort,
        name: Name,
        members: &[Vec<Name>],
    ) -> Result {
        let position = self.open_datatype(name, 0);
        for (constructor, names) in self.terms.sorts.constructors(sort).zip(members) {
            self.add_constructor(position, names[0], 0)?;
            for (field, &selector) in self.terms.sorts.fields(constructor).zip(&names[1..]) {
                let parts = vec![Part::Builtin(self.terms.sorts.field_sort(field))];
                self.add_field(position, selector, parts, 0)?;
            }
        }
        Ok(())
    }
}
