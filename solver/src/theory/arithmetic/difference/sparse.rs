//! Negative-cycle detection on a potential function, after Cotton and Maler.
//!
//! Invariant: `potentials` satisfies every active edge, so it is also the model. A new edge
//! repairs it outwards from one end; reaching the other end closes a negative cycle. Under the
//! potential no edge has negative slack, so Dijkstra's method serves for repair and propagation alike.

use super::{Edge, NodeId, PATH_LIMIT};
use crate::sat::{Assignment, Lit};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const FORWARD: usize = 0;
const BACKWARD: usize = 1;
/// By direction: the sign with which a rise in potential adds to the slack of an arc.
const SIGNS: [i64; 2] = [1, -1];

/// Propagation looks at the paths through a new edge among at most this many nodes on each side.
const HORIZON: usize = 3;
/// Propagation passes over a node with more arcs than this, such as the one that stands for zero.
const WIDEST_NODE: usize = 64;

/// An edge, as seen from one of its ends.
#[derive(Clone, Copy)]
struct Arc {
    other: NodeId,
    edge: u32,
    weight: i64,
}

#[derive(Clone, Copy, Default)]
struct Label {
    /// The label counts only in the search with this number.
    search: u64,
    distance: i64,
    /// The edge by which the node was reached.
    edge: u32,
    is_settled: bool,
}

/// The state of one run of Dijkstra's method.
#[derive(Default)]
struct Search {
    number: u64,
    labels: Vec<Label>,
    frontier: BinaryHeap<Reverse<(i64, NodeId)>>,
    settled: Vec<NodeId>,
}

impl Search {
    fn start(&mut self, node: NodeId, distance: i64) {
        self.number += 1;
        self.frontier.clear();
        self.settled.clear();
        self.reach(node, distance, u32::MAX);
    }

    #[inline]
    fn reach(&mut self, node: NodeId, distance: i64, edge: u32) {
        let label = &mut self.labels[node as usize];
        if label.search != self.number || distance < label.distance {
            *label = Label { search: self.number, distance, edge, is_settled: false };
            self.frontier.push(Reverse((distance, node)));
        }
    }

    #[inline]
    fn settle_next(&mut self) -> Option<(NodeId, i64)> {
        loop {
            let Reverse((distance, node)) = self.frontier.pop()?;
            if !std::mem::replace(&mut self.labels[node as usize].is_settled, true) {
                self.settled.push(node);
                return Some((node, distance));
            }
        }
    }

    #[inline]
    fn distance(&self, node: NodeId) -> Option<i64> {
        let label = &self.labels[node as usize];
        (label.search == self.number).then_some(label.distance)
    }

    /// The negated edges from `node` back to `origin`, where the search began.
    fn trace(&self, edges: &[Edge], mut node: NodeId, origin: NodeId, clause: &mut Vec<Lit>) {
        while node != origin {
            let edge = &edges[self.labels[node as usize].edge as usize];
            clause.push(!edge.lit);
            node = if edge.target == node { edge.source } else { edge.target };
        }
    }
}

struct Activation {
    trail_position: u32,
    edge: u32,
    /// What `lightest` held before.
    outweighed: i64,
}

#[derive(Default)]
pub(super) struct Graph {
    potentials: Vec<i64>,
    /// The active edges that leave and enter each node, by direction.
    arcs: [Vec<Vec<Arc>>; 2],
    /// All edges that leave and enter each node, active or not.
    candidates: [Vec<Vec<Arc>>; 2],
    active: Vec<Activation>,
    /// For each ordered pair of nodes that has atoms, the least weight of an active edge.
    lightest: Vec<i64>,
    /// For each edge, whether it is implied by the active ones and so need not join them.
    is_implied: Vec<bool>,
    /// For each implied edge: its trail position, its number, and where its path ends in `paths`.
    implications: Vec<(u32, u32, u32)>,
    paths: Vec<Lit>,
    searches: [Search; 2],
}

impl Graph {
    pub(super) fn extend(&mut self, nodes: usize, edges: &[Edge]) {
        self.potentials.resize(nodes, 0);
        self.arcs
            .iter_mut()
            .chain(&mut self.candidates)
            .for_each(|lists| lists.resize(nodes, Vec::new()));
        self.searches.iter_mut().for_each(|search| search.labels.resize(nodes, Label::default()));
        for number in self.is_implied.len()..edges.len() {
            insert(&mut self.candidates, edges, number as u32);
            self.lightest
                .resize(self.lightest.len().max(edges[number].pair as usize + 1), i64::MAX);
        }
        self.is_implied.resize(edges.len(), false);
    }

    pub(super) fn potentials(&self) -> &Vec<i64> {
        &self.potentials
    }

    /// By how much the potential keeps the edge; negative if it breaks it.
    #[inline]
    pub(super) fn slack(&self, edge: &Edge) -> i64 {
        self.potentials[edge.source as usize] + edge.weight - self.potentials[edge.target as usize]
    }

    pub(super) fn backtrack(&mut self, edges: &[Edge], trail_len: usize) {
        while let Some(active) =
            self.active.pop_if(|active| active.trail_position as usize >= trail_len)
        {
            let edge = &edges[active.edge as usize];
            self.lightest[edge.pair as usize] = active.outweighed;
            self.arcs[FORWARD][edge.source as usize].pop();
            self.arcs[BACKWARD][edge.target as usize].pop();
        }
        while let Some((_, number, _)) =
            self.implications.pop_if(|implied| implied.0 as usize >= trail_len)
        {
            self.is_implied[number as usize] = false;
        }
        self.paths.truncate(self.implications.last().map_or(0, |implied| implied.2 as usize));
    }

    /// Adds an edge and implies what follows nearby, or fills `conflict` with the cycle that it closes.
    pub(super) fn add(
        &mut self,
        edges: &[Edge],
        number: u32,
        trail_position: usize,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
    ) {
        let edge = &edges[number as usize];
        if self.is_implied[number as usize] || self.lightest[edge.pair as usize] <= edge.weight {
            return;
        }
        if self.slack(edge) < 0
            && let Err(direction) = self.repair(edge)
        {
            let ends = [edge.target, edge.source];
            conflict.push(!edge.lit);
            return self.searches[direction].trace(
                edges,
                ends[1 - direction],
                ends[direction],
                conflict,
            );
        }
        self.imply_through(edges, number, assignment);
        insert(&mut self.arcs, edges, number);
        let outweighed = std::mem::replace(&mut self.lightest[edge.pair as usize], edge.weight);
        self.active.push(Activation {
            trail_position: trail_position as u32,
            edge: number,
            outweighed,
        });
    }

    /// Makes the potential keep a new edge, by lowering its target and what follows, or by raising its
    /// source and what precedes. Both are tried in step, and the one that ends first is taken. If one
    /// reaches the edge's other end, its direction is the error.
    fn repair(&mut self, edge: &Edge) -> Result<(), usize> {
        let ends = [edge.target, edge.source];
        if ends.iter().any(|&end| self.potentials[end as usize].abs() > 2 * PATH_LIMIT) {
            self.recenter();
        }
        let excess = self.slack(edge).min(0);
        self.searches.iter_mut().zip(ends).for_each(|(search, end)| search.start(end, excess));
        let mut work = [0; 2];
        loop {
            let direction = if work[FORWARD] <= work[BACKWARD] { FORWARD } else { BACKWARD };
            let (search, sign) = (&mut self.searches[direction], SIGNS[direction]);
            let Some((node, shortfall)) = search.settle_next() else {
                for &node in &search.settled {
                    self.potentials[node as usize] += sign * search.labels[node as usize].distance;
                }
                return Ok(());
            };
            let arcs = &self.arcs[direction][node as usize];
            work[direction] += 1 + arcs.len();
            for arc in arcs {
                let rise = self.potentials[node as usize] - self.potentials[arc.other as usize];
                let slack = shortfall + arc.weight + sign * rise;
                if slack < 0 {
                    search.reach(arc.other, slack, arc.edge);
                    if arc.other == ends[1 - direction] {
                        return Err(direction);
                    }
                }
            }
        }
    }

    /// Potentials drift. Before they can overflow, Bellman-Ford finds the highest ones below zero.
    #[cold]
    fn recenter(&mut self) {
        self.potentials.fill(0);
        let mut queue: std::collections::VecDeque<usize> = (0..self.potentials.len()).collect();
        while let Some(node) = queue.pop_front() {
            for arc in &self.arcs[FORWARD][node] {
                if self.potentials[node] + arc.weight < self.potentials[arc.other as usize] {
                    self.potentials[arc.other as usize] = self.potentials[node] + arc.weight;
                    queue.push_back(arc.other as usize);
                }
            }
        }
    }

    /// Labels the nodes nearest to `origin` with the slack of a path to them.
    fn explore(&mut self, direction: usize, origin: NodeId) {
        let sign = SIGNS[direction];
        let search = &mut self.searches[direction];
        search.start(origin, 0);
        while search.settled.len() < HORIZON
            && let Some((node, distance)) = search.settle_next()
        {
            for arc in unless_wide(&self.arcs[direction][node as usize]) {
                let rise = self.potentials[node as usize] - self.potentials[arc.other as usize];
                search.reach(arc.other, distance + arc.weight + sign * rise, arc.edge);
            }
        }
    }

    fn imply_through(&mut self, edges: &[Edge], number: u32, assignment: &mut Assignment) {
        let edge = &edges[number as usize];
        self.explore(BACKWARD, edge.source);
        self.explore(FORWARD, edge.target);
        let [forward, backward] = &self.searches;
        for &from in &backward.settled {
            let before = backward.labels[from as usize].distance + self.slack(edge);
            for arc in unless_wide(&self.candidates[FORWARD][from as usize]) {
                let Some(after) = forward.distance(arc.other) else { continue };
                let candidate = &edges[arc.edge as usize];
                if before + after <= self.slack(candidate)
                    && assignment.value(candidate.lit).is_none()
                {
                    let start = self.paths.len();
                    backward.trace(edges, from, edge.source, &mut self.paths);
                    self.paths.push(!edge.lit);
                    let middle = self.paths.len();
                    forward.trace(edges, arc.other, edge.target, &mut self.paths);
                    // If the two halves share an edge, a shorter path avoids the new edge.
                    if self.paths[middle..]
                        .iter()
                        .any(|lit| self.paths[start..middle].contains(lit))
                    {
                        self.paths.truncate(start);
                        continue;
                    }
                    let token = self.implications.len() as u32;
                    self.implications.push((
                        assignment.trail().len() as u32,
                        arc.edge,
                        self.paths.len() as u32,
                    ));
                    self.is_implied[arc.edge as usize] = true;
                    assignment.imply(candidate.lit, token);
                }
            }
        }
    }

    /// The negated path that implied an edge.
    pub(super) fn reason(&self, token: u32) -> &[Lit] {
        let end = |token: u32| self.implications[token as usize].2 as usize;
        &self.paths[token.checked_sub(1).map_or(0, end)..end(token)]
    }
}

fn unless_wide(arcs: &[Arc]) -> &[Arc] {
    if arcs.len() <= WIDEST_NODE { arcs } else { &[] }
}

fn insert(lists: &mut [Vec<Vec<Arc>>; 2], edges: &[Edge], edge: u32) {
    let Edge { source, target, weight, .. } = edges[edge as usize];
    lists[FORWARD][source as usize].push(Arc { other: target, edge, weight });
    lists[BACKWARD][target as usize].push(Arc { other: source, edge, weight });
}
