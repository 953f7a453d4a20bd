//! Explanations, read off the proof forest, and their `congruence` steps.
//!
//! A merge adds one edge and may turn others round, but the path between two nodes never changes
//! while they stay merged. So an implication can be explained long after it was made.

use super::{Egraph, Inference, NodeId, Separation, Undo};
use crate::proof::{Context, Derived, Rule, TheoryName};
use crate::sat::Lit;
use crate::term::{Op, Term};

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Literal(Lit),
    Congruence,
    /// A place in `inferences`.
    Inference(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The node itself, at the top of a tree.
    target: NodeId,
    reason: Reason,
    /// Greater than that of every edge which this one rests on.
    time: u64,
}

impl Edge {
    pub(super) fn none(node: NodeId) -> Edge {
        Edge { target: node, reason: Reason::Congruence, time: 0 }
    }
}

/// Scratch space. A mark counts only if it equals the present stamp.
#[derive(Default)]
pub(super) struct Explanation {
    goals: Vec<[NodeId; 2]>,
    /// The edges that no literal gives, each with its time.
    congruences: Vec<(u64, NodeId)>,
    merges: Vec<Term>,
    premises: Vec<Derived>,
    stamp: u64,
    ancestor_marks: Vec<u64>,
    edge_marks: Vec<u64>,
    var_marks: Vec<u64>,
}

pub(super) fn equation_token(equation: u32) -> u32 {
    equation << 1
}

pub(super) fn node_token(node: NodeId) -> u32 {
    (node.index() as u32) << 1 | 1
}

impl Egraph {
    /// Makes `a` the top of its tree, and hangs it under `b`.
    pub(super) fn link(&mut self, a: NodeId, b: NodeId, reason: Reason) {
        self.record(Undo::Link(a, b));
        let (mut node, mut edge) = (a, Edge { target: b, reason, time: self.merges });
        loop {
            let old = std::mem::replace(&mut self.edges[node], edge);
            if old.target == node {
                return;
            }
            (node, edge) = (old.target, Edge { target: node, ..old });
        }
    }

    pub(super) fn unlink(&mut self, a: NodeId, b: NodeId) {
        let source = if self.edges[a].target == b { a } else { b };
        self.edges[source].target = source;
    }

    /// The member of a group in each of two classes, and the false literal that the group rests on.
    pub(super) fn group_members(&self, bit: u32, roots: [NodeId; 2]) -> ([NodeId; 2], Option<Lit>) {
        let Some(index) = bit.checked_sub(1) else { return (roots, None) };
        let distinct = &self.distincts[index as usize];
        let member = |root: NodeId| {
            distinct.members.iter().copied().find(|&member| self.root(member) == root)
        };
        (
            roots.map(|root| member(root).expect("the class has the group's bit")),
            Some(!distinct.lit),
        )
    }

    /// Fills the empty `clause` with false literals.
    pub(crate) fn explain_conflict(&mut self, cx: &mut Context, clause: &mut Vec<Lit>) -> Derived {
        let (nodes, premise) = self.conflict.expect("propagation failed");
        self.hold_apart(cx, nodes, premise, clause);
        self.justify(cx, &[nodes], clause, &[])
    }

    /// Fills the empty `clause` with `lit`, which was implied with `token`, then earlier false literals.
    pub(crate) fn explain(
        &mut self,
        cx: &mut Context,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
    ) -> Derived {
        clause.push(lit);
        let index = token >> 1;
        if token != equation_token(index) {
            let node = NodeId::new(index as usize);
            return self.justify(cx, &[[node, self.root(node)]], clause, &[]);
        }
        let equation = &self.equations[index as usize];
        let (sides, is_shared) = (equation.sides, equation.is_shared);
        if lit == equation.lit {
            let lemma = self.justify(cx, &[sides], clause, &[]);
            let exchange = Rule::Exchange(TheoryName::Equality, TheoryName::Arithmetic);
            return if is_shared { cx.proof.lemma(clause, &[lemma.id()], exchange) } else { lemma };
        }
        let (witnesses, premise) = match equation.separation {
            Separation::Denied(denied, witnesses) => (witnesses, Some(denied)),
            Separation::Group(bit) => self.group_members(bit, sides.map(|side| self.root(side))),
        };
        self.hold_apart(cx, witnesses, premise, clause);
        self.justify(cx, &[[sides[0], witnesses[0]], [sides[1], witnesses[1]]], clause, &[])
    }

    /// The clause that the pairs are not all merged as they are now: for `denial` would then be contradicted,
    /// after the further `merges`.
    pub(crate) fn refute(
        &mut self,
        cx: &mut Context,
        pairs: &[[NodeId; 2]],
        merges: &[Term],
        denial: Derived,
    ) -> (Vec<Lit>, Derived) {
        let mut clause = Vec::new();
        self.explanation.premises.push(denial);
        let derived = self.justify(cx, pairs, &mut clause, merges);
        (clause, derived)
    }

    /// Two nodes differ if `premise` is false, and with none because they are values. The checker's
    /// congruence sees that by itself only for truth values and numerals.
    #[inline]
    fn hold_apart(
        &mut self,
        cx: &mut Context,
        nodes: [NodeId; 2],
        premise: Option<Lit>,
        clause: &mut Vec<Lit>,
    ) {
        clause.extend(premise);
        if premise.is_none()
            && !matches!(cx.terms.op(self.term(nodes[0])), Op::True | Op::Numeral(_))
        {
            self.explanation.premises.push(cx.tell_apart(nodes.map(|node| self.term(node))));
        }
    }

    /// Adds to `clause` the negations of the literals that merge each pair, and logs the lemma.
    fn justify(
        &mut self,
        cx: &mut Context,
        pairs: &[[NodeId; 2]],
        clause: &mut Vec<Lit>,
        last_merges: &[Term],
    ) -> Derived {
        let mut scratch = std::mem::take(&mut self.explanation);
        scratch.ancestor_marks.resize(self.nodes.len(), 0);
        scratch.edge_marks.resize(self.nodes.len(), 0);
        scratch.var_marks.resize(self.meanings.len(), 0);
        scratch.stamp += 1;
        let stamp = scratch.stamp;
        clause.iter().for_each(|lit| scratch.var_marks[lit.var().index()] = stamp);
        scratch.congruences.clear();
        scratch.goals.extend(pairs);
        while let Some(ends) = scratch.goals.pop() {
            let meeting = self.common_ancestor(ends, &mut scratch);
            for mut node in ends {
                while node != meeting {
                    let edge = self.edges[node];
                    if std::mem::replace(&mut scratch.edge_marks[node], stamp) != stamp {
                        self.explain_edge(node, edge, stamp, clause, &mut scratch);
                    }
                    node = edge.target;
                }
            }
        }
        scratch.merges.clear();
        // Inferences make terms, which they must with and without a proof.
        if cx.proof.is_enabled() || !self.inferences.is_empty() {
            self.list_merges(cx, &mut scratch);
        }
        scratch.merges.extend(last_merges);
        let premises = Vec::from_iter(scratch.premises.iter().map(Derived::id));
        let derived = cx.proof.lemma(clause, &premises, Rule::Congruence(&scratch.merges));
        scratch.premises.clear();
        self.explanation = scratch;
        derived
    }

    /// The merges for the checker to make, oldest first, and the axioms that they need.
    fn list_merges(&self, cx: &mut Context, scratch: &mut Explanation) {
        scratch.congruences.sort_unstable();
        for &(_, node) in &scratch.congruences {
            let edge = self.edges[node];
            let Reason::Inference(index) = edge.reason else {
                scratch.merges.extend([self.term(node), self.term(edge.target)]);
                continue;
            };
            let Inference { op, members, axiom } = self.inferences[index as usize];
            for member in members {
                let application = cx.terms.app(op, &[self.term(member)]);
                cx.proof.introduce(cx.terms, application);
                scratch.premises.extend(axiom(cx, application));
                scratch.merges.push(application);
            }
        }
    }

    #[inline]
    fn explain_edge(
        &mut self,
        node: NodeId,
        edge: Edge,
        stamp: u64,
        clause: &mut Vec<Lit>,
        scratch: &mut Explanation,
    ) {
        match edge.reason {
            Reason::Literal(lit) => {
                if std::mem::replace(&mut scratch.var_marks[lit.var().index()], stamp) != stamp {
                    clause.push(!lit);
                }
            }
            Reason::Inference(index) => {
                scratch.congruences.push((edge.time, node));
                scratch.goals.push(self.inferences[index as usize].members);
            }
            Reason::Congruence => {
                scratch.congruences.push((edge.time, node));
                let pairs = self.args(node).iter().zip(self.args(edge.target));
                scratch.goals.extend(pairs.filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]));
                self.candidates.note_congruence(node, edge.target);
            }
        }
    }

    /// Climbs from both ends in turn, so that the cost follows the path and not the tree.
    fn common_ancestor(&self, mut ends: [NodeId; 2], scratch: &mut Explanation) -> NodeId {
        scratch.stamp += 1;
        if ends[0] == ends[1] {
            return ends[0];
        }
        ends.iter().for_each(|&end| scratch.ancestor_marks[end] = scratch.stamp);
        loop {
            for end in &mut ends {
                let parent = self.edges[*end].target;
                if parent != *end {
                    if std::mem::replace(&mut scratch.ancestor_marks[parent], scratch.stamp)
                        == scratch.stamp
                    {
                        return parent;
                    }
                    *end = parent;
                }
            }
        }
    }
}
