//! How many indices an array has, and which. Sorts may nest to any depth, so neither recurses.

use crate::base::Result;
use crate::term::{Sort, Terms};
use crate::theory::parts::{parts, reachable};
use crate::theory::values::{HUGE, Size, Values};

pub(super) fn size(root: Sort, values: &mut Values, terms: &mut Terms) -> Result<Size> {
    if !values.sizes.contains_key(&root) {
        for sort in reachable(&[root], terms, &|sort, _| !values.sizes.contains_key(&sort))? {
            // A part with no size yet leads back to this sort, so values nest in each other without end.
            let size_of = |part| *values.sizes.get(&part).unwrap_or(&Some(HUGE));
            let sizes: Vec<Size> = parts(sort, terms)?.into_iter().map(size_of).collect();
            values.sizes.insert(sort, values.size(sort, &sizes, terms));
        }
    }
    Ok(values.sizes[&root])
}

/// Lists all values of a sort whose [`size`] has been found to be `count`.
pub(super) fn list(root: Sort, count: u64, values: &mut Values, terms: &mut Terms) -> Result {
    // A part is larger than the whole only if it indexes arrays that all are one. It is then not needed.
    let is_small = |sort| values.sizes[&sort].is_some_and(|size| size <= count);
    let is_due = |sort, _: &Terms| !values.lists.contains_key(&sort) && is_small(sort);
    for sort in reachable(&[root], terms, &is_due)? {
        let all = values.list(sort, values.sizes[&sort].unwrap_or(0), terms)?;
        terms.budget.spend(32 * all.len())?;
        let all = all.into_iter().map(|value| values.inner.intern(value)).collect::<Result<_>>()?;
        values.lists.insert(sort, all);
    }
    Ok(())
}
