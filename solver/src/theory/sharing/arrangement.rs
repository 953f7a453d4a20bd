//! The classes of the equality graph, compared by the values that the theories give them.

use crate::base::number::Rational;
use crate::egraph::{Egraph, NodeId};
use crate::encode::Agenda;
use crate::sat::Assignment;
use crate::term::{Op, Term, Terms};
use crate::theory::Theories;
use rustc_hash::FxHashMap;

/// A value of any sort. A number is no term, since each final check has new ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::theory) enum Value {
    Number(Rational),
    Term(Term),
}

impl Value {
    /// Nothing, unless the term is a value.
    pub(super) fn of(terms: &Terms, term: Term) -> Option<Value> {
        let number = terms.as_numeral(term).cloned().map(Value::Number);
        number.or_else(|| terms.is_value(term).then_some(Value::Term(term)))
    }
}

pub(in crate::theory) struct Arrangement {
    /// For a root: a member that has a value, and the value.
    values: Vec<Option<(NodeId, Value)>>,
    /// For a root: the first root that has the same value.
    leaders: Vec<NodeId>,
    is_coherent: bool,
}

impl Arrangement {
    /// Compares the models, and puts on the agenda the equations that they disagree on.
    pub(in crate::theory) fn find(
        terms: &mut Terms,
        graph: &Egraph,
        theories: &Theories,
        assignment: &Assignment,
        agenda: &mut Agenda,
    ) -> Self {
        let mut arrangement = Arrangement {
            values: vec![None; graph.nodes().len()],
            leaders: graph.nodes().collect(),
            is_coherent: false,
        };
        let mut mismatched = arrangement.take_values(terms, graph, theories);
        arrangement.is_coherent = mismatched.is_empty();
        if arrangement.is_coherent && arrangement.find_leaders(graph, terms) {
            arrangement.check_disequalities(graph, assignment, &mut mismatched);
            arrangement.check_applications(graph, terms, &mut mismatched);
        }
        for [a, b] in mismatched {
            agenda.interface.push(terms.oriented_equal(graph.term(a), graph.term(b)));
        }
        arrangement
    }

    /// Whether the members of each class have one value. Only then do leaders mean anything.
    pub(super) fn is_coherent(&self) -> bool {
        self.is_coherent
    }

    /// The value of the class with this root, if any theory constrains it.
    pub(in crate::theory) fn value(&self, root: NodeId) -> Option<&Value> {
        self.values[root].as_ref().map(|(_, value)| value)
    }

    /// Equal for two nodes exactly when the model will give them one value.
    pub(in crate::theory) fn leader(&self, graph: &Egraph, node: NodeId) -> NodeId {
        self.leaders[graph.root(node)]
    }

    /// Gives each class a value, and returns the pairs that are merged yet differ in value.
    fn take_values(
        &mut self,
        terms: &Terms,
        graph: &Egraph,
        theories: &Theories,
    ) -> Vec<[NodeId; 2]> {
        let mut mismatched = Vec::new();
        // Roots go first: a numeral is a root, and makes the best side of an equation.
        let is_root = |&node: &NodeId| graph.root(node) == node;
        for node in graph.nodes().filter(is_root).chain(graph.nodes().filter(|node| !is_root(node)))
        {
            let Some(value) = theories.value(terms, graph, node) else { continue };
            match &mut self.values[graph.root(node)] {
                Some((witness, known)) if *known != value => mismatched.push([*witness, node]),
                Some(_) => {}
                unset => *unset = Some((node, value)),
            }
        }
        mismatched
    }

    /// Returns whether any two classes have one value.
    fn find_leaders(&mut self, graph: &Egraph, terms: &Terms) -> bool {
        let mut first_with = FxHashMap::default();
        let mut collides = false;
        for root in graph.nodes() {
            if let Some((_, value)) = &self.values[root] {
                let leader =
                    *first_with.entry((terms.sort(graph.term(root)), value)).or_insert(root);
                self.leaders[root] = leader;
                collides |= leader != root;
            }
        }
        collides
    }

    /// The members that give two classes their values, if the classes differ and the values do not.
    pub(in crate::theory) fn collision(
        &self,
        graph: &Egraph,
        a: NodeId,
        b: NodeId,
    ) -> Option<[NodeId; 2]> {
        let witness = |node: NodeId| self.values[graph.root(node)].as_ref().map(|value| value.0);
        let collides =
            graph.root(a) != graph.root(b) && self.leader(graph, a) == self.leader(graph, b);
        if collides { Some([witness(a)?, witness(b)?]) } else { None }
    }

    fn check_disequalities(
        &self,
        graph: &Egraph,
        assignment: &Assignment,
        mismatched: &mut Vec<[NodeId; 2]>,
    ) {
        for equation in graph.equations().iter().filter(|equation| !equation.is_shared) {
            mismatched.extend(self.collision(graph, equation.sides[0], equation.sides[1]));
        }
        for distinct in graph.distincts().iter().filter(|distinct| assignment.is_true(distinct.lit))
        {
            let mut last_with = FxHashMap::default();
            for &member in &distinct.members {
                let twin = last_with.insert(self.leader(graph, member), member);
                mismatched.extend(twin.and_then(|twin| self.collision(graph, twin, member)));
            }
        }
    }

    /// A function must not give two values to arguments that have the same values.
    fn check_applications(&self, graph: &Egraph, terms: &Terms, mismatched: &mut Vec<[NodeId; 2]>) {
        let mut first_with: FxHashMap<(Op, Vec<NodeId>), NodeId> = FxHashMap::default();
        for node in graph.applications() {
            let args = graph.args(node).iter().map(|&arg| self.leader(graph, arg)).collect();
            let twin = *first_with.entry((terms.op(graph.term(node)), args)).or_insert(node);
            if self.leader(graph, twin) != self.leader(graph, node) {
                let pairs = graph.args(twin).iter().zip(graph.args(node));
                mismatched.extend(pairs.filter_map(|(&a, &b)| self.collision(graph, a, b)));
            }
        }
    }
}
