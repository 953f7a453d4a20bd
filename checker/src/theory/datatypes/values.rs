//! The values of datatypes.
//!
//! Invariant: a value is stored once, and its fields are canonical. So it is canonical itself, and
//! comparing two takes one step however deep they are.

use super::sorts::{datatype, variant};
use crate::base::arena::Id;
use crate::base::error::Result;
use crate::term::declarations::{Selector, Variant};
use crate::term::{Op, Sort, Terms};
use crate::theory::values::{HUGE, Outcome, Size, Value, Values};

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Construction {
    variant: Id<Variant>,
    fields: Vec<Id<Value>>,
}

pub(crate) fn evaluate(op: Op, arguments: &[Value], values: &mut Values, terms: &Terms) -> Outcome {
    Ok(match (op, arguments) {
        (Op::Constructor(variant), _) => {
            let fields = arguments.iter().map(|argument| values.inner.intern(argument.clone()));
            let fields = fields.collect::<Result<_>>()?;
            Some(construct(variant, fields, values, terms)?)
        }
        (Op::Tester(variant), &[Value::Constructed(id)]) => {
            Some(Value::Bool(values.constructions[id].variant == variant))
        }
        (Op::Selector(selector), &[Value::Constructed(id)]) => {
            let Selector { variant, position, .. } = terms.declared.selectors[selector];
            let construction = &values.constructions[id];
            (construction.variant == variant)
                .then(|| values.inner[construction.fields[position]].clone())
        }
        _ => None,
    })
}

fn construct(
    variant: Id<Variant>,
    fields: Vec<Id<Value>>,
    values: &mut Values,
    terms: &Terms,
) -> Result<Value> {
    terms.budget.spend(64 + 8 * fields.len())?;
    values.constructions.intern(Construction { variant, fields }).map(Value::Constructed)
}

/// The sum over the constructors of the product over their fields. `parts` has all fields in a row.
pub(crate) fn size(sort: Sort, parts: &[Size], terms: &Terms) -> Size {
    // No sort is empty, so one huge field is enough.
    if parts.contains(&Some(HUGE)) {
        return Some(HUGE);
    }
    let mut parts = parts.iter();
    let mut sum = 0u64;
    for constructor in &datatype(sort, terms).ok()?.constructors {
        let mut fields = parts.by_ref().take(constructor.fields.len());
        let product =
            fields.try_fold(1u64, |product, &size| Some(product.saturating_mul(size?)))?;
        sum = sum.saturating_add(product);
    }
    Some(sum)
}

/// `parts` has the values of all fields in a row.
pub(crate) fn enumerate(
    sort: Sort,
    parts: &[Vec<Id<Value>>],
    values: &mut Values,
    terms: &mut Terms,
) -> Result<Vec<Value>> {
    let mut all = Vec::new();
    let mut parts = parts.iter();
    for position in 0..datatype(sort, terms)?.constructors.len() {
        let variant = variant(sort, position, terms)?;
        let choices: Vec<_> =
            parts.by_ref().take(terms.declared.variants[variant].selectors.len()).collect();
        // Each tuple of fields is a number, with a digit for each field.
        for mut number in 0..choices.iter().map(|choice| choice.len()).product() {
            let mut fields = Vec::new();
            for choice in &choices {
                fields.push(choice[number % choice.len()]);
                number /= choice.len();
            }
            all.push(construct(variant, fields, values, terms)?);
        }
    }
    Ok(all)
}
