//! The terms and equations that theories imply. No formula holds them, yet a trigger may need them.

use super::Matcher;
use super::relevancy::Need;
use crate::base::limit::Stopped;
use crate::egraph::NodeId;
use crate::proof::Context;
use crate::quantifier::tuning::MOST_COINCIDENCES;
use crate::search::Engine;
use crate::term::Op;
use crate::theory::Valuation;
use std::collections::{BTreeMap, BTreeSet};

impl Matcher<'_> {
    /// A read of a `lambda` makes the body relevant, which the theory of arrays has equated it with.
    pub(super) fn follow_lambda(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        node: NodeId,
        generation: u32,
    ) -> bool {
        let read = engine.encoder.graph.term(node);
        let (Op::Select, &[array, index]) = (cx.terms.op(read), cx.terms.args(read)) else {
            return false;
        };
        let is_lambda = cx.terms.op(array) == Op::Lambda;
        if is_lambda {
            let element = cx.terms.instance(array, &[index]);
            let equation = cx.terms.equal(read.positive(), element);
            self.relevancy.add(Need::Hold(engine.normalize(cx, equation)), generation);
        }
        is_lambda
    }

    /// Theories make terms that no formula holds: reads at relevant indices, and the parts of relevant values.
    pub(super) fn add_theory_terms(&mut self, cx: &Context, engine: &mut Engine) {
        self.follow_level(engine);
        self.index.cover(&engine.encoder.graph);
        let graph = &engine.encoder.graph;
        let generation =
            |node: NodeId| self.index.symbol(node).map(|_| self.index.generation(node));
        for node in graph.nodes().filter(|&node| generation(node).is_none()) {
            let source = match (cx.terms.op(graph.term(node)), graph.args(node)) {
                (Op::Select, &[array, index]) if cx.terms.op(graph.term(index)) == Op::Diff => {
                    generation(array)
                }
                (Op::Select, &[array, index]) => {
                    generation(array).zip(generation(index)).map(|(a, b)| a.max(b))
                }
                (Op::Constructor(_), [_, ..]) => {
                    graph.members(graph.class(node)).find_map(generation)
                }
                _ => None,
            };
            source
                .into_iter()
                .for_each(|generation| self.relevancy.add(Need::Use(graph.term(node)), generation));
        }
    }

    /// A theory keeps to itself that two numbers are equal, unless a function tells them apart. This puts such equations
    /// to the search where a merge might let a trigger match. Returns whether there are any.
    pub(in crate::quantifier) fn share_coincidences(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
        valuation: &Valuation,
    ) -> Result<bool, Stopped> {
        let (graph, before) = (&engine.encoder.graph, self.coincidences);
        let mut by_value = BTreeMap::<NodeId, BTreeSet<NodeId>>::new();
        // An argument is missing from the index if it was relevant before it had a node.
        let arguments = self.index.nodes.iter().flat_map(|&node| graph.args(node));
        for &node in self.index.nodes.iter().chain(arguments) {
            by_value.entry(valuation.leader(graph, node)).or_default().insert(graph.root(node));
        }
        for roots in by_value.values().filter(|roots| roots.len() > 1) {
            for &root in roots {
                cx.limit.spend(roots.len())?;
                let places = self.index.places(graph, graph.class(root));
                let wanted = Vec::from_iter(places.flat_map(|it| self.paths.wanted_at(it.1)));
                let is_wanted =
                    |&&it: &&NodeId| wanted.iter().any(|has| has.meets(self.index.class(it)));
                let mut pairs = roots
                    .iter()
                    .filter(is_wanted)
                    .filter_map(|&it| valuation.collision(graph, root, it));
                if let Some([a, b]) = pairs.next().filter(|_| self.coincidences < MOST_COINCIDENCES)
                {
                    engine
                        .encoder
                        .agenda
                        .interface
                        .push(cx.terms.oriented_equal(graph.term(a), graph.term(b)));
                    self.coincidences += 1;
                }
            }
        }
        Ok(self.coincidences > before)
    }

    /// The theory of arrays passes a read through a `store` without making a term. This makes those terms, one step
    /// down and one step up from each relevant read. Returns whether any is new.
    pub(in crate::quantifier) fn read_through_stores(
        &mut self,
        cx: &mut Context,
        engine: &mut Engine,
    ) -> Result<bool, Stopped> {
        let (graph, mut reads) = (&engine.encoder.graph, Vec::new());
        let is_store = |node: NodeId| {
            cx.terms.op(graph.term(node)) == Op::Store && self.index.symbol(node).is_some()
        };
        for &read in &self.index.nodes {
            let (Op::Select, &[array, index]) = (cx.terms.op(graph.term(read)), graph.args(read))
            else {
                continue;
            };
            let class = graph.class(array);
            let below = graph
                .members(class)
                .filter(|&it| is_store(it))
                .map(|store| (store, graph.args(store)[0]));
            let parents =
                self.index.places(graph, class).filter(|&(it, place)| place.1 == 0 && is_store(it));
            for (store, other) in below.chain(parents.map(|(store, _)| (store, store))) {
                cx.limit.spend(1)?;
                let roots = [other, index].map(|it| graph.root(it));
                if graph.root(graph.args(store)[1]) != roots[1]
                    && graph.application(Op::Select, &roots).is_none()
                {
                    reads.push([other, index].map(|it| graph.term(it)));
                }
            }
        }
        let count = graph.nodes().len();
        for read in reads {
            let read = cx.terms.app(Op::Select, &read);
            let normal = engine.normalize(cx, read).positive();
            cx.limit.spend(1)?;
            engine.encoder.graph.add_term(cx, normal);
        }
        Ok(engine.encoder.graph.nodes().len() > count)
    }
}
