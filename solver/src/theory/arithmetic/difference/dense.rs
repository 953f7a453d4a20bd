//! All shortest paths, kept up to date edge by edge. For a small graph with many atoms this finds
//! every implied atom at little cost.
//!
//! Each cell remembers the edge that last shortened it, and what it held before. So a path can be
//! read off as it was at any earlier time, and explanations can wait until they are needed.

use super::{Edge, NodeId};
use crate::sat::{Assignment, Lit};

/// Up to this many nodes a matrix is used whatever the atoms. Beyond, up to `MOST_NODES`, one cell in
/// `LEAST_DENSITY` must have an atom.
const ALWAYS_SUITS: usize = 128;
const MOST_NODES: usize = 1000;
const LEAST_DENSITY: usize = 100;

const UNREACHABLE: i64 = i64::MAX / 4;
const NONE: u32 = u32::MAX;

/// The earlier state of a cell that was shortened.
struct Revision {
    distance: i64,
    cell: u32,
    previous: u32,
    /// The position in `added` of the edge that shortened it.
    time: u32,
}

struct Added {
    edge: u32,
    trail_position: u32,
    revisions: u32,
}

#[derive(Clone, Copy)]
struct Cell {
    latest: u32,
    /// The first edge, asserted or not, that joins this pair.
    first_edge: u32,
}

pub(super) struct Matrix {
    size: usize,
    distances: Vec<i64>,
    cells: Vec<Cell>,
    /// For each edge, the next that joins the same pair.
    next_edges: Vec<u32>,
    revisions: Vec<Revision>,
    added: Vec<Added>,
    /// Scratch: the nodes that the new edge brings closer, with their distances from its target.
    targets: Vec<(u32, i64)>,
    open_paths: Vec<([NodeId; 2], u32)>,
}

impl Matrix {
    /// Whether a matrix pays for this many nodes, and pairs of them that have atoms.
    pub(super) fn suits(nodes: usize, pairs: usize) -> bool {
        nodes <= ALWAYS_SUITS || nodes <= MOST_NODES && pairs * LEAST_DENSITY >= nodes * nodes
    }

    pub(super) fn new(size: usize) -> Matrix {
        let mut distances = vec![UNREACHABLE; size * size];
        distances.iter_mut().step_by(size + 1).for_each(|distance| *distance = 0);
        Matrix {
            size,
            distances,
            cells: vec![Cell { latest: NONE, first_edge: NONE }; size * size],
            next_edges: Vec::new(),
            revisions: Vec::new(),
            added: Vec::new(),
            targets: Vec::new(),
            open_paths: Vec::new(),
        }
    }

    /// Takes in new edges. Returns false if there are new nodes.
    pub(super) fn extend(&mut self, nodes: usize, edges: &[Edge]) -> bool {
        if nodes > self.size {
            return false;
        }
        for (number, edge) in edges.iter().enumerate().skip(self.next_edges.len()) {
            let cell = self.cell([edge.source, edge.target]);
            self.next_edges
                .push(std::mem::replace(&mut self.cells[cell].first_edge, number as u32));
        }
        true
    }

    #[inline]
    fn cell(&self, [from, to]: [NodeId; 2]) -> usize {
        from as usize * self.size + to as usize
    }

    pub(super) fn backtrack(&mut self, trail_len: usize) {
        let mut kept = self.revisions.len();
        while let Some(added) =
            self.added.pop_if(|added| added.trail_position as usize >= trail_len)
        {
            kept = added.revisions as usize;
        }
        for revision in self.revisions.drain(kept..).rev() {
            self.distances[revision.cell as usize] = revision.distance;
            self.cells[revision.cell as usize].latest = revision.previous;
        }
    }

    /// Adds an edge and implies what follows, or fills `conflict` with the cycle that it closes.
    pub(super) fn add(
        &mut self,
        edges: &[Edge],
        number: u32,
        trail_position: usize,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
    ) {
        let Edge { source, target, weight, lit, .. } = edges[number as usize];
        let time = self.added.len() as u32;
        if self.distances[self.cell([source, target])] <= weight {
            return;
        }
        if self.distances[self.cell([target, source])] + weight < 0 {
            conflict.push(!lit);
            return self.path(edges, [target, source], time, conflict);
        }
        self.added.push(Added {
            edge: number,
            trail_position: trail_position as u32,
            revisions: self.revisions.len() as u32,
        });

        let row = |node: NodeId| &self.distances[node as usize * self.size..][..self.size];
        self.targets.clear();
        for (node, (&onward, &direct)) in row(target).iter().zip(row(source)).enumerate() {
            if onward != UNREACHABLE && weight + onward < direct {
                self.targets.push((node as u32, onward));
            }
        }
        for start in (0..self.distances.len()).step_by(self.size) {
            let to_source = self.distances[start + source as usize];
            if to_source != UNREACHABLE
                && to_source + weight < self.distances[start + target as usize]
            {
                self.shorten_row(edges, start, to_source + weight, time, assignment);
            }
        }
    }

    /// Routes the row at `start` through the new edge, whose target it reaches at `to_target`.
    #[inline]
    fn shorten_row(
        &mut self,
        edges: &[Edge],
        start: usize,
        to_target: i64,
        time: u32,
        assignment: &mut Assignment,
    ) {
        for &(node, onward) in &self.targets {
            let (index, distance) = (start + node as usize, to_target + onward);
            if distance >= self.distances[index] {
                continue;
            }
            let cell = &mut self.cells[index];
            let previous = std::mem::replace(&mut cell.latest, self.revisions.len() as u32);
            self.revisions.push(Revision {
                distance: self.distances[index],
                cell: index as u32,
                previous,
                time,
            });
            self.distances[index] = distance;
            let mut number = cell.first_edge;
            while number != NONE {
                let edge = &edges[number as usize];
                if distance <= edge.weight && assignment.value(edge.lit).is_none() {
                    assignment.imply(edge.lit, time + 1);
                }
                number = self.next_edges[number as usize];
            }
        }
    }

    /// Adds to `clause` the negated edges of the shortest path among the first `time` edges.
    pub(super) fn path(
        &mut self,
        edges: &[Edge],
        ends: [NodeId; 2],
        time: u32,
        clause: &mut Vec<Lit>,
    ) {
        self.open_paths.push((ends, time));
        while let Some(([from, to], time)) = self.open_paths.pop() {
            if from == to {
                continue;
            }
            let mut revision = &self.revisions[self.cells[self.cell([from, to])].latest as usize];
            while revision.time >= time {
                revision = &self.revisions[revision.previous as usize];
            }
            let edge = &edges[self.added[revision.time as usize].edge as usize];
            clause.push(!edge.lit);
            self.open_paths
                .extend([([from, edge.source], revision.time), ([edge.target, to], revision.time)]);
        }
    }

    /// For each node its least distance from any other, which satisfies every edge.
    pub(super) fn potentials(&self) -> Vec<i64> {
        let mut potentials = vec![0; self.size];
        for row in self.distances.chunks(self.size) {
            potentials
                .iter_mut()
                .zip(row)
                .for_each(|(least, &distance)| *least = distance.min(*least));
        }
        potentials
    }
}
