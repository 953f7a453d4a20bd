//! Negative-cycle detection on a potential function, after Cotton and Maler.
//!
//! Invariant: `potentials` satisfies every active edge, so it is also the model. A new edge
//! repairs it outwards from one end; reaching the other end closes a negative cycle. Under the
//! potential no edge has negative slack, so Dijkstra's method serves for repair and propagation alike.

use super::{Edge, PATH_LIMIT, VertexId};
use crate::sat::{Assignment, Lit};
use crate::theory::arithmetic::atoms::BoundId;
use crate::theory::arithmetic::tuning;
use Direction::{Backward, Forward};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::{Index, IndexMut};

/// Whether a search follows the edges or goes against them.
#[derive(Clone, Copy)]
enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// The sign with which a rise in potential adds to the slack of an arc.
    #[inline]
    fn sign(self) -> i64 {
        match self {
            Forward => 1,
            Backward => -1,
        }
    }

    /// The end of `edge` from which a search leads away, and then its other end.
    #[inline]
    fn ends(self, edge: &Edge) -> [VertexId; 2] {
        match self {
            Forward => [edge.target, edge.source],
            Backward => [edge.source, edge.target],
        }
    }
}

impl<T> Index<Direction> for [T; 2] {
    type Output = T;

    #[inline]
    fn index(&self, direction: Direction) -> &T {
        &self[direction as usize]
    }
}

impl<T> IndexMut<Direction> for [T; 2] {
    #[inline]
    fn index_mut(&mut self, direction: Direction) -> &mut T {
        &mut self[direction as usize]
    }
}

/// An edge, as seen from one of its ends.
#[derive(Clone, Copy)]
struct Arc {
    other: VertexId,
    edge: BoundId,
    weight: i64,
}

#[derive(Clone, Copy, Default)]
struct Label {
    /// The label counts only in the search with this number.
    search: u64,
    distance: i64,
    /// The edge by which the vertex was reached, unless the search began there.
    edge: BoundId,
    is_settled: bool,
}

/// The state of one run of Dijkstra's method.
#[derive(Default)]
struct Search {
    number: u64,
    labels: Vec<Label>,
    frontier: BinaryHeap<Reverse<(i64, VertexId)>>,
    settled: Vec<VertexId>,
}

impl Search {
    fn start(&mut self, vertex: VertexId, distance: i64) {
        self.number += 1;
        self.frontier.clear();
        self.settled.clear();
        self.reach(vertex, distance, BoundId::default());
    }

    #[inline]
    fn reach(&mut self, vertex: VertexId, distance: i64, edge: BoundId) {
        let label = &mut self.labels[vertex];
        if label.search != self.number || distance < label.distance {
            *label = Label { search: self.number, distance, edge, is_settled: false };
            self.frontier.push(Reverse((distance, vertex)));
        }
    }

    #[inline]
    fn settle_next(&mut self) -> Option<(VertexId, i64)> {
        loop {
            let Reverse((distance, vertex)) = self.frontier.pop()?;
            if !std::mem::replace(&mut self.labels[vertex].is_settled, true) {
                self.settled.push(vertex);
                return Some((vertex, distance));
            }
        }
    }

    #[inline]
    fn distance(&self, vertex: VertexId) -> Option<i64> {
        let label = &self.labels[vertex];
        (label.search == self.number).then_some(label.distance)
    }

    /// The negated edges from `vertex` back to `origin`, where the search began.
    fn trace(&self, edges: &[Edge], mut vertex: VertexId, origin: VertexId, clause: &mut Vec<Lit>) {
        while vertex != origin {
            let edge = &edges[self.labels[vertex].edge];
            clause.push(!edge.lit);
            vertex = if edge.target == vertex { edge.source } else { edge.target };
        }
    }
}

struct Activation {
    trail_position: u32,
    edge: BoundId,
    /// What `lightest` held before.
    outweighed: i64,
}

struct Implication {
    trail_position: u32,
    edge: BoundId,
    /// Where its path ends in `paths`.
    path_end: u32,
}

#[derive(Default)]
pub(super) struct Graph {
    potentials: Vec<i64>,
    /// The active edges that leave and enter each vertex, by direction.
    arcs: [Vec<Vec<Arc>>; 2],
    /// All edges that leave and enter each vertex, active or not.
    candidates: [Vec<Vec<Arc>>; 2],
    active: Vec<Activation>,
    /// For each ordered pair of vertices that has atoms, the least weight of an active edge.
    lightest: Vec<i64>,
    /// For each edge, whether it is implied by the active ones and so need not join them.
    is_implied: Vec<bool>,
    implications: Vec<Implication>,
    paths: Vec<Lit>,
    searches: [Search; 2],
}

impl Graph {
    pub(super) fn extend(&mut self, vertices: usize, edges: &[Edge]) {
        self.potentials.resize(vertices, 0);
        for lists in self.arcs.iter_mut().chain(&mut self.candidates) {
            lists.resize(vertices, Vec::new());
        }
        for search in &mut self.searches {
            search.labels.resize(vertices, Label::default());
        }
        for id in (self.is_implied.len()..edges.len()).map(BoundId::new) {
            insert(&mut self.candidates, edges, id);
            self.lightest.resize(self.lightest.len().max(edges[id].pair as usize + 1), i64::MAX);
        }
        self.is_implied.resize(edges.len(), false);
    }

    pub(super) fn potentials(&self) -> &Vec<i64> {
        &self.potentials
    }

    /// By how much the potential keeps the edge; negative if it breaks it.
    #[inline]
    pub(super) fn slack(&self, edge: &Edge) -> i64 {
        self.potentials[edge.source] + edge.weight - self.potentials[edge.target]
    }

    /// Whether the potential satisfies every active edge.
    pub(super) fn is_feasible(&self, edges: &[Edge]) -> bool {
        self.active.iter().all(|active| self.slack(&edges[active.edge]) >= 0)
    }

    pub(super) fn backtrack(&mut self, edges: &[Edge], trail_len: usize) {
        while let Some(active) =
            self.active.pop_if(|active| active.trail_position as usize >= trail_len)
        {
            let edge = &edges[active.edge];
            self.lightest[edge.pair as usize] = active.outweighed;
            let arcs =
                [self.arcs[Forward][edge.source].pop(), self.arcs[Backward][edge.target].pop()];
            debug_assert!(arcs.iter().all(|arc| arc.is_some_and(|arc| arc.edge == active.edge)));
        }
        while let Some(implied) =
            self.implications.pop_if(|implied| implied.trail_position as usize >= trail_len)
        {
            self.is_implied[implied.edge] = false;
        }
        self.paths
            .truncate(self.implications.last().map_or(0, |implied| implied.path_end as usize));
    }

    /// Adds an edge and implies what follows nearby, or fills `conflict` with the cycle that it closes.
    pub(super) fn add(
        &mut self,
        edges: &[Edge],
        id: BoundId,
        trail_position: usize,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
    ) {
        let edge = &edges[id];
        if self.is_implied[id] || self.lightest[edge.pair as usize] <= edge.weight {
            return;
        }
        if self.slack(edge) < 0
            && let Err(direction) = self.repair(edge)
        {
            let [origin, goal] = direction.ends(edge);
            conflict.push(!edge.lit);
            return self.searches[direction].trace(edges, goal, origin, conflict);
        }
        debug_assert!(self.slack(edge) >= 0);
        self.imply_through(edges, id, assignment);
        insert(&mut self.arcs, edges, id);
        let outweighed = std::mem::replace(&mut self.lightest[edge.pair as usize], edge.weight);
        self.active.push(Activation {
            trail_position: trail_position as u32,
            edge: id,
            outweighed,
        });
    }

    /// Makes the potential keep a new edge, by lowering its target and what follows, or by raising its
    /// source and what precedes. Both are tried in step, and the one that ends first is taken. If one
    /// reaches the edge's other end, its direction is the error.
    fn repair(&mut self, edge: &Edge) -> Result<(), Direction> {
        let ends = [edge.target, edge.source];
        if ends.iter().any(|&end| self.potentials[end].abs() > 2 * PATH_LIMIT) {
            self.recenter();
        }
        let excess = self.slack(edge).min(0);
        self.searches.iter_mut().zip(ends).for_each(|(search, end)| search.start(end, excess));
        let mut work = [0; 2];
        loop {
            let direction = if work[Forward] <= work[Backward] { Forward } else { Backward };
            let (search, sign) = (&mut self.searches[direction], direction.sign());
            let Some((vertex, shortfall)) = search.settle_next() else {
                for &vertex in &search.settled {
                    self.potentials[vertex] += sign * search.labels[vertex].distance;
                }
                return Ok(());
            };
            let arcs = &self.arcs[direction][vertex];
            work[direction] += 1 + arcs.len();
            for arc in arcs {
                let rise = self.potentials[vertex] - self.potentials[arc.other];
                debug_assert!(arc.weight + sign * rise >= 0);
                let slack = shortfall + arc.weight + sign * rise;
                if slack < 0 {
                    search.reach(arc.other, slack, arc.edge);
                    if arc.other == direction.ends(edge)[1] {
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
        let mut queue: VecDeque<VertexId> = (0..self.potentials.len()).map(VertexId::new).collect();
        while let Some(vertex) = queue.pop_front() {
            for arc in &self.arcs[Forward][vertex] {
                if self.potentials[vertex] + arc.weight < self.potentials[arc.other] {
                    self.potentials[arc.other] = self.potentials[vertex] + arc.weight;
                    queue.push_back(arc.other);
                }
            }
        }
    }

    /// Labels the vertices nearest to `origin` with the slack of a path to them.
    fn explore(&mut self, direction: Direction, origin: VertexId) {
        let sign = direction.sign();
        let search = &mut self.searches[direction];
        search.start(origin, 0);
        while search.settled.len() < tuning::PROPAGATION_HORIZON
            && let Some((vertex, distance)) = search.settle_next()
        {
            for arc in unless_wide(&self.arcs[direction][vertex]) {
                let rise = self.potentials[vertex] - self.potentials[arc.other];
                search.reach(arc.other, distance + arc.weight + sign * rise, arc.edge);
            }
        }
    }

    fn imply_through(&mut self, edges: &[Edge], id: BoundId, assignment: &mut Assignment) {
        let edge = &edges[id];
        self.explore(Backward, edge.source);
        self.explore(Forward, edge.target);
        let [forward, backward] = &self.searches;
        for &from in &backward.settled {
            let before = backward.labels[from].distance + self.slack(edge);
            for arc in unless_wide(&self.candidates[Forward][from]) {
                let Some(after) = forward.distance(arc.other) else { continue };
                let candidate = &edges[arc.edge];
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
                    self.implications.push(Implication {
                        trail_position: assignment.trail().len() as u32,
                        edge: arc.edge,
                        path_end: self.paths.len() as u32,
                    });
                    self.is_implied[arc.edge] = true;
                    assignment.imply(candidate.lit, token);
                }
            }
        }
    }

    /// The negated path that implied an edge.
    pub(super) fn reason(&self, token: u32) -> &[Lit] {
        let end = |token: u32| self.implications[token as usize].path_end as usize;
        &self.paths[token.checked_sub(1).map_or(0, end)..end(token)]
    }
}

fn unless_wide(arcs: &[Arc]) -> &[Arc] {
    if arcs.len() <= tuning::WIDEST_VERTEX { arcs } else { &[] }
}

fn insert(lists: &mut [Vec<Vec<Arc>>; 2], edges: &[Edge], edge: BoundId) {
    let Edge { source, target, weight, .. } = edges[edge];
    lists[Forward][source].push(Arc { other: target, edge, weight });
    lists[Backward][target].push(Arc { other: source, edge, weight });
}
