//! All shortest paths, kept up to date edge by edge. For a small graph with many atoms this finds
//! every implied atom at little cost.
//!
//! Each cell remembers the edge that last shortened it, and what it held before. So a path can be
//! read off as it was at any earlier time, and explanations can wait until they are needed.

use super::{Edge, VertexId};
use crate::sat::{Assignment, Lit};
use crate::theory::arithmetic::atoms::BoundId;
use crate::theory::arithmetic::tuning;

const UNREACHABLE: i64 = i64::MAX / 4;
/// In place of the position of a revision.
const NO_REVISION: u32 = u32::MAX;
/// Ends a list of edges. An `Option` would make a cell half as large again.
const NO_EDGE: BoundId = BoundId::new(u32::MAX as usize);

/// The earlier state of a cell that was shortened.
struct Revision {
    distance: i64,
    cell: u32,
    previous: u32,
    /// The position in `added` of the edge that shortened it.
    time: u32,
}

struct Added {
    edge: BoundId,
    trail_position: u32,
    revisions: u32,
}

#[derive(Clone, Copy)]
struct Cell {
    latest: u32,
    /// The first edge, asserted or not, that joins this pair.
    first_edge: BoundId,
}

pub(super) struct Matrix {
    size: usize,
    distances: Vec<i64>,
    cells: Vec<Cell>,
    /// For each edge, the next that joins the same pair.
    next_edges: Vec<BoundId>,
    revisions: Vec<Revision>,
    added: Vec<Added>,
    /// Scratch: the vertices that the new edge brings closer, with their distances from its target.
    targets: Vec<(VertexId, i64)>,
    open_paths: Vec<([VertexId; 2], u32)>,
}

impl Matrix {
    /// Whether a matrix pays for this many vertices, and pairs of them that have atoms.
    pub(super) fn suits(vertices: usize, pairs: usize) -> bool {
        vertices <= tuning::SMALL_MATRIX_VERTICES
            || vertices <= tuning::MOST_MATRIX_VERTICES
                && pairs * tuning::MOST_CELLS_PER_ATOM >= vertices * vertices
    }

    pub(super) fn new(size: usize) -> Matrix {
        let mut distances = vec![UNREACHABLE; size * size];
        distances.iter_mut().step_by(size + 1).for_each(|distance| *distance = 0);
        Matrix {
            size,
            distances,
            cells: vec![Cell { latest: NO_REVISION, first_edge: NO_EDGE }; size * size],
            next_edges: Vec::new(),
            revisions: Vec::new(),
            added: Vec::new(),
            targets: Vec::new(),
            open_paths: Vec::new(),
        }
    }

    /// Takes in new edges. Returns false if there are new vertices.
    pub(super) fn extend(&mut self, vertices: usize, edges: &[Edge]) -> bool {
        if vertices > self.size {
            return false;
        }
        for (number, edge) in edges.iter().enumerate().skip(self.next_edges.len()) {
            let cell = self.cell([edge.source, edge.target]);
            self.next_edges
                .push(std::mem::replace(&mut self.cells[cell].first_edge, BoundId::new(number)));
        }
        true
    }

    #[inline]
    fn cell(&self, [from, to]: [VertexId; 2]) -> usize {
        from.index() * self.size + to.index()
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
        id: BoundId,
        trail_position: usize,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
    ) {
        let Edge { source, target, weight, lit, .. } = edges[id];
        let time = self.added.len() as u32;
        if self.distances[self.cell([source, target])] <= weight {
            return;
        }
        if self.distances[self.cell([target, source])] + weight < 0 {
            conflict.push(!lit);
            return self.path(edges, [target, source], time, conflict);
        }
        self.added.push(Added {
            edge: id,
            trail_position: trail_position as u32,
            revisions: self.revisions.len() as u32,
        });

        let row = |vertex: VertexId| &self.distances[vertex.index() * self.size..][..self.size];
        self.targets.clear();
        for (vertex, (&onward, &direct)) in row(target).iter().zip(row(source)).enumerate() {
            if onward != UNREACHABLE && weight + onward < direct {
                self.targets.push((VertexId::new(vertex), onward));
            }
        }
        for start in (0..self.distances.len()).step_by(self.size) {
            let to_source = self.distances[start + source.index()];
            if to_source != UNREACHABLE
                && to_source + weight < self.distances[start + target.index()]
            {
                self.shorten_row(edges, start, to_source + weight, time, assignment);
            }
        }
        debug_assert_eq!(self.distances[self.cell([source, target])], weight);
        debug_assert_eq!(self.distances[self.cell([source, source])], 0);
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
        for &(vertex, onward) in &self.targets {
            let (index, distance) = (start + vertex.index(), to_target + onward);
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
            let mut id = cell.first_edge;
            while id != NO_EDGE {
                let edge = &edges[id];
                if distance <= edge.weight && assignment.value(edge.lit).is_none() {
                    assignment.imply(edge.lit, time + 1);
                }
                id = self.next_edges[id];
            }
        }
    }

    /// Adds to `clause` the negated edges of the shortest path among the first `time` edges.
    pub(super) fn path(
        &mut self,
        edges: &[Edge],
        ends: [VertexId; 2],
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
            let edge = &edges[self.added[revision.time as usize].edge];
            clause.push(!edge.lit);
            self.open_paths
                .extend([([from, edge.source], revision.time), ([edge.target, to], revision.time)]);
        }
    }

    pub(super) fn is_satisfied_by(&self, edges: &[Edge], potentials: &[i64]) -> bool {
        let mut added = self.added.iter().map(|added| &edges[added.edge]);
        added.all(|edge| potentials[edge.target] - potentials[edge.source] <= edge.weight)
    }

    /// For each vertex its least distance from any other, which satisfies every edge.
    pub(super) fn potentials(&self) -> Vec<i64> {
        let mut potentials = vec![0; self.size];
        for row in self.distances.chunks(self.size) {
            for (least, &distance) in potentials.iter_mut().zip(row) {
                *least = distance.min(*least);
            }
        }
        potentials
    }
}
