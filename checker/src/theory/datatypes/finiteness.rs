//! What a group of datatypes must satisfy, so that it has a model and the checker can count its values.
//!
//! Earlier datatypes have passed these tests, and lead to the group only through their arguments. So only
//! sorts that mention the group are looked at.

use super::sorts::field_sorts;
use crate::base::{Id, Result, ensure, narrow, reject};
use crate::term::declarations::Datatype;
use crate::term::{KIND, Op, Sort, Terms};
use crate::theory::parts::{parts, reachable};
use rustc_hash::FxHashSet;

/// The datatypes that were declared last, in order.
pub(super) struct Group(pub Vec<Id<Datatype>>);

impl Group {
    pub fn check(&self, terms: &mut Terms) -> Result {
        let mut roots = Vec::new();
        for &id in &self.0 {
            let constructors = &terms.declared.datatypes[id].constructors;
            for field in constructors.iter().flat_map(|constructor| &constructor.fields) {
                self.demand_regular(field.sort, terms)?;
            }
            roots.push(applied_to_parameters(id, terms)?);
        }
        let sorts = self.reachable(&roots, terms)?;
        for &sort in &sorts {
            self.refuse_recursive_array(sort, terms)?;
        }
        let empty = empty_sorts(&sorts, terms)?;
        match roots.into_iter().find(|root| empty.contains(root)) {
            Some(root) => reject!("{} has no finite value", terms.show_op(terms.op(root))),
            None => Ok(()),
        }
    }

    fn has(&self, op: Op) -> bool {
        matches!((op, self.0.first()), (Op::DatatypeSort(id), Some(first)) if id.0 >= first.0)
    }

    fn is_mentioned(&self, sort: Sort, terms: &Terms) -> bool {
        let (op, arguments) = terms.view(sort);
        self.has(op) || arguments.iter().any(|&argument| self.is_mentioned(argument, terms))
    }

    fn reachable(&self, roots: &[Sort], terms: &mut Terms) -> Result<Vec<Sort>> {
        reachable(roots, terms, &|sort, terms| self.is_mentioned(sort, terms))
    }

    /// The group's arguments never grow from part to part, so a sort leads to finitely many others.
    fn demand_regular(&self, sort: Sort, terms: &Terms) -> Result {
        let (op, arguments) = terms.view(sort);
        for &argument in arguments {
            let grows = terms.is_open(argument) && !matches!(terms.op(argument), Op::Parameter(_));
            let is_regular = !(self.has(op) && grows);
            ensure!(is_regular, "the recursion in {} is not regular", terms.show(sort));
            self.demand_regular(argument, terms)?;
        }
        Ok(())
    }

    /// An array sort holds all functions, so recursion through an index may have no model at all. And with
    /// no array on a cycle of parts, each sort on one is infinite.
    fn refuse_recursive_array(&self, sort: Sort, terms: &mut Terms) -> Result {
        if terms.op(sort) == Op::ArraySort {
            let parts = parts(sort, terms)?;
            let is_recursive = self.reachable(&parts, terms)?.contains(&sort);
            ensure!(!is_recursive, "a datatype is recursive through {}", terms.show(sort));
        }
        Ok(())
    }
}

fn applied_to_parameters(id: Id<Datatype>, terms: &mut Terms) -> Result<Sort> {
    let arity = narrow(terms.declared.datatypes[id].arity)?;
    let parameters = (0..arity).map(|position| terms.leaf(Op::Parameter(position), KIND));
    let parameters: Vec<Sort> = parameters.collect::<Result<_>>()?;
    terms.apply(Op::DatatypeSort(id), &parameters)
}

/// Those of the `sorts` that have no finite value, if all other sorts have one.
fn empty_sorts(sorts: &[Sort], terms: &mut Terms) -> Result<FxHashSet<Sort>> {
    // A sort has a value once all the parts of one way to make it have.
    let mut ways = Vec::new();
    for &sort in sorts {
        let own = match terms.op(sort) {
            Op::DatatypeSort(_) => field_sorts(sort, terms)?,
            // There is an empty sequence.
            Op::Opaque(_) => vec![Vec::new()],
            _ => vec![parts(sort, terms)?],
        };
        ways.extend(own.into_iter().map(|way| (sort, way)));
    }
    let mut empty: FxHashSet<Sort> = sorts.iter().copied().collect();
    loop {
        let before = empty.len();
        for (sort, parts) in &ways {
            terms.budget.spend(1 + parts.len())?;
            if !parts.iter().any(|part| empty.contains(part)) {
                empty.remove(sort);
            }
        }
        if empty.len() == before {
            return Ok(empty);
        }
    }
}
