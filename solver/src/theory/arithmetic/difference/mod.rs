//! Difference logic: bounds `x - y <= c` as edges from `y` to `x`, which must close no negative cycle.
//!
//! Weights are machine words. Over the rationals a constant is multiplied by a `unit` that clears all
//! denominators and exceeds the length of any cycle, and a strict bound is one less. So both sorts are
//! the same integer problem, and `value / unit` is a model. Vertex 0 stands for zero.

mod dense;
mod sparse;

use super::atoms::{Atoms, BoundId, Definition, VarId};
use crate::base::index::index;
use crate::base::limit::Limit;
use crate::base::number::{Int, Rational};
use crate::proof::{Derived, Proof, Rule};
use crate::sat::{Assignment, Lit};
use dense::Matrix;
use sparse::Graph;

index! {
    /// An unknown, or zero.
    VertexId
}

const ZERO: VertexId = VertexId::new(0);

/// Over the rationals, the graph has fewer vertices than this.
const VERTEX_LIMIT: usize = 1 << 22;
/// No path weighs more than this.
const PATH_LIMIT: i64 = 1 << 59;

/// What adding an edge counts toward the limits.
const EDGE_WORK: usize = 8;

/// The bound `target - source <= weight`. Edges are numbered as bounds are.
#[derive(Clone, Copy)]
struct Edge {
    source: VertexId,
    target: VertexId,
    weight: i64,
    lit: Lit,
    /// Equal for edges with the same source and target.
    pair: u32,
}

enum Method {
    Dense(Matrix),
    Sparse(Box<Graph>),
}

pub(super) struct Difference {
    method: Method,
    is_integral: bool,
    unit: Int,
    /// The most vertices that `unit` and the check against overflow allow for.
    capacity: usize,
    /// For each variable, the vertices whose difference it is.
    ends: Vec<[VertexId; 2]>,
    vertices: usize,
    edges: Vec<Edge>,
    conflict: Vec<Lit>,
}

impl Difference {
    /// Nothing, if an atom is no difference or a constant is too large.
    pub(super) fn new(atoms: &Atoms) -> Option<Difference> {
        let is_integral = atoms.variables[0].is_integral;
        let unknowns = atoms.ids().filter(|&var| atoms.is_unknown(var)).count();
        let capacity = 2 * unknowns + 16;
        let denominators = atoms.bounds.iter().filter(|bound| !bound.value.real.is_integer());
        let mut unit = Int::from(if is_integral { 1 } else { capacity as i64 });
        let mut multiple = Int::ONE;
        for bound in denominators {
            multiple = Int::from(multiple.lcm(&bound.value.real.denominator()).to_i64()?);
        }
        unit *= &multiple;
        let mut difference = Difference {
            method: Method::Sparse(Box::default()),
            is_integral,
            unit,
            capacity,
            ends: Vec::new(),
            vertices: 1,
            edges: Vec::new(),
            conflict: Vec::new(),
        };
        if capacity > VERTEX_LIMIT {
            return None;
        }
        difference.translate(atoms)?;
        if Matrix::suits(difference.vertices, atoms.variables.len() - unknowns) {
            difference.method = Method::Dense(Matrix::new(difference.vertices));
        }
        difference.extend(atoms).then_some(difference)
    }

    /// Takes in new variables and atoms, or returns false if they do not fit.
    pub(super) fn extend(&mut self, atoms: &Atoms) -> bool {
        self.translate(atoms).is_some()
            && match &mut self.method {
                Method::Dense(matrix) => matrix.extend(self.vertices, &self.edges),
                Method::Sparse(graph) => {
                    graph.extend(self.vertices, &self.edges);
                    true
                }
            }
    }

    fn translate(&mut self, atoms: &Atoms) -> Option<()> {
        for variable in &atoms.variables[self.ends.len()..] {
            let vertex = |var: VarId| self.ends[var][0];
            let ends = match &variable.definition {
                _ if variable.is_integral != self.is_integral => return None,
                Definition::Unknown(_) => [VertexId::new(self.vertices), ZERO],
                Definition::Sum(sum) => match sum[..] {
                    [(x, Int::Small(1)), (y, Int::Small(-1))] => [vertex(x), vertex(y)],
                    _ => return None,
                },
            };
            self.vertices = self.vertices.max(ends[0].index() + 1);
            self.ends.push(ends);
        }
        let grid = Int::from(if self.is_integral { 1 } else { self.capacity as i64 });
        for upper in atoms.uppers_from(self.edges.len()) {
            let upper = &atoms[upper];
            let scaled = &upper.value.real * &Rational::new(&self.unit, &grid);
            let weight = scaled.is_integer().then(|| scaled.numerator() * &grid)?.to_i64()?;
            if weight.abs() >= PATH_LIMIT / self.capacity as i64 {
                return None;
            }
            let weight = weight - i64::from(upper.value.epsilon.is_negative());
            let [target, source] = self.ends[upper.var];
            let pair = 2 * upper.var.index() as u32;
            let edge = Edge { source, target, weight, lit: upper.lit, pair: pair + 1 };
            let negation =
                Edge { source: target, target: source, weight: -weight - 1, lit: !upper.lit, pair };
            self.edges.extend([negation, edge]);
        }
        (self.vertices < self.capacity).then_some(())
    }

    pub(super) fn backtrack(&mut self, trail_len: usize) {
        match &mut self.method {
            Method::Dense(matrix) => matrix.backtrack(trail_len),
            Method::Sparse(graph) => graph.backtrack(&self.edges, trail_len),
        }
    }

    /// Adds edges from `head` on, and stops early once it has implied a literal.
    pub(super) fn propagate(
        &mut self,
        atoms: &Atoms,
        head: &mut usize,
        assignment: &mut Assignment,
        limit: &Limit,
    ) -> bool {
        let assigned = assignment.trail().len();
        while *head < assigned && assignment.trail().len() == assigned {
            if let Some(edge) = atoms.bound_of(assignment.trail()[*head]) {
                if limit.spend(EDGE_WORK).is_err() {
                    return true;
                }
                self.conflict.clear();
                match &mut self.method {
                    Method::Dense(matrix) => {
                        matrix.add(&self.edges, edge, *head, assignment, &mut self.conflict)
                    }
                    Method::Sparse(graph) => {
                        graph.add(&self.edges, edge, *head, assignment, &mut self.conflict)
                    }
                }
                if !self.conflict.is_empty() {
                    debug_assert!(self.conflict_weight(atoms) < 0);
                    return false;
                }
            }
            *head += 1;
        }
        true
    }

    fn conflict_weight(&self, atoms: &Atoms) -> i64 {
        let edges = self.conflict.iter().filter_map(|&lit| atoms.bound_of(!lit));
        edges.map(|edge| self.edges[edge].weight).sum()
    }

    pub(super) fn explain_conflict(&self, clause: &mut Vec<Lit>, proof: &mut Proof) -> Derived {
        clause.extend(&self.conflict);
        proof.lemma(clause, &[], Rule::NegativeCycle)
    }

    pub(super) fn explain(
        &mut self,
        atoms: &Atoms,
        lit: Lit,
        token: u32,
        clause: &mut Vec<Lit>,
        proof: &mut Proof,
    ) -> Derived {
        clause.push(lit);
        match &mut self.method {
            Method::Dense(matrix) => {
                let edge = self.edges[atoms.bound_of(lit).expect("an atom")];
                matrix.path(&self.edges, [edge.source, edge.target], token, clause);
            }
            Method::Sparse(graph) => clause.extend(graph.reason(token)),
        }
        proof.lemma(clause, &[], Rule::NegativeCycle)
    }

    pub(super) fn satisfies(&self, bound: BoundId) -> Option<bool> {
        match &self.method {
            Method::Dense(_) => None,
            Method::Sparse(graph) => Some(graph.slack(&self.edges[bound]) >= 0),
        }
    }

    /// The value of each variable.
    pub(super) fn model(&self) -> Vec<Rational> {
        let potentials = match &self.method {
            Method::Dense(matrix) => &matrix.potentials(),
            Method::Sparse(graph) => graph.potentials(),
        };
        debug_assert!(match &self.method {
            Method::Dense(matrix) => matrix.is_satisfied_by(&self.edges, potentials),
            Method::Sparse(graph) => graph.is_feasible(&self.edges),
        });
        let value = |&[x, y]: &[VertexId; 2]| {
            Rational::new(&(potentials[x] - potentials[y]).into(), &self.unit)
        };
        self.ends.iter().map(value).collect()
    }
}
