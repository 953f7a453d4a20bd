//! The instances of datatypes, their operators, and the signatures of those.

use crate::base::arena::Id;
use crate::base::error::{Result, excerpt, reject};
use crate::term::declarations::{Constructor, Datatype, Selector, Variant};
use crate::term::{BOOL, KIND, Op, Sort, Term, Terms};

pub(super) fn datatype(sort: Sort, terms: &Terms) -> Result<&Datatype> {
    match terms.op(sort) {
        Op::DatatypeSort(id) => Ok(&terms.declared.datatypes[id]),
        _ => reject!("{} is not a datatype", terms.show(sort)),
    }
}

fn constructor(sort: Sort, position: usize, terms: &Terms) -> Result<&Constructor> {
    let constructor = datatype(sort, terms)?.constructors.get(position);
    constructor.ok_or_else(|| format!("{} has no constructor {position}", terms.show(sort)))
}

/// For each constructor of a datatype sort, the sorts of its fields.
pub(crate) fn field_sorts(sort: Sort, terms: &mut Terms) -> Result<Vec<Vec<Sort>>> {
    let count = datatype(sort, terms)?.constructors.len();
    (0..count).map(|position| fields_of(sort, position, terms)).collect()
}

fn fields_of(sort: Sort, position: usize, terms: &mut Terms) -> Result<Vec<Sort>> {
    let arguments = terms.arguments(sort).to_vec();
    let fields = &constructor(sort, position, terms)?.fields;
    let declared: Vec<Sort> = fields.iter().map(|field| field.sort).collect();
    terms.budget.spend(32 + 16 * declared.len())?;
    declared.into_iter().map(|field| instantiate(field, &arguments, terms)).collect()
}

/// Puts the arguments in for the parameters. The limit on the size of a sort bounds the recursion.
fn instantiate(sort: Sort, arguments: &[Sort], terms: &mut Terms) -> Result<Sort> {
    match terms.view(sort) {
        _ if !terms.is_open(sort) => Ok(sort),
        (Op::Parameter(position), _) => Ok(arguments[position as usize]),
        (op, inner) => {
            let mut inner = inner.to_vec();
            for part in &mut inner {
                *part = instantiate(*part, arguments, terms)?;
            }
            terms.apply(op, &inner)
        }
    }
}

/// The constructor at this position of a datatype sort. It is made on its first use, with its selectors.
pub(crate) fn variant(sort: Sort, position: usize, terms: &mut Terms) -> Result<Id<Variant>> {
    if let Some(&known) = terms.declared.variant_ids.get(&(sort, position)) {
        return Ok(known);
    }
    let ranges = fields_of(sort, position, terms)?;
    let declared = &mut terms.declared;
    let variant = declared.variants.next_id()?;
    let mut selectors = Vec::new();
    for (position, range) in ranges.into_iter().enumerate() {
        selectors.push(declared.selectors.push(Selector { variant, position, range })?);
    }
    declared.variant_ids.insert((sort, position), variant);
    declared.variants.push(Variant { sort, position, selectors })
}

pub(crate) fn selector(variant: Id<Variant>, field: usize, terms: &Terms) -> Result<Id<Selector>> {
    let selector = terms.declared.variants[variant].selectors.get(field).copied();
    selector.ok_or_else(|| format!("`{}` has no field {field}", constructor_name(variant, terms)))
}

/// The sorts of a selector's argument and result.
pub(crate) fn selector_signature(selector: Id<Selector>, terms: &Terms) -> (Sort, Sort) {
    let Selector { variant, range, .. } = terms.declared.selectors[selector];
    (terms.declared.variants[variant].sort, range)
}

pub(crate) fn apply(terms: &mut Terms, op: Op, arguments: &[Term]) -> Result<Option<Term>> {
    let sort = signature(terms, op, arguments);
    sort.map(|sort| terms.intern(op, arguments, sort)).transpose()
}

fn signature(terms: &Terms, op: Op, arguments: &[Term]) -> Option<Sort> {
    let declared = &terms.declared;
    match op {
        Op::DatatypeSort(id) => {
            (arguments.len() == declared.datatypes.get(id)?.arity).then_some(KIND)
        }
        Op::Constructor(id) => {
            let Variant { sort, selectors, .. } = &declared.variants[id];
            let wanted = selectors.iter().map(|&selector| declared.selectors[selector].range);
            wanted.eq(arguments.iter().map(|&argument| terms.sort(argument))).then_some(*sort)
        }
        Op::Tester(id) => {
            terms.have_sorts(arguments, &[declared.variants[id].sort]).then_some(BOOL)
        }
        Op::Selector(id) => {
            let (domain, range) = selector_signature(id, terms);
            terms.have_sorts(arguments, &[domain]).then_some(range)
        }
        _ => None,
    }
}

pub(crate) fn constructor_name(variant: Id<Variant>, terms: &Terms) -> String {
    let Variant { sort, position, .. } = terms.declared.variants[variant];
    constructor(sort, position, terms).map(|it| excerpt(&it.name)).unwrap_or_default()
}

pub(crate) fn selector_name(selector: Id<Selector>, terms: &Terms) -> String {
    let Selector { variant, position: field, .. } = terms.declared.selectors[selector];
    let Variant { sort, position, .. } = terms.declared.variants[variant];
    constructor(sort, position, terms).map(|it| excerpt(&it.fields[field].name)).unwrap_or_default()
}
