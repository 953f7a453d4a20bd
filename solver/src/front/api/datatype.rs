//! Datatypes: their declaration, and the functions that come with them.

use super::spell::unique_name;
use super::{Function, Solver, Sort, refusal, usage};
use crate::front::input::smtlib::{Head, Name};
use crate::front::session::Error;
use crate::term::{self, DEEPEST_DATATYPE, MOST_FIELDS, Malformed, Op};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What [`Solver::declare_datatype`] takes: a name and constructors. An enumeration has no fields, and a
/// record has one constructor. For a datatype with parameters, write a function that makes each instance.
#[derive(Clone, Debug)]
pub struct Datatype {
    name: String,
    constructors: Vec<Variant>,
}

#[derive(Clone, Debug)]
struct Variant {
    name: String,
    fields: Vec<(String, FieldSort)>,
}

/// The sort of a field of a [`Datatype`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldSort {
    Sort(Sort),
    /// The datatype at this position among those that are declared together. One that is alone is at 0.
    Group(usize),
}

impl From<Sort> for FieldSort {
    fn from(sort: Sort) -> Self {
        FieldSort::Sort(sort)
    }
}

impl Datatype {
    /// With no constructor yet.
    pub fn new(name: &str) -> Self {
        Datatype { name: name.to_owned(), constructors: Vec::new() }
    }

    /// Adds a constructor, with the name of a selector and a sort for each field. Within one datatype
    /// no name of a constructor or selector may repeat.
    #[must_use]
    pub fn constructor(mut self, name: &str, fields: &[(&str, FieldSort)]) -> Self {
        let fields = fields.iter().map(|&(selector, sort)| (selector.to_owned(), sort)).collect();
        self.constructors.push(Variant { name: name.to_owned(), fields });
        self
    }

    fn ensure_distinct_names(&self) -> Result<(), Error> {
        let mut seen = FxHashSet::default();
        match self.constructors.iter().flat_map(Variant::labels).find(|&it| !seen.insert(it)) {
            Some(label) => Err(usage(format!("the datatype `{}` has `{label}` twice", self.name))),
            None => Ok(()),
        }
    }
}

impl Variant {
    /// Its own, and then those of its selectors.
    fn labels(&self) -> impl Iterator<Item = &str> {
        [&*self.name].into_iter().chain(self.fields.iter().map(|field| &*field.0))
    }
}

/// The constructors and selectors of all datatypes.
#[derive(Default)]
pub(super) struct Members {
    by_label: FxHashMap<(term::Sort, String), Op>,
    /// The caller's name for each, and the script's.
    names: FxHashMap<Op, (Arc<str>, Name)>,
}

impl Members {
    pub(super) fn count(&self) -> usize {
        self.names.len()
    }

    pub(super) fn label(&self, op: Op) -> Arc<str> {
        self.names[&op].0.clone()
    }

    /// For a constructor, selector or tester.
    pub(super) fn head(&self, sorts: &term::Sorts, op: Op) -> Head {
        match op {
            Op::Constructor(it) => Head::Constructor(sorts.constructor_sort(it), self.names[&op].1),
            Op::Tester(it) => Head::Tester(self.names[&Op::Constructor(it)].1),
            _ => Head::Selector(self.names[&op].1),
        }
    }
}

impl Solver {
    /// A new datatype. It must have a finite value.
    ///
    /// ```
    /// use beleg_solver::{Answer, Datatype, FieldSort, Op, Options, Solver, Sort, Value};
    ///
    /// let mut solver = Solver::new(Options::default())?;
    /// let list = solver.declare_datatype(
    ///     Datatype::new("List")
    ///         .constructor("nil", &[])
    ///         .constructor("cons", &[("head", Sort::INT.into()), ("tail", FieldSort::Group(0))]),
    /// )?;
    /// let (x, seven) = (solver.declare_const("x", list)?, solver.int(7)?);
    /// let has_head = solver.apply(Op::Call(solver.tester(list, "cons")?), &[x])?;
    /// let head = solver.apply(Op::Call(solver.selector(list, "head")?), &[x])?;
    /// let is_seven = solver.apply(Op::Equal, &[head, seven])?;
    /// assert_eq!(solver.check_assuming(&[has_head, is_seven])?, Answer::Sat);
    ///
    /// let Value::Constructed(value) = solver.value(x)? else { unreachable!() };
    /// assert_eq!((value.name(), &value.fields()[0]), ("cons", &Value::Int(7.into())));
    /// # Ok::<(), beleg_solver::Error>(())
    /// ```
    pub fn declare_datatype(&mut self, datatype: Datatype) -> Result<Sort, Error> {
        Ok(self.declare_datatypes(&[datatype])?[0])
    }

    /// New datatypes that may hold each other. Their sorts come in the same order.
    pub fn declare_datatypes(&mut self, group: &[Datatype]) -> Result<Vec<Sort>, Error> {
        if group.is_empty() {
            return Ok(Vec::new());
        }
        let (sorts, mut definitions) = (self.builder().next_datatypes(group.len()), Vec::new());
        for (datatype, &sort) in group.iter().zip(&sorts) {
            datatype.ensure_distinct_names()?;
            let fields = datatype.constructors.iter().map(|it| self.field_sorts(it, &sorts));
            definitions.push((sort, fields.collect::<Result<_, _>>()?));
        }
        let outcome = self.session.solver.terms.sorts.define(&definitions);
        outcome.map_err(|error| malformed(error, group, &sorts))?;
        for (datatype, &sort) in group.iter().zip(&sorts) {
            self.name_members(datatype, sort)?;
        }
        self.context.commit();
        let heads = sorts.iter().map(|&sort| format!("({} 0)", self.spell_sort(sort)));
        let bodies = sorts.iter().map(|&sort| self.spell_constructors(sort));
        let (heads, bodies) = (String::from_iter(heads), String::from_iter(bodies));
        self.session.input.append(&format!("(declare-datatypes ({heads}) ({bodies}))\n"));
        Ok(sorts.into_iter().map(|sort| self.sort_handle(sort)).collect())
    }

    /// The constructor of this name. Apply it to no arguments if it has no fields.
    pub fn constructor(&self, datatype: Sort, name: &str) -> Result<Function, Error> {
        Ok(self.function_handle(Op::Constructor(self.find_constructor(datatype, name)?)))
    }

    /// The predicate that holds for what the constructor of this name makes.
    pub fn tester(&self, datatype: Sort, constructor: &str) -> Result<Function, Error> {
        Ok(self.function_handle(Op::Tester(self.find_constructor(datatype, constructor)?)))
    }

    /// The selector of this name. On what another constructor makes, it is an uninterpreted function.
    pub fn selector(&self, datatype: Sort, name: &str) -> Result<Function, Error> {
        match self.members.by_label.get(&(self.inner_sort(datatype)?, name.to_owned())) {
            Some(&op @ Op::Selector(_)) => Ok(self.function_handle(op)),
            _ => Err(usage(format!("the sort has no selector `{name}`"))),
        }
    }

    fn find_constructor(&self, datatype: Sort, name: &str) -> Result<term::Constructor, Error> {
        match self.members.by_label.get(&(self.inner_sort(datatype)?, name.to_owned())) {
            Some(&Op::Constructor(constructor)) => Ok(constructor),
            _ => Err(usage(format!("the sort has no constructor `{name}`"))),
        }
    }

    fn field_sorts(
        &self,
        variant: &Variant,
        group: &[term::Sort],
    ) -> Result<Vec<term::Sort>, Error> {
        let resolve = |(selector, sort): &(String, FieldSort)| match *sort {
            FieldSort::Sort(sort) => self.inner_sort(sort),
            FieldSort::Group(position) => group.get(position).copied().ok_or_else(|| {
                usage(format!("the group has no datatype at position {position}, for `{selector}`"))
            }),
        };
        variant.fields.iter().map(resolve).collect()
    }

    fn name_members(&mut self, datatype: &Datatype, sort: term::Sort) -> Result<(), Error> {
        let constructors = self.session.solver.terms.sorts.constructors(sort);
        let mut members = Vec::new();
        for (constructor, variant) in constructors.zip(&datatype.constructors) {
            let selectors = self.session.solver.terms.sorts.fields(constructor).map(Op::Selector);
            let ops = [Op::Constructor(constructor)].into_iter().chain(selectors);
            let name_one = |(op, label): (Op, &str)| {
                let name = self.new_function_name(label);
                self.members.by_label.insert((sort, label.to_owned()), op);
                self.members.names.insert(op, (label.into(), name));
                name
            };
            members.push(ops.zip(variant.labels()).map(name_one).collect());
        }
        let name = unique_name(&datatype.name, self.sorts_declared);
        let name = self.builder().name(&name);
        self.sorts_declared += 1;
        self.builder().name_datatype(sort, name, &members).map_err(refusal)
    }

    fn spell_constructors(&self, sort: term::Sort) -> String {
        let sorts = &self.session.solver.terms.sorts;
        let name = |op| self.spell_name(self.members.names[&op].1);
        let field = |field| {
            format!(" ({} {})", name(Op::Selector(field)), self.spell_sort(sorts.field_sort(field)))
        };
        let constructor = |constructor| {
            let fields = String::from_iter(sorts.fields(constructor).map(field));
            format!("({}{fields})", name(Op::Constructor(constructor)))
        };
        format!("({})", String::from_iter(sorts.constructors(sort).map(constructor)))
    }
}

fn malformed(error: Malformed, group: &[Datatype], sorts: &[term::Sort]) -> Error {
    match error {
        Malformed::NoFiniteValue(empty) => {
            let position = sorts.iter().position(|&sort| sort == empty).expect("it is new");
            usage(format!("the datatype `{}` has no finite value", group[position].name))
        }
        Malformed::TooDeep => {
            usage(format!("a datatype may lead through at most {DEEPEST_DATATYPE} others"))
        }
        Malformed::TooManyFields => {
            usage(format!("a constructor has at most {MOST_FIELDS} fields"))
        }
        Malformed::RecursiveArray(_) => unreachable!("an array holds only older sorts"),
    }
}
