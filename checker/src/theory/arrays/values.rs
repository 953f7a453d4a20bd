//! The values of arrays.
//!
//! Over a finite index sort two defaults can describe one array. The canonical description has the most
//! frequent element as its default.

use super::indices;
use super::trie::{Array, Tries};
use crate::base::{Result, reject};
use crate::term::{Op, Sort, Terms};
use crate::theory::values::{HUGE, Inner, Outcome, Size, Value, Values};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Arrays {
    tries: Tries,
    canonical: FxHashMap<(Sort, Array), Array>,
}

impl Values {
    pub fn on_arrays(&mut self, op: Op, arguments: &[Value], terms: &Terms) -> Outcome {
        let (tries, mut inner) =
            (&mut self.arrays.tries, |it: &Value| self.inner.intern(it.clone()));
        Ok(Some(match (op, arguments) {
            (Op::ConstArray(_), [default]) => Value::Array(Array::constant(inner(default)?)),
            (Op::Select, [Value::Array(array), index]) => {
                let element = tries.select(*array, inner(index)?);
                self.inner[element].clone()
            }
            (Op::Store, [Value::Array(array), index, element]) => {
                Value::Array(tries.store(*array, [inner(index)?, inner(element)?], terms)?)
            }
            _ => return Ok(None),
        }))
    }

    /// The canonical description.
    pub fn reform(&mut self, array: Array, sort: Sort, terms: &mut Terms) -> Result<Value> {
        if array.count() == 0 {
            return Ok(Value::Array(array));
        }
        let index_sort = terms.arguments(sort)[0];
        let Some(size) = indices::size(index_sort, self, terms)? else {
            reject!("{} has no size", terms.show(index_sort));
        };
        if 2 * array.count() < size {
            return Ok(Value::Array(array));
        }
        if let Some(&known) = self.arrays.canonical.get(&(sort, array)) {
            return Ok(Value::Array(known));
        }
        // There are at most twice as many indices as entries, so listing them is cheap.
        indices::list(index_sort, size, self, terms)?;
        let (tries, indices) = (&mut self.arrays.tries, &self.lists[&index_sort]);
        let elements = Vec::from_iter(indices.iter().map(|&index| tries.select(array, index)));
        let mut result = Array::constant(most_frequent(&elements).ok_or("a sort has no value")?);
        for (&index, element) in indices.iter().zip(elements) {
            result = tries.store(result, [index, element], terms)?;
        }
        self.arrays.canonical.insert((sort, array), result);
        Ok(Value::Array(result))
    }

    /// If there is one element, the indices may not be listed.
    pub fn list_arrays(&mut self, sort: Sort, terms: &mut Terms) -> Result<Vec<Value>> {
        let (indices, elements) =
            (terms.arguments(sort)[0], &self.lists[&terms.arguments(sort)[1]]);
        let mut arrays = vec![Array::constant(*elements.first().ok_or("a sort has no value")?)];
        for &index in self.lists.get(&indices).into_iter().flatten() {
            for array in std::mem::take(&mut arrays) {
                for &element in elements {
                    arrays.push(self.arrays.tries.store(array, [index, element], terms)?);
                }
            }
        }
        arrays.into_iter().map(|array| self.reform(array, sort, terms)).collect()
    }
}

/// A tie goes to the greater index, so the choice does not depend on the description.
fn most_frequent(elements: &[Inner]) -> Option<Inner> {
    let mut counts = FxHashMap::default();
    for &element in elements {
        *counts.entry(element).or_insert(0u64) += 1;
    }
    counts.into_iter().max_by_key(|&(element, count)| (count, element.0)).map(|most| most.0)
}

pub(crate) fn size(index: Size, element: Size) -> Size {
    match element? {
        size @ (1 | HUGE) => Some(size),
        size => Some(size.saturating_pow(index?.try_into().unwrap_or(u32::MAX))),
    }
}
