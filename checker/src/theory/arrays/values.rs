//! The values of arrays.
//!
//! Over a finite index sort two defaults can describe one array. The canonical description has the most
//! frequent element as its default.

use super::indices::{self, Indices};
use super::trie::{Array, Tries};
use crate::base::arena::Id;
use crate::base::error::{Result, reject};
use crate::term::{Op, Sort, Terms};
use crate::theory::values::{HUGE, Outcome, Size, Value, Values};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Arrays {
    tries: Tries,
    pub(super) indices: Indices,
    canonical: FxHashMap<(Sort, Array), Array>,
}

pub(crate) fn evaluate(op: Op, arguments: &[Value], values: &mut Values, terms: &Terms) -> Outcome {
    let Values { inner, arrays, .. } = values;
    Ok(Some(match (op, arguments) {
        (Op::ConstArray(_), [default]) => {
            Value::Array(Array::constant(inner.intern(default.clone())?))
        }
        (Op::Select, [Value::Array(array), index]) => {
            let element = arrays.tries.select(*array, inner.intern(index.clone())?);
            inner[element].clone()
        }
        (Op::Store, [Value::Array(array), index, element]) => {
            let index = inner.intern(index.clone())?;
            let element = inner.intern(element.clone())?;
            Value::Array(arrays.tries.store(*array, index, element, &terms.budget)?)
        }
        _ => return Ok(None),
    }))
}

pub(crate) fn canonical(
    array: Array,
    sort: Sort,
    values: &mut Values,
    terms: &mut Terms,
) -> Result<Value> {
    if array.count() == 0 {
        return Ok(Value::Array(array));
    }
    let index_sort = terms.arguments(sort)[0];
    let Some(size) = indices::size(index_sort, values, terms)? else {
        reject!("{} has no size", terms.show(index_sort));
    };
    if 2 * array.count() < size {
        return Ok(Value::Array(array));
    }
    if let Some(&known) = values.arrays.canonical.get(&(sort, array)) {
        return Ok(Value::Array(known));
    }
    // There are at most twice as many indices as entries, so listing them is cheap.
    let indices = indices::list(index_sort, size, values, terms)?;
    let tries = &mut values.arrays.tries;
    let elements: Vec<Id<Value>> =
        indices.iter().map(|&index| tries.select(array, index)).collect();
    let mut result = Array::constant(most_frequent(&elements).ok_or("a sort has no value")?);
    for (index, element) in indices.into_iter().zip(elements) {
        result = tries.store(result, index, element, &terms.budget)?;
    }
    values.arrays.canonical.insert((sort, array), result);
    Ok(Value::Array(result))
}

/// A tie goes to the greater index, so the choice does not depend on the description.
fn most_frequent(elements: &[Id<Value>]) -> Option<Id<Value>> {
    let mut counts = FxHashMap::default();
    for &element in elements {
        *counts.entry(element).or_insert(0u64) += 1;
    }
    counts
        .into_iter()
        .max_by_key(|&(element, count)| (count, element.0))
        .map(|(element, _)| element)
}

pub(crate) fn size(index: Size, element: Size) -> Size {
    match element? {
        size @ (1 | HUGE) => Some(size),
        size => Some(size.saturating_pow(index?.try_into().unwrap_or(u32::MAX))),
    }
}

/// If there is one element, the indices may be left out.
pub(crate) fn enumerate(
    sort: Sort,
    indices: &[Id<Value>],
    elements: &[Id<Value>],
    values: &mut Values,
    terms: &mut Terms,
) -> Result<Vec<Value>> {
    let mut arrays = vec![Array::constant(*elements.first().ok_or("a sort has no value")?)];
    for &index in indices {
        for array in std::mem::take(&mut arrays) {
            for &element in elements {
                arrays.push(values.arrays.tries.store(array, index, element, &terms.budget)?);
            }
        }
    }
    arrays.into_iter().map(|array| canonical(array, sort, values, terms)).collect()
}
