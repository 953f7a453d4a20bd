//! The graph in which a sort leads to its *parts*: the sorts that its values are made of.

use super::datatypes;
use crate::base::Result;
use crate::term::{Op, Sort, Terms};
use rustc_hash::FxHashSet;

type Filter<'a> = &'a dyn Fn(Sort, &Terms) -> bool;

pub(super) fn parts(sort: Sort, terms: &mut Terms) -> Result<Vec<Sort>> {
    let parts = match terms.view(sort) {
        (Op::ArraySort | Op::Opaque(_), arguments) => arguments.to_vec(),
        (Op::DatatypeSort(_), _) => datatypes::sorts::field_sorts(sort, terms)?.concat(),
        _ => Vec::new(),
    };
    terms.budget.spend(32 + 4 * parts.len())?;
    Ok(parts)
}

/// The sorts that the roots lead to, without passing one that `wanted` refuses. Each comes after its
/// parts, except for a part that leads back to it.
pub(super) fn reachable(roots: &[Sort], terms: &mut Terms, wanted: Filter) -> Result<Vec<Sort>> {
    let mut order = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending: Vec<(Sort, bool)> = roots.iter().map(|&root| (root, false)).collect();
    while let Some((sort, entered)) = pending.pop() {
        if entered {
            order.push(sort);
        } else if seen.insert(sort) && wanted(sort, terms) {
            pending.push((sort, true));
            pending.extend(parts(sort, terms)?.into_iter().map(|part| (part, false)));
        }
    }
    Ok(order)
}
