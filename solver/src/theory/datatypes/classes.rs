//! What follows from the constructor of a class.
//!
//! Two constructors in one class must be the same, and have equal arguments. A selector of the class's
//! constructor equals the argument, and a tester has its truth value. Each of these is an inference of the
//! graph, so it needs no atom and no new node.
//!
//! Invariant, once all events are heard: the root of a class that has a constructor node knows one.

use super::axioms;
use crate::egraph::{Egraph, Event, FALSE, Inference, NodeId, TRUE};
use crate::term::{Constructor, Op, Sort, Terms};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Classes {
    /// By node: a constructor node of its class. Up to date only for roots.
    constructors: Vec<Option<NodeId>>,
    /// The nodes that were given one, and how many they were at each decision.
    trail: Vec<NodeId>,
    levels: Vec<usize>,
    /// The constructors that some node tests for.
    tested: FxHashMap<Sort, Vec<Constructor>>,
}

impl Classes {
    pub(super) fn constructor(&self, root: NodeId) -> Option<NodeId> {
        *self.constructors.get(root.index())?
    }

    pub(super) fn note_tester(&mut self, terms: &Terms, constructor: Constructor) {
        let tested = self.tested.entry(terms.sorts.constructor_sort(constructor)).or_default();
        if let Err(place) = tested.binary_search(&constructor) {
            tested.insert(place, constructor);
        }
    }

    #[inline]
    pub(super) fn push_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    #[inline]
    pub(super) fn backtrack(&mut self, level: u32) {
        if let Some(length) = self.levels.drain(level as usize..).next() {
            self.trail.drain(length..).for_each(|node| self.constructors[node] = None);
        }
    }

    pub(super) fn hear(&mut self, terms: &Terms, graph: &mut Egraph, event: Event) {
        match event {
            Event::Arrival(node) => match terms.op(graph.term(node)) {
                Op::Constructor(_) => self.join(terms, graph, node),
                Op::Selector(_) | Op::Tester(_) => {
                    if let Some(made) = self.constructor(graph.root(graph.args(node)[0])) {
                        observe(terms, graph, node, made);
                    }
                }
                _ => {}
            },
            Event::Merge(absorbed) => {
                match (self.constructor(absorbed), self.constructor(graph.root(absorbed))) {
                    (Some(made), _) => self.join(terms, graph, made),
                    (None, Some(made)) => self.observe_class(terms, graph, made),
                    (None, None) => {}
                }
            }
        }
    }

    /// The constructor node `made` is new to its class.
    fn join(&mut self, terms: &Terms, graph: &mut Egraph, made: NodeId) {
        let root = graph.root(made);
        match self.constructor(root) {
            Some(known) => unify(terms, graph, [made, known]),
            None => {
                self.constructors.resize(graph.nodes().len(), None);
                self.constructors[root] = Some(made);
                self.trail.push(root);
                self.observe_class(terms, graph, made);
            }
        }
    }

    /// Decides the selectors and testers of the class of `made`.
    fn observe_class(&self, terms: &Terms, graph: &mut Egraph, made: NodeId) {
        let (root, constructor) = (graph.root(made), head(terms, graph, made));
        let tested =
            self.tested.get(&terms.sorts.constructor_sort(constructor)).into_iter().flatten();
        for op in
            terms.sorts.fields(constructor).map(Op::Selector).chain(tested.copied().map(Op::Tester))
        {
            if let Some(observer) = graph.application(op, &[root]) {
                observe(terms, graph, observer, made);
            }
        }
    }
}

fn head(terms: &Terms, graph: &Egraph, made: NodeId) -> Constructor {
    let Op::Constructor(constructor) = terms.op(graph.term(made)) else {
        unreachable!("it is a constructor node")
    };
    constructor
}

/// `observer` applies a selector or a tester to a member of the class of `made`.
fn observe(terms: &Terms, graph: &mut Egraph, observer: NodeId, made: NodeId) {
    let (op, constructor) = (terms.op(graph.term(observer)), head(terms, graph, made));
    let result = match op {
        Op::Selector(field) => match terms.sorts.owner(field) {
            (owner, position) if owner == constructor => graph.args(made)[position],
            _ => return,
        },
        _ if op == Op::Tester(constructor) => TRUE,
        _ => FALSE,
    };
    graph.infer([observer, result], inference(op, [graph.args(observer)[0], made]));
}

fn unify(terms: &Terms, graph: &mut Egraph, members: [NodeId; 2]) {
    let [first, second] = members.map(|made| head(terms, graph, made));
    if first != second {
        return graph.infer([TRUE, FALSE], inference(Op::Tester(first), members));
    }
    for (position, field) in terms.sorts.fields(first).enumerate() {
        graph.infer(
            members.map(|made| graph.args(made)[position]),
            inference(Op::Selector(field), members),
        );
    }
}

fn inference(op: Op, members: [NodeId; 2]) -> Inference {
    Inference {
        op,
        members,
        axiom: |cx, application| axioms::reduce(cx, application).map(|it| it.equation),
    }
}
