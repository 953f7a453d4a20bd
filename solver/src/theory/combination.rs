//! Nelson-Oppen combination, guided by the theories' models.
//!
//! Purification needs no new symbols: a term that is a node of the equality graph and has a value in
//! arithmetic is shared as it is. The theories must agree on which shared terms are equal. Where their
//! models disagree in a way that matters, the equation becomes an atom of both. From then on each
//! theory propagates it to the other, as an `exchange` step; and where neither implies it, as with a
//! non-convex theory, the SAT core splits on it and must refute both branches.
//!
//! Each round makes an atom that was not shared before, and there are finitely many.

use super::{Agenda, Theories};
use crate::base::number::Rational;
use crate::egraph::{Egraph, NodeId};
use crate::sat::Assignment;
use crate::term::{Op, Terms};
use rustc_hash::FxHashMap;

/// The classes of the equality graph, with the values that another theory gives them.
pub(crate) struct Arrangement {
    /// For a root: a member that has a value, and the value.
    values: Vec<Option<(NodeId, Rational)>>,
    /// For a root: the first root that has the same value.
    leaders: Vec<NodeId>,
    is_coherent: bool,
}

impl Arrangement {
    /// Compares the models, and puts on the agenda the equations that they disagree on.
    pub(super) fn find(
        theories: &Theories,
        terms: &mut Terms,
        assignment: &Assignment,
        agenda: &mut Agenda,
    ) -> Self {
        let graph = &theories.equality;
        let mut arrangement = Arrangement {
            values: vec![None; graph.nodes().len()],
            leaders: graph.nodes().collect(),
            is_coherent: false,
        };
        let mut disputed = arrangement.take_values(theories, terms);
        arrangement.is_coherent = disputed.is_empty();
        if arrangement.is_coherent && arrangement.find_leaders(graph, terms) {
            arrangement.dispute_disequalities(graph, assignment, &mut disputed);
            arrangement.dispute_applications(graph, terms, &mut disputed);
        }
        for [a, b] in disputed {
            agenda.interface.push(terms.oriented_equal(graph.term(a), graph.term(b)));
        }
        arrangement
    }

    /// Whether the members of each class have one value. Only then do leaders mean anything.
    pub(super) fn is_coherent(&self) -> bool {
        self.is_coherent
    }

    /// The value of the class with this root, if any theory constrains it.
    pub(crate) fn value(&self, root: NodeId) -> Option<&Rational> {
        self.values[root as usize].as_ref().map(|(_, value)| value)
    }

    /// Equal for two nodes exactly when the model will give them one value.
    pub(crate) fn leader(&self, graph: &Egraph, node: NodeId) -> NodeId {
        self.leaders[graph.root(node) as usize]
    }

    /// Gives each class a value, and returns the pairs that are merged yet differ in value.
    fn take_values(&mut self, theories: &Theories, terms: &Terms) -> Vec<[NodeId; 2]> {
        let graph = &theories.equality;
        let mut disputed = Vec::new();
        // Roots go first: a numeral is a root, and makes the best side of an equation.
        let is_root = |&node: &NodeId| graph.root(node) == node;
        for node in graph.nodes().filter(is_root).chain(graph.nodes().filter(|node| !is_root(node)))
        {
            let Some(value) = theories.value(terms, node) else { continue };
            match &mut self.values[graph.root(node) as usize] {
                Some((witness, known)) if *known != value => disputed.push([*witness, node]),
                Some(_) => {}
                unset => *unset = Some((node, value)),
            }
        }
        disputed
    }

    /// Returns whether any two classes have one value.
    fn find_leaders(&mut self, graph: &Egraph, terms: &Terms) -> bool {
        let mut first_with = FxHashMap::default();
        let mut collides = false;
        for root in graph.nodes() {
            if let Some((_, value)) = &self.values[root as usize] {
                let leader =
                    *first_with.entry((terms.sort(graph.term(root)), value)).or_insert(root);
                self.leaders[root as usize] = leader;
                collides |= leader != root;
            }
        }
        collides
    }

    /// The members that give two classes their values, if the classes differ and the values do not.
    pub(crate) fn collision(&self, graph: &Egraph, a: NodeId, b: NodeId) -> Option<[NodeId; 2]> {
        let witness =
            |node: NodeId| self.values[graph.root(node) as usize].as_ref().map(|value| value.0);
        let collides =
            graph.root(a) != graph.root(b) && self.leader(graph, a) == self.leader(graph, b);
        if collides { Some([witness(a)?, witness(b)?]) } else { None }
    }

    fn dispute_disequalities(
        &self,
        graph: &Egraph,
        assignment: &Assignment,
        disputed: &mut Vec<[NodeId; 2]>,
    ) {
        for equation in graph.equations().iter().filter(|equation| !equation.is_shared) {
            disputed.extend(self.collision(graph, equation.sides[0], equation.sides[1]));
        }
        for distinct in graph.distincts().iter().filter(|distinct| assignment.is_true(distinct.lit))
        {
            let mut last_with = FxHashMap::default();
            for &member in &distinct.members {
                let twin = last_with.insert(self.leader(graph, member), member);
                disputed.extend(twin.and_then(|twin| self.collision(graph, twin, member)));
            }
        }
    }

    /// A function must not give two values to arguments that have the same values.
    fn dispute_applications(&self, graph: &Egraph, terms: &Terms, disputed: &mut Vec<[NodeId; 2]>) {
        let mut first_with: FxHashMap<(Op, Vec<NodeId>), NodeId> = FxHashMap::default();
        for node in graph.applications() {
            let args = graph.args(node).iter().map(|&arg| self.leader(graph, arg)).collect();
            let twin = *first_with.entry((terms.op(graph.term(node)), args)).or_insert(node);
            if self.leader(graph, twin) != self.leader(graph, node) {
                let pairs = graph.args(twin).iter().zip(graph.args(node));
                disputed.extend(pairs.filter_map(|(&a, &b)| self.collision(graph, a, b)));
            }
        }
    }
}
