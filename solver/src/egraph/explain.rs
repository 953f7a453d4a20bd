//! Explanations, read off the proof forest, and their `congruence` steps.
//!
//! A merge adds one edge and may turn others round, but the path between two nodes never changes
//! while they stay merged. So an implication can be explained long after it was made.

use super::{Egraph, NodeId, Separation, Undo};
use crate::proof::{ClauseId, Proof, Rule, TheoryName};
use crate::sat::Lit;
use crate::term::Term;

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Literal(Lit),
    Congruence,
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
    congruences: Vec<(u64, NodeId)>,
    merges: Vec<Term>,
    stamp: u64,
    ancestor_marks: Vec<u64>,
    edge_marks: Vec<u64>,
    var_marks: Vec<u64>,
}

pub(super) fn equation_token(equation: u32) -> u32 {
    equation << 1
}

pub(super) fn node_token(node: NodeId) -> u32 {
    node << 1 | 1
}

impl Egraph {
    /// Makes `a` the top of its tree, and hangs it under `b`.
    pub(super) fn link(&mut self, a: NodeId, b: NodeId, reason: Reason) {
        self.record(Undo::Link(a, b));
        let (mut node, mut edge) = (a, Edge { target: b, reason, time: self.merges });
        loop {
            let old = std::mem::replace(&mut self.edges[node as usize], edge);
            if old.target == node {
                return;
            }
            (node, edge) = (old.target, Edge { target: node, ..old });
        }
    }

    pub(super) fn unlink(&mut self, a: NodeId, b: NodeId) {
        let source = if self.edges[a as usize].target == b { a } else { b };
        self.edges[source as usize].target = source;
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

    pub(super) fn explain_implication(
        &mut self,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> ClauseId {
        clause.push(lit);
        let index = token >> 1;
        if token == node_token(index) {
            return self.justify(&[[index, self.root(index)]], clause, proof);
        }
        let equation = &self.equations[index as usize];
        let (sides, is_shared) = (equation.sides, equation.is_shared);
        if lit == equation.lit {
            let lemma = self.justify(&[sides], clause, proof);
            if !is_shared {
                return lemma;
            }
            let exchange = proof.lemma(
                clause,
                &[lemma],
                Rule::Exchange(TheoryName::Equality, TheoryName::Arithmetic),
            );
            proof.free(lemma);
            return exchange;
        }
        let (witnesses, premise) = match equation.separation {
            Separation::Denied(denied, witnesses) => (witnesses, Some(denied)),
            Separation::Group(bit) => self.group_members(bit, sides.map(|side| self.root(side))),
        };
        clause.extend(premise);
        self.justify(&[[sides[0], witnesses[0]], [sides[1], witnesses[1]]], clause, proof)
    }

    /// Adds to `clause` the negations of the literals that merge each pair, and logs the lemma.
    pub(super) fn justify(
        &mut self,
        pairs: &[[NodeId; 2]],
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> ClauseId {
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
                    let edge = self.edges[node as usize];
                    if std::mem::replace(&mut scratch.edge_marks[node as usize], stamp) != stamp {
                        self.explain_edge(node, edge, stamp, clause, &mut scratch);
                    }
                    node = edge.target;
                }
            }
        }
        scratch.merges.clear();
        if proof.is_enabled() {
            scratch.congruences.sort_unstable();
            for &(_, node) in &scratch.congruences {
                scratch
                    .merges
                    .extend([self.term(node), self.term(self.edges[node as usize].target)]);
            }
        }
        let id = proof.lemma(clause, &[], Rule::Congruence(&scratch.merges));
        self.explanation = scratch;
        id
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
        ends.iter().for_each(|&end| scratch.ancestor_marks[end as usize] = scratch.stamp);
        loop {
            for end in &mut ends {
                let parent = self.edges[*end as usize].target;
                if parent != *end {
                    if std::mem::replace(
                        &mut scratch.ancestor_marks[parent as usize],
                        scratch.stamp,
                    ) == scratch.stamp
                    {
                        return parent;
                    }
                    *end = parent;
                }
            }
        }
    }
}
