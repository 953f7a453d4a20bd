//! The instances of datatypes, their operators, and the signatures of those.

use crate::base::{Id, Result, reject};
use crate::term::declarations::{Datatype, Field, Variant};
use crate::term::{BOOL, Expander, KIND, Op, Sort, Term, Terms};

pub(super) fn datatype(sort: Sort, terms: &Terms) -> Result<&Datatype> {
    match terms.op(sort) {
        Op::DatatypeSort(id) => Ok(&terms.declared.datatypes[id]),
        _ => reject!("{} is not a datatype", terms.show(sort)),
    }
}

/// The constructor at this position of a datatype sort. It is made on its first use.
pub(crate) fn variant(sort: Sort, position: usize, terms: &mut Terms) -> Result<Id<Variant>> {
    if let Some(&known) = terms.declared.variant_ids.get(&(sort, position)) {
        return Ok(known);
    }
    let Some(mut constructor) = datatype(sort, terms)?.constructors.get(position).cloned() else {
        reject!("{} has no constructor {position}", terms.show(sort));
    };
    let (arguments, mut expander) = (terms.arguments(sort).to_vec(), Expander::default());
    terms.budget.spend(64 + constructor.name.len())?;
    for field in &mut constructor.fields {
        terms.budget.spend(32 + field.name.len() + arguments.len())?;
        field.sort = expander.expand(terms, field.sort, &arguments)?;
    }
    let variant = terms.declared.variants.push(Variant { sort, constructor })?;
    terms.declared.variant_ids.insert((sort, position), variant);
    Ok(variant)
}

pub(super) fn variants(sort: Sort, terms: &mut Terms) -> Result<Vec<Id<Variant>>> {
    let count = datatype(sort, terms)?.constructors.len();
    terms.budget.spend(4 * count)?;
    (0..count).map(|position| variant(sort, position, terms)).collect()
}

pub(crate) fn fields(variant: Id<Variant>, terms: &Terms) -> &[Field] {
    &terms.declared.variants[variant].constructor.fields
}

/// For each constructor of a datatype sort, the sorts of its fields.
pub(crate) fn field_sorts(sort: Sort, terms: &mut Terms) -> Result<Vec<Vec<Sort>>> {
    let variants = variants(sort, terms)?.into_iter();
    Ok(variants.map(|it| fields(it, terms).iter().map(|field| field.sort).collect()).collect())
}

pub(crate) fn selector(variant: Id<Variant>, field: usize, terms: &Terms) -> Result<Op> {
    let position = u16::try_from(field).ok().filter(|_| field < fields(variant, terms).len());
    let name = || terms.show_op(Op::Constructor(variant));
    Ok(Op::Selector(variant, position.ok_or_else(|| format!("`{}` has no field {field}", name()))?))
}

/// Each selector of the constructor, applied to `whole`.
pub(super) fn select_all(
    variant: Id<Variant>,
    whole: Term,
    terms: &mut Terms,
) -> Result<Vec<Term>> {
    let positions = 0..fields(variant, terms).len();
    positions.map(|field| terms.apply(selector(variant, field, terms)?, &[whole])).collect()
}

pub(crate) fn signature(terms: &Terms, op: Op, arguments: &[Term]) -> Option<Sort> {
    let owner = |variant| terms.declared.variants[variant].sort;
    let sorts = arguments.iter().map(|&argument| terms.sort(argument));
    let (fits, result) = match op {
        Op::DatatypeSort(id) => (sorts.len() == terms.declared.datatypes.get(id)?.arity, KIND),
        Op::Constructor(id) => (sorts.eq(fields(id, terms).iter().map(|it| it.sort)), owner(id)),
        Op::Tester(id) => (sorts.eq([owner(id)]), BOOL),
        Op::Selector(id, at) => (sorts.eq([owner(id)]), fields(id, terms)[usize::from(at)].sort),
        _ => return None,
    };
    fits.then_some(result)
}
