//! The relevant nodes of the equality graph, by symbol and by argument.
//!
//! Each class has two small sets of [`Labels`], which spare most walks through its members: the symbols of the
//! relevant members, and those of their relevant parents.

use crate::base::index::index;
use crate::egraph::{Egraph, Members, NodeId, Union};
use crate::term::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;

index! {
    /// An operator, together with the sorts that it is applied to.
    pub(super) Symbol
}

/// A superset of some symbols: each stands for one bit, which it shares.
pub(super) type Labels = u128;

impl Symbol {
    #[inline]
    pub(super) fn label(self) -> Labels {
        1 << (self.index() % Labels::BITS as usize)
    }
}

/// Numbers the symbols. It outlives a check.
#[derive(Default)]
pub(super) struct Symbols(FxHashMap<(Op, Sort, bool), Symbol>);

impl Symbols {
    pub(super) fn of(&mut self, terms: &Terms, term: Term) -> Symbol {
        let next = Symbol::new(self.0.len());
        let sort = terms.sort(*terms.args(term).first().unwrap_or(&term));
        // A quotient by a numeral has no arguments in the graph, and must not match one by an unknown.
        *self.0.entry((terms.op(term), sort, terms.is_application(term))).or_insert(next)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Class {
    pub(super) members: Labels,
    pub(super) parents: Labels,
}

impl Class {
    #[inline]
    pub(super) fn meets(self, other: Class) -> bool {
        self.members & other.members | self.parents & other.parents != 0
    }
}

#[derive(Clone, Default)]
struct Entry {
    /// Nothing, unless the node is relevant.
    symbol: Option<Symbol>,
    generation: u32,
    /// Up to date only for a root.
    class: Class,
}

#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    nodes: usize,
    classes: usize,
}

#[derive(Default)]
pub(super) struct Index {
    entries: Vec<Entry>,
    /// By node: each relevant application that it is an argument of, with its symbol and the position.
    parents: Vec<Vec<(NodeId, (Symbol, u32))>>,
    /// By symbol.
    applications: Vec<Vec<NodeId>>,
    /// Oldest first.
    pub(super) nodes: Vec<NodeId>,
    /// Each change of a class, with what it was before.
    changes: Vec<(NodeId, Class)>,
}

impl Index {
    /// Makes room for the nodes that the graph has got.
    pub(super) fn cover(&mut self, graph: &Egraph) {
        self.entries.resize_with(graph.nodes().len(), Entry::default);
        self.parents.resize_with(graph.nodes().len(), Vec::new);
    }

    #[inline]
    pub(super) fn symbol(&self, node: NodeId) -> Option<Symbol> {
        self.entries[node].symbol
    }

    #[inline]
    pub(super) fn generation(&self, node: NodeId) -> u32 {
        self.entries[node].generation
    }

    #[inline]
    pub(super) fn class(&self, root: NodeId) -> Class {
        self.entries[root].class
    }

    pub(super) fn applications(&self, symbol: Symbol) -> &[NodeId] {
        self.applications.get(symbol.index()).map_or(&[], Vec::as_slice)
    }

    /// Each application that matches for itself and has one of `members` for an argument, with its symbol and
    /// the position.
    #[inline]
    pub(super) fn places(
        &self,
        graph: &Egraph,
        members: Members,
    ) -> impl Iterator<Item = (NodeId, (Symbol, u32))> {
        let parents = graph.members(members).flat_map(|member| &self.parents[member]);
        parents.copied().filter(|&(parent, _)| !self.has_stand_in(graph, parent))
    }

    /// Whether a congruent application that is relevant and no younger matches in its stead.
    #[inline]
    pub(super) fn has_stand_in(&self, graph: &Egraph, application: NodeId) -> bool {
        graph.cover(application).is_some_and(|it| {
            self.symbol(it).is_some() && self.generation(it) <= self.generation(application)
        })
    }

    pub(super) fn add(&mut self, graph: &Egraph, node: NodeId, symbol: Symbol, generation: u32) {
        debug_assert!(self.symbol(node).is_none());
        (self.entries[node].symbol, self.entries[node].generation) = (Some(symbol), generation);
        self.nodes.push(node);
        self.applications.resize_with(self.applications.len().max(symbol.index() + 1), Vec::new);
        self.applications[symbol].push(node);
        self.widen(graph.root(node), Class { members: symbol.label(), parents: 0 });
        for (position, &arg) in (0..).zip(graph.args(node)) {
            self.parents[arg].push((node, (symbol, position)));
            self.widen(graph.root(arg), Class { members: 0, parents: symbol.label() });
        }
    }

    pub(super) fn unite(&mut self, union: Union) {
        self.widen(union.host.last, self.class(union.absorbed.last));
    }

    fn widen(&mut self, root: NodeId, more: Class) {
        let class = &mut self.entries[root].class;
        if more.members & !class.members | more.parents & !class.parents != 0 {
            self.changes.push((root, *class));
            *class = Class {
                members: class.members | more.members,
                parents: class.parents | more.parents,
            };
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { nodes: self.nodes.len(), classes: self.changes.len() }
    }

    pub(super) fn restore(&mut self, graph: &Egraph, checkpoint: Checkpoint) {
        for node in self.nodes.drain(checkpoint.nodes..).rev() {
            let symbol = self.entries[node].symbol.take().expect("the node is listed");
            self.applications[symbol].pop();
            graph.args(node).iter().for_each(|&arg| _ = self.parents[arg].pop());
        }
        self.changes
            .drain(checkpoint.classes..)
            .rev()
            .for_each(|(root, class)| self.entries[root].class = class);
    }
}
