//! The relevant applications of the equality graph in one round, indexed for matching, and what has
//! changed since the round before.
//!
//! A trigger of depth `d` can have a new match at an application only if a class within `d` steps below it
//! has gained a member, or the application has just become relevant. That is what makes matching incremental.

use crate::egraph::{Egraph, NodeId};
use crate::quantifier::relevance::Relevance;
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// Changes are followed upward this far. Deeper triggers are matched anew in each round.
const DEEPEST_CHANGE: u8 = 4;

/// The applications of an operator, by the class of one argument or, with `None`, by their own.
pub(super) type Column = (Op, Option<u32>);

#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) round: u64,
    /// By node: its root and whether it is relevant.
    states: Vec<(NodeId, bool)>,
    pub(super) generations: Vec<u32>,
    /// By node: how far below it the nearest change is.
    distances: Vec<u8>,
    /// One application for each signature, oldest first.
    applications: FxHashMap<Op, Vec<NodeId>>,
    /// The oldest relevant member of each class, oldest first.
    representatives: FxHashMap<Sort, Vec<Term>>,
    columns: FxHashMap<Column, Vec<(NodeId, NodeId)>>,
}

impl Snapshot {
    pub(super) fn take(
        &mut self,
        terms: &Terms,
        graph: &Egraph,
        relevance: &Relevance,
        generations: &[u32],
    ) {
        self.round += 1;
        // The array theory makes reads of its own, which no formula holds.
        let is_relevant = |term: Term| match (terms.op(term), terms.args(term)) {
            (Op::Select, &[_, index]) => relevance.contains(index) || terms.op(index) == Op::Diff,
            (op, _) => relevance.contains(term) || op == Op::Diff,
        };
        let states = graph.nodes().map(|node| (graph.root(node), is_relevant(graph.term(node))));
        let before = std::mem::replace(&mut self.states, states.collect());
        self.generations =
            graph.nodes().map(|node| generations[graph.term(node).index()]).collect();
        let mut nodes = Vec::from_iter(graph.nodes().filter(|&node| self.states[node].1));
        nodes.sort_by_key(|&node| self.generations[node]);
        self.measure_changes(graph, &nodes, &before);
        self.index(terms, graph, &nodes);
    }

    fn measure_changes(&mut self, graph: &Egraph, nodes: &[NodeId], before: &[(NodeId, bool)]) {
        let was = |node: NodeId| before.get(node.index()).copied().unwrap_or((node, false));
        let mut is_changed = vec![false; self.states.len()];
        self.distances = vec![DEEPEST_CHANGE + 1; self.states.len()];
        for (node, &(root, is_relevant)) in graph.nodes().zip(&self.states) {
            is_changed[root] |= was(node).0 != was(root).0;
            if is_relevant && !was(node).1 {
                self.distances[node] = 0;
            }
        }
        for distance in 1..=DEEPEST_CHANGE {
            let nearer = nodes.iter().filter(|&&node| self.distances[node] < distance);
            nearer.for_each(|&node| is_changed[graph.root(node)] = true);
            for &node in nodes {
                if graph.args(node).iter().any(|&arg| is_changed[graph.root(arg)]) {
                    self.distances[node] = self.distances[node].min(distance);
                }
            }
        }
    }

    fn index(&mut self, terms: &Terms, graph: &Egraph, nodes: &[NodeId]) {
        self.applications.values_mut().for_each(Vec::clear);
        self.representatives.values_mut().for_each(Vec::clear);
        self.columns.clear();
        let [mut has_signature, mut has_class] = [(); 2].map(|()| vec![false; self.states.len()]);
        let mut roots = Vec::new();
        for &node in nodes {
            let term = graph.term(node);
            if !std::mem::replace(&mut has_class[graph.root(node)], true) {
                self.representatives.entry(terms.sort(term)).or_default().push(term);
            }
            roots.clear();
            roots.extend(graph.args(node).iter().map(|&arg| graph.root(arg)));
            if !roots.is_empty() {
                let twin = graph.application(terms.op(term), &roots).unwrap_or(node);
                if !std::mem::replace(&mut has_signature[twin], true) {
                    self.applications.entry(terms.op(term)).or_default().push(node);
                }
            }
        }
    }

    pub(super) fn is_touched(&self, application: NodeId, depth: u8) -> bool {
        self.distances[application] <= depth
    }

    pub(super) fn applications(&self, op: Op) -> &[NodeId] {
        self.applications.get(&op).map_or(&[], Vec::as_slice)
    }

    pub(super) fn representatives(&self, sort: Sort) -> &[Term] {
        self.representatives.get(&sort).map_or(&[], Vec::as_slice)
    }

    pub(super) fn prepare(&mut self, graph: &Egraph, column @ (op, position): Column) {
        if !self.columns.contains_key(&column) {
            let key = |node: NodeId| {
                position.map_or(Some(&node), |it| graph.args(node).get(it as usize)).copied()
            };
            let rows = self
                .applications(op)
                .iter()
                .filter_map(|&node| Some((graph.root(key(node)?), node)));
            let mut rows = Vec::from_iter(rows);
            rows.sort_by_key(|row| row.0);
            self.columns.insert(column, rows);
        }
    }

    /// The rows of a prepared column: a root, and an application.
    pub(super) fn column(&self, column: Column) -> &[(NodeId, NodeId)] {
        &self.columns[&column]
    }
}
