//! What a theory hears of the classes that it watches, and how it answers with merges of its own.
//!
//! Events are handed out when the graph is closed under congruence, and all before the next decision. By
//! then a class may have merged again, so a watcher asks for the present root. Backtracking undoes the merges
//! with no event, but a node whose arrival is undone arrives again.

use super::explain::Reason;
use super::{Arrival, Egraph, NodeId};
use crate::proof::{Context, Derived};
use crate::term::{Op, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// The node is watched from now on. It may be merged with others already.
    Arrival(NodeId),
    /// This watched node was a root, and its class has joined another.
    Merge(NodeId),
}

/// Why two nodes are equal: they are what a unary operator gives for two members of one class.
#[derive(Clone, Copy)]
pub(crate) struct Inference {
    pub(crate) op: Op,
    pub(crate) members: [NodeId; 2],
    /// The unit clause that says what an application of `op` comes to, unless that is the application itself.
    /// It is asked for only when the merge is explained.
    pub(crate) axiom: fn(&mut Context, Term) -> Option<Derived>,
}

/// The members that a class once had. While they stay merged they are one stretch of their ring, which ends
/// with the root that they had.
#[derive(Clone, Copy)]
pub(crate) struct Members {
    pub(super) first: NodeId,
    pub(crate) last: NodeId,
}

/// A merge, with the two classes as they were before it.
#[derive(Clone, Copy)]
pub(crate) struct Union {
    pub(crate) absorbed: Members,
    pub(crate) host: Members,
}

impl Egraph {
    /// All merges that stand, of any class and oldest first, from the first call on.
    pub(crate) fn unions(&mut self) -> &[Union] {
        self.lists_unions = true;
        &self.unions
    }

    /// The present class of a node.
    #[inline]
    pub(crate) fn class(&self, node: NodeId) -> Members {
        let root = self.root(node);
        Members { first: self.next[root], last: root }
    }

    #[inline]
    pub(crate) fn members(&self, Members { first, last }: Members) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(first), move |&member| {
            (member != last).then(|| self.next[member])
        })
    }

    /// To hear of every merge of a class, watch all nodes of its sort.
    pub(crate) fn watch(&mut self, node: NodeId) {
        if !std::mem::replace(&mut self.nodes[node].is_watched, true) {
            self.arrivals.push(Arrival::Watched(node));
        }
    }

    /// Call it when propagation has succeeded.
    #[inline]
    pub(crate) fn next_event(&mut self) -> Option<Event> {
        debug_assert!(self.pending.is_empty() && self.conflict.is_none());
        self.events.pop()
    }

    /// Has the next propagation merge `a` and `b`.
    pub(crate) fn infer(&mut self, [a, b]: [NodeId; 2], inference: Inference) {
        debug_assert_eq!(self.root(inference.members[0]), self.root(inference.members[1]));
        if self.root(a) != self.root(b) {
            self.pending.push((a, b, Reason::Inference(self.inferences.len() as u32)));
            self.inferences.push(inference);
        }
    }
}
