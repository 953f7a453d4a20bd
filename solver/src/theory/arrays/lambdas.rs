//! A `lambda` is an array that congruence closure never looks into. Each read of the term itself gets the
//! body for its value. The final check makes such reads, in the first of these ways that gives any:
//!
//! 1. at each index that is read from an array that `store`s and equations join to the `lambda`;
//! 2. if it is equated or written at all, at every index of its sort, since its body may then constrain
//!    other arrays. There is always one;
//! 3. at an index where two differ, if a function tells them apart.
//!
//! A body may make new indices without end, so those get only so many rounds. A model with a `lambda` needs
//! a proof of its own, so giving up can only make an answer `unknown`.

use super::axioms;
use super::graph::ArrayGraph;
use crate::egraph::{Egraph, NodeId};
use crate::encode::{Agenda, Encoder};
use crate::proof::Context;
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many final checks in a row may read at indices that the one before has made.
const PATIENCE: u32 = 16;

#[derive(Default)]
pub(super) struct Lambdas {
    /// Oldest first.
    terms: Vec<Term>,
    /// For each, the indices at which it was read.
    indices: FxHashMap<Term, Vec<Term>>,
    reads: FxHashSet<[Term; 2]>,
    /// How many terms there were at the last round, and how many rounds have read at younger ones.
    term_count: usize,
    young_rounds: u32,
}

impl Lambdas {
    pub(super) fn take(&mut self, cx: &mut Context, agenda: &mut Agenda, term: Term) {
        match (cx.terms.op(term), cx.terms.args(term)) {
            (Op::Lambda, _) => self.terms.push(term),
            (Op::Select, &[array, index]) if cx.terms.op(array) == Op::Lambda => {
                self.read(cx, agenda, [array, index])
            }
            _ => {}
        }
    }

    pub(super) fn nodes(&self, graph: &Egraph) -> impl Iterator<Item = NodeId> {
        self.terms.iter().filter_map(|&lambda| graph.node(lambda))
    }

    /// `arrays` is a model of the reads that there are.
    pub(super) fn check(&mut self, cx: &mut Context, encoder: &mut Encoder, arrays: &ArrayGraph) {
        if self.terms.is_empty() {
            return;
        }
        let graph = &encoder.graph;
        let mut reads = self.missing(graph, |lambda| {
            let class = arrays.class_of(graph, lambda).expect("each lambda has a class");
            arrays.classes[class].reads.iter().map(|&it| graph.term(graph.args(it)[1])).collect()
        });
        if reads.is_empty() {
            reads = self.missing_anywhere(cx.terms, graph, arrays);
        }
        self.young_rounds += u32::from(reads.iter().any(|it| it[1].index() >= self.term_count));
        self.term_count = cx.terms.count();
        if reads.is_empty() || self.young_rounds > PATIENCE {
            self.young_rounds = 0;
            return self.compare_arguments(cx.terms, encoder);
        }
        for read in reads {
            if cx.limit.spend(1).is_ok() {
                self.read(cx, &mut encoder.agenda, read);
            }
        }
    }

    fn read(&mut self, cx: &mut Context, agenda: &mut Agenda, [lambda, index]: [Term; 2]) {
        if self.reads.insert([lambda, index]) {
            self.indices.entry(lambda).or_default().push(index);
            agenda.axioms.push(axioms::read_lambda(cx, lambda, index));
        }
    }

    /// Each `lambda` with those of its `wanted` indices that equal none at which it was read.
    fn missing(
        &self,
        graph: &Egraph,
        mut wanted: impl FnMut(NodeId) -> Vec<Term>,
    ) -> Vec<[Term; 2]> {
        let class = |index: Term| graph.node(index).map_or(index, |it| graph.term(graph.root(it)));
        let mut reads = Vec::new();
        for node in self.nodes(graph) {
            let lambda = graph.term(node);
            let known = self.indices.get(&lambda).into_iter().flatten();
            let mut classes = FxHashSet::from_iter(known.map(|&index| class(index)));
            let new = wanted(node).into_iter().filter(|&index| classes.insert(class(index)));
            reads.extend(new.map(|index| [lambda, index]));
        }
        reads
    }

    fn missing_anywhere(
        &self,
        terms: &mut Terms,
        graph: &Egraph,
        arrays: &ArrayGraph,
    ) -> Vec<[Term; 2]> {
        let mut by_sort: FxHashMap<Sort, Vec<Term>> = FxHashMap::default();
        for read in graph.applications().filter(|&it| terms.op(graph.term(it)) == Op::Select) {
            let index = graph.term(graph.args(read)[1]);
            by_sort.entry(terms.sort(index)).or_default().push(index);
        }
        let merged = graph.nodes().filter(|&node| graph.root(node) != node);
        let merged = FxHashSet::from_iter(merged.map(|node| graph.root(node)));
        self.missing(graph, |node| {
            let class = arrays.class_of(graph, node).expect("each lambda has a class");
            if arrays.classes[class].parents.is_empty() && !merged.contains(&graph.root(node)) {
                return Vec::new();
            }
            let lambda = graph.term(node);
            let indices = by_sort.entry(terms.sort(terms.variables(lambda)[0]));
            indices.or_insert_with(|| vec![terms.app(Op::Diff, &[lambda, lambda])]).clone()
        })
    }

    /// Puts to the search the equation of two arrays that stand at one place of one function, if one is a
    /// `lambda`. Denying it brings an index at which they differ.
    fn compare_arguments(&self, terms: &mut Terms, encoder: &mut Encoder) {
        let graph = &encoder.graph;
        let defined = FxHashSet::from_iter(self.nodes(graph).map(|node| graph.root(node)));
        let mut places: FxHashMap<(Op, usize), Vec<NodeId>> = FxHashMap::default();
        for node in graph.applications() {
            let op @ (Op::Apply(_) | Op::Constructor(_)) = terms.op(graph.term(node)) else {
                continue;
            };
            for (position, &arg) in graph.args(node).iter().enumerate() {
                if !terms.is_array(graph.term(arg)) {
                    continue;
                }
                let others = places.entry((op, position)).or_default();
                if others.iter().any(|&other| graph.root(other) == graph.root(arg)) {
                    continue;
                }
                for &other in others.iter() {
                    if [arg, other].iter().any(|&it| defined.contains(&graph.root(it))) {
                        let equation = terms.oriented_equal(graph.term(other), graph.term(arg));
                        if !encoder.is_needed(!equation) {
                            encoder.agenda.interface.push(equation);
                        }
                    }
                }
                others.push(arg);
            }
        }
    }
}
