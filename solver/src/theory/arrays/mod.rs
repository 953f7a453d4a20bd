//! Arrays, by lemmas on demand. To congruence closure, `select` and `store` are plain functions; the final
//! check holds its classes against the axioms.

pub(super) mod axioms;
mod graph;
mod indices;
mod lambdas;
mod reads;
mod rewrite;
mod unwritten;

#[cfg(test)]
mod tests;

use super::{Arrangement, Supply, Theory};
use crate::egraph::{Egraph, NodeId};
use crate::encode::{Encoder, Task};
use crate::proof::Context;
use crate::term::{Op, Sort, Term, Terms, array_value};
use graph::{ArrayGraph, ClassId};
use lambdas::Lambdas;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Arrays {
    /// Whether any array is read or written.
    is_used: bool,
    /// The first and last array of each lemma so far, with its index.
    instantiated: FxHashSet<[Term; 3]>,
    /// For each read: how often it has met a read at a numeral that differs from it.
    meetings: FxHashMap<Term, u32>,
    lemmas: u64,
    lambdas: Lambdas,
    /// After a final check that passed: a model of the arrays, and the defaults that its components were given.
    model: ArrayGraph,
    defaults: FxHashMap<ClassId, Term>,
}

impl Arrays {
    /// Follows the `store`s down from a derived class, and shows each to `visit`.
    fn base(&self, mut class: ClassId, mut visit: impl FnMut(NodeId)) -> ClassId {
        while self.model.classes[class].is_derived {
            let store = self.model.classes[class].stores[0];
            visit(store.node);
            class = store.below;
        }
        class
    }
}

impl Theory for Arrays {
    type Rules = rewrite::ArrayRules;

    fn take(&mut self, cx: &mut Context, encoder: &mut Encoder, task: Task) -> bool {
        let lemma = match task {
            Task::Term(term) => {
                self.is_used |= matches!(
                    cx.terms.op(term),
                    Op::Select | Op::Store | Op::ConstArray(_) | Op::Lambda
                );
                self.lambdas.take(cx, &mut encoder.agenda, term);
                if cx.terms.op(term) != Op::Store {
                    return false;
                }
                let equation = axioms::read_written(cx, term);
                axioms::unit(cx, equation)
            }
            Task::Literal(denial)
                if denial.is_negated()
                    && cx.terms.op(denial) == Op::Equal
                    && cx.terms.is_array(cx.terms.args(denial)[0]) =>
            {
                axioms::extensionality(cx, !denial)
            }
            _ => return false,
        };
        encoder.add_lemma(cx, lemma);
        true
    }

    fn check_arrangement(
        &mut self,
        cx: &mut Context,
        encoder: &mut Encoder,
        arrangement: &Arrangement,
        finite: &mut Vec<Sort>,
    ) {
        if self.is_used {
            self.model =
                self.check_reads(cx, &encoder.graph, arrangement, &mut encoder.agenda, finite);
            self.defaults.clear();
            if encoder.agenda.is_empty() {
                self.lambdas.check(cx, encoder, &self.model);
            }
        }
    }

    /// Each index with its element, the outermost write last; then the default, if a constant array gives one.
    fn parts(&self, _: &Terms, graph: &Egraph, root: NodeId, parts: &mut Vec<NodeId>) {
        let Some(class) = self.model.class_of(graph, root) else { return };
        let mut writes = Vec::new();
        let base = &self.model.classes[self.base(class, |store| writes.push(store))];
        parts.extend(base.reads.iter().rev().flat_map(|&read| [graph.args(read)[1], read]));
        parts.extend(writes.iter().rev().flat_map(|&store| &graph.args(store)[1..]));
        parts.extend(
            self.model.classes[base.component].default.map(|constant| graph.args(constant)[0]),
        );
    }

    fn compose(
        &mut self,
        terms: &mut Terms,
        graph: &Egraph,
        root: NodeId,
        parts: &[Term],
        supply: &mut Supply,
    ) -> Option<Term> {
        let (class, sort) = (self.model.class_of(graph, root)?, terms.sort(graph.term(root)));
        let component = self.model.classes[self.base(class, |_| {})].component;
        let (entries, default) = parts.as_chunks::<2>();
        let default = match default {
            &[default] => default,
            _ => {
                *self.defaults.entry(component).or_insert_with(|| supply.fresh_default(terms, sort))
            }
        };
        let mut entries = Vec::from_iter(entries.iter().map(|&entry| entry.into()));
        Some(array_value(terms, &supply.domains, sort, default, &mut entries))
    }

    fn statistics(&self, counts: &mut Vec<(&'static str, u64)>) {
        counts.push(("array-lemmas", self.lemmas));
    }
}
