//! How many indices an array has, and which. Sorts may nest to any depth, so neither recurses.

use crate::base::arena::Id;
use crate::base::error::Result;
use crate::term::{Sort, Terms};
use crate::theory::parts::{parts, reachable};
use crate::theory::values::{HUGE, Size, Value, Values};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Indices {
    /// Invariant: with a sort, it has all that the sort leads to.
    sizes: FxHashMap<Sort, Size>,
    lists: FxHashMap<Sort, Vec<Id<Value>>>,
}

pub(super) fn size(root: Sort, values: &mut Values, terms: &mut Terms) -> Result<Size> {
    if let Some(&size) = values.arrays.indices.sizes.get(&root) {
        return Ok(size);
    }
    let known = &values.arrays.indices.sizes;
    let mut found = FxHashMap::default();
    for sort in reachable(&[root], terms, |sort, _| !known.contains_key(&sort))? {
        // A part with no size yet leads back to this sort, so values nest in each other without end.
        let size_of = |part| *known.get(&part).or(found.get(&part)).unwrap_or(&Some(HUGE));
        let sizes: Vec<Size> = parts(sort, terms)?.into_iter().map(size_of).collect();
        found.insert(sort, values.size(sort, &sizes, terms));
    }
    values.arrays.indices.sizes.extend(found);
    Ok(values.arrays.indices.sizes[&root])
}

/// All values of a sort whose [`size`] has been found to be `count`.
pub(super) fn list(
    root: Sort,
    count: u64,
    values: &mut Values,
    terms: &mut Terms,
) -> Result<Vec<Id<Value>>> {
    // A part is larger than the whole only if it indexes arrays that all are one. It is then not needed.
    let Indices { sizes, lists } = &values.arrays.indices;
    let is_due = |sort, _: &Terms| {
        !lists.contains_key(&sort) && sizes[&sort].is_some_and(|size| size <= count)
    };
    for sort in reachable(&[root], terms, is_due)? {
        let Indices { sizes, lists } = &values.arrays.indices;
        let mut inner = Vec::new();
        for part in parts(sort, terms)? {
            let list = lists.get(&part).cloned().unwrap_or_default();
            terms.budget.spend(4 * list.len())?;
            inner.push(list);
        }
        let all = values.enumerate(sort, sizes[&sort].unwrap_or(0), &inner, terms)?;
        terms.budget.spend(32 * all.len())?;
        let all = all.into_iter().map(|value| values.inner.intern(value)).collect::<Result<_>>()?;
        values.arrays.indices.lists.insert(sort, all);
    }
    Ok(values.arrays.indices.lists[&root].clone())
}
